import csv
import io
import json
import os
import shlex
import sys
import tracemalloc

import numpy as np
import pytest

import uncuff
from support import needs
from uncuff._cli import _progress, analyze, main
from uncuff._settings import MODELS
from uncuff_sim.person import Person

PERSON = Person(300, sbp=[(0, 120), (300, 140)])
TIMES = PERSON.times(100)
IR, RED = PERSON.ppg(TIMES)
ECG = PERSON.ecg(TIMES)


def write(path, columns, header, seconds=300):
    np.savetxt(
        path, np.column_stack(columns)[: round(seconds * 100)], "%.10g", ",", header=header, comments=""
    )


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs `uncuff analyze` in a folder with a minute's recording, and gives status, output and errors."""
    monkeypatch.chdir(tmp_path)
    write("me.csv", [TIMES, IR, RED, ECG], "time,ir,red,ecg", 60)

    def command(line):
        return main(["analyze", *shlex.split(line)]), *capsys.readouterr()

    return command


def summary(run, line):
    status, out, err = run(f"{line} --json")
    assert status == 0, err
    return json.loads(out)


@pytest.mark.parametrize("volts", [False, True])
def test_the_beats_are_those_of_the_python_api(run, volts):
    ir, red, ecg = (values / 4096 if volts else values for values in (IR, RED, ECG))
    np.save("long.npy", np.rec.fromarrays([TIMES, ir, red, ecg], names="t,ir,red,ecg"))
    found = summary(run, "long.npy --cuff 30:122/80 --cuff 250:137/85 --height 170 -o beats.csv")
    beats = uncuff.analyze(ir, 100, ecg, red, [(30, 122, 80), (250, 137, 85)], 170).beats
    written = np.genfromtxt("beats.csv", delimiter=",", names=True)
    assert written.dtype.names == beats.dtype.names
    for name in beats.dtype.names:
        np.testing.assert_allclose(written[name], beats[name], rtol=0, atol=1e-6, err_msg=name)
    assert (found["beats"], found["good_beats"]) == (len(beats), beats["good"].sum())
    assert found["hr_bpm"] == pytest.approx(75, abs=1)
    assert found["sbp"] == pytest.approx(np.nanmedian(beats["sbp"]), abs=0.01)


def test_it_says_what_it_decided(run):
    status, out, err = run("me.csv")
    assert (status, err) == (0, "")
    for said in (
        "PPG from 'ir', ECG from 'ecg', red from 'red'",
        "100 Hz, from the timestamps in 'time' (s)",
        "Polarity: inverted",
        "none: it takes a cuff reading",
    ):
        assert said in out
    assert summary(run, "me.csv --polarity upright")["inverted"] is False


def test_beats_as_json_and_on_standard_output(run, tmp_path):
    count = summary(run, "me.csv -o beats.json")["beats"]
    beats = json.loads((tmp_path / "beats.json").read_text(), parse_constant=pytest.fail)
    assert len(beats) == count
    assert (beats[20]["good"], beats[20]["sbp"]) == (True, None)
    _, out, err = run("me.csv -o -")
    assert [float(row["time_s"]) for row in csv.DictReader(io.StringIO(out))] == [b["time_s"] for b in beats]
    assert "Median rate" in err


def test_an_array_on_standard_input(run, monkeypatch):
    np.save(piped := io.BytesIO(), IR[:3000])
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(piped.getvalue())))
    assert summary(run, "- --fs 100")["hr_bpm"] == pytest.approx(75, abs=2)


def test_the_report_holds_the_decisions_as_text(run, tmp_path):
    write("x.csv", [TIMES, IR], "time,<b>ppg</b>", 60)
    assert run("x.csv --cuff 30:120/80 --report page.html")[0] == 0
    page = (tmp_path / "page.html").read_text()
    assert "&lt;b&gt;ppg&lt;/b&gt;" in page and "<b>ppg" not in page
    assert "120/80" in page


