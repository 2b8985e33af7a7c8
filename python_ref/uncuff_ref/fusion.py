"""The default model: the population's weights on 12 features, corrected by the person's own readings.

docs/pressure.md gives the method, and core_c/src/fusion.c the bounds.
"""

from array import array

from .features import Features
from .fixed import LIMIT, clamp, div, log2, mul, ratio
from .reading import ABSENT, ARRIVAL, FEATURES, RATE, SECTIONS, Reading, change
from .types import NONE, const
from .weights import SCALE, WEIGHTS

FUSED = 12  # the features from SECTIONS on
TERMS = 8
HORIZON_S = 1024  # pressure settles toward the person's mean for this long after a reading
FAR_OFF = 812  # 12.7 steps: 2^20 / _HORIZON

_HORIZON = const(1291)  # _doublings(HORIZON_S)
# The prior on a person's readings, in mmHg^2 with 8 fraction bits. Each weight has a variance of 0.5.
_SPREAD = const(131072)  # 512, among people and over time
_DRIFT = const(20)  # of which two readings share this much less for each doubling of the time between
_NOISE = const(1024)  # 4, in a reading alone


def _doublings(seconds: int) -> int:
    """log2(1 + seconds / 32) with 8 fraction bits."""
    return int(log2(abs(seconds) + 32) >> 4) - 1280


def shared(seconds: int) -> int:
    """The covariance of two readings that far apart, with no change in the features."""
    return int(_SPREAD - _DRIFT * _doublings(seconds))


def _dot(a: list[int], b: list[int]) -> int:
    total = 0
    for f in range(FUSED):
        total += a[f] * b[f]
    return total


def _conflict(a: list[list[int]], typed: list[int], i: int, j: int) -> bool:
    """Whether two readings differ too much, both as typed and beyond what the pulse explains.

    The limit is sqrt(least^2 + 8 times the variance of their difference). `least` is 30 mmHg, or 45 for the
    newest reading, which nothing later can yet bear out.
    """
    apart = min(abs(a[i][-1] - a[j][-1]), abs(typed[i] - typed[j]))
    return apart * apart > (90000 if i else 202500) + 25 * ((a[i][i] + a[j][j] - 2 * a[i][j]) >> 3)


def _set_aside(a: list[list[int]], typed: list[int]) -> None:
    """A reading in conflict with the two nearest to it is replaced by the nearer for the rest of the fit.

    Of only two readings, that is the one further from the population's mean.
    """
    count = len(a)
    for i in range(count if count > 1 else 0):
        near = i + 1 if i + 1 < count else i - 1
        other = min(i, count - 2) - 1 if i else 2
        if _conflict(a, typed, i, near) and (
            _conflict(a, typed, i, other) if count > 2 else abs(a[i][-1]) > abs(a[near][-1])
        ):
            a[i][-1] = a[near][-1]


def _eliminate(a: list[list[int]]) -> int:
    """Gauss-Jordan elimination, with 8 fraction bits in the last column. Returns the squared surprises."""
    surprise = 0
    for i, known in enumerate(a):
        pivot = max(known[i], _NOISE)
        surprise += min(mul(known[-1], ratio(known[-1], pivot, 16), 16), 409600)
        for row in a:
            if row is not known:
                factor = ratio(row[i], pivot, 20)
                for k in range(i + 1, len(row)):
                    row[k] = clamp(row[k] - mul(factor, known[k], 20), -LIMIT, LIMIT)
    return surprise


class Person:
    """What the readings teach about one pressure."""

    def __init__(self) -> None:
        self.start = self.doubt = self.settle = self.misfit = 0
        self.weight = [0] * FUSED
        self.terms = [0] * TERMS  # of the last variance, which the fit of the weights reads


