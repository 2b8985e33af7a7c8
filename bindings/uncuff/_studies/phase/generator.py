"""The paper's check of its own analysis: morph one pulse to set pressures, and measure them back."""

from dataclasses import dataclass

import numpy as np

from ... import _stages
from ..regression import Floats, Line
from . import paper
from .record import Record
from .series import Series, unwrapped

REPEATS = 3  # the middle one is analysed, clear of the filter's ends


@dataclass(frozen=True)
class Generated:
    measured: Floats
    """One period of the record's PPG, as sampled."""
    pulses: Floats
    """The same for each of the paper's pressures."""
    recovered: Floats
    """The SBP that the core's phase shift gives for each."""

    @property
    def worst_error(self) -> float:
        return float(np.max(np.abs(self.recovered - paper.GENERATED_SBP)))


def morph(pulse: Floats, shift_rad: float) -> Floats:
    """The period with its second harmonic turned until phi2 - phi1 is `shift_rad`."""
    spectrum = np.fft.rfft(pulse)
    spectrum[2] = np.abs(spectrum[2]) * np.exp(1j * (np.angle(spectrum[1]) + shift_rad))
    return np.fft.irfft(spectrum, len(pulse))


def measure(pulse: Floats, fs: float) -> float:
    """The core's phase shift of a period that repeats, give or take a turn."""
    levels, period_s = _stages.condition(np.tile(pulse, REPEATS), fs, False), len(pulse) / fs
    return float(_stages.harmonics(levels, period_s, 2 * period_s).phase @ (-1, 1, 0))


def typical(record: Record, single: Series) -> int:
    """The period with the median phase shift."""
    return int(single.period[np.argsort(single.values)[len(single.values) // 2]])


def generate(record: Record, period: int, line: Line) -> Generated | None:
    """None if the line needs a whole turn or more for the paper's pressures, which then share phases."""
    if not abs(line.slope) * 2 * np.pi > np.ptp(paper.GENERATED_SBP):
        return None
    fs = record.recording.fs
    start, end = np.ceil(record.cuts_s[period : period + 2] * fs).astype(int)
    pulse = np.asarray(record.recording.ppg[start:end], float) * (-1 if record.inverted else 1)
    pulse = (pulse - pulse.min()) / np.ptp(pulse)
    shifts = (np.array(paper.GENERATED_SBP) - line.intercept) / line.slope
    pulses = np.array([morph(pulse, shift) for shift in shifts])
    found = unwrapped(np.array([measure(made, fs) for made in pulses]), about=shifts.mean())
    return Generated(pulse, pulses, line.at(found))
