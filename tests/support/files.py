"""Small recordings to write into files, and the ways in which clocks write the time."""

import datetime
from functools import cache

import numpy as np

from uncuff import _readers


@cache
def light(fs=50, seconds=20, bpm=72):
    """Infrared and red counts, which fall with each pulse."""
    time = np.arange(round(fs * seconds)) / fs
    phase = (time * bpm / 60 + 0.02 * np.sin(time)) % 1
    pulse = np.exp(-(((phase - 0.2) / np.where(phase < 0.2, 0.07, 0.3)) ** 2))
    noise = np.random.default_rng(1).normal(0, 3, (2, len(time)))
    return (118_000 - 1500 * pulse + noise[0]).astype(int), (96_000 - 600 * pulse + noise[1]).astype(int)


@cache
def heart(fs=250, seconds=20, bpm=72):
    """ECG counts for the same beats."""
    time = np.arange(round(fs * seconds)) / fs
    phase = (time * bpm / 60 + 0.02 * np.sin(time)) % 1
    waves = np.exp(-(((phase - 0.7) / 0.015) ** 2)) + 0.2 * np.exp(-(((phase - 0.9) / 0.04) ** 2))
    return (2000 + 800 * waves + np.random.default_rng(2).normal(0, 3, len(time))).astype(int)


def moment(seconds, start="2024-02-29 23:59:50"):
    """A date and time that passes midnight after 10 s."""
    return datetime.datetime.fromisoformat(start) + datetime.timedelta(seconds=float(seconds))


def hms(seconds, start="2024-02-29 23:59:50"):
    return f"{moment(seconds, start):%H:%M:%S.%f}"[:-3]


def read_text(folder, lines, *, end="\n", encoding="utf-8", **options):
    path = folder / "recording.txt"
    path.write_bytes("".join(f"{line}{end}" for line in lines).encode(encoding))
    return _readers.read(path, **options)
