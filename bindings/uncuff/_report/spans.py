"""The spans of a recording that no good beat covers, and why."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import Flag

REASONS = {
    Flag.NO_CONTACT: "no contact",
    Flag.NOISE: "noise or motion",
    Flag.CLIPPED: "clipped",
    Flag.GAP: "lost samples",
    Flag.ODD_SHAPE: "odd shape",
    Flag.IRREGULAR: "irregular interval",
}
NO_PULSE = "no pulse found"
# A shorter span with no beat in it is only the part of a beat that the start or the end cut off.
SHORTEST_EMPTY_S = 2.0


@dataclass(frozen=True)
class Spans:
    start_s: NDArray[np.float64]
    end_s: NDArray[np.float64]
    flags: NDArray[np.uint8]
    """Those of all its beats together; 0 if it has none."""


def rejected(beats: NDArray[Any], duration_s: float) -> Spans:
    good = beats["good"]
    feet = np.where(np.isfinite(beats["foot_s"]), beats["foot_s"], beats["time_s"])[good]
    start_s = np.append(0.0, feet + np.nan_to_num(beats["period_ms"][good]) / 1000)
    end_s = np.append(feet, duration_s)
    flags = np.zeros(len(start_s), np.uint8)
    np.bitwise_or.at(flags, np.cumsum(good), beats["flags"])
    kept = end_s - start_s > np.where(flags, 0, SHORTEST_EMPTY_S)
    return Spans(start_s[kept], end_s[kept], flags[kept])
