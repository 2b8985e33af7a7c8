"""`uncuff flash` and mip, with real mpremote against real MicroPython."""

import functools
import json
import os
import runpy
import subprocess
import sys
from contextlib import ExitStack, closing

import pytest

from support import needs
from support.prompt import Prompt
from uncuff._board import install
from uncuff._board.link import open_link
from uncuff._board.micropython import connect
from uncuff._cli import main
from uncuff._errors import InputError

OWN_MAIN = b"import time\nwhile True:\n    time.sleep_ms(10)\n"
compile_once = functools.cache(install._compile)


@pytest.fixture
def plug(tmp_path, monkeypatch):
    monkeypatch.setattr(install, "_compile", lambda: dict(compile_once()))
    with ExitStack() as stack:
        yield lambda *args, **kwargs: stack.enter_context(closing(Prompt(tmp_path, *args, **kwargs)))


@pytest.fixture
def flash(capsys):
    def run(board, *options, status=0):
        code = main(["flash", "--port", board.port, *options])
        said = "".join(capsys.readouterr())
        assert code == status, said
        return said

    return run


def settings(board):
    return json.loads(board.files()["/uncuff.json"])


def test_a_new_board_ends_up_running_and_keeps_its_settings(plug, flash):
    board = plug()
    said = flash(board, "--ecg", "34", "--lead-off", "32,33", "--ppg-hz", "50")
    assert "The sensor answers" in said and "firmware is running" in said and "on battery" in said
    with open_link(board.port) as link:
        banner = link.identify()
    assert (banner.sensor, banner.ppg_rate_uhz, banner.ecg_rate_uhz) == (0, 50_000_000, 250_000_000)

    assert "nothing to copy" in flash(board)
    assert "copied 1 file" in flash(board, "--ecg", "none", "--spo2-curve", "104,-17.5,0")
    assert settings(board) == {"ppg_hz": 50, "spo2_curve": [1040, -175, 0]}


def test_someone_elses_main_is_never_lost(plug, flash):
    board = plug({"/main.py": OWN_MAIN, "/main.1.py": b"older"})
    before = board.files()
    assert "--keep-main" in flash(board, status=1)
    assert board.files() == before
    assert "is kept" in flash(board, "--keep-main")
    assert board.files()["/main.py"] == OWN_MAIN
    assert "is now /main.2.py" in flash(board, "--replace-main")
    assert [board.files()[f"/main.{number}.py"] for number in (1, 2)] == [b"older", OWN_MAIN]


def test_our_main_with_an_edit_is_its_editors():
    ours = b'"""Ours."""\nimport a\n'
    assert install._is_ours(b'"""Another release."""\n\nimport a\n', ours)
    for edited in (ours + b"import b\n", ours + b"# my note\n", b"import b\nimport a\n", b"\xff("):
        assert not install._is_ours(edited, ours)


def test_the_calibration_goes_only_when_asked(plug, flash):
    others = {"/lib/mine.py": b"x = 1", "/lib/uncuff_ref/notes.txt": b"mine", "/uncuff.cal": b"precious"}
    board = plug({**others, "/lib/uncuff_ref/types.py": b"raise OSError('left by mip')"})
    assert "calibration is kept" in flash(board)
    assert others.items() <= board.files().items()
    assert "calibration is erased" in flash(board, "--forget-calibration")
    assert "/uncuff.cal" not in board.files()


def test_a_wrong_wire_or_chip_is_named(plug, flash):
    board = plug(part_id=0x11)
    assert "is not a MAX30102" in flash(board, status=1)
    assert "no sensor answers with SDA on GPIO 4 and SCL on GPIO 22" in flash(board, "--sda", "4", status=1)
    assert "invalid pin" in flash(board, "--sda", "50", status=1)


def test_bad_input_changes_nothing(plug, flash, tmp_path):
    board = plug({"/uncuff.json": b"{"})
    before = board.files()
    assert "is damaged: give --defaults" in flash(board, status=1)
    assert "pin 21 is used twice" in flash(board, "--defaults", "--ecg", "21", status=1)
    native = tmp_path / "native.mpy"
    for content, message in (
        (b"hello", "not a build of uncuff_native"),
        (b"M\x06\x13\x1f uncuff_native", "built for armv6m: build it with ARCH=x64"),
        (b"M\x06\x09\x1f uncuff_native", "does not fit this MicroPython"),
    ):
        native.write_bytes(content)
        assert message in flash(board, "--native", str(native), status=1)
    assert board.files() == before


def test_a_full_board_starts_nothing_half_copied(plug, flash):
    board = plug(kilobytes=48)
    assert "No space left" in flash(board, status=1)
    assert not {"/main.py", "/uncuff.tmp"} & board.files().keys()


def test_a_port_that_chatters_but_is_no_micropython():
    near, far = os.openpty()
    chatter = subprocess.Popen(["sh", "-c", "while echo hello; do sleep 0.03; done"], stdout=near)
    try:
        with pytest.raises(InputError, match="no MicroPython answers"), connect(os.ttyname(far), timeout=0.2):
            pass
    finally:
        chatter.kill()
        chatter.wait()
        os.close(near)
        os.close(far)


def test_package_json_is_current():
    text = runpy.run_path(str(needs.ROOT / "tools/write_package.py"))["text"]()
    assert (needs.ROOT / "package.json").read_text() == text, "run: python tools/write_package.py"


def test_mip_installs_a_firmware_that_runs(plug):
    board = plug()
    steps = [
        "mip",
        "install",
        "package.json",
        "+",
        "cp",
        "firmware_sim/micropython/uncuff_board/main.py",
        ":",
    ]
    command = [sys.executable, "-m", "mpremote", "connect", board.port, "resume", *steps]
    subprocess.run(command, cwd=needs.ROOT, check=True, timeout=120)
    with connect(board.port):  # and restart
        pass
    with open_link(board.port, timeout=10) as link:
        assert link.identify().sensor == 0
