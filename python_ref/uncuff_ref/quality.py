"""Decides whether a beat can be believed. core_c/include/uncuff/quality.h describes each field."""

from .fixed import clamp, part, ratio, sqrt
from .shape import Shape
from .types import GAP, IRREGULAR, NO_CONTACT, NOISE, NONE, ODD_SHAPE, ONE, Beat, const

_OUTLINE = const(16)
_TRUSTED = const(4)
_MOST_TRUST = const(10)
_LIKE = const(3686)  # a correlation of 0.90
_VERY_LIKE = const(3891)  # 0.95
_ROUGH = const(13107)  # a single hump travels twice its range, and a tall diastolic wave adds up to once more


def _correlation(a: list[int], b: list[int]) -> int:
    ab = aa = bb = 0
    for j in range(_OUTLINE):
        x, y = a[j], b[j]
        ab += x * y
        aa += x * x
        bb += y * y
    return clamp(ratio(ab * 16, sqrt(aa * 16) * sqrt(bb * 16), 12), -ONE, ONE)


def _travel(point: list[int]) -> int:
    """How far a shape goes up and down."""
    travel, before = 0, point[-1]
    for value in point:
        travel += abs(value - before)
        before = value
    return travel


class Quality:
    def __init__(self) -> None:
        self.trust = self.range = self.interval = 0
        self.average = [0] * _OUTLINE
        self.previous = [0] * _OUTLINE

    def judge(self, beat: Beat, shape: Shape) -> None:
        """Take a beat with its interval and the flags of its samples. Add the other flags and likeness."""
        point, average = shape.point, self.average
        mean = sum(point) >> 5
        outline = [(point[2 * j] - mean) >> 2 for j in range(_OUTLINE)]
        beat.likeness = _correlation(outline, average)
        if beat.flags & (GAP | NO_CONTACT):  # says nothing of the person: nothing is learnt from it
            return
        regular = self._on_time(beat.interval)
        smooth = _travel(point) <= _ROUGH
        steady = smooth and shape.range >> 1 <= self.range and self.range >> 1 <= shape.range
        like = beat.likeness >= _LIKE
        share = 0  # of this beat in the new average, in eighths
        if steady and like:
            self.trust += 2 if regular else 0
            share = 1
        elif steady and regular and _correlation(outline, self.previous) >= _VERY_LIKE:
            self.trust += 1  # the pulse has taken another shape
            share = 4
        else:
            self.trust -= 2 if smooth else 4
        self.trust = clamp(self.trust, 0, _MOST_TRUST)
        self.range = shape.range
        for j in range(_OUTLINE):
            average[j] += ((outline[j] - average[j]) * share + 4) >> 3
        self.previous = outline
        if not steady or self.trust < _TRUSTED:
            beat.flags |= NOISE
        if not like:
            beat.flags |= ODD_SHAPE
        if not regular:
            beat.flags |= IRREGULAR

    def _on_time(self, interval: int) -> bool:
        """Whether the interval is within 30 % of the usual one, which moves toward it by 6 % at most."""
        if interval == NONE:
            return False
        if not self.interval:
            self.interval = interval
        off = interval - self.interval
        close = abs(off) <= part(self.interval, 77)
        most = self.interval >> (1 if self.trust < _TRUSTED else 4)
        self.interval += clamp(off >> 1, -most, most)
        return close
