"""One period of the wave, stretched to a fixed length and height."""

from .fixed import div, excess, part, ratio
from .wave import Wave

POINTS = 32


class Shape:
    def __init__(self) -> None:
        self.point = [0] * POINTS  # starts at 0; highest minus lowest is 4095 at most, and nearly that
        self.range = 0  # what 4096 stands for, in 1/16 count

    def take(self, wave: Wave, start: int, length: int, periods: int) -> None:
        """Resample equal periods and average them, less the line from the first level to the last."""
        headroom = excess(periods - 1, 0)
        first = wave.at(start)
        drift = div(wave.at(start + length) - first, periods)
        step = ratio(length, periods, 3)
        point = self.point
        for j in range(POINTS):
            line = first + part(drift, 8 * j)
            total = 0
            for k in range(j, periods * POINTS, 32):
                total += (wave.at(start + ((k * step + 128) >> 8)) - line) >> headroom
                line += drift
            point[j] = total - point[0] if j else total
        point[0] = 0
        span = max(point) - min(point)
        shift = excess(span, 15)
        gain = ratio(4094, (span >> shift) + (shift > 0), 17)
        for j in range(1, POINTS):
            point[j] = ((point[j] >> shift) * gain + 65536) >> 17
        self.range = ratio(span, periods, headroom)
