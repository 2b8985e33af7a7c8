"""The papers' models: a straight line through one person's cuff readings, by least squares."""

from .fixed import clamp, div, mul, ratio
from .reading import ABSENT, TRANSIT, Reading, change
from .types import NONE
from .weights import Weights

# The least range of a feature that gives a slope: 10 ms, 0.1 rad, 0.02 and 4 bpm.
_LEAST_RANGE = (128, 261, 82, 320)


class Regression:
    def __init__(self) -> None:
        self.origin = ABSENT
        self.centre = 0
        self.level = [0, 0]
        self.slope = [0, 0]

    def _position(self, feature: int, index: int) -> int:
        """A feature's place on the line, within +-8191, or NONE.

        For a transit time T this is T0 - T0^2 / T: linear in 1 / T, and close to T - T0, so that the
        population's slope holds under any fixed delay.
        """
        step = change(feature, self.origin, index)
        if step == NONE:
            return NONE
        if index == TRANSIT:
            step = div(step * self.origin, feature)
        return clamp(step, -8191, 8191)

    def fit(self, readings: list[Reading], index: int) -> None:
        """Where the readings barely differ in the feature, the line has the population's slope."""
        self.origin = ABSENT
        places = []
        used = []
        for reading in readings:
            if self.origin == ABSENT:
                self.origin = reading.feature[index]
            place = self._position(reading.feature[index], index)
            if place != NONE:
                places.append(place)
                used.append(reading)
        self.centre = div(sum(places), len(used))
        offsets = [place - self.centre for place in places]
        for p in range(2):
            values = [reading.pressure[p] for reading in used]
            self.level[p] = div(sum(values), len(used))
            if not used or max(places) - min(places) < _LEAST_RANGE[index]:
                self.slope[p] = Weights.slope[p][index]
            else:
                products = sum(offset * (value - self.level[p]) for offset, value in zip(offsets, values))
                self.slope[p] = ratio(products, sum(offset * offset for offset in offsets), 12)

    def at(self, feature: int, index: int, pressure: list[int]) -> bool:
        """Writes SBP and DBP. False when the feature is missing, now or from every reading."""
        place = self._position(feature, index)
        if place == NONE:
            return False
        for p in range(2):
            pressure[p] = self.level[p] + mul(self.slope[p], place - self.centre, 12)
        return True
