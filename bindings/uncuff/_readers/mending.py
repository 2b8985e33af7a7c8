"""From the cells of a column to evenly spaced samples."""

import numpy as np
from numpy.typing import NDArray

from .source import Floats, Series
from .spool import Spool

BRIDGED = 2  # lost samples in a row that are filled in, because they cannot hide a feature of a pulse

_GARBLED = 8  # times the signal's whole range


def filled_rows(values: Series, cells: Series) -> Series:
    """The values in the rows where `cells` is not empty."""
    spool = Spool()
    for start, block in cells.blocks():
        spool.append(values.read(start, start + len(block))[~np.isnan(block)])
    return spool.series()


def with_gaps(values: Series, before: NDArray[np.int64], lost: NDArray[np.int64]) -> Series:
    """`lost[i]` NaNs ahead of the value at `before[i]`."""
    shifts = np.concatenate([[0], np.cumsum(lost)])
    begins = np.concatenate([[0], before]) + shifts
    ends = np.concatenate([before, [values.size]]) + shifts

    def fetch(start: int, stop: int) -> Floats:
        places = np.arange(start, stop)
        run = np.searchsorted(begins, places, side="right") - 1
        kept = places < ends[run]
        index = (places - shifts[run])[kept]
        samples = np.full(stop - start, np.nan)
        if len(index):
            samples[kept] = values.read(int(index[0]), int(index[-1]) + 1)
        return samples

    return Series(int(ends[-1]), fetch)


def garble_limit(values: Series) -> float:
    """How far from both neighbours a sample has to lie to be a cut or garbled number, not a measurement."""
    ranges = [
        np.ptp(np.quantile(known, [0.02, 0.98]))
        for stretch in values.spread(16, 1024)
        if len(known := stretch[np.isfinite(stretch)]) > 16
    ]
    return _GARBLED * float(np.median(ranges)) if ranges and np.median(ranges) else np.inf


def mended(values: Series, *, limit: float, counts: bool) -> Series:
    """Lone samples further than `limit` from both neighbours dropped, and the shortest holes bridged."""
    margin = BRIDGED + 2

    def fetch(start: int, stop: int) -> Floats:
        samples = values.read(start - margin, stop + margin)
        samples[np.isinf(samples)] = np.nan
        left, right = samples[1:-1] - samples[:-2], samples[1:-1] - samples[2:]
        lone = ~(np.abs(left) <= limit) & ~(np.abs(right) <= limit) & ~(left * right < 0)
        samples[1:-1][lone & ~(np.isnan(left) & np.isnan(right))] = np.nan
        known = np.flatnonzero(~np.isnan(samples))
        if 1 < len(known) < len(samples):
            holes = np.flatnonzero(np.isnan(samples[known[0] : known[-1]])) + known[0]
            following = np.searchsorted(known, holes)
            short = holes[known[following] - known[following - 1] <= BRIDGED + 1]
            samples[short] = np.interp(short, known, samples[known])
        return (np.round(samples) if counts else samples)[margin:-margin]

    return Series(values.size, fetch)


def averaged(values: Series, factor: int) -> Series:
    """The mean of every `factor` values."""

    def fetch(start: int, stop: int) -> Floats:
        means: Floats = values.read(start * factor, stop * factor).reshape(-1, factor).mean(axis=1)
        return means

    return Series(values.size // factor, fetch)
