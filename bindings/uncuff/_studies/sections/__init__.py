"""Shin and Min: a pressure index from the signs of the PPG's derivatives, across people."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..._errors import InputError
from ..._report.findings import Findings
from ..._report.page import Plot
from ..._report.tables import counted
from ..._settings import ppg_rate_uhz
from .. import regression
from . import beats, paper, plots, subjects, tables


@dataclass(frozen=True)
class _Measured:
    subject: subjects.Subject
    beats: list[beats.Beat]
    features: dict[str, float]


def _line(people: Sequence[_Measured], feature: str, pressure: str) -> regression.Line:
    column = paper.PRESSURES.index(pressure)
    return regression.fit(
        [p.features[feature] for p in people], [p.subject.pressures[column] for p in people]
    )


def _table(people: Sequence[_Measured]) -> dict[str, Any]:
    lines = {name: {p: _line(people, name, p) for p in paper.PRESSURES} for name in people[0].features}
    return {
        "subjects": len(people),
        "r": {name: {p: line.r for p, line in row.items()} for name, row in lines.items()},
        "p": {name: {p: line.p for p, line in row.items()} for name, row in lines.items()},
    }


def study(folder: str | os.PathLike[str], fs: float, *, inverted: bool = False) -> Findings:
    ppg_rate_uhz(fs)  # an impossible rate is no subject's fault
    people, unused = [], []
    for subject in subjects.read(Path(folder)):
        if found := beats.beats_of(subject, fs, inverted):
            people.append(_Measured(subject, found, beats.features(subject, found)))
        else:
            unused.append(subject.name)
    if len(people) < regression.FEWEST_POINTS:
        raise InputError(
            f"only {counted(len(people), 'subject')} in {folder} had a whole beat at {fs:g} Hz, and a "
            f"correlation takes {regression.FEWEST_POINTS}: check --fs, and that segments are named "
            "SUBJECT_SEGMENT"
        )
    every = [beat for person in people for beat in person.beats]
    young = [person for person in people if person.subject.age <= paper.OLDEST]
    data = {
        **_table(people),
        "beats": len(every),
        "median_rate_bpm": np.median([60000 / beat.time_ms[-1] for beat in every]),
        "no_reflected_rise_percent": 100 * np.mean([not beat.sections_ms[4] > 0 for beat in every]),
        "young": _table(young) if regression.FEWEST_POINTS <= len(young) < len(people) else None,
        "unused": unused,
    }
    more = f" and {len(unused) - 10} more" if len(unused) > 10 else ""

    def draw() -> Iterator[Plot]:
        yield from plots.sectioned(every)
        yield from plots.regressions({p: _line(people, "pressure_index", p) for p in paper.PRESSURES})

    return Findings(
        "Derivative sections and the pressure index (Shin and Min 2017)",
        f"{counted(len(people), 'subject')} and {counted(len(every), 'beat')}, read at {fs:g} Hz, which "
        f"makes the median heart rate {data['median_rate_bpm']:.0f} bpm",
        tables.tables(data),
        data,
        draw,
        [f"Left out because they have no whole beat: {', '.join(unused[:10])}{more}."] if unused else [],
    )
