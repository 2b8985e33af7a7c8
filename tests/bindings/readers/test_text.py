"""The same twenty seconds, written in many ways, give the same samples."""

import numpy as np
import pytest

from support.files import heart, hms, light, moment, read_text
from uncuff import InputError, _readers
from uncuff._readers.text import lines as text_lines

IR, RED = light()


def rows(form):
    return [form(i / 50, ir, red) for i, (ir, red) in enumerate(zip(IR.tolist(), RED.tolist(), strict=True))]


def ms(t):
    return round(t * 1000)


def comma(text):
    return text.replace(".", ",")


PLAIN = ["time,ir,red", *rows(lambda t, a, b: f"{t:.2f},{a},{b}")]

TIMED = {
    "plain": PLAIN,
    "tabs": [line.replace(",", "\t") for line in PLAIN],
    "bars": [line.replace(",", " | ") for line in PLAIN],
    "aligned": ["  Time (s)   IR count   Red count", *rows(lambda t, a, b: f"{t:10.3f} {a:10} {b:10}")],
    "spaces and units": ["time (ms) ir red", *rows(lambda t, a, b: f"{ms(t)} {a} {b}")],
    "decimal comma": ["Zeit;Infrarot;Rot", *rows(lambda t, a, b: comma(f"{t:.2f};{a}.0;{b}.0"))],
    "decimal comma and spaces": ["t ir red", *rows(lambda t, a, b: comma(f"{t:.2f} {a}.0 {b}.0"))],
    "quoted": ['"t","IR","Red"', *rows(lambda t, a, b: f'"{comma(f"{t:.2f}")}","{a}","{b}"')],
    "thousands": ["ms\tir\tred", *rows(lambda t, a, b: f"{ms(t):,}\t{a:,}.0\t{b:,}.0")],
    "german thousands": [
        "ms;ir;red",
        *rows(lambda t, a, b: f"{ms(t):,};{a:,}:0;{b:,}:0".translate({44: ".", 58: ","})),
    ],
    "titles and units": [
        "Finger, left",
        "Subject,7",
        "",
        "Time,IR,Red",
        "ms,counts,counts",
        ",,",
        *rows(lambda t, a, b: f"{ms(t)},{a},{b}"),
    ],
    "dashes for units": [PLAIN[0], "s,-,-", "-,-,-", *PLAIN[1:]],
    "comment header": ["# made by savetxt", "# t ir red", *rows(lambda t, a, b: f"{t:e} {a:e} {b:e}")],
    "trailing separator": ["time,ir,red", *rows(lambda t, a, b: f"{t:.2f},{a},{b},")],
    "empty rows": [line + "\n" for line in PLAIN],
    "repeated header": [*PLAIN[:300], PLAIN[0], *PLAIN[300:], "Total,1000 samples"],
    "pandas index": [",time,ir,red", *rows(lambda t, a, b: f"{round(t * 50)},{t:.2f},{a},{b}")],
    "r row names": ['"time" "ir" "red"', *rows(lambda t, a, b: f'"{round(t * 50) + 1}" {t:.2f} {a} {b}')],
    "text columns": ["id,time,note,ir,red", *rows(lambda t, a, b: f'S01,{t:.2f},"a, b",{a},{b}')],
    "filtered too": ["ms,ir_filtered,irRaw,redRaw", *rows(lambda t, a, b: f"{ms(t)},{a - 117000},{a},{b}")],
    "iso": ["when,ir,red", *rows(lambda t, a, b: f"{moment(t).isoformat()}+01:00,{a},{b}")],
    "date and time": [
        "Date;Time;IR;Red",
        *rows(lambda t, a, b: f"{moment(t):%d.%m.%Y};{comma(hms(t))};{a};{b}"),
    ],
    "am pm": ["Time,IR,Red", *rows(lambda t, a, b: f"{moment(t):%m/%d/%Y %I:%M:%S.%f %p},{a},{b}")],
    "date time in spaces": ["date time ir red", *rows(lambda t, a, b: f"{moment(t)} {a} {b}")],
    "minutes": ["Time,IR,Red", *rows(lambda t, a, b: f"{hms(t)[3:]},{a},{b}")],
    "physionet export": [
        "'Elapsed time','IR','RED'",
        "'hh:mm:ss.mmm','NU','NU'",
        *rows(lambda t, a, b: f"'0:{t:06.3f}',{a},{b}"),
    ],
    "unix seconds": ["a,ir,red", *rows(lambda t, a, b: f"{1.7e9 + t:.3f},{a},{b}")],
    "unix ns": ["a,ir,red", *rows(lambda t, a, b: f"{1_700_000_000 * 10**9 + ms(t) * 10**6},{a},{b}")],
    "micros wrap": ["t,ir,red", *rows(lambda t, a, b: f"{(ms(t) * 1000 - 7_000_000) % 2**32},{a},{b}")],
    "micros like unix": ["t,ir,red", *rows(lambda t, a, b: f"{ms(t) * 1000 + 1_700_000_000},{a},{b}")],
    "16-bit wrap": ["t,ir,red", *rows(lambda t, a, b: f"{(ms(t) + 60_000) % 2**16},{a},{b}")],
    "spreadsheet days": ["date,ir,red", *rows(lambda t, a, b: f"{45351.5 + t / 86400:.10f},{a},{b}")],
    "newest first": [PLAIN[0], *PLAIN[:0:-1]],
    "stated rate": ["Sampling rate,50", "ir,red", *rows(lambda t, a, b: f"{a},{b}")],
    "ide": rows(lambda t, a, b: f"{hms(t)} -> red={b}, ir={a}"),
    "ide table": [
        f"{hms(0)} -> Starting",
        f"{hms(0)} -> IR,Red",
        *rows(lambda t, a, b: f"{hms(t)} -> {a},{b}"),
    ],
    "compact dates": ["when,ir,red", *rows(lambda t, a, b: f"{moment(t):%Y%m%d_%H%M%S.%f},{a},{b}")],
    "hexadecimal": rows(lambda t, a, b: f"t={ms(t)} ir=0x{a:X} red=0x{b:x}"),
    "platformio": rows(lambda t, a, b: f"{hms(t)} > IR: {a}\tRED: {b}"),
    "sparkfun": rows(lambda t, a, b: f"[{moment(t)}]  R[{b}] IR[{a}] G[0]"),
    "sparkfun rate": rows(lambda t, a, b: f"{hms(t)} -> IR={a}, Red={b}, BPM=71.51, Avg BPM=72"),
    "python logging": rows(lambda t, a, b: f"2024-03-01 {comma(hms(t))} INFO ir={a} red={b}"),
    "esp-idf": rows(lambda t, a, b: f"\x1b[0;32mI ({ms(t) + 310}) max30102: ir={a} red={b}\x1b[0m"),
    "zephyr": rows(lambda t, a, b: f"[00:00:{t:06.3f},000] <inf> main: ir {a} red {b}"),
    "kernel style": rows(lambda t, a, b: f"[{t:10.4f}] ir:{a},red:{b}"),
    "named time": rows(lambda t, a, b: f"t={ms(t)}ms ir={a} red={b}"),
    "json lines": rows(lambda t, a, b: f'{{"ts": {1.7e9 + t:.2f}, "ir": {a}, "red": {b}}}'),
    "stamp then pairs": rows(lambda t, a, b: f"{moment(t).isoformat()},ir={a},red={b}"),
    "number then pairs": rows(lambda t, a, b: f"{ms(t)}\tir={a}\tred={b}"),
    "line for each": rows(lambda t, a, b: f"{hms(t)} -> >ir:{a}\n{hms(t)} -> >red:{b}"),
    "teleplot times": rows(lambda t, a, b: f">ir:{ms(t)}:{a}|g\n>red:{ms(t)}:{b}|g"),
    "long format": ["ms,channel,value", *rows(lambda t, a, b: f"{ms(t)},ir,{a}\n{ms(t)},red,{b}")],
    "named rows": [
        "time," + ",".join(f"{i / 50:.2f}" for i in range(len(IR))),
        "red," + ",".join(map(str, RED)),
        "ir," + ",".join(map(str, IR)),
    ],
    "json arrays": [
        f'{{"t": {[i * 20 for i in range(len(IR))]}, "red": {RED.tolist()}, "ir": {IR.tolist()}}}'
    ],
}

