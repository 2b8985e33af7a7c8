"""Flags that several commands share."""

import argparse
import math
from typing import Any

_COLUMNS = {
    "ppg": "the pulse waveform",
    "ecg": "the ECG, or 'none'",
    "red": "red light, for SpO2, or 'none'",
    "time": "the timestamps, or 'none'",
}

MODELS = ("fused", "transit", "phase", "sections", "rate")


def add_reader_arguments(parser: argparse.ArgumentParser, *, abp: bool = False) -> argparse._ArgumentGroup:
    """Add the flags that settle what a file leaves open. `abp` adds the one for an arterial line."""
    group = parser.add_argument_group(
        "reading the file", "Needed only where the file leaves it open. COL is a name, or a number from 1."
    )
    group.add_argument("--fs", type=float, metavar="HZ", help="sample rate of the PPG")
    group.add_argument("--ecg-fs", type=float, metavar="HZ", help="sample rate of the ECG, if it has its own")
    for name, meaning in _COLUMNS.items():
        group.add_argument(f"--{name}", metavar="COL", help=meaning)
    if abp:
        group.add_argument("--abp", metavar="COL", help="the arterial line, in mmHg")
    return group


def reader_options(args: argparse.Namespace) -> dict[str, Any]:
    """Those flags as keywords for `uncuff._readers.read`."""
    return {name: getattr(args, name, None) for name in ("fs", "ecg_fs", "abp", *_COLUMNS)}


def add_cuff_argument(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--cuff",
        action="append",
        default=[],
        metavar="T:SBP/DBP",
        help="a cuff reading in mmHg, T seconds into the recording, or a CSV file of them; may be repeated",
    )


def cuff_readings(
    args: argparse.Namespace, duration_s: float = math.inf, start_of_day_s: float | None = None
) -> list[tuple[float, float, float]]:
    """Every --cuff as (seconds, SBP, DBP), in order of time. A time of day needs the recording's."""
    from .._readers.cuff import Span, parse_readings

    return parse_readings(args.cuff, Span(duration_s, start_of_day_s))
