"""Finds upstrokes. core_c/include/uncuff/detector.h describes the method and each field."""

from .fixed import LIMIT, clamp, part
from .types import const

_WEAKEST = const(8)  # half a count a tick: weaker pulses drown in the steps of the ADC
_SHORTEST = const(10)  # hold and pause, in ticks; 240 bpm is 12.5 ticks a beat


class Detector:
    def __init__(self) -> None:
        self.drift = self.climb = self.rising = self.candidate = self.merit = self.hold = self.age = 0
        self.span = self.repeat = self.last = self.level = 0
        self.pause = 255
        self.usual = 40 * 16
        self.blank = 5  # an upstroke cut by the start would be placed before it

    def step(self, rise: int, hurry: bool) -> bool:
        """Take the wave's rise over four ticks. True confirms an upstroke, pause + 2 ticks back."""
        climb = (rise >> 2) - (self.drift >> 2)
        if self.pause < 255:
            self.pause += 1
        if self.blank:
            self.blank -= 1
            self.rising = 0
            self.climb = LIMIT
        else:
            reach = self.level + _WEAKEST
            self.drift += ((reach if climb > reach else -reach if climb < -reach else climb) * 3 + 8) >> 4
            rising = climb >= self.climb
            if self.rising and not rising and self.climb >= _WEAKEST:
                self._consider()
            self.rising = rising
            self.climb = climb
        if not self.candidate:
            if self.pause * 32 > self.usual * 3:  # overdue by half: the pulse may have shrunk
                self.level -= (self.level + 31) >> 5
            return False
        self.age += 1
        return (self.age >= self.hold or hurry) and self.confirm()

    def _threshold(self, weak: int) -> int:
        """High where a diastolic wave is due, and low where the next beat is."""
        if self.pause <= _SHORTEST:
            return LIMIT
        if self.pause < 20 and self.pause * 16 < self.usual * 169 >> 8:
            return part(max(self.last, self.level), 200)
        if self.pause * 16 < self.usual * 154 >> 8:
            return part(self.level, 80)
        if self.repeat == 128:  # a lone upstroke, which may have been a finger put on, sets no level
            return 0
        # Lower still once the pulse has shrunk; before that, a ripple in a pause would pass for a beat.
        return part(self.level, 6 if self.last < weak else 28)

    def _consider(self) -> None:
        """Weigh the maximum at the tick before. Timing counts for more after a weak beat."""
        climb, weak = self.climb, part(self.level, 160)
        off = abs(self.pause * 16 - self.usual)
        weight = max(256 - (off * (192 if self.last < weak else 46) >> 8), 108)
        capped = min(climb, 3 * self.level + _WEAKEST)  # a jolt far steeper than a pulse is no likelier one
        merit = part(capped, weight * weight >> 8) + (climb >> 3)
        bid = merit if self.age < _SHORTEST else part(merit, 192)
        # Two like upstrokes within one hold: the rate has leapt, and the hold would hide that for good.
        if self.candidate > weak and self.age >= _SHORTEST and abs(climb - self.candidate) < climb >> 3:
            self.usual -= self.usual >> 2
        if bid > self.merit if self.candidate else climb > self._threshold(weak):
            share = 150 if min(climb, self.last) < weak else 90
            self.hold = clamp(self.usual * share >> 12, _SHORTEST, 40)
            self.candidate = climb
            self.merit = merit
            self.age = 0

    def confirm(self) -> bool:
        """Confirm the candidate in hand, if there is one."""
        if not self.candidate:
            return False
        # Weak upstrokes do not count toward the usual pause, or a diastolic wave would become due.
        self.span = span = min(self.span + self.pause - self.age, 128)
        if self.candidate > max(self.level, self.last) >> 1:
            if span < 128:
                off = span * 16 - self.usual
                # A span that repeats is a new rate; a lone one may be a missed or an early beat.
                self.usual += (off if abs(span - self.repeat) <= span >> 4 else clamp(off, -128, 128)) >> 3
            self.repeat = span
            self.span = 0
        # The level rises fast, though one jolt lifts it only threefold, and falls fast after two weak beats.
        change = self.candidate - self.level
        if self.level < _WEAKEST:
            self.level = self.candidate
        elif change > 0:
            self.level += min(change >> 1, 2 * self.level)
        else:
            self.level += part(change, 128 if max(self.candidate, self.last) < self.level >> 1 else 24)
        self.last = self.candidate
        self.pause = self.age
        self.candidate = 0
        return True
