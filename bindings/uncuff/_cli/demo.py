"""`uncuff demo`: the main job, on a recording that is generated on the spot."""

import argparse
import shlex
import tempfile
from pathlib import Path

from . import analyze

HELP = "analyse a synthetic recording, to see what uncuff does"
EXAMPLES = """
uncuff demo               print the summary
uncuff demo --keep demo   keep the recording, its beats and a report in the folder demo
"""

_SBP = ((60, 120), (150, 145), (200, 145), (280, 115))
_DBP = ((60, 80), (150, 92), (200, 92), (280, 77))
_RATE = ((60, 68), (150, 88), (200, 88), (280, 66))
_CUFF = ("30:120/80", "180:145/92")
_FS = 200


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--keep", metavar="FOLDER", type=Path, help="write the files here, and a report")


def _generate(path: Path) -> None:
    import numpy as np

    from uncuff_sim.person import Person

    person = Person(300, sbp=_SBP, dbp=_DBP, hr_bpm=_RATE)
    times = person.times(_FS)
    columns = np.column_stack([times, *person.ppg(times), person.ecg(times)])
    np.savetxt(path, columns, "%.3f,%d,%d,%d", header="time_s,ir,red,ecg", comments="")


def run(args: argparse.Namespace) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        folder = args.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        recording = folder / "synthetic-person.csv"
        _generate(recording)
        arguments = [f"--cuff={reading}" for reading in _CUFF]
        if args.keep:
            arguments.append(f"--output={folder}/synthetic-beats.csv")
            arguments.append(f"--report={folder}/synthetic-report.html")
        arguments += ["--", str(recording)] if str(recording).startswith("-") else [str(recording)]
        print("A SYNTHETIC person, whose pressure is scripted from 120/80 up to 145/92 and down to 115/77.")
        print("It shows the software at work, and is no evidence of accuracy.")
        print(f"\n$ uncuff analyze {shlex.join(arguments)}", flush=True)
        parser = argparse.ArgumentParser()
        analyze.add_arguments(parser)
        return analyze.run(parser.parse_args(arguments))
