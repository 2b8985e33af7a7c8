"""Synthetic bedside records: a scripted person's PPG and ECG beside an arterial line."""

import json

import numpy as np
import wfdb

from uncuff_sim.person import follow

FS = 125
# The line is nearer the heart than the finger is.
LEAD_S = 0.08


def line(person, fs=FS):
    """Pressure whose every beat swings between the person's scripted DBP and SBP."""
    times = person.times(fs)
    pulse = person.pulse(times + LEAD_S)
    beat = np.searchsorted(person.upstrokes - LEAD_S - 0.15, times)
    low, high = (
        np.array([extreme(pulse[beat == b]) for b in np.unique(beat)])[beat - beat[0]]
        for extreme in (np.min, np.max)
    )
    sbp, dbp = follow(person.sbp, times), follow(person.dbp, times)
    noise = np.random.default_rng(person.seed).normal(0, 0.05, len(times))
    return dbp + (sbp - dbp) * (pulse - low) / np.maximum(high - low, 0.5) + noise


def write(folder, name, person, channels=("PLETH", "II", "ABP")):
    times = person.times(FS)
    signals = {
        "PLETH": ("NU", (person.light - person.ppg(times)[0]) / 1000),
        "II": ("mV", (person.ecg(times) - 2048) / 900),
        "ABP": ("mmHg", line(person)),
    }
    wfdb.wrsamp(
        name,
        FS,
        [signals[channel][0] for channel in channels],
        list(channels),
        np.column_stack([signals[channel][1] for channel in channels]),
        fmt=["16"] * len(channels),
        write_dir=str(folder),
    )
    return folder / name


def write_groups(folder, groups):
    (folder / "reference.json").write_text(json.dumps({name: {"group": g} for name, g in groups.items()}))
