"""Transit time by the steps of Ghosh et al. core_c/include/uncuff/transit.h describes each function."""

from .fixed import LIMIT, clamp, excess, ratio
from .types import NONE, SAMPLE_MAX, const

ORDER_MAX = 512
WINDOW_MAX = 32767
_TAPS = const(64)  # four standard deviations at the highest order
_SMOOTH_MAX = 16 * SAMPLE_MAX


def smooth(samples: list[int], order: int) -> list[int]:
    """Gaussian smoothing of ADC counts into 1/16 counts; the variance is order / 2 samples squared."""
    weights = _kernel(clamp(order, 0, ORDER_MAX))
    return [_smoothed(samples, i, weights) for i in range(len(samples))]


def sparsify(values: list[int], reach: int) -> list[int]:
    """Each maximum of a moving window as half its height above the window's minimum, and 0 elsewhere."""
    out = [NONE if value == NONE else 0 for value in values]
    for i in range(max(reach, 0), len(values) - max(reach, 0)):
        out[i] = _prominence(values, i, reach)
    return out


def correlate(ecg: list[int], ppg: list[int], sparse: bool, sums: list[int]) -> int:
    """Fill `sums`, one per lag. Return the lag of the highest with 8 fraction bits, or NONE."""
    n, lags = len(ppg), len(sums)
    if min(n, lags) < 1 or max(n, lags) > WINDOW_MAX or NONE in ppg or NONE in ecg:
        return NONE
    low = _bounded(min(ppg))
    shift = excess(_bounded(max(ppg)) - low, 15)
    weights = [(_bounded(value) - low) >> shift for value in ppg]
    mean = 0 if sparse else sum(weights) // n
    terms = [(i + lags - 1, weights[i] - mean) for i in range(n) if weights[i] != mean]
    ecg = [_bounded(value) for value in ecg]
    for k in range(lags):
        sums[k] = sum(weight * ecg[i - k] for i, weight in terms)
    return _best_lag(sums)


def median(values: list[int], reach: int) -> list[int]:
    """The running median; the lower of two middle values. Lost values take no part, and stay lost."""
    reach = max(reach, 0)
    out = list(values)
    for i in range(len(values)):
        if values[i] != NONE:
            near = sorted(value for value in values[max(i - reach, 0) : i + reach + 1] if value != NONE)
            out[i] = near[(len(near) - 1) // 2]
    return out


def _bounded(x: int) -> int:
    return clamp(x, -_SMOOTH_MAX, _SMOOTH_MAX)


def _kernel(order: int) -> list[int]:
    """Half of a binomial kernel, the Gaussian of whole numbers, summing to 2^15."""
    side, weight = [], 1 << 19
    for k in range(1, _TAPS):
        weight = weight * (order - k + 1) // (order + k)
        side.append(weight)
    total = (1 << 19) + 2 * sum(side)
    side = [(ratio(weight, total, 16) + 1) >> 1 for weight in side]
    return [32768 - 2 * sum(side)] + [weight for weight in side if weight]


def _smoothed(samples: list[int], i: int, weights: list[int]) -> int:
    total = 0
    for k in range(1 - len(weights), len(weights)):
        sample = samples[clamp(i + k, 0, len(samples) - 1)]
        if sample == NONE:
            return NONE
        total += weights[abs(k)] * clamp(sample, -SAMPLE_MAX, SAMPLE_MAX)
    return (total + 1024) >> 11


def _prominence(values: list[int], i: int, reach: int) -> int:
    """Looks outward, so that most samples are ruled out by a neighbour."""
    top = low = values[i]
    if top == NONE:
        return NONE
    for k in range(1, reach + 1):
        before, after = values[i - k], values[i + k]
        if before >= top or after > top:
            return 0
        if NONE in (before, after):
            return NONE
        low = min(low, before, after)
    return (_bounded(top) - _bounded(low)) >> 1


def _best_lag(sums: list[int]) -> int:
    """The top of a parabola through the highest sum and its neighbours."""
    best = sums.index(max(sums))
    if best in (0, len(sums) - 1):
        return NONE
    up, down = sums[best] - sums[best - 1], sums[best] - sums[best + 1]
    while up + down > LIMIT:
        up >>= 1
        down >>= 1
    return 256 * best + ratio(up - down, up + down, 7)