UNTIMED = {
    "one column": rows(lambda t, a, b: f"{a}"),
    "banner": ["MAX30102 ready", "Place your finger.", *rows(lambda t, a, b: f"{a}")],
    "one column of decimal commas": rows(lambda t, a, b: comma(f"{a / 1000:.3f}")),
    "two unnamed": rows(lambda t, a, b: f"{b},{a}"),
    "counter": rows(lambda t, a, b: f"{round(t * 50) % 256},{a}"),
    "tuples": rows(lambda t, a, b: f"({b}, {a})"),
    "bytes": rows(lambda t, a, b: f"b'{a}\\r\\n'"),
    "any name": rows(lambda t, a, b: f"Signal:{a} Threshold:550"),
    "status lines": rows(lambda t, a, b: f"{a}" + ("\nBPM: 72" if round(t * 50) % 40 == 0 else "")),
    "other variables": rows(lambda t, a, b: f">v:{a}" + ("\n>x:3.9,y:30" if round(t * 50) % 9 == 0 else "")),
    "tags": rows(lambda t, a, b: f"IR {a} RED {b}"),
    "one row": [";".join(map(str, IR))],
    "one row of decimal commas": [" ".join(comma(f"{a / 1000:.3f}") for a in IR)],
    "flag column": rows(lambda t, a, b: f"{int(a < 117000)} {a} {b % 7}"),
}


