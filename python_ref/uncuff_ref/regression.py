"""The papers' models: a straight line through one person's cuff readings, by least squares."""

from array import array

from .fixed import clamp, div, mul, ratio
from .reading import ABSENT, FEATURES, TRANSIT, Reading, change
from .types import NONE
from .weights import WEIGHTS

# The least sum of squares that gives a slope: that of two readings 10 ms, 0.1 rad, 0.02 or 4 bpm apart.
_LEAST_SQUARES = (8192, 34060, 3362, 51200)


class Regression:
    def __init__(self, index: int) -> None:
        self.index = index
        self.origin = self.level = self.slope = 0

    def _position(self, features: "array[int]") -> int:
        """The feature's place on the line, within +-8191, or NONE.

        For a transit time T this is T0 - T0^2 / T: linear in 1 / T, and close to T - T0, so that the
        population's slope holds under any fixed delay.
        """
        step = change(features[self.index], self.origin, self.index)
        if step == NONE:
            return NONE
        if self.index == TRANSIT:
            step = div(step * self.origin, features[TRANSIT])
        return clamp(step, -8191, 8191)

    def fit(self, readings: list[Reading], p: int) -> None:
        """Fits SBP (0) or DBP (1). Where the readings barely differ, the slope is the population's."""
        n = sum_x = sum_y = squares = products = 0
        self.origin = ABSENT
        for reading in readings:
            if self.origin == ABSENT:
                self.origin = reading.value[self.index]
            x, y = self._position(reading.value), reading.value[FEATURES + p]
            if x != NONE:
                n += 1
                sum_x += x
                sum_y += y
                squares += x * x
                products += x * y
        centre = ratio(sum_x, n, 12)
        squares -= mul(sum_x, centre, 12)
        if squares < _LEAST_SQUARES[self.index]:
            self.slope = WEIGHTS[p].slope[self.index]
        else:
            self.slope = ratio(products - mul(sum_y, centre, 12), squares, 12)
        self.level = div(sum_y - mul(self.slope, sum_x, 12), n)

    def at(self, features: "array[int]") -> int:
        """The pressure, or NONE when the feature is missing, now or from every reading."""
        x = self._position(features)
        return NONE if x == NONE else self.level + mul(self.slope, x, 12)
