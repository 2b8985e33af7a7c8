"""Removes from the arrival time the sawtooth that some bedside monitors add.

The delay of their PPG climbs by 30 ms in about 96 s, and then falls back at once. Nothing is removed except
in the 128 s after such a fall.
"""

from .types import const

_MEMORY_S = const(128)
_SLACK = const(128)  # 10 ms
_DEEPEST = const(320)  # 25 ms: no beat counts for more, so a fall takes two
_FALLEN = const(300)  # 23 ms
_BOTTOM = const(-170)  # the sawtooth just after a fall, from where it climbs 4 a second
_TOP = const(128)


class Sawtooth:
    def __init__(self) -> None:
        self.left = 0  # seconds until the last fall is forgotten; the caller counts it down
        self.level = self.fall = 0

    def remove(self, pat: int) -> int:
        """Takes the arrival time of each good beat, and returns it corrected."""
        if self.level == 0:
            self.level = pat
        below = self.level - pat
        self.level -= (below + 4) >> 3
        self.fall = max(self.fall + min(below, _DEEPEST) - _SLACK, 0)
        if self.fall > _FALLEN:
            self.left, self.level, self.fall = _MEMORY_S, pat, 0
        return pat - min(_BOTTOM + 4 * (_MEMORY_S - self.left), _TOP) if self.left else pat
