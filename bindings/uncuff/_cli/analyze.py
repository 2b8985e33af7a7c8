"""`uncuff analyze`: the beats and blood pressure of a recording."""

import argparse
import json
import sys
import time
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .._errors import InputError
from ._options import MODELS, add_cuff_argument, add_reader_arguments, cuff_readings, reader_options
from ._outputs import beat_writer, check_paths
from ._progress import progress

if TYPE_CHECKING:
    from .._analysis.run import Run

HELP = "find the beats and blood pressure in a recording"
EXAMPLES = """
uncuff analyze serial.log                                   rate and columns come from the file
uncuff analyze pulse.csv --fs 100 --report pulse.html       a file with no timestamps
uncuff analyze night.edf --cuff 30:124/81 -o beats.csv      a cuff read 124/81 at 30 s
uncuff analyze am.csv --cuff cuff.csv --calibration me.cal  keep what the readings teach...
uncuff analyze pm.csv --calibration me.cal                  ...and use it later
uncuff analyze --calibration me.cal --undo-cuff             take back a mistyped reading
"""

_POLARITIES = {"auto": None, "upright": False, "inverted": True}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE [options]"
    parser.add_argument(
        "file",
        nargs="?",
        metavar="FILE",
        help="text, a serial log, WFDB, EDF, .xlsx, .mat or .npy; - is standard input",
    )
    add = parser.add_argument_group("output").add_argument
    add("-o", "--output", metavar="FILE", help="every beat, as CSV or .json; - is standard output")
    add("--report", metavar="PAGE.html", help="plots and tables, as one page that works offline")
    add("--json", action="store_true", help="print the summary as one JSON object")
    pressure = parser.add_argument_group("blood pressure")
    add_cuff_argument(pressure)
    add = pressure.add_argument
    add("--calibration", type=Path, metavar="FILE", help="load it if it exists, and save new readings to it")
    add("--calibration-age", type=float, metavar="HOURS", help="from its saving to this recording's start")
    add("--undo-cuff", action="count", default=0, help="first take back the calibration's last reading")
    add("--height", type=float, metavar="CM", help="the person's height, for the pressure index")
    add("--model", choices=MODELS, default="fused", help="default: fused; the others are for comparison")
    add_reader_arguments(parser).add_argument(
        "--polarity",
        choices=_POLARITIES,
        default="auto",
        help="inverted is raw light, which falls in systole (default: auto)",
    )


def _calibration(args: argparse.Namespace) -> bytes | None:
    from .._analysis import calibration_file

    if args.calibration is None:
        if args.undo_cuff or args.calibration_age is not None:
            raise InputError(
                f"{'--undo-cuff' if args.undo_cuff else '--calibration-age'} needs --calibration"
            )
        return None
    if args.calibration_age is not None and not args.calibration_age >= 0:
        raise InputError(f"--calibration-age {args.calibration_age:g} is not a number of hours")
    blob = calibration_file.load(args.calibration, undo=args.undo_cuff)
    if blob is None and args.undo_cuff:
        raise InputError(f"there is no calibration {args.calibration} to take a reading from")
    return blob


def _taken_back(args: argparse.Namespace) -> str:
    count = "reading" if args.undo_cuff == 1 else f"{args.undo_cuff} readings"
    return f"Took the last cuff {count} back from {args.calibration}."


def _undo_only(args: argparse.Namespace) -> int:
    from .._analysis import calibration_file

    if args.cuff or args.output or args.report or not args.undo_cuff:
        raise InputError("name the FILE to analyse (see uncuff analyze --help)")
    calibration_file.save(args.calibration, _calibration(args) or b"")
    print(json.dumps({"notes": [_taken_back(args)]}) if args.json else _taken_back(args))
    return 0


def _start(args: argparse.Namespace, stack: ExitStack) -> "Run":
    from .. import _readers
    from .._analysis.repeats import counted_once
    from .._analysis.run import Request

    blob = _calibration(args)
    settled = {**reader_options(args), "abp": "none"}
    with progress("Reading") as update:
        stream = stack.enter_context(_readers.opened(args.file, progress=update, **settled))
    cuff = cuff_readings(args, stream.duration_s, stream.start_of_day_s)
    age_s = None if args.calibration_age is None else 3600 * args.calibration_age
    request = Request(cuff, _POLARITIES[args.polarity], args.height, args.model, blob, age_s)
    with progress("Comparing readings") as update:
        work = counted_once(stream, request, update)
    if blob is not None:
        age = f"{args.calibration_age:g} h old" if age_s is not None else "of unknown age (--calibration-age)"
        work.notes.append(f"Calibration: {args.calibration}, {age}.")
        days = (time.time() - args.calibration.stat().st_mtime) / 86_400
        if age_s is None and days > 2 and not work.cuff:
            work.warnings.append(
                f"{args.calibration} was saved {days:.0f} days ago: if this recording is newer, "
                "give --calibration-age or a new cuff reading."
            )
    elif args.calibration and not work.cuff:
        raise InputError(f"there is no calibration {args.calibration} yet: start one by adding --cuff")
    return work


def _settings(args: argparse.Namespace, found: dict[str, Any]) -> dict[str, str]:
    return {
        "File": found["file"],
        "PPG rate": f"{found['fs']:.5g} Hz",
        **({"ECG rate": f"{found['ecg_fs']:.5g} Hz"} if found["ecg_fs"] else {}),
        "Model": args.model,
        **({"Height": f"{args.height:g} cm"} if args.height else {}),
    }


def _analyze(args: argparse.Namespace, work: "Run", stack: ExitStack) -> dict[str, Any]:
    stream, collector = work.stream, None
    write = beat_writer(args.output, stack)
    if args.report:
        from .._report.recording import Collector

        collector = Collector(stream.ppg.fs, stream.ecg.fs if stream.ecg else None, work.inverted)
    with progress("Analysing") as update:
        for ppg, ecg, beats in work.blocks(update):
            write(beats)
            if collector:
                collector.add(ppg, ecg, beats)
    found = work.outcome()
    if collector:
        collector.write(
            args.report,
            title=stream.name,
            cuff=work.cuff,
            unused_cuff=found["cuff_unused"],
            settings=_settings(args, found),
            notes=found["notes"],
            warnings=found["warnings"],
        )
    return found


def run(args: argparse.Namespace) -> int:
    if args.file is None:
        return _undo_only(args)
    from .._analysis import calibration_file, summary

    check_paths(args, report=args.report)
    with ExitStack() as stack:
        work = _start(args, stack)
        found = _analyze(args, work, stack)
    done = [f"Wrote {path}." for path in (args.output, args.report) if path and path != "-"]
    # Last, so that a run that fails leaves the calibration as it was.
    found["calibration_saved"] = bool(args.calibration and (found["cuff_used"] or args.undo_cuff))
    if found["calibration_saved"]:
        calibration_file.save(args.calibration, work.monitor.calibration)
        done += [_taken_back(args)] if args.undo_cuff else []
        done.append(f"Saved the calibration in {args.calibration}.")
    elif args.calibration and work.cuff:
        found["warnings"].append(f"No cuff reading was used, so {args.calibration} is not written.")
    if args.json:
        print(json.dumps(found))
    else:
        print(
            summary.text(found, found["notes"]),
            *done,
            sep="\n",
            file=sys.stderr if args.output == "-" else None,
        )
    sys.stdout.flush()
    for warning in found["warnings"]:
        print(f"uncuff: warning: {warning}", file=sys.stderr)
    return 0
