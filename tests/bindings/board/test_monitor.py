"""`uncuff monitor` against the real firmware in the simulator, over a pty."""

import asyncio
import json
import os
import signal
import subprocess
import sys
import time
from contextlib import closing

import pytest
from textual.widgets import Digits

from uncuff._board.recorder import Recorder
from uncuff._board.screen import MonitorApp
from uncuff._board.watch import Watch
from uncuff._cli import main
from uncuff._errors import InputError

PATIENCE_S = 120
UNCUFF = [sys.executable, "-m", "uncuff"]


class Socket:
    """A port name that outlasts the board, whose calibration outlasts unplugging."""

    def __init__(self, folder):
        self.port = str(folder / "port")
        self.calibration = folder / "board.cal"
        self._process = None

    def plug(self):
        command = [*UNCUFF, "simulate", "--pty", "--speed", "6", "--calibration", str(self.calibration)]
        self._process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        os.symlink(self._process.stdout.readline().strip(), self.port)

    def unplug(self):
        if self._process:
            os.unlink(self.port)
            self._process.send_signal(signal.SIGINT)
            try:
                self._process.communicate(timeout=PATIENCE_S)
            finally:
                self._process.kill()
            self._process = None


@pytest.fixture
def board(tmp_path):
    socket = Socket(tmp_path)
    socket.plug()
    yield socket
    socket.unplug()


def until(watch, condition):
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline, (watch.snapshot.signal, watch.notes)
        watch.step()


def listen(watch, seconds):
    """For this long on the board's clock."""
    part = watch.recorder.parts[-1]
    end = part.seconds + seconds
    until(watch, lambda: part.seconds > end)


def test_readings_and_the_recording_outlast_unplugging(board, tmp_path, capsys):
    path = tmp_path / "run.csv"
    with (
        closing(Recorder(path)) as recorder,
        closing(Watch(board.port, recorder)) as watch,
    ):
        listen(watch, 20)
        for entry in ("what", "80/120", "190/110", "undo", "131/84"):
            watch.enter(entry)
        until(watch, lambda: "Took the cuff reading 131/84." in watch.notes)
        listen(watch, 5)
        board.unplug()
        until(watch, lambda: "unplugged" in watch.snapshot.signal)
        assert watch.snapshot.sbp is None
        watch.enter("120/80")
        board.plug()
        until(watch, lambda: watch.snapshot.sbp)
        listen(watch, 10)
        now = watch.snapshot
    assert (now.hr_bpm, now.spo2) == pytest.approx((75, 97), abs=2)
    assert (now.sbp.value, now.dbp.value) == pytest.approx((131, 84), abs=8)
    notes = "\n".join(watch.notes)
    for expected in (
        "Type a cuff reading",
        "80/120 was refused",
        "120/80 was not taken",
        "The board is back",
    ):
        assert expected in notes

    assert main(["analyze", str(path), "-o", str(tmp_path / "beats.csv"), "--json"]) == 0
    summary = json.loads(capsys.readouterr().out)
    assert summary["hr_bpm"] == pytest.approx(75, abs=2) and summary["good_beats"] > 25
    header, *_, last, _ = (tmp_path / "beats.csv").read_text().splitlines()
    beat = dict(zip(header.split(","), last.split(","), strict=True))
    assert float(beat["sbp"]) == pytest.approx(131, abs=8)
    assert float(beat["pat_ms"]) == pytest.approx(now.pat_ms, abs=5)


def test_a_recording_that_fails_leaves_the_display_running(board, tmp_path, monkeypatch):
    def full(text):
        raise InputError("the disk is full")

    with closing(Recorder(tmp_path / "run.csv")) as recorder:
        monkeypatch.setattr(recorder, "_append", full)
        with closing(Watch(board.port, recorder)) as watch:
            until(watch, lambda: watch.snapshot.good)
        monkeypatch.undo()
    assert "The recording has stopped: the disk is full." in watch.notes


def test_the_screen_shows_the_figures_and_takes_a_reading(board, tmp_path):
    async def use(watch):
        app = MonitorApp(watch)
        async with app.run_test(size=(80, 24)) as pilot:
            await pilot.press(*"131/84", "enter")
            until(watch, lambda: watch.snapshot.sbp)
            while app.query_one("#sbp Digits", Digits).value == "--":
                await pilot.pause(0.1)
            return [int(digits.value) for digits in app.query(Digits)], app.export_screenshot()

    with closing(Recorder(tmp_path / "run.csv")) as recorder, closing(Watch(board.port, recorder)) as watch:
        listen(watch, 16)
        figures, picture = asyncio.run(asyncio.wait_for(use(watch), PATIENCE_S))
    assert figures == pytest.approx([131, 84, 75, 97], abs=5)
    assert "95%:" in picture and "battery" in picture
    assert sum("\u2801" <= character <= "\u28ff" for character in picture) > 150


def test_the_command_in_a_pipe_moves_a_calibration(board, tmp_path, capsys):
    saved = tmp_path / "mine.cal"
    command = [*UNCUFF, "monitor", "--port", board.port, "--seconds", str(PATIENCE_S)]
    command += ["--save-calibration", str(saved)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        for line in process.stdout:
            if "bpm" in line:
                print("quit" if "mmHg" in line else "131/84", file=process.stdin, flush=True)
            if "mmHg" in line:
                break
        assert "Saved the calibration" in process.communicate()[0]
    assert process.returncode == 0

    board.unplug()
    board.calibration.unlink()
    board.plug()
    load = ["monitor", "--port", board.port, "--seconds", "0", "--load-calibration", str(saved)]
    assert main(load) == 0
    saved.write_text("hello, this is no calibration")
    assert main(load) == 1
    assert "not a calibration" in capsys.readouterr().err
    with closing(Watch(board.port)) as watch:
        until(watch, lambda: watch.snapshot.sbp)
    assert watch.snapshot.sbp.value == pytest.approx(131, abs=8)


def test_a_closed_pseudo_terminal_is_not_opened_again(board):
    with closing(Watch(os.readlink(board.port))) as watch:
        board.unplug()
        until(watch, lambda: watch.link is None)
    assert watch.finished and "simulator has stopped" in watch.ending


def test_no_board_leaves_no_empty_recording(tmp_path, capsys):
    assert main(["monitor", "--port", str(tmp_path / "gone"), "--record", str(tmp_path / "run.csv")]) == 1
    assert "there is no port" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_a_reading_that_is_set_aside_is_named(board, tmp_path):
    with closing(Recorder(tmp_path / "run.csv")) as recorder, closing(Watch(board.port, recorder)) as watch:
        listen(watch, 16)
        for entry in ("120/80", "122/80", "221/81"):
            watch.enter(entry)
        until(watch, lambda: any("conflicts" in note for note in watch.notes))
    assert [note[:23] for note in watch.notes if "conflicts" in note] == ["The cuff reading 221/81"]
