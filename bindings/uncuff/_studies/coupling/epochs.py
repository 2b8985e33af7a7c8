"""Ten-beat epochs of arterial pressure and PPG, filtered, screened for artefacts and aligned."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy import signal

from ..._arterial import ArterialBeats, Floats
from ..._errors import InputError

# Every record is brought to the paper's rate, so that a model order spans the same time in all of them.
RATE_HZ = 125
BAND_HZ = (0.5, 15.0)
BEATS = 10
# Samples by which a monitor may put the PPG before or after the arterial line.
EARLIEST, LATEST = -25, 150
# An epoch is an artefact if a beat's length or height is further than this from the epoch's median...
MOST_INTERVAL_CHANGE = 0.3
MOST_HEIGHT_CHANGE = 0.5
# ...if a beat correlates less than this with the same signal's median beat, or if a signal sticks.
LEAST_LIKENESS = 0.9
LONGEST_STUCK = 25

_BAND_PASS = signal.butter(2, BAND_HZ, "bandpass", fs=RATE_HZ, output="sos")
_SETTLING = 2 * RATE_HZ


@dataclass(frozen=True)
class Epoch:
    pair: Floats
    """Pressure and PPG as recorded together: two columns, each with mean 0 and SD 1."""
    aligned: Floats
    """The same, with the PPG moved so that the systolic peaks coincide."""
    best_r: float
    """The correlation at whichever shift makes it greatest."""
    peaks: Floats
    """A row for each beat: the unfiltered peak, in mmHg and in the PPG's own unit."""
    heights: Floats
    """The same, from foot to peak."""


def correlation(pair: Floats) -> float:
    """Pearson's r of two columns; NaN if it has no meaning."""
    if len(pair) < 3 or not np.all(np.ptp(pair, axis=0) > 0):
        return np.nan
    return float(np.asarray(np.corrcoef(pair.T))[0, 1])


def _standard(*columns: Floats) -> Floats:
    return np.column_stack([(column - column.mean()) / column.std() for column in columns])


def _condition(samples: Floats, fs: float) -> tuple[Floats, Floats]:
    """The signal at RATE_HZ: band-passed without phase shift, and unfiltered.

    The first is NaN wherever the filter saw a lost or stuck sample.
    """
    bad = ~np.isfinite(samples)
    if bad.all():
        raise InputError("one of the two signals has no samples")
    wave = np.interp(np.arange(len(samples)), np.flatnonzero(~bad), samples[~bad])
    runs = np.diff(np.flatnonzero(np.diff(wave, prepend=np.nan, append=np.nan)))
    bad |= np.repeat(runs > LONGEST_STUCK * fs / RATE_HZ, runs)
    ratio = Fraction(RATE_HZ / fs).limit_denominator(10_000)
    wave = signal.resample_poly(wave, ratio.numerator, ratio.denominator, padtype="mean")
    filtered = signal.sosfiltfilt(_BAND_PASS, wave)
    for at in np.unique(np.flatnonzero(bad) * RATE_HZ // fs).astype(int):
        filtered[max(0, at - _SETTLING) : at + _SETTLING] = np.nan
    return filtered, wave


def _beats(wave: Floats, feet: NDArray[np.int_]) -> list[Floats]:
    return [wave[start:end] for start, end in pairwise(feet)]


def _steady(values: Floats, tolerance: float) -> bool:
    return bool(np.all(np.abs(values - np.median(values)) < tolerance * np.median(values)))


def _clean(beats: list[Floats]) -> bool:
    """Judges one signal by itself: judging it by the other would raise the very figure under study."""
    if not _steady(np.array([np.ptp(beat) for beat in beats]), MOST_HEIGHT_CHANGE):
        return False
    shortest = min(map(len, beats))
    stack = np.array([beat[:shortest] for beat in beats])
    return bool(np.all(np.corrcoef(np.median(stack, axis=0), stack)[0] >= LEAST_LIKENESS))


def _epoch(filtered: Sequence[Floats], raw: Sequence[Floats], feet: NDArray[np.int_]) -> Epoch | None:
    abp, ppg = filtered
    start, end = feet[0], feet[-1]
    if start + 2 * EARLIEST < 0 or end + 2 * LATEST > len(ppg):
        return None
    pressure, around = abp[start:end], ppg[start + EARLIEST : end + LATEST]
    if not _steady(np.diff(feet).astype(float), MOST_INTERVAL_CHANGE):
        return None
    if np.isnan(pressure).any() or np.isnan(ppg[start + 2 * EARLIEST : end + 2 * LATEST]).any():
        return None
    best = EARLIEST + int(np.argmax(np.correlate(around, pressure - pressure.mean())))
    arterial, optical = _beats(abp, feet), _beats(ppg, feet + best)
    if not (_clean(arterial) and _clean(optical)):
        return None
    pairs = list(zip(arterial, optical, strict=True))
    shift = best + max(EARLIEST, int(np.median([np.argmax(o) - np.argmax(a) for a, o in pairs]).round()))
    unfiltered = list(zip(_beats(raw[0], feet), _beats(raw[1], feet + best), strict=True))
    return Epoch(
        pair=_standard(pressure, ppg[start:end]),
        aligned=_standard(pressure, ppg[start + shift : end + shift]),
        best_r=correlation(_standard(pressure, ppg[start + best : end + best])),
        peaks=np.array([(a.max(), o.max()) for a, o in unfiltered]),
        heights=np.array([(np.ptp(a), np.ptp(o)) for a, o in unfiltered]),
    )


def cut(abp: Floats, ppg: Floats, fs: float, beats: ArterialBeats) -> Iterator[Epoch | None]:
    """Each run of ten arterial beats in turn; None for one with an artefact."""
    if fs <= 2 * BAND_HZ[1]:
        raise InputError(f"{fs:g} Hz is too slow a rate for a band that reaches {BAND_HZ[1]:g} Hz")
    filtered, raw = zip(_condition(abp, fs), _condition(ppg, fs), strict=True)
    feet = np.round(beats.foot_s * RATE_HZ).astype(int)
    for first in range(0, len(feet) - BEATS, BEATS):
        yield _epoch(filtered, raw, feet[first : first + BEATS + 1])
