"""Runs the reference estimator over traces, with any weights, under a cuff schedule."""

import math
import statistics
from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from uncuff_ref import types
from uncuff_ref.estimator import Estimator
from uncuff_ref.reading import ABSENT, ARRIVAL, RATE

from .table import Table
from .traces import State, Trace


@dataclass(frozen=True)
class Schedule:
    every_s: float = math.inf
    ecg: bool = True
    first: int = 0
    """The window that serves as the first reading."""


class Score(NamedTuple):
    """One window, as pairs for SBP and DBP in 0.1 mmHg. Without an estimate, the last reading stands in."""

    age_s: float
    error: list[float]
    held_error: list[float]
    sd: list[float]
    terms: list[list[int]] | None
    """Of the variance. None without an estimate, or when the last reading was set aside."""


def estimator_with(table: Table) -> Estimator:
    estimator = Estimator(types.MODEL_FUSED)
    fusion: Any = estimator.fusion
    fusion.scale, fusion.population = table.scale, table.weights
    return estimator


def restore(estimator: Estimator, state: State, ecg: bool = True) -> None:
    features = estimator.features
    features.now = array("h", state.now)
    features.beats[RATE], features.rough = state[1:]
    if not ecg:
        features.now[ARRIVAL] = ABSENT


def replay(trace: Trace, table: Table, schedule: Schedule, each_beat: bool) -> Iterator[Score]:
    """A window's estimate is the median over its beats, or with `each_beat` off that of its typical state."""
    estimator, beat = estimator_with(table), types.Beat()
    beat.flags = clock = 0
    people = estimator.fusion.person

    def move(time_s: float, state: State) -> None:
        nonlocal clock
        for reading in estimator.readings:
            reading.age += int(time_s) - clock
        clock = int(time_s)
        restore(estimator, state, schedule.ecg)

    held = None
    for window in trace.windows[schedule.first :]:
        if held is None or window.end_s - held.end_s >= schedule.every_s:
            held = window
            move(window.end_s, window.at_end)
            estimator.cuff(*map(int, window.pressure))
            continue
        typical = [(window.end_s - 5, window.typical)] if window.typical else []
        given = []
        for time_s, state in window.beats if each_beat else typical:
            move(time_s, state)
            if estimator.estimate(beat) == types.GIVEN:
                given.append((beat.sbp, beat.dbp, beat.sbp_sd, beat.dbp_sd))
        medians = [statistics.median(column) for column in zip(*given, strict=True)]
        values = medians or [*held.pressure, math.nan, math.nan]
        yield Score(
            window.end_s - held.end_s,
            list(values[:2] - window.pressure),
            list(held.pressure - window.pressure),
            values[2:],
            [person.terms for person in people] if given and not any(p.doubt for p in people) else None,
        )
