"""Cuff readings, typed on the command line or kept in a small table."""

import re
from collections.abc import Iterable

from .._errors import InputError

_NUMBER = r"\s*(\d+(?:\.\d*)?)\s*"


def parse_readings(entries: Iterable[str]) -> list[tuple[float, float, float]]:
    """(seconds, SBP, DBP) of each T:SBP/DBP, in order of time."""
    readings = []
    for entry in entries:
        match = re.fullmatch(f"{_NUMBER}:{_NUMBER}/{_NUMBER}", entry)
        if not match:
            raise InputError(f"--cuff {entry} is not a reading such as 30:120/80")
        readings.append((float(match[1]), float(match[2]), float(match[3])))
    return sorted(readings)
