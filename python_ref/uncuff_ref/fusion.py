"""The default model: the population's weights on 13 features, corrected by the person's own readings.

docs/pressure.md gives the method, and core_c/src/fusion.c the bounds.
"""

from array import array

from .features import Features
from .fixed import LIMIT, clamp, div, log2, mul, ratio
from .reading import ABSENT, RATE, SECTIONS, Reading, change
from .types import NONE, const
from .weights import Weights

FUSED = 13  # the features from SECTIONS on
TERMS = 8

_ARRIVAL = const(12)
HORIZON_S = 1024  # pressure settles toward the person's mean for this long after a reading
_HORIZON = const(1291)  # doublings(HORIZON_S)
# The prior on a person's readings, in mmHg^2 with 8 fraction bits.
_SPREAD = const(131072)  # 512, among people and over time
_DRIFT = const(20)  # of which two readings share this much less for each doubling of the time between
_ASIDE = const(0x20000000)  # 2^21, in a reading that is set aside
_NOISE = const(1024)  # 4, in a reading alone
_FREEDOM = (1,) * 12 + (12,)  # the variance of each weight among people, in mmHg^2 with 1 fraction bit


def doublings(seconds: int) -> int:
    """log2(1 + seconds / 32) with 8 fraction bits."""
    return (log2(abs(seconds) + 32) >> 4) - 1280


def shared(seconds: int) -> int:
    """The covariance of two readings that far apart, with no change in the features."""
    return _SPREAD - _DRIFT * doublings(seconds)


def _weigh(weight: "list[int] | tuple[int, ...]", offset: list[int]) -> int:
    """In 0.1 mmHg."""
    total = 512
    for f in range(FUSED):
        total += weight[f] * offset[f]
    return total >> 10


def _less(x: int, a: int, b: int) -> int:
    return clamp(x - mul(a, b, 20), -LIMIT, LIMIT)


def _borne_out(readings: list[Reading], rest: list[list[int]]) -> list[bool]:
    """Whether one of the four nearest readings bears each out.

    Two readings agree within 35 mmHg of SBP, more with the time between them and the change that the
    features explain; DBP gets 3/4 of that.
    """
    kept = [False] * len(readings)
    for i in range(1, len(readings)):
        for j in range(max(i - 2, 0), i):
            apart = rest[i][0] - rest[j][0]
            limit = 350 + ((3 * doublings(readings[i].age - readings[j].age)) >> 5)
            limit += abs(readings[i].pressure[0] - readings[j].pressure[0] - apart)
            if abs(apart) <= limit and 4 * abs(rest[i][1] - rest[j][1]) <= 3 * limit:
                kept[i] = kept[j] = True
    if any(kept):
        return kept
    if len(readings) == 2:  # the likelier of the two
        older = abs(rest[1][0]) + abs(rest[1][1]) < abs(rest[0][0]) + abs(rest[0][1])
        return [not older, older]
    return [True] * len(readings)


def _solve(covariance: list[list[int]], rest: list[list[int]]) -> int:
    """Turns `rest` into covariance^-1 rest, with 16 fraction bits, by an L D L' factorisation in place.

    Returns the sum of the squared surprises in SBP after the first reading, in units of 1/25600.
    """
    count = len(rest)
    surprise = 0
    for i in range(count):
        pivot = max(covariance[i][i], _NOISE)
        unexplained = rest[i][0]
        # From the last row up, so that column i still holds its old values in the rows above.
        for j in range(count - 1, i, -1):
            lower = covariance[j]
            factor = ratio(lower[i], pivot, 20)
            for k in range(i + 1, j + 1):
                lower[k] = _less(lower[k], factor, covariance[k][i])
            lower[i] = factor
            rest[j] = [_less(rest[j][p], factor, rest[i][p]) for p in range(2)]
        rest[i] = [ratio(value, pivot, 16) for value in rest[i]]
        if i > 0:
            surprise += min(mul(unexplained, rest[i][0], 16), 409600)
    for j in range(count - 1, 0, -1):
        for i in range(j):
            rest[i] = [_less(rest[i][p], covariance[j][i], rest[j][p]) for p in range(2)]
    return surprise


