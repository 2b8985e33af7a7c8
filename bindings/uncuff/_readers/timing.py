"""The sample period and the lost samples that a run of timestamps shows.

A stamp is the time of its sample plus a delay that is never negative. A burst or a stall raises the delay
and then pays it back. A gap never does: the least delay after it stays above the least delay before it.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .source import BLOCK, Floats, Series

_WINDOW = 200  # a pause that comes this often is how the samples arrive, not a loss
_SAMPLED = 1 << 15  # stamps in each of the stretches that give the rhythm
_SANE = (1e-12, 1e15)  # periods, in any unit from days to nanoseconds
_POINTS = 100_000  # that the period is fitted to, roughly at most
_FEW_TICKS = 24
_LONGEST_LOOK = 1 << 16  # samples in which a stall has to be paid back


@dataclass(frozen=True)
class Timing:
    """In the unit of the stamps."""

    period: float
    start: float  # the time of the first sample
    pause: float  # the longest step that is routine
    precision: float  # of the period, as a share of it
    gap_before: NDArray[np.int64]  # the index of the sample that follows each gap
    gap_samples: (
        Floats  # how many each gap lost, to the nearest whole one; negative where the clock went back
    )
    stray: float  # how far from even spacing the stamps lie, apart from their delays

    @property
    def bursts(self) -> bool:
        return self.pause > 1.5 * self.period


def _evenly_spaced(places: NDArray[np.intp], tolerance: float) -> bool:
    if len(places) < 3:
        return False
    low, middle, high = np.quantile(np.diff(places), [0.25, 0.5, 0.75])
    return bool(high - low <= max(1.0, tolerance * middle))


def _rhythm(steps: Floats) -> tuple[float, float]:
    """A first value for the period, and the longest routine step."""
    usual = float(np.median(steps))
    if usual > 0:
        multiples = steps / usual
        whole = (np.abs(multiples - np.round(multiples)) < 0.25) & (multiples > 0.5)
        longer = np.flatnonzero(multiples > 1.5)
        routine = len(longer) * _WINDOW > len(steps) and _evenly_spaced(longer, 0.2)
        if whole.mean() > 0.99 and len(longer) < 0.15 * len(steps) and not routine:  # the sampler's own clock
            return float(steps[whole & (multiples < 1.5)].mean() if multiples.min() < 1.5 else usual), usual
    size = max(min(_WINDOW, len(steps) // 8), 1)
    pause = float(np.median(steps[: len(steps) // size * size].reshape(-1, size).max(axis=1)))
    rare = np.flatnonzero(steps > 2 * pause)
    if len(rare) and (pause <= 0 or (_evenly_spaced(rare, 0.3) and steps[rare].sum() > steps.sum() / 2)):
        pause = float(np.median(steps[rare]))  # stamps to the second, or long packets
    routine_steps = steps[(steps <= 2 * pause) & (steps >= -pause)]
    return (float(routine_steps.mean()) if len(routine_steps) else 0.0), pause


def _gaps(stamps: Series, period: float, pause: float) -> tuple[NDArray[np.int64], Floats]:
    """The index after each gap, and the time that the gap lost."""
    slack = max(0.5 * period, 1.5 * (pause - period))
    burst = min(int(2 * (pause / period - 1)), _LONGEST_LOOK) + 1
    places, losses = [0], []

    def least_delay(start: int, stop: int, origin: int) -> float:
        stop = min(stop, stamps.size)
        return float((stamps.read(start, stop) - np.arange(start - origin, stop - origin) * period).min())

    for start in range(0, stamps.size - 1, BLOCK):
        steps = np.diff(stamps.read(start, min(start + BLOCK + 1, stamps.size)))
        for offset in np.flatnonzero((steps > period + slack) | (steps < -2 * pause)).tolist():
            after = start + offset + 1
            look = int(min(3 * abs(steps[offset]) / period, _LONGEST_LOOK)) if steps[offset] > 0 else 0
            before = least_delay(max(after - burst, places[-1]), after, after)
            near = least_delay(after, after + burst, after) - before
            lasting = least_delay(after, after + burst + look, after) - before
            if steps[offset] < 0 or lasting > slack:
                places.append(after)
                losses.append(near if near - lasting < slack else lasting)
            elif lasting < -slack - abs(steps[offset]):  # a restart soon after hides nothing
                places.append(after)
                losses.append(near)
    return np.array(places[1:], np.int64), np.array(losses)


def _envelope(
    stamps: Series, gaps: NDArray[np.int64], period: float, pause: float
) -> tuple[NDArray[np.intp], Floats, Floats]:
    """For each stretch of a few bursts: its run between gaps, its middle, and its least delay."""
    size = int(min(max(2 * pause / period, 8, stamps.size / _POINTS), BLOCK))
    first = stamps.head(1)[0]
    middles, delays = [], []
    for start, block in stamps.blocks():
        inside = gaps[np.searchsorted(gaps, start) : np.searchsorted(gaps, start + len(block))] - start
        edges = np.union1d(np.arange(0, len(block), size), inside)
        delays.append(np.minimum.reduceat(block - first - (start + np.arange(len(block))) * period, edges))
        middles.append(start + (edges + np.append(edges[1:], len(block)) - 1) / 2)
    middle = np.concatenate(middles)
    return np.searchsorted(gaps, middle, side="right"), middle, np.concatenate(delays)


def _fit(stamps: Series, gaps: NDArray[np.int64], period: float, pause: float) -> tuple[float, float, float]:
    """The one period that fits every run between gaps, the first run's start, and how far the stamps stray.

    Points far from the line are weighed down, because a stall lifts the envelope until it is paid back.
    """
    run, middle, delay = _envelope(stamps, gaps, period, pause)
    weights = np.ones(len(run))
    for _ in range(8):
        centre, level = (np.bincount(run, weights * v) / np.bincount(run, weights) for v in (middle, delay))
        x, y = middle - centre[run], delay - level[run]
        slope = float((weights * x) @ y) / (float((weights * x) @ x) or 1.0)
        misses = np.abs(y - slope * x)
        weights = 1 / (1 + (misses / (3 * np.median(misses) + 0.01 * period)) ** 2)
    start = stamps.head(1)[0] + level[0] - slope * centre[0]
    return period + slope, float(start), float(np.quantile(misses, 0.9))


def _by_ticks(stamps: Series) -> Timing | None:
    """For a coarse clock that moves only a few times. What lies before its first tick and after its last
    shows no rate, so only the samples between ticks count."""
    places = np.concatenate(
        [
            start + 1 + np.flatnonzero(np.diff(stamps.read(start, min(start + BLOCK + 1, stamps.size))))
            for start in range(0, stamps.size - 1, BLOCK)
        ]
    )
    if not 2 <= len(places) <= _FEW_TICKS:
        return None
    times = np.array([stamps.read(place, place + 1)[0] for place in places.tolist()])
    count = int(places[-1] - places[0])
    period, tick = float(times[-1] - times[0]) / count, float(times[0] - stamps.head(1)[0])
    if not (_SANE[0] < period < _SANE[1] and _SANE[0] < tick < _SANE[1]):
        return None
    ends = max(places[0], stamps.size - places[-1]) * period
    if np.abs(np.diff(times) - np.diff(places) * period).max() > 0.2 * tick or ends > 1.2 * tick:
        return None
    start = float(times[0] - places[0] * period)
    return Timing(period, start, tick, 1 / count, np.zeros(0, np.int64), np.zeros(0), 0.0)


def measure(stamps: Series) -> Timing | None:
    """None if the stamps do not advance, or too seldom to show a rate."""
    steps = np.concatenate([np.diff(stretch) for stretch in stamps.spread(8, _SAMPLED)])
    if not len(steps):
        return None
    ticks = np.count_nonzero(steps)
    if ticks <= min(_FEW_TICKS, len(steps) / 8):
        timing = _by_ticks(stamps)
        if timing or (ticks < 4 and stamps.size <= 8 * _SAMPLED):
            return timing
    period, pause = _rhythm(steps)
    if not (_SANE[0] < period < _SANE[1] and 0 < pause < _SANE[1]):
        return None
    for _ in range(4):  # the first period leaves stalls out, so it can be a little short
        pause, earlier = max(pause, period), period
        gaps, losses = _gaps(stamps, period, pause)
        period, start, stray = _fit(stamps, gaps, period, pause)
        if not (_SANE[0] < period < _SANE[1] and np.isfinite(start + stray)):
            return None
        if abs(period / earlier - 1) < 1e-4:
            break
    longest = int(np.diff(np.concatenate([[0], gaps, [stamps.size]])).max())
    precision = min(4 * stray, pause) / (longest * period) + 1e-6
    lost = np.where(losses < 0, -1.0, np.maximum(np.round(losses / period), 1.0))
    return Timing(period, start, pause, precision, gaps, lost, stray)
