"""Files as other devices, programs and languages save them."""

import datetime
import json

import numpy as np
import pytest

from support.files import heart, hms, light, moment, read_text
from uncuff import InputError
from uncuff._readers.text import quotes

IR, RED = light()
IDLE = np.random.default_rng(3).integers(895, 905, len(IR))


def rows(form):
    return [form(i * 20, ir, red) for i, (ir, red) in enumerate(zip(IR.tolist(), RED.tolist(), strict=True))]


def packets(form):
    parts = zip(IR.reshape(-1, 5).tolist(), RED.reshape(-1, 5).tolist(), strict=True)
    return [form(i * 100, ir, red) for i, (ir, red) in enumerate(parts)]


def at(ms):
    return moment(ms / 1000)


def zoned(ms):
    zone = datetime.timezone(datetime.timedelta(hours=1 if ms < 9000 else 2))
    return at(ms).replace(tzinfo=datetime.timezone.utc).astimezone(zone).isoformat()


def note(ms):
    return '"moved,\n2, 3, 4, 5\n""twice"""' if ms % 5000 == 100 else ""


def unpadded(time):
    return f"{time.hour}:{time.minute}:{time.second}:{time.microsecond // 1000}"


PLAIN = rows(lambda t, a, b: f"{t},{a},{b}")
BARE = ["ir,red", *rows(lambda t, a, b: f"{a},{b}")]
RECORDS = rows(lambda t, a, b: {"time": f"{at(t).isoformat()}Z", "sensor": {"ir": a, "red": b}})
ARRAYS = {"settings": {"sampleRate": 50}, "red": RED.tolist(), "ir": IR.tolist()}

FILES = {
    "grouped ms": ["time (ms)\tir\tred", *rows(lambda t, a, b: f"{t + 118_002:,}\t{a}\t{b}")],
    "grouped with points": ["ms;ir;red", *rows(lambda t, a, b: f"{t + 118_002:_};{a};{b}".replace("_", "."))],
    "seconds like groups": ["t (s);ir;red", *rows(lambda t, a, b: f"{t + 118_002:,};{a};{b}")],
    "groups past a million": ["t\tir\tred", *rows(lambda t, a, b: f"{t + 990_002:,}\t{a}\t{b}")],
    "breaks in cells": ['"Time\n(ms)",note,ir,red', *rows(lambda t, a, b: f"{t},{note(t)},{a},{b}")],
    "date beside am pm": [
        "Date,Time,IR,Red",
        *rows(lambda t, a, b: f"{at(t):%m/%d/%Y,%I:%M:%S.%f %p},{a},{b}"),
    ],
    "summer time": ["time,ir,red", *rows(lambda t, a, b: f"{zoned(t)},{a},{b}")],
    "summer time in a log": rows(lambda t, a, b: f"[{zoned(t)}] ir={a} red={b}"),
    "year last": rows(lambda t, a, b: f"[Thu Feb 29 {hms(t / 1000)} 2024] ir={a} red={b}"),
    "stamp of digits": ["time,ir,red", *rows(lambda t, a, b: f"{at(t):%Y%m%d%H%M%S%f},{a},{b}")],
    "unpadded time": ["time,ir,red", *rows(lambda t, a, b: f"{unpadded(at(t))},{a},{b}")],
    "ms of the second": ["Millisecond,ir,red", *rows(lambda t, a, b: f"{t % 1000},{a},{b}")],
    "quoted rows": [f'"{line}"' for line in ["ms,ir,red", *PLAIN]],
    "padded rows": [f"{line};;" for line in ["ms,ir,red", *PLAIN]],
    "commas for both": ["s,ir,red", *rows(lambda t, a, b: f"{t // 1000},{t % 1000:03},{a},{b}")],
    "title without cells": ["ms,ir,red,Comment", *PLAIN],
    "french rate": ["Fréquence d'échantillonnage : 50 Hz", *BARE],
    "interval": ["Sample interval: 20 ms", *BARE],
    "time per sample": ["20 msec/sample", *BARE],
    "averaging and times": ["sampleRate=200 sampleAverage=4", "ms,ir,red", *PLAIN],
    "json arrays": [json.dumps(ARRAYS)],
    "json arrays indented": [json.dumps(ARRAYS, indent=1)],
    "json records": [json.dumps(RECORDS)],
    "packets": [
        "ms," + ",".join(f"{name}{place}" for name in ("ir", "red") for place in range(5)),
        *packets(lambda t, a, b: ",".join(map(str, [t, *a, *b]))),
    ],
    "packets in cells": ["ms,ir,red", *packets(lambda t, a, b: f'{t},"{a}","{b}"')],
    "packets in a log": packets(lambda t, a, b: json.dumps({"ms": t, "ir": a, "red": b})),
    "packets in json": [json.dumps(packets(lambda t, a, b: {"ms": t, "ir": a, "red": b}))],
}