@pytest.mark.parametrize("name", TIMED)
def test_a_file_with_times_needs_no_flags(tmp_path, name):
    found = read_text(tmp_path, TIMED[name])
    assert found.fs == pytest.approx(50, rel=1e-4)
    np.testing.assert_array_equal(found.ppg, IR)
    np.testing.assert_array_equal(found.red, RED)
    assert not found.warnings


@pytest.mark.parametrize("name", UNTIMED)
def test_a_file_without_times_needs_only_the_rate(tmp_path, name):
    with pytest.raises(InputError, match="--fs"):
        read_text(tmp_path, UNTIMED[name])
    found = read_text(tmp_path, UNTIMED[name], fs=50)
    np.testing.assert_allclose(found.ppg * (1000 if "commas" in name else 1), IR)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "shift_jis"])
def test_encodings_and_line_ends(tmp_path, encoding, end):
    title = "脈波" if encoding == "shift_jis" else "Größe in µm"
    found = read_text(tmp_path, [title, *PLAIN], end=end, encoding=encoding)
    np.testing.assert_array_equal(found.ppg, IR)
    assert "Skipped: 1 line without samples (line 1)." in found.notes


@pytest.mark.parametrize("name", ["plain", "ide", "titles and units", "iso"])
def test_where_a_block_ends_changes_nothing(tmp_path, monkeypatch, name):
    whole = read_text(tmp_path, TIMED[name], end="\r\n")
    monkeypatch.setattr("uncuff._readers.formats._CHUNK", 331)
    pieces = read_text(tmp_path, TIMED[name], end="\r\n")
    np.testing.assert_array_equal(pieces.ppg, whole.ppg)
    assert pieces.notes == whole.notes


