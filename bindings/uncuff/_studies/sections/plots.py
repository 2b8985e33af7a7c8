"""The paper's figures 3 and 4."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ..._report import figures
from ..._report.page import Plot
from ..regression import Line
from .beats import NAMES, Beat
from .tables import HEADINGS


def _beat(title: str, beat: Beat) -> Plot:
    figure = figures.figure("Milliseconds from the foot", "Share of the amplitude")
    edges = np.r_[0, np.cumsum(beat.sections_ms)]
    for index in np.flatnonzero(beat.sections_ms > 0):
        name, colour, incident = NAMES[index % 4].upper(), figures.COLOURS[index % 4], index < 4
        x = np.linspace(edges[index], edges[index + 1], 30)
        trace = figures.line(
            x, np.interp(x, beat.time_ms, beat.wave), name if incident else "", colour, width=2.5
        )
        figure.add_trace(
            trace.update(fill="tozeroy", fillcolor=figures.translucent(colour, 0.35 if incident else 0.1))
        )
    return Plot(title, figure, "The incident wave is shaded dark, the reflected wave light.")


def sectioned(beats: Sequence[Beat]) -> Iterator[Plot]:
    """Of the beats with and without a reflected rise, the one with the median incident NP."""
    for title, rises in (
        ("A beat whose reflected wave rises", True),
        ("A beat with no reflected rise", False),
    ):
        kind = sorted((b for b in beats if (b.sections_ms[4] > 0) == rises), key=lambda b: b.sections_ms[3])
        if kind:
            yield _beat(title, kind[len(kind) // 2])


def regressions(lines: Mapping[str, Line]) -> Iterator[Plot]:
    for pressure, line in lines.items():
        name = HEADINGS[pressure]
        yield Plot(f"{name} against the pressure index", line.figure("Pressure index (cm)", f"{name} (mmHg)"))
