"""`uncuff verify`, on the four emulated processors and on a firmware behind a serial port."""

import json
import os
import subprocess
import sys
import tty
from contextlib import contextmanager

import numpy as np
import pytest

from support import native, needs
from uncuff._cli import main
from uncuff._verify import toolchain
from uncuff._verify.script import BEAT_FIELDS, Output
from uncuff._verify.targets import TARGETS
from uncuff._verify.trial import differences
from uncuff_ref.types import NONE


def verify(capsys, *arguments):
    status = main(["verify", *map(str, arguments)])
    return status, *capsys.readouterr()


def emulate(capsys, name, *arguments):
    needs.tool(f"{TARGETS[name].toolchain}gcc")
    needs.tool(TARGETS[name].qemu[0] if TARGETS[name].qemu else "simavr")
    status, out, err = verify(capsys, "--emulate", name, "--json", *arguments)
    assert out, err
    summary = json.loads(out)
    assert (status, summary["differences"]) == (0, [])
    return summary


@pytest.mark.parametrize("name", TARGETS)
def test_same_bits_with_red_light_and_an_ecg_at_its_own_rate(name, capsys):
    summary = emulate(capsys, name, "--seconds", 24)
    assert summary["beats"] >= 24
    assert 0 < summary["ecg_sample"] < summary["beat"] <= summary["worst_call"]


@pytest.mark.parametrize("name", TARGETS)
def test_same_bits_on_a_real_recording(name, capsys):
    cuffs = ("--cuff", "12:163/73", "--cuff", "24:150/66")
    summary = emulate(capsys, name, needs.data("kern/kern"), "--seconds", 30, "--height", 172, *cuffs)
    assert summary["beats"] >= 27


def test_hex_file_holds_the_vectors_of_a_microbit(capsys, tmp_path):
    emulate(capsys, "cortex-m0", "--seconds", 8, "--hex", tmp_path / "uncuff.hex")
    native.run("arm-none-eabi-objcopy", "-I", "ihex", "-O", "binary", "uncuff.hex", "flash", cwd=tmp_path)
    flash = (tmp_path / "flash").read_bytes()
    stack, reset = np.frombuffer(flash[:8], "<u4")
    assert stack == 0x20000000 + 16 * 1024
    assert reset % 2 == 1 and reset < len(flash) < 256 * 1024


@contextmanager
def board_on_a_port(folder, sources):
    """The replay firmware as a process behind a pseudo-terminal, under both sanitizers."""
    port = needs.ROOT / "tests/firmware_sim/baremetal/stdio_port.c"
    firmware = [f"-I{toolchain.BAREMETAL}", toolchain.BAREMETAL / "main.c", port]
    native.clang(folder, *native.SANITIZERS, *firmware, *sources, "-o", "firmware")
    board_end, host_end = os.openpty()
    tty.setraw(host_end)
    with subprocess.Popen([folder / "firmware"], stdin=board_end, stdout=board_end) as board:
        try:
            yield os.ttyname(host_end)
        finally:
            board.kill()
            os.close(board_end)
            os.close(host_end)


@pytest.fixture(scope="module")
def core(tmp_path_factory):
    folder = tmp_path_factory.mktemp("core")
    native.clang(folder, *native.SANITIZERS, "-c", *native.core_sources())
    return sorted(folder.glob("*.o"))


@pytest.fixture(scope="module")
def port(core, tmp_path_factory):
    with board_on_a_port(tmp_path_factory.mktemp("board"), core) as name:
        yield name


def test_port_prints_the_verdict_and_the_boards_times(port, capsys):
    status, out, _ = verify(capsys, "--port", port)
    assert status == 0
    assert "identical to the host's, bit for bit" in out
    assert "share of the processor" in out


def test_the_micropython_firmware_passes_and_a_clock_that_stands_still_gives_no_times(capsys):
    simulate = [sys.executable, "-m", "uncuff", "simulate", "--pty", "--speed", "20", "--seconds", "3000"]
    with subprocess.Popen(simulate, stdout=subprocess.PIPE, text=True) as board:
        try:
            status, out, err = verify(capsys, "--port", board.stdout.readline().strip(), "--seconds", 8)
        finally:
            board.kill()
    assert status == 0, out + err
    assert "(MicroPython)" in out and "there are no times" in out


@pytest.mark.parametrize("folder", ["pulse-alarms", "pulse-bidmc", "bp-uci"])
def test_real_recordings_pass_under_the_sanitizers(port, capsys, folder):
    record = min(needs.data(folder).glob("*.hea"))
    status, out, err = verify(capsys, "--port", port, record, "--seconds", 120, "--cuff", "30:120/80")
    assert status == 0, out + err


def test_a_board_that_is_one_bit_off_fails_and_the_field_is_named(core, tmp_path, capsys):
    (tmp_path / "fault.c").write_text("""
        #include "uncuff.h"
        bool __real_ucf_push_ppg(ucf_engine *, int32_t, int32_t, ucf_beat *);
        bool __wrap_ucf_push_ppg(ucf_engine *engine, int32_t ppg, int32_t red, ucf_beat *beat) {
            static int beats;
            const bool complete = __real_ucf_push_ppg(engine, ppg, red, beat);
            if (complete && ++beats == 7) beat->phase[1] ^= 1;
            return complete;
        }\n""")
    with board_on_a_port(tmp_path, [*core, "fault.c", "-Wl,--wrap=ucf_push_ppg"]) as name:
        status, out, _ = verify(capsys, "--port", name, "--seconds", 12)
    assert status == 1
    assert "DIFFERS" in out and "beat 7: phase[1] is" in out and "beat 8" not in out


def test_every_kind_of_difference_is_told():
    beat = [0] * len(BEAT_FIELDS)
    host, board = Output([beat, beat], [0], b"a"), Output([[NONE, *beat[1:]]], [5], b"b")
    assert list(differences(host, board)) == [
        "beat 1: time is absent on the board and 0 on the host",
        "the board found 1 beats and the host 2",
        "cuff reading 1: the status is 5 on the board and 0 on the host",
        "the calibration at the end differs",
    ]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--hex", "a.hex"], "--hex needs --emulate"),
        (["--emulate", "avr", "--seconds", "nan"], "--seconds must be 1 or more"),
        (["--emulate", "avr", "--seconds", "inf"], "3600 s at most"),
        (["--emulate", "avr", "--height", "1.8"], "--height must be 50 to 250 cm"),
        (["--emulate", "avr", "--fs", "100"], "--fs describes a file"),
        (["--emulate", "avr", "--seconds", "20", "--cuff", "30:120/80"], "at 30 s is after the last sample"),
        (["--emulate", "avr", "missing.csv"], "missing.csv"),
    ],
)
def test_bad_input_is_named(arguments, cause, capsys):
    status, _, err = verify(capsys, *arguments)
    assert status == 1 and cause in err


def test_a_recording_without_beats_proves_nothing(tmp_path, capsys):
    np.save(tmp_path / "flat.npy", np.arange(2000) // 700)
    status, _, err = verify(capsys, "--emulate", "avr", tmp_path / "flat.npy", "--fs", 100)
    assert status == 1 and "nothing to compare" in err


def test_a_missing_compiler_is_named_with_its_package(monkeypatch, capsys):
    monkeypatch.setenv("PATH", "")
    status, _, err = verify(capsys, "--emulate", "avr", "--seconds", 8)
    assert status == 1 and "apt install gcc-avr" in err
