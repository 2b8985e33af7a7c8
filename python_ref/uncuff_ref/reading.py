"""A cuff reading, and the features of the pulse that are kept with it."""

from array import array

from .fixed import wrap
from .types import NONE

READINGS = 8
FEATURES = 15
ABSENT = -32768
OLDEST = 0xFFFFFF

TRANSIT = 0
PHASE = 1
SECTIONS = 2
RATE = 3


class Reading:
    def __init__(self, age: int, sbp: int, dbp: int, feature: "array[int]") -> None:
        self.age = age
        self.pressure = (sbp, dbp)
        self.feature = array("h", feature)


def possible(sbp: int, dbp: int) -> bool:
    """Whether a living person can have this pressure."""
    return 400 <= sbp <= 3000 and 150 <= dbp <= 2000 and sbp - dbp >= 50


def change(to: "array[int]", origin: "array[int]", index: int) -> int:
    """Feature `index` of `to` minus that of `origin`, or NONE when the two cannot be compared."""
    if to[index] == ABSENT or origin[index] == ABSENT:
        return NONE
    step = to[index] - origin[index]
    return wrap(4 * step) >> 2 if index == PHASE else step
