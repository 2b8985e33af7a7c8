"""The features that pressure is estimated from, each averaged over about eight good beats."""

from array import array

from . import reading
from .fixed import clamp, div, log2, ratio
from .harmonics import Harmonics
from .reading import ABSENT, FEATURES, change
from .sawtooth import Sawtooth
from .shape import Shape
from .types import NONE, ONE, Beat, const

_STALE_S = const(15)
_SHARE = (4096, 2048, 1365, 1024, 819, 683, 585, 512)  # 4096 / n, the share of the nth beat in an average
_HEIGHT_MARK = (0, 2, 4, 8, 12)  # 20, 80, 160, 320 and 480 ms after the steepest upstroke


class Features:
    def __init__(self) -> None:
        self.beats = bytearray(FEATURES)
        self.idle = bytearray(FEATURES)
        self.now = array("h", [ABSENT] * FEATURES)
        self.rough = 0
        self.sawtooth = Sawtooth()

    def second(self) -> None:
        if self.sawtooth.left:
            self.sawtooth.left -= 1
        for i in range(FEATURES):
            if self.beats[i]:
                self.idle[i] += 1
                if self.idle[i] == _STALE_S:
                    self.beats[i] = 0
                    self.now[i] = ABSENT

    def _average(self, index: int, value: int) -> None:
        if value == NONE:
            return
        value = max(-32767, min(value, 32767))
        step = change(value, self.now[index], index)
        before = 0 if step == NONE else min(self.beats[index], 7)
        if before:
            # From the new value back, which keeps a phase within a half turn of it.
            value += ((step * _SHARE[before] + 2048) >> 12) - step
        self.now[index] = value
        self.beats[index] = before + 1
        self.idle[index] = 0

    def beat(self, beat: Beat, shape: Shape, at_foot: Harmonics) -> None:
        """Takes every beat. Only a good one's shape and harmonics are read."""
        self.rough += ((ONE if beat.flags else 8 * (ONE - beat.likeness)) - self.rough) >> 4
        if beat.flags:
            return
        average = self._average
        if beat.pat != NONE:
            average(reading.TRANSIT, beat.pat + beat.peak)
            average(reading.ARRIVAL, self.sawtooth.remove(beat.pat))
        if beat.phase_shift != NONE:
            average(reading.PHASE, beat.phase_shift >> 2)
        average(reading.SECTIONS, beat.section_ratio)
        average(reading.RATE, 8 * beat.rate)
        average(reading.SLOPE, beat.slope)
        average(reading.WIDTH, beat.width)
        average(reading.THIRD, ratio(at_foot.amplitude[2], at_foot.amplitude[0], 12))
        pace = div(1 << 26, beat.period)
        height = [0] * 13  # 20 ms after the steepest upstroke, then at each multiple of 40 ms
        for k in range(13):
            # Among the points, with 8 fraction bits. The shape ends where it began, at 0.
            place = (clamp(beat.foot + (512 * k or 256), 0, beat.period) * pace) >> 13
            left = shape.point[(place >> 8) & 31]
            right = shape.point[((place >> 8) + 1) & 31]
            height[k] = left + (((right - left) * (place & 255)) >> 8)
        # The sharpest upward bend from 160 to 360 ms: the dicrotic notch, or what is left of it.
        bend = 0
        for k in range(4, 10):
            bend = max(bend, height[k - 1] - 2 * height[k] + height[k + 1])
        # The 4 % keeps the logarithm calm on a pulse with no notch.
        average(reading.NOTCH, log2(bend + 164) >> 1)
        for k in range(5):
            average(reading.HEIGHT + k, height[_HEIGHT_MARK[k]])
