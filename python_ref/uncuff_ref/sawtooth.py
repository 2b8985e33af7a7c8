"""Removes from the arrival time the sawtooth that some bedside monitors add, once it has shown itself.

The delay of their PPG climbs by 30 ms in 96 s and then falls back. Twelve guesses at its phase each follow
the arrival time that they imply, and compete with one guess that there is no sawtooth.
"""

from array import array

from .fixed import LIMIT, clamp, div
from .reading import ARRIVAL, change
from .types import NONE, const

_PHASES = const(12)
_PERIOD = const(96)
# Costs count 1/16 of a unit of log likelihood. A beat pays 16 for each 5 ms that it is off.
_SLIP = const(32)  # to move to the next phase or the previous
_JUMP = const(128)  # to move to any phase, as where a record is spliced
_TOLL = const(2)  # a beat, against the sawtooth, which has more freedom to fit noise
_SEEN = const(64)


class Sawtooth:
    def __init__(self) -> None:
        self.clock = self.flat = self.evidence = self.best = 0
        self.cost = array("h", [0] * _PHASES)
        self.level = array("h", [0] * _PHASES)

    def second(self) -> None:
        self.clock = (self.clock + 1) % _PERIOD

    def remove(self, pat: int) -> int:
        """Takes the arrival time of each good beat, and returns it corrected."""
        heights = [4 * ((self.clock + 8 * j) % _PERIOD) - 2 * _PERIOD for j in range(_PHASES)]
        costs, levels = self.cost, self.level
        if self.flat == 0 or change(pat, self.flat, ARRIVAL) == NONE:
            self.flat = pat
            for j in range(_PHASES):
                levels[j] = pat - heights[j]
        # A guess takes over from the best one, or from a neighbour, where that explains the beat for less.
        leader = (_JUMP, levels[self.best])
        before = (costs[-1] + _SLIP, levels[-1])
        least = LIMIT
        for j in range(_PHASES):
            seen = pat - heights[j]
            after = (j + 1) % _PHASES
            cost = LIMIT
            level = 0
            for start, source in (costs[j], levels[j]), leader, before, (costs[after] + _SLIP, levels[after]):
                if start < cost:
                    start += min(abs(seen - source) >> 2, 80)
                    if start < cost:
                        cost, level = start, source
            before = (costs[j] + _SLIP, levels[j])
            costs[j] = cost
            levels[j] = level + ((max(-192, min(seen - level, 192)) + 8) >> 4)
            if cost < least:
                least, self.best = cost, j
        weighted = total = 0
        for j in range(_PHASES):
            costs[j] -= least
            weight = 256 >> (costs[j] >> 4)
            weighted += weight * heights[j]
            total += weight
        self.evidence = clamp(self.evidence + min(abs(pat - self.flat) >> 2, 80) - least - _TOLL, -512, 2047)
        self.flat += (pat - self.flat + 4) >> 3
        return pat - div(weighted, total) if self.evidence > _SEEN else pat
