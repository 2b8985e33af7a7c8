"""Decides whether a beat can be believed. core_c/include/uncuff/quality.h describes each field."""

from .fixed import clamp, ratio, sqrt
from .shape import Shape
from .types import GAP, IRREGULAR, NO_CONTACT, NOISE, NONE, ODD_SHAPE, ONE, SECOND, Beat, const

_OUTLINE = const(16)
_TRUSTED = const(6)
_MOST_TRUST = const(16)
_LIKE = const(3520)  # a correlation of 0.86
_VERY_LIKE = const(3973)  # 0.97
_SAME = const(4055)  # 0.99
_TWIN = const(3891)  # 0.95
_ROUGH = const(14336)  # a hump travels twice its range, and a tall diastolic wave adds up to 1.5 times
_MOST_TENURE = const(6 * 12800)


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


def _close_to(duration: int, other: int, share: int) -> bool:
    """Whether a duration is within share / 256 of another."""
    return duration != NONE and abs(duration - other) <= other * share >> 8


class Quality:
    def __init__(self) -> None:
        self.trust = self.tenure = self.range = self.period = self.interval = 0
        self.average = [0] * _OUTLINE
        self.previous = [0] * _OUTLINE

    def judge(self, beat: Beat, shape: Shape, after_good: bool) -> None:
        """Take a beat with its interval and the flags of its samples. Add the other flags and likeness."""
        point, average = shape.point, self.average
        mean = sum(point) >> 5
        outline = [(point[2 * j] - mean) >> 2 for j in range(_OUTLINE)]
        beat.likeness = _correlation(outline, average)
        if beat.flags & (GAP | NO_CONTACT):  # says nothing of the person: nothing is learnt from it
            return
        # Within 30 % of the usual interval; 19 % after a bad beat, whose upstroke may have been false.
        regular = (
            _close_to(beat.interval, self.interval, 77 if after_good else 48) and beat.interval >= SECOND // 5
        )
        steady = (
            _travel(point) <= _ROUGH and shape.range >> 1 <= self.range and self.range >> 1 <= shape.range
        )
        like = beat.likeness >= _LIKE
        if steady and like and regular:
            self.trust += _TRUSTED if beat.likeness >= _SAME else (3 if beat.likeness >= _VERY_LIKE else 1)
            self.tenure += beat.period
            for j in range(_OUTLINE):
                average[j] += (outline[j] - average[j] + 4) >> 3
        else:
            self.trust -= 0 if steady and like else 2
            self.tenure -= beat.period
            if (  # a new shape or rate that has outlasted the old one's tenure takes its place
                self.tenure <= 0
                and steady
                and _close_to(beat.period, self.period, 40)
                and _correlation(outline, self.previous) >= _TWIN
            ):
                self.trust = _TRUSTED // 2
                self.interval = beat.period
                average[:] = outline
        if like and beat.interval != NONE:
            most = min(beat.interval, self.interval) >> (4 if regular else 5)
            self.interval += clamp((beat.interval - self.interval) >> 1, -most, most)
        self.previous = outline
        self.trust = clamp(self.trust, 0, _MOST_TRUST)
        self.tenure = clamp(self.tenure, 0, _MOST_TENURE)
        self.range = shape.range
        self.period = beat.period
        if not steady or self.trust < _TRUSTED:
            beat.flags |= NOISE
        if not like:
            beat.flags |= ODD_SHAPE
        if not regular:
            beat.flags |= IRREGULAR
