"""The whole firmware, from .mpy files, on real MicroPython."""

import pytest

from support import micropython, needs
from support.simulation import RAW, simulate
from uncuff._board.link import encode
from uncuff_sim import remote
from uncuff_sim.person import Person

HEAP = 64 << 10
EVENTFUL = {
    "ecg": True,
    "cuff": [(7 + k, 120 + k, 80) for k in range(8)],
    "send": [RAW, (1, encode("time", (1, 29_000_000))), (15, encode("get", (2,))), (16, b"undo\r")],
    "stall": [(17, 0.5)],
    "i2c_errors": [(19, 1)],
    "brown_out": [(21, 0.2)],
    "lead_off": [(22, 1)],
    "finger_off": [(23, 1)],
    "clock_error": 0.01,
}
# This build collects garbage only between steps, and its heap grows. So the test counts what is in use, and
# asks for room to spare. benchmarks/firmware.py runs the firmware in a heap that really ends.
SPARE = 8 << 10  # 1.5 KB go to the collector's tables, and loading leaves 5 KB of small holes
CONNECT = """
import gc
from uncuff_sim.pipe import connect
connect('rp2', open('/dev/link', 'rb'), open('/dev/link', 'wb'))
peak = 0
gc.collect()
"""
BUILD = """
simulator = gc.mem_alloc()
from uncuff_board import firmware
board = firmware.Firmware()
gc.collect()
"""
RUN = """
peak = max(peak, gc.mem_alloc() - simulator)
for _ in range(25): board.step()
gc.collect()
"""


def on_31_bits(folder, steps, printed):
    def runner(board):
        remote.build(folder)
        command = micropython.command("wasm", [CONNECT, BUILD, *steps], folder, HEAP)
        board.power_on()
        printed.extend(remote.attend(board, command, folder).split())

    return runner


@pytest.fixture(scope="module")
def expected():
    return simulate(Person(30), **EVENTFUL)


def test_the_unix_port_says_what_cpython_says(expected):
    program = needs.tool("micropython")
    run = simulate(Person(30), runner=lambda board: remote.run(board, program), **EVENTFUL)
    assert len(run.good) > 15
    assert run.lines == expected.lines
    assert run.files == expected.files


def test_31_bits_say_the_same_within_a_64_kb_heap(expected, tmp_path):
    printed = []
    steps = [RUN] * 54 + ["print(peak)"]
    run = simulate(Person(30), runner=on_31_bits(tmp_path, steps, printed), **EVENTFUL)
    assert run.lines[-1][0] > 25
    assert run.lines == expected.lines[: len(run.lines)]
    assert int(printed[0]) < HEAP - SPARE


def test_the_main_loop_allocates_only_for_a_beat(tmp_path):
    watch = """
def watch():
    idle = 0
    for _ in range(1000):
        beats, before = board.beats, gc.mem_alloc()
        board.step()
        if beats == board.beats:
            idle += gc.mem_alloc() - before
    print(idle, board.beats)
watch()
"""
    printed = []
    runner = on_31_bits(tmp_path, ["board.step()", watch], printed)
    simulate(Person(25), ecg=True, send=[RAW], stall=[(9, 0.5)], lead_off=[(12, 1)], runner=runner)
    assert int(printed[0]) == 0
    assert int(printed[1]) > 15


def test_a_crash_is_reported_with_what_micropython_printed():
    program = needs.tool("micropython")
    with pytest.raises(remote.Crashed, match="MemoryError"):
        simulate(Person(2), runner=lambda board: remote.run(board, program, heap=32 << 10))
