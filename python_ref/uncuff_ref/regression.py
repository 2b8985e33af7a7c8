"""The papers' models: a straight line through one person's cuff readings, by least squares."""

from array import array

from .fixed import clamp, div, mul, ratio
from .reading import ABSENT, TRANSIT, Reading, change
from .types import NONE
from .weights import POPULATION_SLOPE

# The least range of a feature that gives a slope: 10 ms, 0.1 rad, 0.02 and 4 bpm.
_LEAST_RANGE = (128, 261, 82, 40)


def _position(feature: "array[int]", origin: "array[int]", index: int) -> int:
    """A feature's place on the line, within +-8191, or NONE.

    For a transit time T this is T0 - T0^2 / T: linear in 1 / T, and close to T - T0, so that the
    population's slope holds under any fixed delay.
    """
    step = change(feature, origin, index)
    if step == NONE:
        return NONE
    if index == TRANSIT:
        step = div(clamp(step, -8191, 8191) * origin[index], feature[index])
    return clamp(step, -8191, 8191)


class Regression:
    def __init__(self) -> None:
        self.origin = -1
        self.centre = 0
        self.level = [0, 0]
        self.slope = [0, 0]

    def fit(self, readings: list[Reading], index: int) -> None:
        """Where the readings barely differ in the feature, the line has the population's slope."""
        having = [i for i in range(len(readings)) if readings[i].feature[index] != ABSENT]
        self.origin = having[0] if having else -1
        places = [_position(readings[i].feature, readings[self.origin].feature, index) for i in having]
        self.centre = div(sum(places), len(places))
        offsets = [place - self.centre for place in places]
        for p in range(2):
            values = [readings[i].pressure[p] for i in having]
            self.level[p] = div(sum(values), len(values))
            if not places or max(places) - min(places) < _LEAST_RANGE[index]:
                self.slope[p] = POPULATION_SLOPE[2 * index + p]
            else:
                products = sum(offset * (value - self.level[p]) for offset, value in zip(offsets, values))
                self.slope[p] = ratio(products, sum(offset * offset for offset in offsets), 12)

    def at(self, readings: list[Reading], feature: "array[int]", index: int, pressure: list[int]) -> bool:
        """Writes SBP and DBP. False when the feature is missing, now or from every reading."""
        place = NONE if self.origin < 0 else _position(feature, readings[self.origin].feature, index)
        if place == NONE:
            return False
        for p in range(2):
            pressure[p] = self.level[p] + mul(self.slope[p], place - self.centre, 12)
        return True
