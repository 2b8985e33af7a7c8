"""Transit time by the steps of Ghosh et al., which the core provides, with the settings in seconds."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from uncuff_ref import transit as reference
from uncuff_ref.types import NONE, SAMPLE_MAX

from ._core import ffi, lib
from ._errors import InputError

Floats = NDArray[np.float64]
Counts = NDArray[np.int32]

# The paper gives none of these.
SIGMA_S = 0.008  # a wider kernel moves a lopsided pulse peak by more than 1% of a board's transit time
REACH_S = 0.24  # leaves one maximum a beat, up to 240 bpm
WINDOW_S = 5.0
HOP_S = 1.0
MEDIAN_REACH = 2  # windows either way
LAGS_S = (0.05, 0.65)


def _pointer(values: NDArray[Any]) -> Any:
    return ffi.from_buffer(f"{values.dtype}_t[]", values)


def _filtered(step: str, values: Counts, setting: int, engine: str) -> Counts:
    """Smooth, sparsify and median all turn one array into another."""
    if engine == "ref":
        return np.array(getattr(reference, step)(values.tolist(), setting), np.int32)
    out = np.empty_like(values)
    getattr(lib, f"ucf_transit_{step}")(_pointer(values), _pointer(out), len(values), setting)
    return out


def _correlate(ecg: Counts, ppg: Counts, sparse: bool, engine: str) -> int:
    lags = len(ecg) - len(ppg) + 1
    if engine == "ref":
        return reference.correlate(ecg.tolist(), ppg.tolist(), sparse, [0] * lags)
    sums = _pointer(np.empty(lags, np.int64))
    return int(lib.ucf_transit_correlate(_pointer(ecg), _pointer(ppg), len(ppg), lags, sparse, sums))


def _counts(wave: Floats) -> Counts:
    """The whole range of the wave in 24 bits: block functions may look ahead."""
    known = np.isfinite(wave)
    counts = np.full(len(wave), NONE, np.int32)
    if known.any():
        counts[known] = np.round((wave[known] - wave[known].min()) / (np.ptp(wave[known]) or 1) * SAMPLE_MAX)
    return counts


def _prepared(ecg: Floats, ppg: Floats, fs: float, engine: str) -> tuple[Counts, Counts, Counts]:
    order = round(2 * (SIGMA_S * fs) ** 2)
    heart, pulse = (_filtered("smooth", _counts(wave), order, engine) for wave in (ecg, ppg))
    return heart, pulse, _filtered("sparsify", pulse, round(REACH_S * fs), engine)


def steps(ecg: Floats, ppg: Floats, fs: float) -> list[Floats]:
    """The smoothed ECG, the smoothed PPG and the sparsified PPG, in no particular unit."""
    return [np.where(wave == NONE, np.nan, wave) for wave in _prepared(ecg, ppg, fs, "c")]


def transit_times(
    ecg: ArrayLike,
    ppg: ArrayLike,
    fs: float,
    *,
    sparse: bool = True,
    lags_s: tuple[float, float] = LAGS_S,
    engine: Literal["c", "ref"] = "c",
) -> tuple[Floats, Floats]:
    """The middle of each window and its time from R peak to PPG peak, both in seconds.

    The R wave and the pulse must both point up. `lags_s` is the range searched, which should span one beat
    at most. A window with a lost (NaN) sample, or with no peak inside that range, gives NaN.
    """
    ecg, ppg = np.asarray(ecg, float), np.asarray(ppg, float)
    if ecg.ndim != 1 or ecg.shape != ppg.shape:
        raise InputError(f"the ECG and PPG must be 1-D and equally long, not {ecg.shape} and {ppg.shape}")
    if not 100 <= fs <= 1000:
        raise InputError(f"the sample rate must be 100 to 1000 Hz, not {fs:g}")
    if not 0 <= lags_s[0] < lags_s[1] <= WINDOW_S:
        raise InputError(f"the lags must rise within 0 to {WINDOW_S:g} s, not {lags_s}")
    first, last, size, hop = (round(seconds * fs) for seconds in (*lags_s, WINDOW_S, HOP_S))
    heart, smoothed, sparsified = _prepared(ecg, ppg, fs, engine)
    pulse = sparsified if sparse else smoothed
    starts = np.arange(last, len(pulse) - size + 1, hop)
    found = [
        _correlate(heart[i - last : i - first + size], pulse[i : i + size], sparse, engine) for i in starts
    ]
    lags = _filtered("median", np.array(found, np.int32), MEDIAN_REACH, engine)
    return (starts + size / 2) / fs, np.where(lags == NONE, np.nan, (first + lags / 256) / fs)
