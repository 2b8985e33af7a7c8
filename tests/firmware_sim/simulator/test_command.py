"""`uncuff simulate` as a user types it."""

import json
import signal
import subprocess
import sys

import numpy as np
import pytest

from support import needs
from uncuff._board.link import open_link
from uncuff._cli import main
from uncuff_sim.person import Person


@pytest.fixture
def uncuff(capsys, tmp_path, monkeypatch):
    """Runs a command in an empty folder: its exit status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(line, *more):
        try:
            status = main([*line.split(), *map(str, more)])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def summary(uncuff, line, *more):
    status, printed, errors = uncuff(f"{line} --json", *more)
    assert status == 0, errors
    return json.loads(printed)


def times(path):
    return np.genfromtxt(path, delimiter=",", names=True)["time_s"]


@pytest.mark.parametrize(
    ("name", "flags"), [("kern/kern", ""), ("pulse-bidmc/bidmc01", "--ecg none --board esp32")]
)
def test_a_record_gives_the_beats_that_analyze_finds(uncuff, name, flags):
    on_host = summary(uncuff, "analyze -o host.csv", needs.data(name))
    on_board = summary(uncuff, f"simulate {flags} -o board.csv", needs.data(name))
    for count in ("beats", "good_beats"):
        assert on_board[count] == pytest.approx(on_host[count], rel=0.02)
    assert on_board["hr_bpm"] == pytest.approx(on_host["hr_bpm"], abs=1)
    assert np.mean(np.abs(times("host.csv")[:, None] - times("board.csv")).min(axis=1) < 0.02) > 0.98
    assert on_board["spo2"] is None  # the record has no red light


def test_raw_light_in_a_file_keeps_its_spo2_and_its_holes(uncuff, tmp_path):
    person = Person(25, hr_bpm=90, spo2=91)
    rows = np.column_stack([person.times(50), *person.ppg(person.times(50))])
    np.savetxt(
        "light.csv", np.delete(rows, np.s_[500:650], axis=0), "%g", ",", header="time,ir,red", comments=""
    )
    found = summary(uncuff, "simulate light.csv -o beats.csv")
    assert (found["hr_bpm"], found["spo2"]) == pytest.approx((90, 91), abs=1.5)
    assert not np.any(abs(times("beats.csv") - 11.5) < 1.2)


def test_the_person_follows_the_script(uncuff):
    found = summary(uncuff, "simulate --seconds 15 --hr 100 --spo2 88 --sbp 0:90,1:180")
    assert (found["hr_bpm"], found["spo2"], found["pat_ms"]) == pytest.approx((100, 88, 205), abs=5)


def test_no_pulse_is_no_error(uncuff):
    status, printed, _ = uncuff("simulate --seconds 8 --finger-off 0+9")
    assert status == 0 and "No pulse found" in printed


def test_a_calibration_outlasts_a_run_and_a_power_cut(uncuff, tmp_path):
    short = "simulate --ecg none --seconds 12 --calibration me.cal"
    assert "Saved the calibration in me.cal" in uncuff(f"{short} --cuff 10:140/90")[1]
    saved = (tmp_path / "me.cal").read_bytes()
    found = summary(uncuff, f"{short} --cuff 8:100/60 --power-cut 30")
    assert (tmp_path / "me.cal").read_bytes() == saved
    assert found["sbp"] == pytest.approx(140, abs=5)
    assert "after the power cut" in found["notes"][-1]


def test_what_did_not_happen_is_a_warning(uncuff):
    errors = uncuff("simulate --seconds 3 --cuff 1:120/80 --cuff 9:120/80 --stall 5+1 --power-cut 3")[2]
    for words in (
        "too few good beats",
        "the run ends before it",
        "--stall starts after",
        "power was not cut",
    ):
        assert words in errors


def test_the_serial_lines_can_be_watched(uncuff):
    lines = [line.split() for line in uncuff("simulate --seconds 3 --serial")[1].splitlines()]
    assert {line[1] for line in lines} == {"uncuff", "state", "beat"}


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        ("--stall 5", "such as 20+0.5"),
        ("--stall nan+1", "'nan' is not a number"),
        ("--hr 500", "from 30 to 240"),
        ("--sbp 30:120,10:140", "rising times"),
        ("--cuff 20:80/120", "impossible"),
        ("--set ppg_hz=60", "ppg_hz must be one of"),
        ("--set ppg_hz", "NAME=VALUE"),
        ("--speed 2", "needs --pty"),
        ("--fs 100", "none is given"),
        ("absent.csv", "absent.csv"),
        ("pulse.csv --hr 60", "cannot go with a FILE"),
        ("pulse.csv -o pulse.csv", "would overwrite an input"),
        ("--micropython ./absent", "cannot find the program"),
        ("--micropython false", "false stopped"),
    ],
)
def test_a_mistake_is_one_line(uncuff, flags, complaint):
    status, printed, errors = uncuff(f"simulate {flags}")
    assert status != 0 and not printed
    assert complaint in errors and errors.count("\n") == 1


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no pseudo-terminals")
def test_a_host_tool_takes_the_pty_for_a_board_until_ctrl_c():
    command = [sys.executable, "-m", "uncuff", "simulate", "--pty", "--seconds", "600"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as simulator:
        try:
            with open_link(simulator.stdout.readline().strip(), timeout=30) as link:
                assert link.get_calibration().startswith(b"UCFC")
            simulator.send_signal(signal.SIGINT)
            assert "a synthetic person" in simulator.communicate(timeout=60)[0]
        finally:
            simulator.kill()
    assert simulator.returncode == 0
