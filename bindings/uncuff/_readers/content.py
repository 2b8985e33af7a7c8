"""What a column's values say about it, where its name says nothing."""

from dataclasses import dataclass

import numpy as np

from .source import Floats, Signal

_WINDOW_S = 8.0
_WINDOWS = 24
_PULSE_HZ = (0.5, 8.0)
_PERIOD_S = (0.25, 2.0)
_BPM = (25, 250)

PULSING = 0.25  # noise and drift score less, and pulses mostly over CLEAR
CLEAR = 0.4


@dataclass(frozen=True)
class Character:
    pulse: float = 0.0  # 0 to 1: repeats at a heart's rate, with a pulse's smooth shape
    spikes: float = 0.0  # 0 to 1: repeats at a heart's rate, in narrow spikes
    level: float = 0.0  # magnitude of the median
    varies: bool = False


def _windows(signal: Signal) -> list[Floats]:
    """Stretches from all over the signal, with lost samples bridged."""
    found = []
    for window in signal.samples.spread(_WINDOWS, max(round(_WINDOW_S * signal.fs), 8)):
        known = np.flatnonzero(np.isfinite(window))
        found.append(
            np.interp(np.arange(len(window)), known, window[known])
            if len(known) >= max(len(window) // 2, 8)
            else np.zeros(0)
        )
    return found


def _band(values: Floats, fs: float, low: float, high: float) -> Floats:
    frequencies = np.fft.rfftfreq(len(values), 1 / fs)
    kept = (frequencies >= low) & (frequencies <= high)
    return np.fft.irfft(np.fft.rfft(values) * kept, len(values))


def _slope(window: Floats) -> Floats:
    slope = np.diff(window)
    return slope / (np.abs(slope).max() or 1.0)


def _correlations(a: Floats, b: Floats) -> Floats:
    """At every lag from 0 up; negative lags count back from the end."""
    size = 2 * len(a)
    products = np.fft.irfft(np.fft.rfft(a, size) * np.fft.rfft(b, size).conj(), size)
    return products / (float(np.linalg.norm(a) * np.linalg.norm(b)) or 1.0)


def _periodicity(values: Floats, fs: float) -> float:
    first, last = (round(period * fs) for period in _PERIOD_S)
    return float(_correlations(values, values)[max(first, 1) : min(last, len(values) // 2)].max(initial=0))


def describe(signal: Signal) -> Character:
    windows = [window for window in _windows(signal) if len(window)]
    moving = [window for window in windows if np.ptp(window)]
    if not moving:
        return Character()
    fs = signal.fs
    pulses, spikes = [], []
    for window in moving:
        slope = _slope(window)
        smooth, wide, steep = (_band(slope, fs, *band) for band in (_PULSE_HZ, (0.1, 20.0), (8.0, 40.0)))
        share = float(smooth @ smooth) / (float(wide @ wide) or 1.0)
        energy = np.sort(steep**2)
        narrow = energy[-len(energy) // 8 :].sum() > 0.7 * energy.sum() and share < 0.45
        # A flag that marks each beat repeats too, and so does a counter that wraps.
        stepped = len(np.unique(window)) < 6 or (narrow and min(slope.max(), -slope.min()) < 0.15)
        pulses.append(0.0 if stepped or narrow else _periodicity(smooth, fs) * share**0.5)
        spikes.append(_periodicity(_band(steep**2, fs, *_PULSE_HZ), fs) if narrow and not stepped else 0.0)
    level = abs(float(np.median(np.concatenate(windows))))
    return Character(float(np.quantile(pulses, 0.7)), float(np.quantile(spikes, 0.7)), level, True)


def same_pulse(a: Signal, b: Signal) -> bool:
    """Whether two signals follow the same heartbeats, as two colours of light or two fingers do."""
    if a.samples.size != b.samples.size:
        return False
    reach = max(round(0.3 * a.fs), 1)
    likeness = []
    for x, y in zip(_windows(a), _windows(b), strict=True):
        if len(x) and len(y) and np.ptp(x) and np.ptp(y):
            lags = _correlations(*(_band(_slope(window), a.fs, 0.5, 4.0) for window in (x, y)))
            likeness.append(np.abs(np.concatenate([lags[:reach], lags[-reach:]])).max())
    return bool(likeness) and float(np.quantile(likeness, 0.7)) > 0.75


def like_heart_rates(values: Floats) -> bool:
    """Whether the values lie where beats per minute do. A device shows 0 while it has no reading."""
    known = values[np.isfinite(values) & (values != 0)]
    if not len(known):
        return False
    low, middle, high = np.quantile(known, [0.02, 0.5, 0.98])
    return bool(_BPM[0] <= low and high <= _BPM[1] and 35 <= middle <= 200)


def drifts(values: Floats) -> bool:
    """Whether each value stays near the one before, as the noise of an idle sensor does not."""
    known = values[np.isfinite(values)]
    return len(known) > 1 and bool(np.diff(known).var() < known.var())


def not_a_waveform(label: str) -> str:
    return f"{label} is a series of heart rates, not a waveform: save the sensor's raw samples instead"
