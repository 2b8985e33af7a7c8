"""Whoever wears the sensor: a recording or a synthetic person, as light and voltage at any instant."""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline

from .faults import Faults, depth
from .person import Floats, Person

Signal = Callable[[float], float]

_LIGHT = 120_000.0
_PERFUSION = 0.015
_OPEN_AIR = 900.0
_ECG_MIDDLE = 2048.0
_ECG_SWING = 1000.0
_LONGEST_HOLE_S = 0.05
_FINE_HZ = 1000
_BLOCK = 10 * _FINE_HZ


@dataclass(frozen=True)
class Patient:
    """Light is in counts at the sensor's reference current, and the ECG in counts of a 12-bit ADC.

    NaN means that the finger, or an electrode, is off.
    """

    seconds: float
    infrared: Signal
    red: Signal
    ecg: Signal | None


def _tabulated(compute: Callable[[Floats], ArrayLike]) -> Signal:
    """A function of many times, made cheap for one time after another."""
    block = -1
    values: list[float] = []

    def at(seconds: float) -> float:
        nonlocal block, values
        place = max(seconds, 0.0) * _FINE_HZ
        wanted, index = divmod(int(place), _BLOCK)
        if wanted != block:
            block = wanted
            values = np.asarray(compute((block * _BLOCK + np.arange(_BLOCK + 1)) / _FINE_HZ)).tolist()
        return values[index] + (values[index + 1] - values[index]) * (place % 1)

    return at


def synthetic(person: Person) -> Patient:
    return Patient(
        person.seconds,
        _tabulated(lambda times: person.ppg(times)[0]),
        _tabulated(lambda times: person.ppg(times)[1]),
        _tabulated(person.ecg),
    )


def _played(samples: Floats, fs: float, gain: float, offset: float) -> Signal:
    """A spline through the samples. It bridges short holes, and is NaN in longer ones."""

    def compute(times: Floats) -> Floats:
        places = np.minimum(times * fs, len(samples) - 1)
        first = max(int(places[0]) - 8, 0)
        known = first + np.flatnonzero(np.isfinite(samples[first : int(places[-1]) + 9]))
        if len(known) < 2:
            return np.full(len(times), np.nan)
        values: Floats = offset + gain * CubicSpline(known, samples[known])(places)
        after = np.clip(np.searchsorted(known, places), 1, len(known) - 1)
        hole = known[after] - known[after - 1] > 1 + _LONGEST_HOLE_S * fs
        values[hole | (places < known[0]) | (places > known[-1])] = np.nan
        return values

    return _tabulated(compute)


def _level_and_swing(samples: Floats, fs: float) -> tuple[float, float]:
    """The median, and the typical range within 2 s where the signal moves at all."""
    known = samples[np.isfinite(samples)]
    if not len(known):
        return 0.0, math.inf
    size = min(math.ceil(2 * fs), len(known))
    ranges = np.ptp(known[: len(known) // size * size].reshape(-1, size), axis=1)
    return float(np.median(known)), float(np.median(ranges[ranges > 0])) if ranges.any() else math.inf


def _as_light(samples: ArrayLike, fs: float, inverted: bool, light: float) -> Signal:
    values = np.asarray(samples, float)
    level, swing = _level_and_swing(values, fs)
    if inverted and level > 5 * swing:  # light already: keep the pulse's share of it, on which SpO2 rests
        return _played(values, fs, light / level, 0.0)
    gain = (1 if inverted else -1) * light * _PERFUSION / swing
    return _played(values, fs, gain, light - gain * level)


def recorded(
    ppg: ArrayLike,
    fs: float,
    *,
    inverted: bool,
    red: ArrayLike | None = None,
    ecg: ArrayLike | None = None,
    ecg_fs: float | None = None,
) -> Patient:
    """Signals in any unit, where NaN is a lost sample. Without `red`, that light is steady."""
    voltage = None
    if ecg is not None:
        values = np.asarray(ecg, float)
        level, swing = _level_and_swing(values, ecg_fs or fs)
        voltage = _played(values, ecg_fs or fs, _ECG_SWING / swing, _ECG_MIDDLE - _ECG_SWING / swing * level)
    infrared = _as_light(ppg, fs, inverted, _LIGHT)
    return Patient(
        np.size(ppg) / fs,
        infrared,
        (lambda _: 0.8 * _LIGHT) if red is None else _as_light(red, fs, inverted, 0.8 * _LIGHT),
        voltage,
    )


def disturbed(patient: Patient, faults: Faults, seed: int) -> Patient:
    """The patient with the faults that happen on the body. Light is never NaN in the result."""
    draw = random.Random(seed)
    waves = [(math.tau * 0.5 * 10 ** draw.random(), draw.uniform(0, math.tau)) for _ in range(24)]

    def shake(seconds: float) -> float:
        """About 1 RMS while it lasts."""
        strength = min(depth(faults.motion, seconds) / 0.2, 1.0) if faults.motion else 0.0
        if not strength:
            return 0.0
        return strength * sum(math.sin(speed * seconds + phase) for speed, phase in waves) / 3.5

    def light(signal: Signal) -> Signal:
        def at(seconds: float) -> float:
            value = signal(seconds) * (1 + 0.02 * shake(seconds))
            if math.isnan(value):
                return _OPEN_AIR
            if faults.finger_off:
                value += (_OPEN_AIR - value) * min(depth(faults.finger_off, seconds) / 0.05, 1.0)
            return value

        return at

    def voltage(seconds: float) -> float:
        if patient.ecg is None or (faults.lead_off and depth(faults.lead_off, seconds)):
            return math.nan
        return patient.ecg(seconds) + 200 * shake(seconds)

    return replace(patient, infrared=light(patient.infrared), red=light(patient.red), ecg=voltage)
