"""A synthetic person: raw light and ECG counts for a scripted pressure, heart rate and SpO2.

The link from pressure to pulse is made up to resemble physiology: as pressure rises the pulse arrives
sooner and its reflection comes earlier. It exercises the software and is no evidence of accuracy.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Counts = NDArray[np.int32]
Script = float | Sequence[tuple[float, float]]
"""A constant, or (seconds, value) points joined by straight lines."""

# Centre and width in seconds from the R peak, and height, of the P, Q, R, S and T waves.
_ECG_WAVES = (
    (-0.16, 0.022, 0.12),
    (-0.025, 0.008, -0.12),
    (0.0, 0.010, 1.0),
    (0.028, 0.009, -0.22),
    (0.24, 0.045, 0.28),
)
_RISE_S = 0.045  # width of the upstroke, which is steepest this long before its top


def follow(script: Script, times: Floats) -> Floats:
    """The script's value at each time."""
    points = np.array([(0.0, script)] if isinstance(script, int | float) else script, float)
    return np.asarray(np.interp(times, points[:, 0], points[:, 1]))


def _bell(offset: Floats, width: Floats | float) -> Floats:
    return np.asarray(np.exp(-0.5 * (offset / width) ** 2))


@dataclass(frozen=True)
class Person:
    seconds: float = 300.0
    sbp: Script = 120.0
    dbp: Script = 80.0
    hr_bpm: Script = 75.0
    spo2: Script = 97.0
    light: float = 120_000.0  # infrared counts between beats
    perfusion: float = 0.015  # the pulse as a share of that
    noise: float = 3.0  # counts rms, on every channel
    variability: float = 0.02  # of the interval, with breathing and at random
    seed: int = 0

    @cached_property
    def r_peaks(self) -> Floats:
        """True times of the R peaks, from before the start to past the end."""
        random = np.random.default_rng(self.seed)
        times = [-2.3]
        while times[-1] < self.seconds + 4:
            swing = np.sin(2 * np.pi * 0.23 * times[-1]) + 0.5 * np.clip(random.normal(), -2, 2)
            rate = follow(self.hr_bpm, np.array(times[-1:]))[0]
            times.append(times[-1] + 60 / rate * (1 + self.variability * swing))
        return np.array(times)

    @cached_property
    def upstrokes(self) -> Floats:
        """True times of the steepest upstroke that follows each R peak."""
        return np.asarray(self.r_peaks + 0.11 + 18.0 / follow(self.sbp, self.r_peaks))

    def _nearby(self, events: Floats, times: Floats, back: int) -> list[NDArray[np.intp]]:
        following = np.searchsorted(events, times)
        return [np.clip(following - k, 0, len(events) - 1) for k in range(back + 1)]

    def pulse(self, times: Floats) -> Floats:
        """Blood volume, rising in systole, about 1 from foot to peak."""
        stiffness = (follow(self.sbp, self.r_peaks) - 120) / 100
        # Systole shortens with the interval.
        pace = np.minimum(60 / follow(self.hr_bpm, self.r_peaks) / 0.8, 1.3) ** 0.6
        total = np.zeros(len(times))
        for beat in self._nearby(self.upstrokes, times, 3):
            rise = _RISE_S * pace[beat]
            since_top = (times - self.upstrokes[beat] - rise) / pace[beat]
            total += _bell(since_top, np.where(since_top < 0, _RISE_S, 0.09))
            echo = since_top - np.clip(0.27 - 0.05 * stiffness[beat], 0.2, 0.33)
            height = np.clip(0.42 - 0.1 * stiffness[beat], 0.2, 0.6)
            total += height * _bell(echo, np.where(echo < 0, 0.06, 0.17))
        return total

    def _noise(self, times: Floats, channel: int) -> Floats:
        start = round(abs(times[0]) * 1e6) if len(times) else 0
        return np.random.default_rng([self.seed, channel, start]).normal(0, self.noise, len(times))

    def ppg(self, times: Floats) -> tuple[Counts, Counts]:
        """Infrared and red light, falling in systole, with SpO2 = 110 - 25 R."""
        absorbed = self.perfusion * (self.pulse(times) + 0.1 * np.sin(2 * np.pi * 0.23 * times))
        ratio = (110 - follow(self.spo2, times)) / 25
        infrared = self.light * np.exp(-absorbed) + self._noise(times, 0)
        red = 0.8 * self.light * np.exp(-ratio * absorbed) + self._noise(times, 1)
        return np.round(infrared).astype(np.int32), np.round(red).astype(np.int32)

    def ecg(self, times: Floats) -> Counts:
        """One lead as a 12-bit ADC reads it."""
        total = np.zeros(len(times))
        for beat in self._nearby(self.r_peaks, times, 2):
            pace = np.minimum(60 / follow(self.hr_bpm, self.r_peaks[beat]) / 0.8, 1.3) ** 0.6
            for centre, width, height in _ECG_WAVES:
                scale = pace if abs(centre) > 0.1 else 1.0
                total += height * _bell(times - self.r_peaks[beat] - centre * scale, width * scale)
        return np.asarray(np.round(2048 + 900 * total + self._noise(times, 2)), np.int32)

    def times(self, fs: float) -> Floats:
        """The sample times of the whole recording at one rate."""
        return np.asarray(np.arange(round(self.seconds * fs)) / fs, np.float64)
