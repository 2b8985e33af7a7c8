"""`uncuff monitor`: live readings from a board."""

import argparse
import math
import os
import shlex
import sys
import time
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from .._errors import InputError

if TYPE_CHECKING:
    from .._board.recorder import Recorder
    from .._board.watch import Watch

HELP = "show a board's live readings, take cuff readings and record"
EXAMPLES = """
uncuff monitor                        then type 120/80 to enter a cuff reading
uncuff monitor --record morning.csv   for uncuff analyze morning.csv
uncuff monitor --plain --seconds 60   a line a second, for a minute
"""


def _duration(text: str) -> float:
    with suppress(ValueError):
        if float(text) >= 0:
            return float(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--port", help="the serial port (default: the one board that is plugged in)")
    add("--record", type=Path, metavar="FILE", help="write the samples and cuff readings to a new CSV file")
    add("--seconds", type=_duration, default=math.inf, metavar="S", help="stop after this long")
    add("--plain", action="store_true", help="print a line a second, as when the output is not a terminal")
    add("--load-calibration", type=Path, metavar="FILE", help="first replace the board's calibration")
    add("--save-calibration", type=Path, metavar="FILE", help="copy the board's calibration at the end")


def _show(watch: "Watch", seconds: float, plain: bool) -> None:
    """The board is served on a thread of its own, so that a slow or paused terminal loses no samples."""
    from concurrent.futures import ThreadPoolExecutor

    def serve() -> None:
        deadline = time.monotonic() + seconds
        try:
            while not watch.finished and time.monotonic() < deadline:
                watch.step()
        finally:
            watch.finished = True

    if plain:
        from .._board.plain import show
    else:
        from .._board.screen import show
    with ThreadPoolExecutor(1) as pool:
        serving = pool.submit(serve)
        try:
            with suppress(KeyboardInterrupt):  # the usual way to stop
                show(watch)
        finally:
            watch.finished = True
    serving.result()


def _load(watch: "Watch", path: Path) -> None:
    try:
        with path.open("rb") as file:
            blob = file.read(4096)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    watch.connected().put_calibration(blob)
    watch.notes.append(f"Loaded the calibration in {path}.")


def _save(watch: "Watch", path: Path) -> None:
    from .._atomic import replacing

    blob = watch.connected().get_calibration()
    with replacing(path) as file:
        file.write(blob)
    print(f"Saved the calibration in {path}.")


def _finish(recorder: "Recorder") -> None:
    recorder.close()
    for part in recorder.parts:
        print(f"Recorded {part.seconds:.0f} s. Next: uncuff analyze {shlex.quote(str(part.path))}")


def run(args: argparse.Namespace) -> int:
    from .._board.recorder import Recorder
    from .._board.watch import Watch

    for other in (args.save_calibration, args.load_calibration):
        if args.record and other and args.record.resolve() == other.resolve():
            raise InputError(f"{other} cannot hold both the recording and the calibration")
    plain = args.plain or os.environ.get("TERM") == "dumb" or not (sys.stdout.isatty() and sys.stdin.isatty())
    with ExitStack() as stack:
        recorder = Recorder(args.record) if args.record else None
        if recorder:
            stack.callback(_finish, recorder)
        watch = stack.enter_context(closing(Watch(args.port, recorder)))
        if args.load_calibration:
            _load(watch, args.load_calibration)
        _show(watch, args.seconds, plain)
        if watch.ending:
            print(watch.ending)
        if args.save_calibration:
            _save(watch, args.save_calibration)
        if watch.recording_error:
            raise watch.recording_error
    return 0
