"""The flags of `uncuff simulate`, and the faults and scripts that they spell."""

import argparse
import json
import math
from collections.abc import Callable
from itertools import pairwise

from uncuff_sim.faults import SPANS, Faults

from . import _options

PLATFORMS = {"pico": "rp2", "esp32": "esp32"}
# For each of the synthetic person's scripts: its flag, meaning and range.
SCRIPTS = {
    "sbp": ("--sbp", "systolic pressure in mmHg (120)", 60, 260),
    "hr_bpm": ("--hr", "heart rate in bpm (75)", 30, 240),
    "spo2": ("--spo2", "oxygen saturation in %% (97)", 50, 100),
}
_LONGEST_S = 7 * 24 * 3600


def _number(low: float, high: float) -> Callable[[str], float]:
    def parse(text: str) -> float:
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not low <= value <= high:
            raise argparse.ArgumentTypeError(f"{text!r} is not a number from {low:g} to {high:g}")
        return value

    return parse


def _count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 0 up")
    return int(text)


_seconds = _number(0, _LONGEST_S)


def _span(text: str) -> tuple[float, float]:
    start, plus, length = text.partition("+")
    if not plus:
        raise argparse.ArgumentTypeError(f"{text!r} is not a start and a length in seconds, such as 20+0.5")
    return _seconds(start), _seconds(length)


def _script(low: float, high: float) -> Callable[[str], list[tuple[float, float]]]:
    def parse(text: str) -> list[tuple[float, float]]:
        parts = [point.rpartition(":") for point in text.split(",")]
        points = [(_seconds(at or "0"), _number(low, high)(value)) for at, _, value in parts]
        if any(later[0] <= earlier[0] for earlier, later in pairwise(points)):
            raise argparse.ArgumentTypeError(f"{text!r} needs rising times, as in 0:{low + 20:g},60:{high:g}")
        return points

    return parse


def _setting(text: str) -> tuple[str, object]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=VALUE, such as ppg_hz=50")
    try:
        return name, json.loads(value)
    except ValueError:
        return name, value


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="a recording (default: a synthetic person)")
    parser.add_argument(
        "--seconds",
        type=_number(1, _LONGEST_S),
        metavar="S",
        help="when to stop (default: at the end of FILE, or else after 60 s, or 12 h with --pty)",
    )
    _options.add_cuff_argument(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="write every beat to a .csv or .json file")
    shown = parser.add_mutually_exclusive_group()
    shown.add_argument("--json", action="store_true", help="print the summary as one JSON object")
    shown.add_argument("--serial", action="store_true", help="print the board's lines in place of a summary")
    _add_board(parser.add_argument_group("the board"))
    person = parser.add_argument_group(
        "the synthetic person", "SCRIPT is a value, or SECONDS:VALUE points with commas between them."
    )
    for name, (flag, meaning, low, high) in SCRIPTS.items():
        person.add_argument(flag, dest=name, type=_script(low, high), metavar="SCRIPT", help=meaning)
    _add_faults(
        parser.add_argument_group("faults", "T+S starts at T and lasts S seconds. Each may be repeated.")
    )
    _options.add_reader_arguments(parser)


def _add_board(group: argparse._ArgumentGroup) -> None:
    group.add_argument("--board", choices=PLATFORMS, default="pico", help="the kind of board (default: pico)")
    group.add_argument(
        "--set",
        action="append",
        default=[],
        type=_setting,
        metavar="NAME=VALUE",
        help="a setting of the firmware, such as swap_leds=true; may be repeated",
    )
    group.add_argument("--calibration", metavar="FILE", help="keep the board's calibration in this file")
    group.add_argument(
        "--micropython",
        nargs="?",
        const="micropython",
        metavar="PROGRAM",
        help="run the firmware on MicroPython's unix port, and not on this Python",
    )
    group.add_argument(
        "--pty", action="store_true", help="serve a serial port in real time, and print its name"
    )
    group.add_argument(
        "--speed", type=_number(0.1, 1000), metavar="X", help="with --pty: run this many times as fast"
    )


def _add_faults(group: argparse._ArgumentGroup) -> None:
    for name, meaning in SPANS.items():
        flag = "--" + name.replace("_", "-")
        group.add_argument(flag, action="append", default=[], type=_span, metavar="T+S", help=meaning)
    group.add_argument(
        "--power-cut", type=_count, metavar="N", help="cut the power after N bytes of saving a calibration"
    )
    group.add_argument(
        "--clock-error",
        type=_number(-10, 10),
        default=0.0,
        metavar="PERCENT",
        help="the sensor's clock runs this much too fast",
    )
    group.add_argument("--swapped-leds", action="store_true", help="red and infrared have changed places")
    group.add_argument("--seed", type=_count, default=0, metavar="N", help="for noise and random faults")


def faults(args: argparse.Namespace) -> Faults:
    return Faults(
        power_cut=args.power_cut,
        clock_error=args.clock_error / 100,
        swapped_leds=args.swapped_leds,
        **{name: getattr(args, name) for name in SPANS},
    )