@pytest.mark.parametrize("level", [np.full(2000, 7), np.random.default_rng(0).normal(900, 9, 2000).round()])
def test_no_pulse_is_an_answer(run, level):
    write("x.csv", [level], "ir")
    status, out, _ = run("x.csv --fs 100 -o beats.json --report page.html")
    assert status == 0 and "No pulse found" in out
    found = summary(run, "x.csv --fs 100")
    assert (found["good_beats"], found["hr_bpm"]) == (0, None)


def test_warnings_go_to_standard_error(run):
    status, out, err = run("me.csv --fs 125 --cuff 0.5:120/80 --cuff 900:120/80 --json")
    assert status == 0
    assert err.splitlines() == [f"uncuff: warning: {warning}" for warning in json.loads(out)["warnings"]]
    assert "say 100 Hz" in err and "too few good beats" in err and "ends at 48.0 s" in err


def test_the_same_reading_counts_once(run, tmp_path):
    file = tmp_path / "me.cal"
    first = summary(run, "me.csv --cuff 30:150/95 --calibration me.cal")
    saved = file.read_bytes()
    again = summary(run, "me.csv --cuff 30:150/95 --calibration me.cal")
    assert file.read_bytes() == saved
    assert (again["sbp"], again["sbp_sd"]) == (first["sbp"], first["sbp_sd"])
    assert "already held 1 cuff reading" in " ".join(again["notes"])
    # The same pressures at another time are another reading.
    run("me.csv --cuff 30:150/95 --cuff 50:150/95 --calibration me.cal")
    assert file.read_bytes()[5] == 2
    run("me.csv --cuff 30:150/95 --calibration me.cal")
    assert file.read_bytes()[5] == 2


def test_a_calibration_is_saved_used_and_taken_back(run, tmp_path):
    file = tmp_path / "me.cal"
    assert summary(run, "me.csv --cuff 30:150/95 --calibration me.cal")["calibration_saved"]
    saved = file.read_bytes()
    later = summary(run, "me.csv --calibration me.cal --calibration-age 1")
    assert later["sbp"] == pytest.approx(150, abs=5)
    assert file.read_bytes() == saved
    os.utime(file, (0, 0))
    assert "days ago" in run("me.csv --calibration me.cal")[2]
    assert "expired" in run("me.csv --calibration me.cal --calibration-age 1000")[1]
    run("me.csv --cuff 30:160/99 --calibration me.cal")
    assert summary(run, "me.csv --calibration me.cal")["sbp"] > later["sbp"] + 2
    assert run("--calibration me.cal --undo-cuff")[0] == 0
    assert summary(run, "me.csv --calibration me.cal")["sbp"] == pytest.approx(later["sbp"], abs=1)
    assert summary(run, "me.csv --calibration me.cal --undo-cuff")["sbp"] is None
    assert "no cuff reading to take back" in run("--calibration me.cal --undo-cuff")[2]


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda blob: blob[:40], "truncated"),
        (lambda blob: blob[:40] + bytes([blob[40] ^ 1]) + blob[41:], "corrupt"),
        (lambda blob: b"time,sbp\n" * 99, "not an uncuff calibration"),
    ],
)
def test_a_spoilt_calibration_is_refused_and_left_alone(run, tmp_path, spoil, message):
    run("me.csv --cuff 30:120/80 --calibration me.cal")
    (tmp_path / "me.cal").write_bytes(spoilt := spoil((tmp_path / "me.cal").read_bytes()))
    assert run("me.csv --cuff 30:120/80 --calibration me.cal") == (
        1,
        "",
        f"uncuff: me.cal: the calibration is {message}\n",
    )
    assert (tmp_path / "me.cal").read_bytes() == spoilt