class Fusion:
    def __init__(self) -> None:
        self.scale, self.population = SCALE, WEIGHTS  # cross-validation puts others here
        self.origin = [0] * FUSED
        self.person = [Person(), Person()]

    def offsets(self, features: "array[int]") -> list[int]:
        """How far each fused feature lies from the origin: steps with 6 fraction bits, within +-8191."""
        found = [0] * FUSED
        for f in range(FUSED):
            x = change(features[f + SECTIONS], self.origin[f], f + SECTIONS)
            if x != NONE:
                x = (x * self.scale[f]) >> 12
                if f != FUSED - 1 and not -128 <= x <= 128:
                    x = (x + (129 if x > 0 else -127)) >> 1  # half the slope beyond two steps
                found[f] = x if -8191 <= x <= 8191 else clamp(x, -8191, 8191)
        return found

    def fit(self, readings: list[Reading]) -> None:
        """Fits both pressures to one reading or more, newest first."""
        self.origin = list(readings[0].value)[SECTIONS:FEATURES]
        offsets = [self.offsets(reading.value) for reading in readings]
        count = len(readings)
        covariance = [[_NOISE * (i == j) for j in range(count)] for i in range(count)]
        for i in range(count):
            for j in range(i + 1):
                covariance[i][j] += (_dot(offsets[i], offsets[j]) >> 5) + shared(
                    readings[i].age - readings[j].age
                )
                covariance[j][i] = covariance[i][j]
        for p, person in enumerate(self.person):
            mean = self.population[p].mean
            weight = person.weight = list(self.population[p].weight)
            # Beside the covariances stands what the population's weights leave unexplained.
            typed = [reading.value[FEATURES + p] for reading in readings]
            a = [covariance[i] + [typed[i] - mean - (_dot(offsets[i], weight) >> 10)] for i in range(count)]
            _set_aside(a, typed)
            person.start = mean + a[0][-1]
            person.doubt = clamp((typed[0] - person.start) >> 1, -8191, 8191)
            settle = -4 * a[0][-1]  # 2 fraction bits
            for row in a:
                row[-1] *= 256
            person.misfit = div(_eliminate(a), 100 * count)
            for i, row in enumerate(a):
                pull = ratio(row[-1], row[i], 16)
                settle += mul(shared(readings[i].age - readings[0].age + HORIZON_S), pull, 22)
                for f in range(FUSED):
                    weight[f] = clamp(weight[f] + mul(offsets[i][f], pull, 19), -8191, 8191)
            person.settle = clamp(settle, -32767, 32767)

    def at(self, features: Features, age: int, pressure: list[int], variance: list[int]) -> None:
        """Writes SBP and DBP in 0.1 mmHg and their variances in 0.01 mmHg^2, `age` s after the reading."""
        # An ECG that comes after the reading, or is paired anew, counts from where it then stands.
        arrival = features.now[ARRIVAL]
        if arrival != ABSENT and change(arrival, self.origin[-1], ARRIVAL) == NONE:
            self.origin[-1] = arrival
        offsets = self.offsets(features.now)
        distance = sum(map(abs, offsets)) - abs(offsets[-1])
        time = _doublings(age)
        early = min(time, _HORIZON)
        # The share of the settling: half with a steady pulse, up to one and a half. 14 fraction bits.
        share = (early * (FAR_OFF // 2 + min(distance, FAR_OFF))) >> 6
        distance = (distance * (3 if arrival == ABSENT else 2)) >> 6  # shape alone says less
        poor = (features.rough >> 4) + 32 * (8 - features.beats[RATE])
        common = [256, early, time - early, distance, (distance * early) >> 8, poor]
        for p, person in enumerate(self.person):
            settled = (person.settle * share + 32768) >> 16
            step = clamp(settled + ((_dot(offsets, person.weight) + 512) >> 10), -8191, 8191)
            pressure[p] = person.start + step
            person.terms = common + [(person.misfit * early) >> 8, 4 * abs(step)]
            variance[p] = person.doubt * person.doubt  # the interval reaches a reading that was set aside
            for factor, term in zip(self.population[p].variance, person.terms):
                variance[p] += (factor * term) >> 8
