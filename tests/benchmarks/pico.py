"""What uncuff_ref costs on MicroPython on a Cortex-M0, and how much of a 125 MHz Pico that is."""

import argparse
import json
import tempfile
from pathlib import Path

import numpy as np

from benchmarks import armv6m, latency, tables, workloads
from support import micropython
from uncuff_sim import mpy

PICO_HZ = 125e6
# A Cortex-M0+ takes one cycle for arithmetic and two for a load, a store or a taken branch.
CYCLES_PER_INSTRUCTION = (1.5, 2.0)
SECONDS = 8


def count(elf, script, by_stage):
    library = micropython.library()
    files = {
        path.relative_to(library).as_posix(): path.read_bytes() for path in library.glob("uncuff_ref/*.mpy")
    }
    with tempfile.TemporaryDirectory() as folder:
        mpy.compile_file(latency.HERE / "python_timer.py", Path(folder, "timer"))
        files["python_timer.mpy"] = Path(folder, "timer").read_bytes()
    files["calls"] = script.calls.tobytes()
    return json.loads(armv6m.run(elf, latency.timing_code(script, by_stage), files))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("elf", type=Path, help="firmware.elf of MicroPython's qemu port, board MICROBIT")
    parser.add_argument("--write", action="store_true", help="also rewrite the table in docs/benchmarks.md")
    args = parser.parse_args()
    script = workloads.steady(True, SECONDS)
    beats, ppg, ecg, last = count(args.elf, script, by_stage=False)
    assert last == script.on_host().beats[len(beats) - 1], "the beats differ from the host's"
    settled = -round(SECONDS * 75 / 60)
    unit = armv6m.INSTRUCTIONS_PER_TICK
    per_ppg, per_ecg = unit * ppg[1] / ppg[0], unit * ecg[1] / ecg[0]
    per_beat = unit * np.array(beats)[:, 0]
    second = workloads.PPG_HZ * per_ppg + 75 / 60 * (per_beat[settled:].mean() - per_ppg)
    by_stage = unit * np.mean(count(args.elf, script, by_stage=True)[0][settled:], axis=0)[1:]
    costs = {
        "PPG sample that completes no beat": per_ppg,
        "ECG sample": per_ecg,
        "Sample that completes a beat": per_beat[settled:].mean(),
        **{f"of which {stage}": cost for stage, cost in zip(latency.STAGES, by_stage, strict=True)},
        "Worst such sample": per_beat.max(),
        "One second, PPG": second,
        "One second, PPG and ECG": second + workloads.ECG_HZ * per_ecg,
    }
    rows = [
        [
            name,
            round(cost),
            " to ".join(f"{1e3 * cost * cycles / PICO_HZ:.2f}" for cycles in CYCLES_PER_INSTRUCTION),
        ]
        for name, cost in costs.items()
    ]
    table = tables.render(["", "Instructions", "On a Pico, ms (estimate)"], rows)
    print(table)
    if args.write:
        tables.write("pico", table)


if __name__ == "__main__":
    main()