def test_a_failed_run_leaves_every_old_file_whole(run, tmp_path, monkeypatch):
    run("me.csv --cuff 30:120/80 --calibration me.cal -o beats.csv")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    for flags in ("", "-o beats.csv"):
        status, _, err = run(f"me.csv --cuff 40:150/90 --calibration me.cal {flags}")
        assert status == 1 and "No space left" in err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_readings_come_from_the_recording_and_from_a_table(run, tmp_path):
    with open("me.csv", "a") as file:
        file.write("# cuff: 20.0:121/79\n# inverted: 1\n")
    (tmp_path / "cuff.csv").write_text("time,sys,dia\n0:45,125,81\n")
    found = summary(run, "me.csv --cuff cuff.csv")
    assert found["cuff_used"] == [[20, 121, 79], [45, 125, 81]]
    assert "as the file says" in " ".join(found["notes"])


@pytest.mark.parametrize("model", MODELS)
def test_each_model(run, model):
    assert set(analyze.MODELS) == set(MODELS)
    found = summary(run, f"me.csv --cuff 30:122/80 --height 170 --model {model}")
    assert (found["model"], found["sbp"]) == (model, pytest.approx(122, abs=8))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "name the FILE"),
        ("gone.csv", "cannot read gone.csv: No such file"),
        (".", "Is a directory"),
        ("brief.csv", "brief.csv is too short: 150 samples at 100 Hz last 1.5 s"),
        ("me.csv --cuff 30:80/120", "80/120 mmHg is impossible"),
        ("me.csv --cuff=-5:120/80", "time of a cuff reading"),
        ("me.csv --height 1.8", "height must be 50 to 250 cm"),
        ("me.csv --ecg none --model transit", "needs an ECG"),
        ("me.csv -o ./me.csv", "would overwrite an input"),
        ("me.csv -o x.csv --report x.csv", "would overwrite the file of -o"),
        ("me.csv -o nowhere/x.csv", "its folder does not exist"),
        ("me.csv -o x.xlsx", "writes CSV or JSON"),
        ("me.csv -o - --json", "cannot both"),
        ("me.csv --calibration typo.cal", "there is no calibration typo.cal"),
        ("me.csv --undo-cuff", "needs --calibration"),
    ],
)
def test_errors_are_one_sentence(run, tmp_path, line, message):
    write("brief.csv", [TIMES, IR], "time,ir", 1.5)
    status, out, err = run(line)
    assert (status, out) == (1, "")
    assert err.startswith("uncuff: ") and err.count("\n") == 1 and message in err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["brief.csv", "me.csv"]


def test_a_long_file_shows_a_bar_on_a_terminal_only(run, monkeypatch):
    monkeypatch.setattr(_progress, "PATIENCE_S", 0)
    monkeypatch.setenv("TERM", "xterm")
    assert run("me.csv")[2] == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True, raising=False)
    _, out, err = run("me.csv --json")
    assert "Reading" in err and "Analysing" in err and "100%" in err
    assert json.loads(out)["good_beats"]


def test_memory_does_not_grow_with_the_file(run):
    def peak(repeats):
        with open("long.csv", "w") as file:
            file.write("".join(f"{value}\n" for value in IR) * repeats)
        tracemalloc.start()
        assert summary(run, "long.csv --fs 1000")["duration_s"] == 30 * repeats
        used = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return used

    short, long = peak(20), peak(60)
    assert long - short < 40 * len(IR) * 2  # bytes: a quarter of what the added samples take as floats


def test_every_capture_gives_its_rate(run):
    folder = needs.data("captures")
    with open(folder / "expected.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    found = {r["file"]: summary(run, f"{shlex.quote(str(folder / r['file']))} {r['flags']}") for r in rows}
    assert rows
    assert {
        name: figures["hr_bpm"] if figures["good_beats"] else "none" for name, figures in found.items()
    } == {
        row["file"]: "none" if row["hr_bpm"] == "none" else pytest.approx(float(row["hr_bpm"]), rel=0.05)
        for row in rows
    }


@pytest.mark.parametrize(("last", "warned"), [("221/81", True), ("131/85", False)])
def test_a_reading_that_is_set_aside_is_named(run, last, warned):
    warnings = summary(run, f"me.csv --cuff 15:120/80 --cuff 30:122/80 --cuff 45:{last}")["warnings"]
    assert [f"{last} conflicts with the others" in warning for warning in warnings] == [True] * warned
