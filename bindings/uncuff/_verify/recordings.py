"""The script for a user's recording, or for a synthetic one."""

import math
from collections.abc import Sequence
from typing import Any

from numpy.typing import NDArray

from uncuff_sim.person import Person

from .._counts import scale_for, to_counts
from .._errors import InputError
from .._polarity import is_inverted
from .._readers import Recording
from .script import Counts, Script

Cuffs = Sequence[tuple[float, float, float]]

_SYNTHETIC_S = 60
_LONGEST_SYNTHETIC_S = 3600


def _height_mm(height_cm: float | None) -> int:
    if height_cm is None:
        return 0
    if not 50 <= height_cm <= 250:
        raise InputError(f"--height must be 50 to 250 cm, not {height_cm:g}")
    return round(10 * height_cm)


def _start(samples: NDArray[Any], fs: float, seconds: float | None) -> NDArray[Any]:
    return samples if seconds is None else samples[: math.ceil(min(seconds * fs, len(samples)))]


def script_of(
    recording: Recording, seconds: float | None = None, cuffs: Cuffs = (), height_cm: float | None = None
) -> Script:
    """The recording's first `seconds`, as counts."""
    fs, ecg_fs = recording.fs, recording.ecg_fs or recording.fs
    samples = _start(recording.ppg, fs, seconds)
    scale = scale_for(samples)
    ppg = to_counts(samples, scale, "ppg")
    red: Counts | None = None
    ecg: Counts | None = None
    if recording.red is not None:
        red = to_counts(_start(recording.red, fs, seconds), scale, "red")
    if recording.ecg is not None:
        lead = _start(recording.ecg, ecg_fs, seconds)
        ecg = to_counts(lead, scale_for(lead), "ecg")
    settings = {"inverted": int(is_inverted(ppg, fs)), "height_mm": _height_mm(height_cm)}
    return Script.of(ppg, fs, red, ecg, ecg_fs, cuffs, **settings)


def synthetic(seconds: float | None = None, cuffs: Cuffs = (), height_cm: float | None = None) -> Script:
    """A rising pressure and rate, with red light, an ECG and two cuff readings: every stage runs."""
    if seconds is not None and seconds > _LONGEST_SYNTHETIC_S:
        raise InputError(f"the synthetic recording lasts {_LONGEST_SYNTHETIC_S} s at most")
    person = Person(seconds or _SYNTHETIC_S, sbp=[(25, 120), (45, 145)], hr_bpm=[(25, 70), (45, 90)])
    infrared, red = person.ppg(person.times(100))
    cuffs = cuffs or [reading for reading in [(20, 120, 80), (55, 145, 88)] if reading[0] <= person.seconds]
    ecg = person.ecg(person.times(250))
    return Script.of(infrared, 100, red, ecg, 250, cuffs, inverted=1, height_mm=_height_mm(height_cm) or 1750)
