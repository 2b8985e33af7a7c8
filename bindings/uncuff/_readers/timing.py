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
    stray: float  # the furthest that the stamps lie from even spacing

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


def _fit(stamps: Series, gaps: NDArray[np.int64], period: float) -> tuple[float, float, float]:
    """The one slope that fits every run between gaps, the first run's start, and the furthest stray."""
    edges = np.concatenate([[0], gaps, [stamps.size]])
    lengths = np.diff(edges).astype(np.float64)
    origins = np.array([stamps.read(edge, edge + 1)[0] for edge in edges[:-1].tolist()])

    def delays(start: int, block: Floats, slope: float) -> tuple[NDArray[np.intp], Floats, Floats]:
        index = np.arange(start, start + len(block))
        run = np.searchsorted(gaps, index, side="right")
        along = (index - edges[run]).astype(np.float64)
        return run, along, block - origins[run] - along * slope

    moment = 0.0
    for start, block in stamps.blocks():
        run, along, delay = delays(start, block, period)
        moment += float((along - (lengths[run] - 1) / 2) @ delay)
    period += moment / (float(((lengths**3 - lengths) / 12).sum()) or 1.0)
    stray = max(float(np.abs(delays(start, block, period)[2]).max()) for start, block in stamps.blocks())
    first = stamps.head(min(int(edges[1]), _SAMPLED))
    return period, float(np.median(first - np.arange(len(first)) * period)), stray


def measure(stamps: Series) -> Timing | None:
    """None if the stamps do not advance."""
    steps = np.concatenate([np.diff(stretch) for stretch in stamps.spread(8, _SAMPLED)])
    if not len(steps):
        return None
    period, pause = _rhythm(steps)
    for _ in range(2):  # the first period leaves stalls out, so it is a little short
        if not 0 < period < np.inf or pause <= 0:
            return None
        gaps, losses = _gaps(stamps, period, max(pause, period))
        period, start, stray = _fit(stamps, gaps, period)
    if not 0 < period < np.inf:
        return None
    longest = int(np.diff(np.concatenate([[0], gaps, [stamps.size]])).max())
    precision = min(stray, pause) / (longest * period) + 1e-9
    # A gap's loss was measured with the period before the last fit, across a single step.
    lost = np.where(losses < 0, -1.0, np.maximum(np.round(losses / period), 1.0))
    return Timing(period, start, max(pause, period), precision, gaps, lost, stray)
