"""Finds upstrokes. core_c/include/uncuff/detector.h describes each field."""

from .fixed import LIMIT, clamp, part
from .types import const
from .wave import Wave

_HOLD = const(10)
_WEAKEST = const(8)  # half a count a tick: weaker pulses drown in the steps of the ADC


class Detector:
    def __init__(self) -> None:
        self.drift = self.climb = self.rising = self.candidate = self.age = 0
        self.last = self.level = self.blank = 0
        self.pause = 255
        self.usual = 40 * 16

    def step(self, wave: Wave, tick: int, hurry: bool) -> bool:
        """Read the wave up to `tick`. True confirms an upstroke, which lies pause + 2 ticks back."""
        level, mask = wave.level, wave.mask
        climb = ((level[tick & mask] - level[(tick - 4) & mask]) >> 2) - (self.drift >> 2)
        if self.pause < 255:
            self.pause += 1
        if self.blank:
            self.blank -= 1
            self.rising = 0
            self.climb = LIMIT
        else:
            reach = self.level + _WEAKEST
            self.drift += (clamp(climb, -reach, reach) + 4) >> 3
            top = self.climb
            if (
                self.rising
                and climb < top > self.candidate
                and top >= _WEAKEST
                and (self.candidate or top > self._threshold())
            ):
                self.candidate = top
                self.age = 0
            self.rising = climb >= top
            self.climb = climb
        if not self.candidate:
            if self.pause * 16 > part(self.usual, 192) * 2:  # overdue: the pulse may have shrunk
                self.level -= (self.level + 15) >> 4
            return False
        self.age += 1
        if self.age < _HOLD and not hurry:
            return False
        self._confirm()
        return True

    def _threshold(self) -> int:
        """High where a diastolic wave is due, and low where the next beat is."""
        pause = self.pause * 16
        if self.pause <= _HOLD:
            return LIMIT
        if pause < min(part(self.usual, 150), 26 * 16):
            return part(self.last, 140)
        return part(min(self.last, self.level), 80 if pause < part(self.usual, 200) else 50)

    def _confirm(self) -> None:
        interval = (self.pause - self.age) * 16
        if interval < 128 * 16:
            self.usual += clamp(interval - self.usual, -128, 128) >> 2
        if self.level < _WEAKEST:
            self.level = self.candidate
        self.level += (
            min(self.candidate - self.level, 2 * self.level) >> 2
        )  # one artefact raises it by little
        self.last = self.candidate
        self.pause = self.age
        self.candidate = 0
