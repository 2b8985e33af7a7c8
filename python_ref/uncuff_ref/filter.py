"""Brings the PPG to 50 Hz. core_c/include/uncuff/filter.h describes each field."""

from array import array

from .fixed import excess
from .types import NONE, const

RING = const(128)
TICK_MASK = const(0xFFFFF)
_TICK_UHZ = const(50_000_000)


class Channel:
    """A signal under a triangle two ticks wide, built up from its changes."""

    def __init__(self) -> None:
        self.out = self.near = self.far = self.last = 0
        self.started = False

    def start(self, level: int) -> None:
        """The first sample stands for all time before it."""
        self.started = True
        self.out = self.near = self.far = self.last = level

    def deposit(self, change: int, place: int) -> None:
        """Each tick takes as much of a change as its triangle has area after it."""
        high, low = change >> 8, change & 255  # fixed.part(), without the cost of two calls
        share = ((256 - place) * (256 - place) + 256) >> 9
        self.near += high * share + ((low * share) >> 8)
        share = (place * place + 256) >> 9
        self.far += change - high * share - ((low * share) >> 8)
        self.last += change

    def advance(self) -> None:
        self.out = self.near
        self.near = self.far
        self.far = self.last


class Filter:
    def __init__(self, rate_uhz: int) -> None:
        self.ppg = Channel()
        self.red = Channel()
        self.older = 0
        self.rate_uhz = rate_uhz
        self.reciprocal = 0x20000000 // (rate_uhz >> 15)
        self.split = excess(79_999_999 // rate_uhz, 0)
        # A change lies half way between its two samples, and the first sample is at time 0.
        self.phase = (_TICK_UHZ >> (self.split + 1)) - _TICK_UHZ
        self.tick = TICK_MASK - 1
        self.ring = array("i", bytearray(4 * RING))

    def push(self, ppg: int, red: int) -> int:
        """Take a sample of each channel; NONE holds the one before. Return the ticks added to the ring."""
        pulse, split = self.ppg, self.split
        ppg_change = red_change = ticks = 0
        if ppg != NONE:
            if not pulse.started:
                pulse.start(ppg * 16)
                self.older = ppg * 16
                for i in range(RING):
                    self.ring[i] = ppg * 16
            ppg_change = (ppg * 16 - pulse.last) >> split
        if red != NONE:
            if not self.red.started:
                self.red.start(red * 16)
            red_change = (red * 16 - self.red.last) >> split
        phase = self.phase
        for _ in range(1 << split):
            place = (phase >> 15) * self.reciprocal >> 21 if phase > 0 else 0
            pulse.deposit(ppg_change, place)
            if red_change:
                self.red.deposit(red_change, place)
            phase += _TICK_UHZ >> split
            if phase >= self.rate_uhz:
                phase -= self.rate_uhz
                self.tick = tick = (self.tick + 1) & TICK_MASK
                self.ring[tick & (RING - 1)] = (((self.older + pulse.near) >> 1) + pulse.out) >> 1
                self.older = pulse.out
                pulse.advance()
                self.red.advance()
                ticks += 1
        self.phase = phase
        return ticks
