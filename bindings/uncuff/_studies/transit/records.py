"""One record's transit times, at the moments when its pressure is known."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import _arterial, _readers, _transit, analyze
from ..._errors import InputError
from ..regression import Floats

METHODS = ("sparse", "dense", "direct")
FEWEST_BEATS = 10
CUFF_SPAN_S = 30.0  # a cuff reading at either end of a record is set against this much of it
R_REACH_S, TOP_REACH_S = 0.03, 0.06  # how far a raw peak may lie from the engine's, which is filtered


@dataclass(frozen=True)
class Timed:
    time_s: Floats
    """The start of each span with a known pressure."""
    pressures: Floats
    """Its SBP and DBP."""
    transit_s: dict[str, Floats]
    """Its median transit time by each method, or NaN."""
    median_s: dict[str, float]
    """The same over the whole record."""
    excerpt: tuple[Floats, Floats, float]
    """A few beats of the ECG and the PPG, and their rate."""
    tags: dict[str, str]


def tags_of(comments: list[str]) -> dict[str, str]:
    """The "<name>: value" pairs in a header, as PhysioNet's Pulse Transit Time PPG Dataset writes them."""
    return {name.lower(): value for name, value in re.findall(r"<(\w+)>: *([^\s<]+)", " ".join(comments))}


def _known_pressures(recording: _readers.Recording, path: Path) -> tuple[Floats, Floats, float]:
    """The start of each span, its SBP and DBP, and the length of a span."""
    duration = len(recording.ppg) / recording.fs
    if recording.abp is not None:
        windows = _arterial.windows(_arterial.beats(recording.abp, recording.fs), duration)
        if not len(windows.time_s):
            raise InputError(f"the arterial pressure of {path} shows no plausible beats: is it in mmHg?")
        return windows.time_s, np.column_stack([windows.sbp, windows.dbp]), _arterial.WINDOW_S
    tags = tags_of(recording.comments)
    try:
        cuff = [[float(tags[f"bp_{kind}_{end}"]) for kind in ("sys", "dia")] for end in ("start", "end")]
    except (KeyError, ValueError):
        raise InputError(
            f"{path} has neither an arterial line nor cuff readings in its header: name the line with --abp"
        ) from None
    return np.array([0.0, duration - CUFF_SPAN_S]), np.array(cuff), CUFF_SPAN_S


def _around(wave: Floats, fs: float, times: Floats, reach_s: float) -> tuple[NDArray[np.intp], Floats]:
    """For each time, the places and values of the samples within reach."""
    reach = round(reach_s * fs)
    places = np.round(times * fs).astype(int)[:, None] + np.arange(-reach, reach + 1)
    places = np.clip(places, 1, len(wave) - 2)
    return places, wave[places]


def _tops(wave: Floats, fs: float, times: Floats, reach_s: float) -> Floats:
    """The time of the highest point near each time, by a parabola through three samples."""
    places, values = _around(wave, fs, times, reach_s)
    top = places[np.arange(len(places)), values.argmax(axis=1)]
    up, down = np.maximum(wave[top] - wave[top - 1], 0), np.maximum(wave[top] - wave[top + 1], 0)
    return np.asarray((top + 0.5 * (up - down) / np.maximum(up + down, 1e-30)) / fs)


def _upright(ecg: Floats, fs: float, r_times: Floats) -> Floats:
    """The ECG, turned so that the wave which the engine times points up."""
    values = _around(ecg, fs, r_times, 2 * R_REACH_S)[1]
    heights = values[:, values.shape[1] // 2] - (values[:, 0] + values[:, -1]) / 2
    return ecg if np.sum(heights > 0) >= np.sum(heights < 0) else -ecg


def _median(values: Floats) -> float:
    known = values[np.isfinite(values)]
    return float(np.median(known)) if len(known) else np.nan


def _median_within(times: Floats, values: Floats, start: float, end: float) -> float:
    return _median(values[np.searchsorted(times, start) : np.searchsorted(times, end)])


def measure(options: Mapping[str, Any], path: Path) -> Timed:
    recording = _readers.read(path, **options)
    if recording.ecg is None:
        raise InputError(f"{path} has no ECG channel: name one with --ecg")
    starts, pressures, span = _known_pressures(recording, path)
    result = analyze(recording.ppg, recording.fs, ecg=recording.ecg, ecg_fs=recording.ecg_fs)
    beats = result.beats[result.beats["good"] & np.isfinite(result.beats["pat_peak_ms"])]
    if len(beats) < FEWEST_BEATS:
        raise InputError(f"{path} has fewer than {FEWEST_BEATS} good pulses that follow an R peak")

    fs, r_times = recording.ecg_fs or recording.fs, beats["time_s"] - beats["pat_ms"] / 1000
    ecg = _upright(np.asarray(recording.ecg, float), fs, r_times)
    pulse = np.asarray(recording.ppg, float) * (-1 if result.inverted else 1)
    ppg = np.interp(np.arange(len(ecg)) * (recording.fs / fs), np.arange(len(pulse)), pulse, right=np.nan)
    direct = _tops(pulse, recording.fs, beats["peak_s"], TOP_REACH_S) - _tops(ecg, fs, r_times, R_REACH_S)
    # A correlation repeats with every beat, so the engine's pairing says which beat to search.
    lag, period = (_median(beats[name]) / 1000 for name in ("pat_peak_ms", "period_ms"))
    lags = (max(lag - period / 2, 0.0), lag + period / 2)
    series = {
        "sparse": _transit.transit_times(ecg, ppg, fs, lags_s=lags),
        "dense": _transit.transit_times(ecg, ppg, fs, lags_s=lags, sparse=False),
        "direct": (beats["time_s"], direct),
    }
    shown = slice(first := round(r_times[len(beats) // 2] * fs), first + round(_transit.WINDOW_S * fs))
    return Timed(
        starts,
        pressures,
        {
            method: np.array([_median_within(times, values, t, t + span) for t in starts])
            for method, (times, values) in series.items()
        },
        {method: _median(values) for method, (_, values) in series.items()},
        (ecg[shown].copy(), ppg[shown].copy(), fs),
        tags_of(recording.comments),
    )
