"""Each of the paper's features beside the pressure, all measured by the core."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ... import _stages
from .. import regression
from ..regression import Floats
from .record import Record

Transform = Callable[[NDArray[np.int32], float, float], _stages.Harmonics]

BATCHES = range(2, 21)
FEWEST_BATCHES = 10  # a search among fewer finds a high r by chance


@dataclass(frozen=True)
class Series:
    period: NDArray[np.intp]
    """The last period that each value covers."""
    values: Floats
    pressures: Floats

    def line(self, pressure: int) -> regression.Line:
        return regression.fit(self.values, self.pressures[:, pressure])


def unwrapped(angles: Floats, about: float | None = None) -> Floats:
    """The angles within half a turn of `about`, which by default is their circular mean."""
    centre = np.angle(np.nansum(np.exp(1j * angles))) if about is None else about
    return np.asarray(centre + np.angle(np.exp(1j * (angles - centre))))


def _series(period: NDArray[np.intp], values: Floats, pressures: Floats, *, angles: bool) -> Series:
    known = np.isfinite(values + pressures[:, 0])
    return Series(period[known], unwrapped(values[known]) if angles else values[known], pressures[known])


def _batches(record: Record, size: int) -> NDArray[np.intp]:
    """Rows of `size` usable periods that follow each other, without overlap."""
    runs = np.split(record.usable, np.flatnonzero(np.diff(record.usable) > 1) + 1)
    return np.concatenate([run[: len(run) // size * size] for run in runs]).reshape(-1, size)


def _blocks(record: Record, size: int, transform: Transform, turns: int = 1) -> Series:
    """phi2 - turns * phi1 of each batch."""
    batches = _batches(record, size)
    spans = zip(record.cuts_s[batches[:, 0]], record.cuts_s[batches[:, -1] + 1], strict=True)
    shifts = np.array([transform(record.levels, *span).phase @ (-turns, 1, 0) for span in spans])
    return _series(batches[:, -1], shifts, record.pressures[batches].mean(axis=1), angles=True)


def multi(record: Record, size: int) -> Series:
    """One DFT over `size` periods."""
    return _blocks(record, size, partial(_stages.harmonics, periods=size))


def coherent(record: Record, size: int) -> Series:
    """The engine's coherent averages, each beside the mean pressure since the one before."""
    beats = record.beats(batch=size)
    beats = beats[np.isfinite(beats["coherent_shift_rad"])]
    last = record.period_at(beats["time_s"])
    spans = np.split(record.usable, np.searchsorted(record.usable, last + 1))[:-1]
    means = [record.pressures[span].mean(axis=0) if len(span) else np.full(3, np.nan) for span in spans]
    return _series(last, beats["coherent_shift_rad"], np.reshape(means, (-1, 3)), angles=True)


def searched(record: Record) -> dict[str, dict[int, Series]]:
    """Both batch methods at every size that leaves enough batches."""
    return {
        name: {
            size: found for size in BATCHES if len((found := method(record, size)).values) >= FEWEST_BATCHES
        }
        for name, method in (("multi", multi), ("coherent", coherent))
    }


def _streamed(record: Record, beats: NDArray[np.void], field: str) -> Series:
    beats = beats[beats["good"]]
    period = record.period_at(beats["time_s"])
    return _series(period, beats[field], record.pressures[period], angles=field.endswith("_rad"))


def by_beat(record: Record) -> dict[str, Series]:
    """The features that have a value for each period."""
    usable, beats = record.usable, record.beats()
    return {
        "transit_foot": _streamed(record, beats, "pat_foot_ms"),
        "transit_upstroke": _streamed(record, beats, "pat_ms"),
        "transit_peak": _streamed(record, beats, "pat_peak_ms"),
        "single": multi(record, 1),
        "zero_padded": _blocks(record, 1, _stages.padded_harmonics),
        "heart_rate": Series(usable, 60 / np.diff(record.cuts_s)[usable], record.pressures[usable]),
        "streamed": _streamed(record, beats, "phase_shift_rad"),
        "ppg_only": _streamed(record, record.beats(ecg=False), "phase_shift_rad"),
        "invariant": _blocks(record, 1, _stages.harmonics, turns=2),
    }