@pytest.mark.parametrize("name", ["plain", "ide"])
def test_cut_lines_and_stray_bytes_cost_only_their_own_samples(tmp_path, name):
    lines = [line.encode() for line in TIMED[name][-len(IR) :]]
    lines[100] = lines[100][:-3]
    lines[200] = lines[200][: len(lines[200]) // 2]
    lines[300:302] = [lines[300][:-2] + lines[301]]
    lines[400] = b"\xf8\x80\x00" + lines[400]
    lines[500] = lines[500][3:]
    head = b"\xff\xfe\x00" + lines[0][-7:] + b"\nets Jul 29 2019 12:21:46\nrst:0x1 (POWERON)\ntime,ir,red\n"
    (tmp_path / "cut.log").write_bytes(head + b"\n".join([*lines, lines[-1][:-4]]))
    found = _readers.read(tmp_path / "cut.log")
    assert found.fs == 50
    assert len(IR) <= len(found.ppg) <= len(IR) + 1
    assert np.abs(found.ppg[: len(IR)] - IR).max() < 200
    assert (found.ppg[: len(IR)] != IR).sum() <= 6


@pytest.mark.parametrize("empty", ["", "NaN", None])
@pytest.mark.parametrize("timed", [True, False])
def test_channels_at_two_rates(tmp_path, empty, timed):
    lines = ["ms,ecg,ir"]
    for i, value in enumerate(heart()):
        ir = IR[i // 5] if i % 5 == 0 else empty
        lines.append(f"{4 * i},{value}" + ("" if ir is None else f",{ir}"))
    found = (
        read_text(tmp_path, lines)
        if timed
        else read_text(tmp_path, [x.split(",", 1)[1] for x in lines], fs=50)
    )
    assert (found.fs, found.ecg_fs) == (50, 250)
    np.testing.assert_array_equal(found.ppg, IR)
    np.testing.assert_array_equal(found.ecg, heart())


def test_a_log_of_two_rates(tmp_path):
    lines = [f"ecg:{v}" + (f"\nppg:{IR[i // 5]}" if i % 5 == 0 else "") for i, v in enumerate(heart())]
    found = read_text(tmp_path, lines, fs=50)
    assert found.ecg_fs == 250
    np.testing.assert_array_equal(found.ecg, heart())


def test_channels_side_by_side_with_a_clock_each(tmp_path):
    lines = ["t_ecg,ecg,t_ppg,ppg"]
    lines += [
        f"{4 * i},{v}," + (f"{20 * i + 200},{IR[i]}" if i < len(IR) else ",") for i, v in enumerate(heart())
    ]
    found = read_text(tmp_path, lines)
    assert (found.fs, found.ecg_fs) == (50, 250)
    np.testing.assert_array_equal(found.ecg[:-50], heart()[50:])


@pytest.mark.parametrize("hole", ["", "nan", "#N/A"])
def test_missing_values_are_lost_samples(tmp_path, hole):
    lines = ["ir,red", *(f"{hole},{hole or 0}" if 300 <= i < 340 else f"{a},0" for i, a in enumerate(IR))]
    found = read_text(tmp_path, lines, fs=50)
    assert np.flatnonzero(np.isnan(found.ppg)).tolist() == list(range(300, 340))
    assert found.red is None


@pytest.mark.parametrize(
    "form",
    [
        lambda t, a, b: f"{hms(t)}\t{b},{a}",
        lambda t, a, b: f"{hms(t)} -> S{a}" + (f"\n{hms(t)} -> B72" if ms(t) % 840 == 0 else ""),
        lambda t, a, b: f"P,{ms(t)},{a}\nX,{ms(t)},{b % 9}\nX,{ms(t) + 10},{a % 9}",
        lambda t, a, b: f"{ms(t)},{a}\nFIFO ptr={ms(t) // 20 % 32}",
    ],
)
def test_timed_logs_whose_names_say_nothing(tmp_path, form):
    found = read_text(tmp_path, rows(form))
    assert found.fs == 50
    np.testing.assert_array_equal(found.ppg, IR)
    assert not any("ECG" in note for note in found.notes)


def test_short_rows(tmp_path):
    found = read_text(tmp_path, [" ".join(map(str, row)) for row in (range(0, 4000, 20), IR[:200])])
    np.testing.assert_array_equal(found.ppg, IR[:200])


def test_a_log_whose_samples_begin_late(tmp_path):
    found = read_text(tmp_path, ["waiting, level=3"] * 3000 + TIMED["named time"])
    np.testing.assert_array_equal(found.ppg, IR)


def test_limits_are_refused_before_the_rest_is_read():
    def endless(piece):
        for _ in range(40):
            yield piece
        pytest.fail("read on past the limit")

    facts = _readers.Facts()
    with pytest.raises(InputError, match="line of more than 16,777,216 characters"):
        list(text_lines.split(endless(b"7" * 2**20), facts))
    with pytest.raises(InputError, match="more than 256 columns"):
        blocks = text_lines.split(endless((b"1," * 511 + b"1\n") * 1024), facts)
        _readers.formats.text.read(blocks, _readers.Options(fs=100), facts)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "it is empty"),
        (b"time,ppg\n", "no numbers"),
        (b"ppg\n1\n2\n3\n", "too short"),
        (b"ppg=1\nppg=2\n", "too short"),
        (bytes(range(256)) * 40, "not text"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "save it as .xlsx"),
    ],
)
def test_what_is_not_a_recording_is_named(tmp_path, content, message):
    (tmp_path / "x.csv").write_bytes(content)
    with pytest.raises(InputError, match=f"x.csv: .*{message}"):
        _readers.read(tmp_path / "x.csv", fs=100)
