"""Pairs each pulse with the R peak that caused it."""

from .fixed import later, since
from .types import NONE, Beat


class Arrival:
    def __init__(self) -> None:
        self.peaks = [0] * 12
        self.count = 0

    def add(self, r_time: int) -> None:
        for i in range(11, 0, -1):
            self.peaks[i] = self.peaks[i - 1]
        self.peaks[0] = r_time
        self.count += self.count < 12

    def _count_after(self, time: int) -> int:
        i = 0
        while i < self.count and since(self.peaks[i], time) > 0:
            i += 1
        return i

    def before(self, time: int) -> int:
        i = self._count_after(time)
        return self.peaks[i] if i < self.count else NONE

    def after(self, time: int) -> int:
        i = self._count_after(time)
        return self.peaks[i - 1] if i > 0 else NONE

    def pair(self, beat: Beat) -> int:
        peak = self.before(later(beat.time, -1280))
        if peak == NONE or since(beat.time, peak) > 16640:
            return NONE
        return since(beat.time, peak)
