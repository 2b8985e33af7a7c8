"""A view of the conditioned PPG: the engine's ring, or a caller's array."""

from array import array

from .fixed import LIMIT, clamp, part, ratio


class Wave:
    """Tick i is level[i & mask], in 1/16 count. Places on a wave are times, so place >> 8 is a tick."""

    def __init__(self, level: "array[int]", mask: int) -> None:
        self.level = level
        self.mask = mask

    def rise(self, tick: int) -> int:
        """The rise from a tick to the next. It belongs half way between them."""
        return self.level[(tick + 1) & self.mask] - self.level[tick & self.mask]

    def at(self, place: int) -> int:
        """The level at a place, interpolated."""
        tick = place >> 8
        level = self.level[tick & self.mask]
        return level + part(self.level[(tick + 1) & self.mask] - level, place & 255)

    def vertex(self, tick: int, sign: int) -> int:
        """The place of the extreme of the rise at `tick`: sign 1 for a maximum, -1 for a minimum."""
        top = self.rise(tick)
        left = clamp(sign * (top - self.rise(tick - 1)), 0, LIMIT // 2)
        right = clamp(sign * (top - self.rise(tick + 1)), 0, LIMIT // 2)
        return tick * 256 + 128 + ratio(left - right, left + right, 7)

    def crossing(self, tick: int, value: int) -> int:
        """The place where the rise passes `value` between tick - 1 and `tick`."""
        before = self.rise(tick - 1)
        return tick * 256 - 128 + clamp(ratio(value - before, self.rise(tick) - before, 8), 0, 256)
