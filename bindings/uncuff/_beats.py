"""The engine's integer beat records as a NumPy table in everyday units."""

import enum
import math
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from uncuff_ref import types

Beats = NDArray[Any]


class Flag(enum.IntFlag):
    """Why a beat is not good: the bits of its `flags`."""

    NO_CONTACT = types.NO_CONTACT
    NOISE = types.NOISE
    CLIPPED = types.CLIPPED
    GAP = types.GAP
    ODD_SHAPE = types.ODD_SHAPE
    IRREGULAR = types.IRREGULAR


class Withheld(enum.IntEnum):
    """Why a beat has no pressure: the value of its `withheld`."""

    GIVEN = types.GIVEN
    UNCALIBRATED = types.UNCALIBRATED
    EXPIRED = types.EXPIRED
    UNRELIABLE = types.UNRELIABLE


_S = types.SECOND
_MS = types.SECOND / 1000
_RAD = types.TURN / (2 * math.pi)
_SECTIONS = ("pp", "pn", "nn", "np")

# The record's fields in order, each with the engine's counts in one of its units.
_RECORD: dict[str, float] = {
    "time_s": _S,
    "reported_s": _S,
    "flags": 1,
    "interval_ms": _MS,
    "hr_bpm": 10,
    "foot_s": _S,
    "peak_s": _S,
    "period_ms": _MS,
    "width_ms": _MS,
    "amplitude": 16,
    "slope": types.ONE / 50,
    "likeness": types.ONE,
    "pat_ms": _MS,
    **{f"amplitude{h}": 16 for h in (1, 2, 3)},
    **{f"phase{h}_rad": _RAD for h in (1, 2, 3)},
    "phase_shift_rad": _RAD,
    "phase_invariant_rad": _RAD,
    "coherent_shift_rad": _RAD,
    **{f"{wave}{name}_ms": _MS for wave in ("", "reflected_", "mean_") for name in _SECTIONS},
    "section_ratio": types.ONE,
    "pressure_index": 100,
    "spo2": 10,
    "withheld": 1,
    **dict.fromkeys(("sbp", "dbp", "map", "sbp_sd", "dbp_sd", "map_sd"), 10),
}
WIDTH = len(_RECORD)
_COLUMNS = {name: column for column, name in enumerate(_RECORD)}

_FIRST = ["time_s", "reported_s", "good", "flags", "hr_bpm", "spo2", "sbp", "dbp", "map"]
_FIRST += ["sbp_sd", "dbp_sd", "map_sd", "withheld", "pat_ms", "pat_foot_ms", "pat_peak_ms"]
_TYPES = {"good": "?", "flags": "u1", "withheld": "u1"}
DTYPE = np.dtype([(name, _TYPES.get(name, "f8")) for name in dict.fromkeys([*_FIRST, *_RECORD])])

_FLOATS = [name for name in DTYPE.names or () if name not in _TYPES]
_ORIGINS = ["pat_ms" if name.startswith("pat_") else name for name in _FLOATS]
_SOURCES = np.array([_COLUMNS[name] for name in _ORIGINS])
_UNITS = np.array([_RECORD[name] for name in _ORIGINS])
_OFFSETS = {name: field[1] for name, field in dict(DTYPE.fields or ()).items()}
_STARTS = [_FLOATS.index(name) for name in ("time_s", "hr_bpm", "pat_ms")]  # between the fields of one byte
_RUNS = [(first, last, _OFFSETS[_FLOATS[first]]) for first, last in pairwise([*_STARTS, len(_FLOATS)])]


def _bytes(beats: Beats) -> NDArray[np.uint8]:
    return beats.view(np.uint8).reshape(-1, DTYPE.itemsize)


def unwrapped(times: NDArray[Any], near_s: ArrayLike) -> NDArray[np.float64]:
    """Engine times, which wrap after 5.8 hours, as the seconds nearest to `near_s`."""
    wrap = types.TIME_MASK + 1
    return np.asarray((times + wrap * np.round((np.asarray(near_s) * _S - times) / wrap)) / _S)


def from_records(records: ArrayLike, reported_s: ArrayLike | None = None) -> Beats:
    """One row for each record. Given the stream times `reported_s`, its times are unwrapped."""
    rows = np.asarray(records, np.int32).reshape(-1, WIDTH)
    beats = np.empty(len(rows), DTYPE)
    if not len(rows):
        return beats
    taken = rows.take(_SOURCES, axis=1)
    values = taken / _UNITS
    np.putmask(values, taken == types.NONE, np.nan)
    # Whole runs of floats are copied as bytes, which is far quicker than field by field.
    for first, last, offset in _RUNS:
        _bytes(beats)[:, offset : offset + 8 * (last - first)] = values[:, first:last].view(np.uint8)
    for name in ("flags", "withheld"):
        beats[name] = rows[:, _COLUMNS[name]]
    if reported_s is not None:
        beats["time_s"] = unwrapped(rows[:, 0], reported_s)
        beats["reported_s"] = reported_s
    beats["good"] = beats["flags"] == 0
    beats["pat_foot_ms"] -= 1000 * beats["foot_s"]
    beats["pat_peak_ms"] += 1000 * beats["peak_s"]
    beats["foot_s"] = beats["time_s"] - beats["foot_s"]
    beats["peak_s"] += beats["time_s"]
    return beats


def joined(parts: Iterable[Beats]) -> Beats:
    """As np.concatenate, which takes far longer over this many fields."""
    return np.concatenate([_bytes(part) for part in parts]).reshape(-1).view(DTYPE)
