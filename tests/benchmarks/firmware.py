"""The whole MicroPython firmware on an emulated Cortex-M0: its instructions a second, and its heap."""

import argparse
import tempfile
from pathlib import Path
from types import SimpleNamespace

from benchmarks import armv6m, pico, tables
from support.simulation import RAW, simulate
from uncuff_sim import remote
from uncuff_sim.person import Person

HEAP = 64_000  # what the collector's tables leave of 64 KB
_NAMES = 2_300  # the table for up to 300 names; the firmware has about 250
RUNS = {
    "PPG at 100 Hz": {},
    "and ECG at 250 Hz": {"ecg": True},
    "and raw samples sent": {"ecg": True, "send": [RAW]},
}

# The simulated board is reached over the UART. The time spent there is left out, and so is the heap of
# this code: ballast leaves the firmware exactly HEAP bytes, in one piece. MicroPython doubles its table
# of names as it fills, so this code's names would tip it over: it is grown first, and _NAMES are charged.
_CODE = """
import machine, micropython, time
from uncuff_sim import guest, pipe
micropython.kbd_intr(-1)
guest.ticks_add, guest.ticks_diff = time.ticks_add, time.ticks_diff
pipe.connect("rp2", sys.stdin.buffer, sys.stdout.buffer)
class File(File):  # leaves no garbage between the pieces of a module, as a board's file system leaves none
    def __init__(self, place): self.at, self.end = place[0], sum(place)
    def readinto(self, buffer):
        size = min(len(buffer), self.end - self.at)
        for index in range(size): buffer[index] = machine.mem8[self.at + index]
        self.at += size
        return size
watch, real_call, real_interrupt = [0], guest.call, pipe.interrupt
def call(a, b, c, d):
    watch[0] += clock()
    a = real_call(a, b, c, d)
    mem32[CLEAR] = 1
    return a
def interrupt():
    mem32[CLEAR] = 1
    real_interrupt()
    watch[0] += clock()
CLEAR = 0x4000800C
guest.call, pipe.interrupt = call, interrupt
def main():
    for number in range(630): hasattr(gc, "n%%d" %% number)
    gc.collect()
    ballast = None
    for _ in range(1500): ballast = (ballast,)
    while gc.mem_free() > %d + 1100: ballast = ballast, bytearray(1000)
    while gc.mem_free() > %d: ballast = (ballast,)
    from uncuff_board.firmware import Firmware
    began = guest.ticks[1]
    board = Firmware()
    for until in 8, 12:
        watch[0] = 0
        while time.ticks_diff(guest.ticks[1], began) < 1000 * until: board.step()
    gc.collect()
    return watch[0], gc.mem_free()
try: result = main()
finally: sys.stdout.buffer.write(pipe.array("i", [-1000, 0, 0, 0]))
print(*result)
"""


def measure(elf, heap, options):
    """Instructions a second after a cuff reading, and the bytes left free."""
    printed = []

    def runner(board):
        with tempfile.TemporaryDirectory() as name:
            remote.build(Path(name))
            files = {file.relative_to(name).as_posix(): file.read_bytes() for file in Path(name).glob("*/*")}
        board.power_on()
        with armv6m.started(elf, files) as machine:
            machine.write((_CODE % (heap - _NAMES, heap - _NAMES)).encode() + b"\x04")
            armv6m.until(machine, b"OK")
            remote.answer(board, machine, SimpleNamespace(write=machine.write, flush=lambda: None))
            output, error = armv6m.until(machine, b"\x04"), armv6m.until(machine, b"\x04>")
        assert not error, error
        printed.extend(map(int, output.split()))

    run = simulate(Person(30), cuff=[(7.5, 120, 80)], runner=runner, **options)
    assert run.good["sbp"][-1] > 0
    return printed[0] * armv6m.INSTRUCTIONS_PER_TICK / 4, printed[1]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("elf", type=Path, help="as for benchmarks.pico")
    parser.add_argument("--heap", type=int, default=HEAP, help="the bytes that the firmware may use")
    args = parser.parse_args()
    rows = []
    for name, options in RUNS.items():
        instructions, free = measure(args.elf, args.heap, options)
        shares = (
            f"{100 * instructions * cycles / pico.PICO_HZ:.0f}" for cycles in pico.CYCLES_PER_INSTRUCTION
        )
        rows.append([name, int(round(instructions, -5)), " to ".join(shares), args.heap - free])
    print(tables.render(["", "Instructions a second", "Of a Pico, % (estimate)", "Heap in use, bytes"], rows))


if __name__ == "__main__":
    main()
