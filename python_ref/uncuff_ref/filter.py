"""Brings the PPG to 50 Hz. core_c/include/uncuff/filter.h describes the method and each field."""

from array import array

from .fixed import excess
from .types import NONE, const

RING = const(128)
TICK_MASK = const(0xFFFFF)
_TICK_UHZ = const(50_000_000)


class Filter:
    def __init__(self, rate_uhz: int, inverted: bool) -> None:
        self.older = self.out = self.near = self.far = self.last = self.started = self.direct = 0
        self.gain = -16 if inverted else 16
        self.rate_uhz = rate_uhz
        self.reciprocal = 0x20000000 // (rate_uhz >> 15)
        self.split = excess(79_999_999 // rate_uhz, 0)
        self.step = _TICK_UHZ >> self.split
        # A change lies half way between its two samples, and the first sample is at time 0.
        self.phase = (self.step >> 1) - _TICK_UHZ
        self.tick = TICK_MASK - 1
        self.ring = array("i", bytearray(4 * RING))

    def push(self, sample: int) -> int:
        """Take a sample; NONE holds the one before. Return the ticks added to the ring."""
        change = ticks = 0
        if sample != NONE:
            if self.started:
                change = (sample * self.gain - self.last) >> self.split
            else:
                self._start(sample * self.gain)
        high, low = change >> 8, change & 255  # as in fixed.part()
        phase, left = self.phase, 1 << self.split
        while left:
            left -= 1
            if change:  # each tick takes as much of it as its triangle has area after it
                place = (phase >> 15) * self.reciprocal >> 21
                share = (place * place + 256) >> 9
                self.far += change - high * share - ((low * share) >> 8)
                share += 128 - place
                self.near += high * share + ((low * share) >> 8)
                self.last += change
            phase += self.step
            if phase >= self.rate_uhz:
                phase -= self.rate_uhz
                out, near = self.out, self.near
                self.tick = tick = (self.tick + 1) & TICK_MASK
                self.ring[tick & (RING - 1)] = (((self.older + near) >> 1) + out) >> 1
                self.older = out
                self.out = near
                self.near = self.far
                self.far = self.last
                ticks += 1
        self.phase = phase
        return ticks

    def _start(self, level: int) -> None:
        """The first sample stands for all time before it."""
        self.started = 1
        self.direct = not self.split
        self.older = self.out = self.near = self.far = self.last = level
        for i in range(RING):
            self.ring[i] = level
