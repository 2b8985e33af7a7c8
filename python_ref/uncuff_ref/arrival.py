"""Pairs each pulse with the R peak that caused it. core_c/include/uncuff/arrival.h describes each field."""

from .fixed import since
from .types import GAP, NO_CONTACT, NOISE, NONE, SECOND, Beat, const

_PEAKS = const(12)
_CHOICES = const(7)
_SHORTEST = const(1024)  # 0.08 s
_LONGEST = const(16640)  # 1.3 s
_USUAL = const(4096)  # 0.32 s: between a board's lag and a bedside monitor's
_GATE = const(1024)  # a beat fits the lag when it is within 0.08 s of it
_WORST = const(512)  # one interval counts as 0.04 s wrong at most
_MIDDLE = const(3)
_TRUSTED = const(12)


class Arrival:
    def __init__(self) -> None:
        self.peaks = [0] * _PEAKS
        self.count = self.lag = self.trust = 0
        self.home = _USUAL
        self.misfit = [0] * _CHOICES

    def add(self, r_time: int) -> None:
        """Take the time of each R peak, in order."""
        for i in range(_PEAKS - 1, 0, -1):
            self.peaks[i] = self.peaks[i - 1]
        self.peaks[0] = r_time
        self.count = min(self.count + 1, _PEAKS)

    def before(self, time: int) -> int:
        """The latest R peak at or before `time`, else NONE."""
        i = self._count_after(time)
        return self.peaks[i] if i < self.count else NONE

    def after(self, time: int) -> int:
        """The earliest R peak after `time`, else NONE."""
        i = self._count_after(time)
        return self.peaks[i - 1] if i > 0 else NONE

    def pair(self, beat: Beat) -> int:
        """Take every beat once, with time, interval and flags filled. Return its pat, or NONE."""
        expected = self.lag if self.trust > 0 else self.home
        pat, paired = NONE, 0
        # Peaks from before a long lead-off would look recent again once the clock has wrapped.
        while self.count > 0 and abs(since(beat.time, self.peaks[self.count - 1])) > 16 * SECOND:
            self.count -= 1
        for i in range(self.count):
            lag = self._lag_of(i, beat.time)
            if abs(lag - expected) < abs(pat - expected):
                pat, paired = lag, i
        fits = abs(pat - expected) < _GATE
        if pat == NONE or beat.flags & (NO_CONTACT | NOISE | GAP):
            pass  # such a beat teaches nothing
        elif self.trust == 0:
            self._follow(pat)
        elif not fits:
            self.trust -= 1
        else:
            self.trust = min(self.trust + 2, 16)
            self.lag += (pat - self.lag) >> 2
            best = paired if beat.interval == NONE else self._best_peak(paired, beat)
            if best != paired:
                self._follow(self._lag_of(best, beat.time))
        if not fits or self.trust < _TRUSTED:
            return NONE
        self.home = self.lag
        return pat

    def _count_after(self, time: int) -> int:
        i = 0
        while i < self.count and since(self.peaks[i], time) > 0:
            i += 1
        return i

    def _lag_of(self, i: int, time: int) -> int:
        """From R peak i to `time`, or NONE if there is no such peak or no pulse takes that long."""
        lag = since(time, self.peaks[i]) if 0 <= i < self.count else 0
        return lag if _SHORTEST <= lag <= _LONGEST else NONE

    def _best_peak(self, paired: int, beat: Beat) -> int:
        """Score the paired R peak and its neighbours on one more interval. Return the one to follow."""
        misfit, best = self.misfit, _MIDDLE
        for k in range(_CHOICES):
            i = paired + k - _MIDDLE
            possible = self._lag_of(i, beat.time) != NONE
            error = _WORST
            if possible and i + 1 < self.count:
                error = min(abs(since(self.peaks[i], self.peaks[i + 1]) - beat.interval), _WORST)
            misfit[k] += error - (misfit[k] >> 5)
            if possible and (best == _MIDDLE or misfit[k] < misfit[best]) and k != _MIDDLE:
                best = k
        # The more trust, the wider the margin.
        return paired + best - _MIDDLE if 2 * misfit[best] + 128 * self.trust < misfit[_MIDDLE] else paired

    def _follow(self, lag: int) -> None:
        self.lag = lag
        self.trust = 2
        for k in range(_CHOICES):
            self.misfit[k] = 0
