"""Averages batches of beats point by point, before their harmonics are taken (Kern and Bernhard)."""

from .shape import POINTS, Shape
from .types import const

_SETTLED = const(4)


class Coherent:
    def __init__(self) -> None:
        self.count = self.seen = 0
        self.sum = [0] * POINTS  # of the points divided by four
        self.mean = [0] * (POINTS // 2)  # of the odd points
        self.deviation = [0] * (POINTS // 2)

    def add(self, shape: Shape, batch: int, average: Shape) -> bool:
        """Add a shape unless it is an outlier. True: a batch is complete, and in `average`."""
        point, total = shape.point, self.sum
        if self._is_outlier(point):
            return False
        for j in range(POINTS):
            total[j] += point[j] >> 2
        self.count += 1
        if self.count < batch:
            return False
        gain = 65536 // batch
        for j in range(POINTS):
            average.point[j] = total[j] * gain >> 14
            total[j] = 0
        self.count = 0
        return True

    def _is_outlier(self, point: list[int]) -> bool:
        """A quarter of the odd points lie beyond four mean deviations and 1 % of the range."""
        mean, deviation = self.mean, self.deviation
        settled = self.seen == _SETTLED
        lag = 3 if settled else min(self.seen, 1)
        strays = 0
        for j in range(POINTS // 2):
            off = point[2 * j + 1] - mean[j]
            strays += abs(off) > 4 * deviation[j] + 41
            mean[j] += off >> lag
            if lag:
                deviation[j] += (abs(off) - deviation[j]) >> lag
        self.seen += not settled
        return settled and strays >= POINTS // 8
