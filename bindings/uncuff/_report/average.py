"""The average beat, with the sections and harmonics that the engine measured on the beats behind it."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import NDArray

from .. import _stages
from . import figures
from .page import Plot
from .tables import counted, number
from .trace import Trace

Floats = NDArray[np.float64]

MOST_BEATS = 200
FEWEST_BEATS = 3
# Beats of one length are averaged, because systole does not stretch with the rest.
PERIOD_TOLERANCE = 0.08
# The engine's filter is given this long to settle before each beat, and its delay to pass after it.
BEFORE_S, AFTER_S = 6.0, 1.0
LEVEL_HZ = 50
PHASES = np.linspace(0, 1, 161)
SECTIONS = {
    "pp": ("PP", figures.GREEN),
    "pn": ("PN", figures.SKY),
    "nn": ("NN", figures.ORANGE),
    "np": ("NP", figures.PURPLE),
}


def _typical(beats: NDArray[Any]) -> NDArray[Any]:
    """Good beats near the median length, evenly from the whole recording."""
    places = np.flatnonzero(beats["good"] & np.isfinite(beats["foot_s"] + beats["period_ms"]))
    if len(places):
        periods = beats["period_ms"][places]
        places = places[np.abs(periods / np.quantile(periods, 0.5, method="lower") - 1) < PERIOD_TOLERANCE]
    evenly = np.linspace(0, len(places) - 1, min(len(places), MOST_BEATS)).astype(int)
    return np.asarray(beats[places[evenly]])


def _shapes(beats: NDArray[Any], ppg: Trace, inverted: bool) -> Floats:
    """Each beat as the engine's filter leaves it: a row from foot to foot, with its peak at 1."""
    periods = beats["period_ms"] / 1000
    spans = np.column_stack([beats["foot_s"] - BEFORE_S, beats["foot_s"] + periods + AFTER_S])
    rows = []
    for (start_s, samples), foot_s, period in zip(ppg.excerpts(spans), beats["foot_s"], periods, strict=True):
        if not np.isfinite(samples).any():
            continue
        levels = _stages.condition(samples, ppg.fs, inverted)
        row = np.interp((foot_s - start_s + period * PHASES) * LEVEL_HZ, np.arange(len(levels)), levels)
        row -= row[0] + (row[-1] - row[0]) * PHASES
        if row.max() > 0:
            rows.append(row / row.max())
    return np.array(rows)


def _median(values: NDArray[Any]) -> float:
    known = values[np.isfinite(values)]
    return float(np.median(known)) if len(known) else np.nan


def _frame(ms: Floats, wave: Floats, name: str) -> go.Figure:
    figure = figures.figure("Time from the foot (ms)", "Share of the pulse's height", height=300)
    figure.update_layout(legend_traceorder="normal", xaxis_range=[0, ms[-1]])
    return figure.add_trace(figures.line(ms, wave, name, figures.INK, width=2.2).update(zorder=1))


def _sections(beats: NDArray[Any], ms: Floats, shapes: Floats) -> Plot:
    low, wave, high = np.quantile(shapes, [0.05, 0.5, 0.95], axis=0)
    figure = _frame(ms, wave, "").add_trace(figures.band(ms, low, high, "", figures.GREY))
    names = [f"{part}{key}_ms" for part in ("", "reflected_") for key in SECTIONS]
    lengths = np.column_stack([beats[name] for name in names])
    lengths = np.nan_to_num(lengths[np.isfinite(lengths[:, 0])])
    # The median of each boundary, not of each length, so that the sections still fill the beat.
    ends = np.median(np.cumsum(lengths, axis=1), axis=0) if len(lengths) else np.empty(0)
    for index, (start, end) in enumerate(zip([0.0, *ends], ends, strict=False)):
        label, colour = list(SECTIONS.values())[index % len(SECTIONS)]
        incident = index < len(SECTIONS)
        x = np.linspace(start, end, 40)
        area = figures.band(x, 0 * x, np.interp(x, ms, wave), f"{label} {end - start:.0f} ms" * incident)
        figure.add_trace(area.update(fillcolor=figures.translucent(colour, 0.6 if incident else 0.22)))
    note = (
        f"The median and 90% band of {counted(len(shapes), 'good beat')} of typical length, after the "
        "engine's filter. Letters are the signs of slope and curvature."
    )
    if len(ends) and ends[-1] > ends[len(SECTIONS) - 1]:
        note += " The reflected wave is paler."
    if np.isfinite(pressure_index := _median(beats["pressure_index"])):
        note += f" Pressure index: {pressure_index:.1f}."
    return Plot("Average beat and its sections", figure, note)


def _angle(angles: Floats) -> float:
    return float(np.angle(np.exp(1j * angles).sum()))


def _harmonics(beats: NDArray[Any], ms: Floats, wave: Floats) -> Plot:
    figure = _frame(ms, wave, "")
    # The engine's phases count from its cut, which may be the R peak. So the first harmonic is laid on
    # that of the wave, and the others keep their size and place beside it.
    first = np.fft.rfft(wave[:-1])[1] * 2 / (len(wave) - 1)
    total = np.full(len(wave), wave[:-1].mean())
    for order, colour in enumerate((figures.BLUE, figures.RED, figures.GREEN), 1):
        size = _median(beats[f"amplitude{order}"] / beats["amplitude1"])
        phase = _angle(beats[f"phase{order}_rad"] - order * beats["phase1_rad"]) + order * np.angle(first)
        harmonic = size * abs(first) * np.cos(2 * np.pi * order * PHASES + phase)
        total += harmonic
        figure.add_trace(figures.line(ms, harmonic, f"H{order} {size:.0%}", colour, width=1.4))
    figure.add_trace(figures.line(ms, total, "Their sum", figures.GREY, dash="dash"))
    shift, invariant = (number(_angle(beats[f"phase_{kind}_rad"])) for kind in ("shift", "invariant"))
    note = (
        f"Sizes are relative to the first. The phase shift φ₂ - φ₁ is {shift} rad, and φ₂ - 2φ₁, which does "
        f"not depend on where the beat is cut, is {invariant} rad."
    )
    return Plot("Its first three harmonics", figure, note)


def plots(beats: NDArray[Any], ppg: Trace, inverted: bool) -> Iterator[Plot]:
    """Nothing if too few beats are good."""
    beats = _typical(beats)
    if len(beats) < FEWEST_BEATS or len(shapes := _shapes(beats, ppg, inverted)) < FEWEST_BEATS:
        return
    ms = PHASES * np.median(beats["period_ms"])
    yield _sections(beats, ms, shapes)
    if len(measured := beats[beats["amplitude1"] > 0]):
        yield _harmonics(measured, ms, np.median(shapes, axis=0))
