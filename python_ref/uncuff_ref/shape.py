"""One period of the wave, stretched to a fixed length and height."""

from .fixed import LIMIT, excess, ratio
from .wave import Wave

POINTS = 32


class Shape:
    def __init__(self) -> None:
        self.point = [0] * POINTS  # starts at 0; highest minus lowest is 4095 at most, and nearly that
        self.range = 0  # what 4096 stands for, in 1/16 count

    def take(self, wave: Wave, start: int, length: int) -> None:
        """Resample a period, less the straight line from its first level to its last."""
        level, mask, point = wave.level, wave.mask, self.point
        first = wave.at(start)
        drift = wave.at(start + length) - first
        for j in range(1, POINTS):  # wave.at(), without the cost of a call
            place = start + ((j * length + 16) >> 5)
            here = level[(place >> 8) & mask]
            rise = level[((place >> 8) + 1) & mask] - here
            line = first + (drift >> 5) * j + ((drift & 31) * j >> 5)
            point[j] = here + (rise >> 8) * (place & 255) + (((rise & 255) * (place & 255)) >> 8) - line
        point[0] = 0
        self.range = span = min(max(point) - min(point), LIMIT)
        shift = excess(span, 15)
        gain = ratio(4094, (span >> shift) + (shift > 0), 17)
        for j in range(1, POINTS):
            point[j] = ((point[j] >> shift) * gain + 65536) >> 17
