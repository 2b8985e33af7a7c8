"""Cuff readings and stored calibrations: what is refused, and in which words."""

import math
from typing import Any

from uncuff_ref import types
from uncuff_ref.reading import possible

from ._errors import InputError
from ._settings import number

_BLOB_FAULTS = {
    types.BLOB_TRUNCATED: "is truncated",
    types.BLOB_FOREIGN: "is not an uncuff calibration",
    types.BLOB_VERSION: "was written by a later release of uncuff",
    types.BLOB_CORRUPT: "is corrupt",
}


def tenths(sbp: float, dbp: float) -> tuple[int, int]:
    """A reading in the engine's 0.1 mmHg, if the engine holds it possible."""
    high, low = (round(10 * number(p, "a cuff pressure", 0, 1000, "mmHg")) for p in (sbp, dbp))
    if not possible(high, low):
        hint = "SBP comes first, and exceeds DBP" if high <= low else "no living person has that pressure"
        raise InputError(f"the cuff reading {sbp:g}/{dbp:g} mmHg is impossible: {hint}")
    return high, low


def load(engine: Any, blob: bytes, age_s: float | None) -> None:
    if not isinstance(blob, bytes | bytearray | memoryview):
        raise InputError(f"the calibration must be bytes, not {type(blob).__name__}")
    elapsed = types.NONE
    if age_s is not None:
        elapsed = round(min(number(age_s, "calibration_age_s", 0, math.inf), 1e9))
    status = engine.load_calibration(bytes(blob), elapsed)
    if status != types.OK:
        raise InputError(f"the calibration {_BLOB_FAULTS.get(status, 'does not suit these settings')}")
