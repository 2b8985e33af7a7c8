"""The C engine's features along each record, beside the arterial pressure. No weight enters them."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
from uncuff._core import ffi, lib

from uncuff import _arterial, _cohort, _counts, _engines, _readers, _settings
from uncuff._arterial import WINDOW_S, Floats
from uncuff_ref.reading import ABSENT, RATE
from uncuff_ref.types import SECOND

SETTLED_S = 20.0  # the first window starts here


class State(NamedTuple):
    """What the fusion reads from ucf_features."""

    now: tuple[int, ...]
    beats: int
    rough: int


@dataclass(frozen=True)
class Window:
    end_s: float
    pressure: Floats
    """SBP and DBP in 0.1 mmHg."""
    beats: list[tuple[float, State]]
    """The good beats that fall in the window and are reported in it, with the time of the report."""
    at_end: State
    """What a cuff reading of this window is tied to."""
    typical: State | None
    """The median of the beats' states."""


@dataclass(frozen=True)
class Trace:
    patient: str
    windows: list[Window]


def _median(states: list[State]) -> State | None:
    if not states:
        return None
    now = np.array([state.now for state in states])
    middle = (len(now) + (now == ABSENT).sum(axis=0)) // 2  # ABSENT sorts first
    median = np.sort(now, axis=0)[np.minimum(middle, len(now) - 1), np.arange(now.shape[1])]
    return states[len(states) // 2]._replace(now=tuple(median.tolist()))


def _truth(member: _cohort.Member, recording: _readers.Recording) -> Floats:
    """Rows of start, SBP and DBP: those of the folder's reference.json, or else from the arterial wave."""
    if "windows" in member.labels:
        return np.array(member.labels["windows"], float)
    beats = _arterial.beats(np.asarray(recording.abp), recording.fs)
    found = _arterial.windows(beats, len(recording.ppg) / recording.fs)
    return np.column_stack([found.time_s, found.sbp, found.dbp])[found.time_s >= SETTLED_S]


def trace(member: _cohort.Member) -> Trace:
    recording = _readers.read(member.path)
    fs = recording.fs
    if recording.ecg is None or recording.abp is None or recording.ecg_fs not in (None, fs):
        raise SystemExit(f"{member.path} needs a PPG, an ECG and an arterial line, all at one rate")
    ppg, ecg = (_counts.to_counts(x, _counts.scale_for(x), "") for x in (recording.ppg, recording.ecg))
    config = _settings.configure(fs, fs, False, None, "fused", 1, {})
    records, at_sample = _engines.stream(_engines.create("c", config), config, ppg, None, ecg, 0)
    good = records[:, ffi.offsetof("ucf_beat", "flags") // 4] == 0
    times_s, stops = records[good, 0] / SECOND, at_sample[good] + 1
    truth = _truth(member, recording)
    ends = [min(math.ceil((start + WINDOW_S) * fs), len(ppg)) for start in truth[:, 0]]

    # The same again, stopping wherever the features are wanted.
    engine = _engines.create("c", config)
    features = engine.state.estimator.features
    pulse, heart, room, index = map(_engines.pointer, (ppg, ecg, records.copy(), at_sample.copy()))
    beats, states, done = ffi.cast("ucf_beat *", room), {}, 0
    for stop in sorted({*stops.tolist(), *ends}):
        count = stop - done
        lib.ucf_glue_stream(engine.state, pulse + done, ffi.NULL, count, heart + done, count, 0, beats, index)
        now = tuple(features.now)
        states[stop] = State(now, features.beats[RATE], features.rough)
        done = stop

    windows = []
    for (start_s, *pressure), end in zip(truth, ends, strict=True):
        inside = [(stop / fs, states[stop]) for stop in stops[(times_s >= start_s) & (stops <= end)].tolist()]
        typical = _median([state for _, state in inside])
        windows.append(
            Window(start_s + WINDOW_S, np.rint(10 * np.array(pressure)), inside, states[end], typical)
        )
    return Trace(member.patient, windows)


def traces(folder: Path) -> list[Trace]:
    return list(_cohort.each(trace, _cohort.members([folder]), "Reading", jobs=1))