class Fusion:
    def __init__(self) -> None:
        self.population = Weights  # cross-validation puts others here
        self.anchor = self.misfit = 0
        self.settle = [0, 0]
        self.origin = [0] * FUSED
        self.weight = [[0] * FUSED, [0] * FUSED]
        self.terms = [[0] * TERMS, [0] * TERMS]  # of the last variances, which the fit of the weights reads

    def measure(self, feature: "array[int]", features: Features) -> list[int]:
        """How far each feature lies from the origin: usual changes with 6 fraction bits, within +-2047."""
        scale = self.population.scale
        offset = [0] * FUSED
        for f in range(FUSED):
            x = change(feature[f + SECTIONS], self.origin[f], f + SECTIONS)
            x = 0 if x == NONE else (x * scale[f] + 2048) >> 12
            if f == _ARRIVAL:
                x += mul(x * self.population.steady, max(-features.sawtooth.evidence, 0), 17)
            elif not -128 <= x <= 128:
                x = (x + (128 if x > 0 else -128)) >> 1  # half the slope beyond two usual changes
            offset[f] = max(-2047, min(x, 2047))
        return offset

    def _start(
        self, readings: list[Reading], anchor: int, features: Features
    ) -> tuple[list[list[int]], list[list[int]]]:
        """The readings' offsets from `anchor`, and what the population's weights leave unexplained."""
        self.anchor = anchor
        self.origin = list(readings[anchor].feature)[SECTIONS:]
        mean, weight = self.population.mean, self.population.weight
        offsets = [self.measure(reading.feature, features) for reading in readings]
        return offsets, [
            [reading.pressure[p] - mean[p] - _weigh(weight[p], offset) for p in range(2)]
            for reading, offset in zip(readings, offsets)
        ]

    def fit(self, readings: list[Reading], features: Features) -> None:
        """Takes one reading or more, newest first."""
        offsets, rest = self._start(readings, 0, features)
        kept = _borne_out(readings, rest)
        if not kept[0]:
            offsets, rest = self._start(readings, kept.index(True), features)
        covariance = []
        for i, reading in enumerate(readings):
            row = []
            for j in range(i + 1):
                alike = sum(_FREEDOM[f] * offsets[i][f] * offsets[j][f] for f in range(FUSED))
                row.append(shared(reading.age - readings[j].age) + (alike >> 5))
            row[i] += _NOISE if kept[i] else _ASIDE
            covariance.append(row)
            rest[i] = [256 * value for value in rest[i]]
        self.misfit = div(_solve(covariance, rest), 100 * len(readings))
        anchor = readings[self.anchor]
        for p in range(2):
            weight = self.weight[p] = list(self.population.weight[p])
            settle = self.population.mean[p] - anchor.pressure[p]
            for i, reading in enumerate(readings):
                settle += mul(shared(reading.age - anchor.age + HORIZON_S), rest[i][p], 24)
                for f in range(FUSED):
                    learnt = mul(_FREEDOM[f] * offsets[i][f], rest[i][p], 19)
                    weight[f] = clamp(weight[f] + learnt, -32767, 32767)
            self.settle[p] = clamp(settle, -3000, 3000)

    def at(
        self, readings: list[Reading], features: Features, pressure: list[int], variance: list[int]
    ) -> None:
        """Writes SBP and DBP in 0.1 mmHg, and their variances in 0.01 mmHg^2."""
        for f in range(FUSED):
            now = features.now[f + SECTIONS]
            doubtful = now != ABSENT and (self.origin[f] == ABSENT or f == _ARRIVAL)
            if doubtful and change(now, self.origin[f], f + SECTIONS) == NONE:
                self.origin[f] = now
        offset = self.measure(features.now, features)
        distance = (sum(map(abs, offset)) - abs(offset[_ARRIVAL])) >> 2
        anchor = readings[self.anchor]
        time = doublings(anchor.age)
        early = min(time, _HORIZON)
        poor = min(features.rough >> 4, 256) + 32 * (8 - features.beats[RATE])
        common = [
            256,
            early,
            time - early,
            distance,
            (distance * early) >> 8,
            (self.misfit * early) >> 8,
            poor,
        ]
        for p in range(2):
            step = ((self.settle[p] * early * 51) >> 16) + _weigh(
                self.weight[p], offset
            )  # 65536 / 1291 = 50.8
            size = min(abs(step), 1000)
            pressure[p] = anchor.pressure[p] + step
            terms = self.terms[p] = common + [(size * size) >> 5]
            # The interval reaches to a newer reading that was set aside.
            doubt = abs(readings[0].pressure[p] - anchor.pressure[p]) >> 1
            variance[p] = doubt * doubt
            for factor, term in zip(self.population.variance[p], terms):
                variance[p] += (factor * term) >> 8