@pytest.mark.parametrize("name", FILES)
def test_needs_no_flags(tmp_path, name):
    found = read_text(tmp_path, FILES[name])
    assert found.fs == pytest.approx(50, rel=1e-4)
    np.testing.assert_array_equal(found.ppg, IR)
    np.testing.assert_array_equal(found.red, RED)
    assert not found.warnings


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (
            ["sampleRate=200 sampleAverage=4", *BARE],
            "200 or 50 samples a second: give the true rate with --fs",
        ),
        (["Sample,ir", *rows(lambda t, a, b: f"{t // 10},{a}")], "--fs"),
        (["time,ir", *rows(lambda t, a, b: f"{at(t):%m/%d/%Y %H:%M},{a}")], "--fs"),
        (["seq,ir1,ir2,ir3,ir4,ir5", *packets(lambda t, a, b: f"{t // 100},{str(a)[1:-1]}")], "--fs"),
        ([json.dumps(ARRAYS, indent=1)[:-20]], "JSON, but cut short"),
        (["1588156417.000000", "1.000000", *["71.50", "72.25"] * 40], "heart rates"),
    ],
    ids=["averaging", "index", "one tick", "numbered packets", "cut json", "empatica rates"],
)
def test_what_a_file_leaves_open_is_not_guessed(tmp_path, lines, message):
    with pytest.raises(InputError, match=message):
        read_text(tmp_path, lines)


def test_empatica(tmp_path):
    found = read_text(tmp_path, ["1588156417.000000", "50.000000", *(f"{v:.2f}" for v in 117_000 - IR)])
    assert found.fs == 50
    np.testing.assert_array_equal(found.ppg, 117_000 - IR)


@pytest.mark.parametrize("count", [130, 200, 300])
def test_a_few_ticks_give_the_exact_rate(tmp_path, count):
    lines = rows(lambda t, a, b: f"{at(t + 700):%H:%M:%S},{a}")[:count]
    assert read_text(tmp_path, ["time,ir", *lines]).fs == 50


@pytest.mark.parametrize(
    ("encoding", "header"),
    [("gbk", "时间(ms),红外,红光"), ("cp1251", "Время (мс),ИК,Красный"), ("cp932", "時刻,赤外,赤色")],
)
def test_names_in_code_pages(tmp_path, encoding, header):
    np.testing.assert_array_equal(read_text(tmp_path, [header, *PLAIN], encoding=encoding).red, RED)


def test_a_break_in_a_cell_may_fall_between_blocks():
    lines = ['1,"a', 'b",2', *["3,c,4"] * 30, '5,"stray', *["6,d,7"] * 30]
    for cut in range(len(lines)):
        found = [line for block in quotes.rejoined([lines[:cut], lines[cut:]]) for line in block]
        assert found == ['1,"a b",2', "", *lines[2:]]


@pytest.mark.parametrize("banner", ["Initializing...", "--- Quit: Ctrl+C", "BPM: 72"])
def test_a_banner_is_no_header(tmp_path, banner):
    assert "Columns: PPG from column 1." in read_text(tmp_path, [banner, *IR], fs=50).notes


def table(folder, header, *columns, fs=50):
    return read_text(
        folder, [header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))], fs=fs
    )


@pytest.mark.parametrize("header", ["ir,green", "green,red", "IR_temp,signal", "Resp,SpO2 Wave", "x,V"])
def test_a_name_does_not_outrank_the_only_pulse(tmp_path, header):
    found = table(tmp_path, header, IDLE, IR)
    np.testing.assert_array_equal(found.ppg, IR)
    assert found.red is None


def test_an_unknown_column_with_the_only_pulse_is_pointed_out(tmp_path):
    assert "'x' does: if that is the PPG, give --ppg" in table(tmp_path, "ppg,x", IDLE, IR).warnings[0]


def test_lead_v_alone_is_still_no_ppg(tmp_path):
    with pytest.raises(InputError, match="looks like a PPG"):
        table(tmp_path, "V", heart(), fs=250)


def test_green_gives_no_spo2(tmp_path):
    assert table(tmp_path, "green,red", IR, RED).red is None


def test_like_channels_side_by_side_are_no_packet(tmp_path):
    np.testing.assert_array_equal(table(tmp_path, "ppg1,ppg2,ppg3", IR - 2, IR - 1, IR).ppg, IR)
