"""R peaks of a streaming ECG."""

from .fixed import clamp, div, later, part, ratio
from .types import NONE, SAMPLE_MAX, const

_STEP_UHZ = const(100_000_000)


class RPeak:
    def __init__(self, rate_uhz: int) -> None:
        self.rate_uhz = self.left = rate_uhz
        self.span = ratio(rate_uhz, _STEP_UHZ, 8)
        self.origin = NONE
        self.time = later(-576, -div(16384, self.span))
        self.rise = self.area = self.lost = self.envelope = self.height = self.age = 0
        self.level = self.last = self.polarity = 0
        self.taps = [0] * 7
        self.lobe = [0, 0]
        self.lobe_time = [0, 0]

    def finish(self) -> int:
        height, time = self.height, NONE
        if height > self.span >> 4 and height > self.level >> (1 if self.last < 56 else 2):
            self.level += (height - self.level) >> 2
            self.polarity = clamp(self.polarity + (1 if self.lobe[1] > self.lobe[0] else -1), -16, 16)
            time = self.lobe_time[self.polarity > 0]
            self.last = self.age
        elif self.last > 150:
            self.level >>= 1
        self.height = self.age = self.lobe[0] = self.lobe[1] = 0
        return time

    def _step(self, slope: int) -> int:
        t = self.taps
        pair = slope + t[0]
        smooth = pair + t[2] + t[1] + (t[1] >> 1) + (t[1] >> 3)
        bend, top, before = t[4] - smooth, t[5], t[6]
        side = top < 0
        t[0], t[2], t[1] = slope, t[1], pair
        t[4], t[3] = t[3], smooth
        t[6], t[5] = top, bend
        self.time = later(self.time, 128)
        if abs(top) > self.lobe[side] and (top <= bend if side else top >= bend):
            self.lobe[side] = abs(top)
            offset = ratio(bend - before, 2 * top - bend - before, 6)
            self.lobe_time[side] = later(self.time, clamp(offset, -64, 64))
        self.envelope += (abs(bend) - self.envelope) >> 2
        self.last += self.last < 1000
        if self.envelope > self.height:
            self.height = self.envelope
            self.age = 0
        self.age += 1
        return NONE if self.age < 20 else self.finish()

    def push(self, sample: int) -> int:
        if sample != NONE:
            sample = clamp(sample, -SAMPLE_MAX, SAMPLE_MAX)
            if self.origin == NONE:
                self.origin = sample
            self.rise = sample - self.origin
        self.area += self.rise
        self.left -= _STEP_UHZ
        if self.left > 0:
            return NONE
        over = ((-self.left >> 12) * 687) >> 16
        self.left += self.rate_uhz
        self.area -= part(self.rise, over)
        slope = self.area + self.lost
        self.lost = self.rise * (self.span >> 8) + part(self.rise, self.span & 255) - self.area
        self.origin += self.rise
        self.rise = self.area = 0
        return self._step(clamp(slope, -SAMPLE_MAX, SAMPLE_MAX))
