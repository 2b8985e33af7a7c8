"""The landmarks of a pulse, to a fraction of a tick."""

from .fixed import ratio
from .shape import POINTS, Shape
from .wave import Wave


def steepest(wave: Wave, tick: int) -> int:
    """The place of the steepest rise within two ticks of `tick`."""
    best = tick - 2
    for at in range(tick - 1, tick + 2):
        if wave.rise(at) > wave.rise(best):
            best = at
    return wave.vertex(best, 1)


def foot(wave: Wave, upstroke: int, drift: int, reach: int) -> int:
    """The place before the upstroke where the rise, less `drift`, passes a sixteenth of its greatest."""
    tick = (upstroke - 1) >> 8
    slow = drift + ((wave.rise(tick) - drift) >> 4)
    while reach > 1 and wave.rise(tick - 1) > slow:
        tick -= 1
        reach -= 1
    return min(wave.crossing(tick, slow), upstroke)


def width(shape: Shape, period: int) -> int:
    """The time that a shape lasting `period` spends above half of its highest point."""
    point = shape.point
    half = max(point) >> 1
    above = 0  # in points, with 8 fraction bits
    for j in range(POINTS):
        low, high = point[j - 1], point[j]
        if low > high:
            low, high = high, low
        if low > half:
            above += 256
        elif high > half:
            above += ratio(high - half, high - low, 8)
    return above * period >> 13
