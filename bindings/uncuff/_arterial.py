"""The truth that an arterial line gives: systolic and diastolic pressure by beat and by window."""

import os
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import ndimage, signal

from . import _readers
from ._errors import InputError

Floats = NDArray[np.float64]

WINDOW_S = 10.0
FEWEST_BEATS = 4
# Outside these a line is being flushed, zeroed or sampled from. All in mmHg.
SBP_RANGE = (50.0, 260.0)
DBP_RANGE = (20.0, 160.0)
LEAST_PULSE = 10.0
LONGEST_BEAT_S = 2.0
SHORTEST_BEAT_S = 0.25


@dataclass(frozen=True)
class Pressures:
    """Pressure in mmHg at each time: that of a beat's systolic peak, or of a window's start."""

    time_s: Floats
    sbp: Floats
    dbp: Floats


@dataclass(frozen=True)
class ArterialBeats(Pressures):
    foot_s: Floats
    """When the upstroke starts. A beat's DBP is the lowest pressure since the previous peak."""


def beats(abp: ArrayLike, fs: float) -> ArterialBeats:
    """Each plausible beat of a pressure wave in mmHg. Beats that touch a lost (NaN) sample are left out."""
    wave = np.asarray(abp, float)
    lost = ~np.isfinite(wave)
    wave = np.where(lost, 0.0, wave)
    span = round(LONGEST_BEAT_S * fs) | 1
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "some peaks have a prominence of 0")  # the flat top of a flush
        peaks, found = signal.find_peaks(
            wave, distance=max(1, round(SHORTEST_BEAT_S * fs)), prominence=LEAST_PULSE / 2, wlen=span
        )
    # A dicrotic wave rises by a small part of the swing around it; a systolic one by most of it.
    swing = ndimage.maximum_filter1d(wave, span) - ndimage.minimum_filter1d(wave, span)
    peaks = peaks[found["prominences"] > 0.35 * swing[peaks]]
    starts, peaks = peaks[:-1], peaks[1:]
    dbp = np.array([wave[a:b].min() for a, b in zip(starts, peaks, strict=True)])
    # A deep dicrotic notch can lie below the foot, so the foot is sought in the later half alone.
    halves = (starts + peaks) // 2
    feet = np.array([b - np.argmin(wave[b:a:-1]) for a, b in zip(halves, peaks, strict=True)], int)
    sbp, lost_before = wave[peaks], np.cumsum(lost)
    kept = (
        (lost_before[np.minimum(peaks + 1, len(wave) - 1)] == lost_before[starts])
        & (peaks - starts <= LONGEST_BEAT_S * fs)
        & (np.clip(sbp, *SBP_RANGE) == sbp)
        & (np.clip(dbp, *DBP_RANGE) == dbp)
        & (sbp - dbp >= LEAST_PULSE)
    )
    return ArterialBeats(peaks[kept] / fs, sbp[kept], dbp[kept], feet[kept] / fs)


def windows(pressures: Pressures, duration_s: float, length_s: float = WINDOW_S) -> Pressures:
    """Median pressures of each whole window from time 0. Windows with too few beats are left out."""
    starts = np.arange(int(duration_s / length_s)) * length_s
    first, last = np.searchsorted(pressures.time_s, [starts, starts + length_s])
    kept = last - first >= FEWEST_BEATS
    spans = [slice(a, b) for a, b in zip(first[kept], last[kept], strict=True)]
    sbp, dbp = (np.array([np.median(v[span]) for span in spans]) for v in (pressures.sbp, pressures.dbp))
    return Pressures(starts[kept], sbp, dbp)


def read(
    path: str | os.PathLike[str], options: Mapping[str, Any], *, need_ecg: bool = False
) -> tuple[_readers.Recording, ArterialBeats]:
    """A recording that has an arterial line, and that line's beats. `options` are the reader's."""
    recording = _readers.read(path, **options)
    if recording.abp is None:
        raise InputError(f"{path} has no arterial pressure channel: name one with --abp")
    if need_ecg and recording.ecg is None:
        raise InputError(f"{path} has no ECG channel: name one with --ecg")
    found = beats(recording.abp, recording.fs)
    if len(found.time_s) < FEWEST_BEATS:
        raise InputError(f"the arterial pressure of {path} shows no plausible beats: is it in mmHg?")
    return recording, found
