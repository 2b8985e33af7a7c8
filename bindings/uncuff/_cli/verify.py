"""`uncuff verify`: the same recording on a board and on the host, compared bit for bit."""

import argparse
import json
import sys
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any

from .._errors import InputError
from .._verify.targets import TARGETS
from . import _options

if TYPE_CHECKING:
    from .._board.link import Link
    from .._verify.script import Script
    from .._verify.trial import Trial

HELP = "check that a board gives the host's beats bit for bit, and time it"
EXAMPLES = """\
uncuff verify --port /dev/ttyACM0                     a synthetic minute, on a board
uncuff verify --port COM5 pulse.csv --seconds 120     the start of your own recording
uncuff verify --emulate avr pulse.csv                 with no board
uncuff verify --emulate cortex-m0 --hex uncuff.hex    also keep the image, to drag onto a micro:bit v1"""

_COSTS = {
    "ppg_sample": "PPG sample, mean",
    "ecg_sample": "ECG sample, mean",
    "beat": "sample that ends a beat, median",
    "worst_call": "worst call",
    "second_of_signal": "each second of signal",
}
_MOST_DIFFERENCES = 5


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="a recording (default: a synthetic one)")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--port", help="the board's serial port (default: the one board that is plugged in)")
    where.add_argument(
        "--emulate",
        choices=TARGETS,
        metavar="TARGET",
        help=f"build the replay firmware and run it in an emulator: {', '.join(TARGETS)}",
    )
    parser.add_argument("--hex", metavar="FILE", help="with --emulate: save the firmware as Intel HEX")
    parser.add_argument("--seconds", type=float, metavar="S", help="send only the first S seconds")
    _options.add_cuff_argument(parser)
    parser.add_argument("--height", type=float, metavar="CM", help="for the pressure index")
    parser.add_argument("--json", action="store_true", help="print one JSON object instead")
    _options.add_reader_arguments(parser)


def _script(args: argparse.Namespace) -> "Script":
    from .._readers import read
    from .._verify import recordings

    if args.seconds is not None and not args.seconds >= 1:
        raise InputError(f"--seconds must be 1 or more, not {args.seconds:g}")
    cuffs = _options.cuff_readings(args)
    options = _options.reader_options(args)
    if args.file is not None:
        return recordings.script_of(read(args.file, **options), args.seconds, cuffs, args.height)
    if given := next((name for name, value in options.items() if value is not None), None):
        raise InputError(f"--{given.replace('_', '-')} describes a file, and none was given")
    return recordings.synthetic(args.seconds, cuffs, args.height)


def _try_with_progress(link: "Link", script: "Script") -> "Trial":
    from rich.console import Console
    from rich.progress import Progress

    from .._verify.trial import run_trial

    with Progress(console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()) as bar:
        task = bar.add_task("Replaying", total=len(script.calls))
        return run_trial(link, script, lambda calls: bar.update(task, completed=calls))


def _summary(board: str, trial: "Trial", seconds: float, counts_instructions: bool) -> dict[str, Any]:
    from .._verify.qemu import MICROSECONDS_PER_INSTRUCTION

    unit = MICROSECONDS_PER_INSTRUCTION if counts_instructions else 1
    costs = trial.microseconds(seconds)
    differences = trial.differences
    return {
        "board": board,
        "firmware": trial.banner.firmware_name,
        "seconds": round(seconds, 3),
        "beats": len(trial.host.beats),
        "identical": not differences,
        "differences": differences,
        "unit": "instructions" if counts_instructions else "us",
        **{name: None if cost is None else round(cost / unit, 1) for name, cost in costs.items()},
    }


def _print(summary: dict[str, Any], source: str) -> None:
    print(f"Sent {summary['seconds']:.0f} s of {source} to {summary['board']} ({summary['firmware']}).")
    differences = summary["differences"]
    if differences:
        print("The board DIFFERS from the host. Do both have the same release of uncuff?")
        print(*(f"  {line}" for line in differences[:_MOST_DIFFERENCES]), sep="\n")
        if len(differences) > _MOST_DIFFERENCES:
            print(f"  and {len(differences) - _MOST_DIFFERENCES} more")
    else:
        print(f"All {summary['beats']} beats and the calibration are identical to the host's, bit for bit.")
    if summary["worst_call"] is None:
        print("The board's clock did not advance in the engine, so there are no times.")
        return
    print("Time in the engine, by the board's own clock:")
    for name, title in _COSTS.items():
        if summary[name] is not None:
            print(f"  {title:<32}{summary[name]:>10,.0f} {summary['unit']}")
    if summary["unit"] == "us":
        print(f"  {'share of the processor':<32}{summary['second_of_signal'] / 1e4:>10.1f} %")


def run(args: argparse.Namespace) -> int:
    from .._atomic import replacing
    from .._board.link import open_link
    from .._verify.emulation import emulating

    if args.hex and not args.emulate:
        raise InputError("--hex needs --emulate, which names the target to build for")
    script = _script(args)
    for at_s, _, _ in _options.cuff_readings(args):
        if at_s > script.seconds:
            raise InputError(
                f"the cuff reading at {at_s:g} s is after the last sample, at {script.seconds:g} s"
            )
    source = args.file or "a synthetic recording"
    if not script.on_host().beats:
        raise InputError(f"the host finds no beat in {script.seconds:.0f} s of {source}: nothing to compare")
    with ExitStack() as stack:
        if args.emulate:
            link, image = stack.enter_context(emulating(TARGETS[args.emulate]))
        else:
            link = stack.enter_context(open_link(args.port))
        trial = _try_with_progress(link, script)
    summary = _summary(link.name, trial, script.seconds, bool(args.emulate and TARGETS[args.emulate].qemu))
    if args.hex and summary["identical"]:
        with replacing(args.hex) as file:
            file.write(image)
    if args.json:
        print(json.dumps(summary))
    else:
        _print(summary, source)
    return 0 if summary["identical"] else 1
