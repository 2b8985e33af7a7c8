"""A clean bedside PPG as other sensors would deliver it, and signals that hold no pulse."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import signal

from .matching import Floats

Change = Callable[[Floats, Floats, float], tuple[NDArray[Any], float]]
"""From (a PPG whose pulses are about 1 high, its times, its rate) to new samples and their rate."""

NO_PULSE_HZ = 100
NO_PULSE_MINUTES = 10


def _resampled(rate: int) -> Change:
    return lambda ppg, _, fs: (signal.resample_poly(ppg, rate, round(fs)), rate)


def _light(swing: int) -> Change:
    return lambda ppg, _, fs: (np.rint(120_000 - swing * ppg).astype(np.int32), fs)


def _sine(height: float, hz: float, times: Floats) -> Floats:
    return height * np.sin(2 * np.pi * hz * times)


CHANGES: dict[str, Change] = {
    **{f"Sampled at {rate} Hz": _resampled(rate) for rate in (25, 50, 400)},
    **{f"Raw light, pulses of {swing:,} counts": _light(swing) for swing in (60, 20_000)},
    "Wander of 4 pulse heights, and mains": lambda ppg, t, fs: (
        ppg + _sine(2, 0.15, t) + _sine(0.3, 50, t),
        fs,
    ),
    "Gain steps of 8 times, each minute": lambda ppg, t, fs: (ppg * 8 ** (t // 60 % 2), fs),
    "0.3 s lost in every 20 s": lambda ppg, t, fs: (np.where(t % 20 > 19.7, np.nan, ppg), fs),
}


def changed(name: str, ppg: Floats, fs: float) -> tuple[NDArray[Any], float]:
    low, middle, high = np.nanpercentile(ppg, [2, 50, 98])
    return CHANGES[name]((ppg - middle) / (high - low), np.arange(len(ppg)) / fs, fs)


def without_pulse() -> dict[str, NDArray[np.int32]]:
    times = np.arange(60 * NO_PULSE_MINUTES * NO_PULSE_HZ) / NO_PULSE_HZ
    white = np.random.default_rng(0).standard_normal((4, len(times)))
    kinds = {
        "Constant": np.zeros(len(times)),
        "Faint noise": 3 * white[0],
        "Loud noise": 400 * white[1],
        "Random walk": 20 * white[2].cumsum(),
        "Flicker at 10 Hz": _sine(300, 10, times) + 3 * white[3],
    }
    return {name: np.rint(120_000 + counts).astype(np.int32) for name, counts in kinds.items()}
