"""A cuff reading, and the features of the pulse that are kept with it."""

from array import array

from .types import NONE, const

READINGS = 8
FEATURES = 14
ABSENT = -32768
OLDEST = 0xFFFFFF

TRANSIT = 0
PHASE = 1
SECTIONS = 2
RATE = 3
SLOPE = 4
WIDTH = 5
THIRD = 6
NOTCH = 7
HEIGHT = 8  # the first of five
ARRIVAL = 13

_OTHER_PEAK = const(2560)  # no pressure moves an arrival time by 0.2 s: it was timed from another R peak


class Reading:
    def __init__(self, age: int, value: "tuple[int, ...]") -> None:
        self.age = age
        self.value = array("h", value)  # the features, then SBP and DBP in 0.1 mmHg


def possible(sbp: int, dbp: int) -> bool:
    """Whether a living person can have this pressure."""
    return 400 <= sbp <= 3000 and 150 <= dbp <= 2000 and sbp - dbp >= 50


def change(to: int, origin: int, index: int) -> int:
    """`to` - `origin` for feature `index`, or NONE when the two cannot be compared."""
    if to == ABSENT or origin == ABSENT:
        return NONE
    step = to - origin
    if index == PHASE:
        return ((step + 8192) & 16383) - 8192
    return NONE if index in (TRANSIT, ARRIVAL) and abs(step) > _OTHER_PEAK else step
