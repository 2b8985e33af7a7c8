"""Oxygen saturation by the ratio of ratios. core_c/include/uncuff/spo2.h describes the method."""

from .fixed import clamp, mul, ratio
from .types import NONE, ONE, const

_MOST_PULSE = const(0x10000000)


class Spo2:
    def __init__(self) -> None:
        self.sample = [0, 0]
        self.light = [0, 0]
        self.pulse = [0, 0]
        self.darkening = self.ratio = 0

    def turn(self) -> None:
        """Call at each turn of the wave."""
        for colour in range(2):
            change = self.sample[colour] - self.light[colour]
            pulse = self.pulse[colour] + (-change if self.darkening else change)
            self.pulse[colour] = clamp(pulse, -_MOST_PULSE, _MOST_PULSE)
            self.light[colour] = self.sample[colour]
        self.darkening = not self.darkening

    def beat(self, usable: bool, curve: list[int]) -> int:
        """End a beat. Return its saturation in 0.1 %, or NONE unless it is usable and both colours pulse."""
        light, pulse = self.light, self.pulse
        found = 0
        if usable and pulse[0] > 0 and light[0] > 0 and light[1] > 0:
            found = mul(ratio(pulse[1], pulse[0], 14), ratio(light[0], light[1], 14), 16)
        pulse[0] = pulse[1] = 0
        if not ONE // 8 <= found <= 3 * ONE:  # no blood gives that
            return NONE
        self.ratio = self.ratio + ((found - self.ratio + 2) >> 2) if self.ratio else found
        slope = curve[1] + ((curve[2] * self.ratio + 2048) >> 12)
        return clamp(curve[0] + ((slope * self.ratio + 2048) >> 12), 0, 1000)
