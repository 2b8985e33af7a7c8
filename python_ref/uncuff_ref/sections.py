"""Cuts a beat by the signs of its first and second derivatives (Shin and Min)."""

from .fixed import clamp, ratio
from .types import NONE, Beat, const
from .wave import Wave

_BEATS = const(10)


class _Walk:
    """A walk along the wave's rise, tick by tick."""

    def __init__(self, wave: Wave, start: int, up: int, end: int) -> None:
        self.wave = wave
        self.trend = ratio(wave.at(end) - wave.at(start), max(end - start, 512), 8)
        self.ripple = abs(wave.rise(up) - self.trend) >> 5  # a smaller turn of the rise is noise
        self.last = (end - 128) >> 8
        self.turned = False  # the last extreme found was a turn, not the end of the beat

    def passing(self, tick: int, sign: int) -> int:
        """The first tick from `tick` on whose rise has passed the trend: upward for sign 1."""
        while tick < self.last and sign * (self.wave.rise(tick) - self.trend) <= 0:
            tick += 1
        return tick

    def crossing(self, tick: int, sign: int) -> int:
        return self.wave.crossing(self.passing(tick, sign), self.trend)

    def extreme(self, tick: int, sign: int) -> int:
        """The tick of the next maximum (sign 1) or minimum (-1) of the rise."""
        best, top = tick, sign * self.wave.rise(tick)
        self.turned = False
        while tick < self.last and not self.turned:
            tick += 1
            rise = sign * self.wave.rise(tick)
            if rise > top:
                best, top = tick, rise
            self.turned = rise < top - self.ripple
        return best


def find(section: list[int], wave: Wave, start: int, steepest: int, end: int) -> None:
    """Write PP, PN, NN and NP of the incident and the reflected wave of the beat between two feet."""
    walk = _Walk(wave, start, steepest >> 8, end)
    peak = walk.passing((steepest >> 8) + 1, -1)
    fall = walk.extreme(peak, -1)
    rebound = walk.extreme(fall, 1)
    ends = [steepest, walk.crossing(peak, -1), wave.vertex(fall, -1)]
    if walk.turned:
        notch = crest = middle = wave.vertex(rebound, 1)
        if wave.rise(rebound) > walk.trend:
            notch, crest = walk.crossing(fall, 1), walk.crossing(rebound, -1)
        ends += [notch, middle, crest, wave.vertex(walk.extreme(rebound, -1), -1)]
    ends.append(end)
    for i in range(8):
        if i < len(ends):
            section[i] = clamp(ends[i], start, end) - start
            start += section[i]
        else:
            section[i] = NONE


class Sections:
    """The incident sections of the last good beats."""

    def __init__(self) -> None:
        self.count = self.next = 0
        self.past = [[0] * 4 for _ in range(_BEATS)]

    def average(self, beat: Beat, height_mm: int) -> None:
        """Add the beat's sections if it is good, and fill its means, ratio and index."""
        if beat.flags:
            return
        newest = self.past[self.next]
        self.next = (self.next + 1) % _BEATS
        self.count = min(self.count + 1, _BEATS)
        mean = beat.section_mean
        for i in range(4):
            newest[i] = beat.section[i]
            total = self.count >> 1
            for past in self.past:
                total += past[i]
            mean[i] = total // self.count
        beat.section_ratio = ratio(mean[2] + mean[3], mean[1] + mean[2] + mean[3], 12)
        if height_mm:
            beat.pressure_index = (beat.section_ratio * height_mm * 10 + 2048) >> 12
