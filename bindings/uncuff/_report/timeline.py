"""The two plots against time. They go on the page empty, and timeline.js fills in what is in view."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import NDArray

from .. import Flag
from . import figures, spans
from .page import Page, Plot
from .tables import clock
from .trace import Trace, packed

Reading = tuple[float, float, float]

FIRST_VIEW_S = 10.0
SERIES = ("sbp", "dbp", "map", "sbp_sd", "dbp_sd", "hr_bpm", "spo2", "pat_ms")
_PRESSURES = {"sbp": figures.RED, "map": figures.GREY, "dbp": figures.BLUE}
# Each row's title, colour, unit, and the least range of its axis, so that a steady value looks steady.
_VITALS = {
    "hr_bpm": ("Rate", figures.GREEN, "bpm", 10),
    "spo2": ("SpO2", figures.SKY, "%", 6),
    "pat_ms": ("Arrival", figures.PURPLE, "ms", 20),
}
_ROW_GAP = 18
_MARGINS = {"l": 84, "r": 16, "t": 30, "b": 30}


def _stacked(rows: Sequence[tuple[str, int]], **layout: Any) -> go.Figure:
    """Rows of (title, pixels) from the top down, on one time axis. Row n draws on the axis y{n + 1}."""
    total = top = sum(height + _ROW_GAP for _, height in rows) - _ROW_GAP
    figure = figures.figure(height=total + _MARGINS["t"] + _MARGINS["b"], margin=_MARGINS, **layout)
    figure.update_layout(xaxis={"anchor": f"y{len(rows)}"}, hoverdistance=40, legend_traceorder="normal")
    for row, (title, height) in enumerate(rows, 1):
        domain = [(top - height) / total, top / total]
        axis = {
            "domain": domain,
            "title": {"text": title, "font_size": 12, "standoff": 10},
            "fixedrange": True,
            "nticks": max(4, height // 32),
        }
        figure.update_layout({f"yaxis{row}": axis})
        top -= height + _ROW_GAP
    return figure


def _add(figure: go.Figure, trace: go.Scatter, row: int, **meta: Any) -> None:
    """`meta` tells timeline.js what to put in the trace."""
    figure.add_trace(trace.update(yaxis=f"y{row}", meta=meta))


def _marks(name: str, colour: str, **marker: Any) -> go.Scatter:
    marker = {"color": colour, "size": 7, **marker}
    return go.Scatter(name=name, showlegend=bool(name), mode="markers", marker=marker, hoverinfo="text")


def _curve(name: str, colour: str, **style: Any) -> go.Scatter:
    """A line on which timeline.js marks the points that have no neighbour."""
    line = figures.line([], [], name, colour, **style)
    return line.update(mode="lines+markers", marker={"color": colour, "line_width": 0}, hoverinfo="text")


def _cuff_marks(readings: Sequence[Reading], name: str, symbol: str) -> go.Scatter:
    return _marks(name, figures.INK, size=10, symbol=symbol).update(
        cliponaxis=False,
        x=[time_s for time_s, *_ in readings for _ in range(2)],
        y=[pressure for _, *pair in readings for pressure in pair],
        text=[f"{clock(time_s)} cuff {sbp:g}/{dbp:g}" for time_s, sbp, dbp in readings for _ in range(2)],
    )


def _trends(
    series: dict[str, NDArray[Any]], used: Sequence[Reading], unused: Sequence[Reading]
) -> Plot | None:
    known = {name for name, values in series.items() if np.isfinite(values).any()}
    vitals = [name for name in _VITALS if name in known]
    rows = [("Pressure (mmHg)", 230)] if "sbp" in known else []
    rows += [(f"{_VITALS[name][0]}\n({_VITALS[name][2]})", 72 if rows else 130) for name in vitals]
    if not rows:
        return None
    figure = _stacked(rows)
    if "sbp" in known:
        for name in ("sbp", "dbp"):
            band = figures.band([], [], [], "95% interval" * (name == "sbp"), _PRESSURES[name])
            _add(figure, band.update(legendgroup="interval", legendrank=2), 1, kind="interval", of=name)
        for name, colour in _PRESSURES.items():
            curve = _curve(name.upper(), colour, width=1 if name == "map" else 1.8).update(legendrank=1)
            _add(figure, curve, 1, kind="median", of=name, label=name.upper(), unit="mmHg", least=30)
        for readings, name, symbol in ((used, "Cuff", "diamond"), (unused, "Cuff, not used", "diamond-open")):
            if readings:
                _add(figure, _cuff_marks(readings, name, symbol), 1, kind="fixed")
    for row, name in enumerate(vitals, len(rows) - len(vitals) + 1):
        label, colour, unit, least = _VITALS[name]
        _add(figure, figures.band([], [], [], "", colour), row, kind="spread", of=name)
        _add(
            figure,
            _curve("", colour, width=1.4),
            row,
            kind="median",
            of=name,
            label=label,
            unit=unit,
            least=least,
        )
    note = (
        "Drag to zoom, double-click to see it all, click to move the waveform (grey box) there.\n"
        "Wide views show medians; their bands hold 90% of the beats, except those of pressure."
    )
    return Plot("Trends", figure, note, wide=True)


def _waveform(has_ecg: bool, inverted: bool) -> Plot:
    figure = _stacked(
        [("PPG", 150), ("ECG", 90)] if has_ecg else [("PPG", 230)], dragmode="pan", showlegend=True
    )
    figure.update_yaxes(tickformat="~g")
    _add(
        figure,
        figures.line([], [], width=1.5).update(hoverinfo="skip"),
        1,
        kind="signal",
        of="ppg",
        flip=inverted,
    )
    _add(figure, _marks("Good beat", figures.GREEN), 1, kind="beats", good=True)
    _add(figure, _marks("Rejected beat", figures.RED, symbol="x"), 1, kind="beats", good=False)
    if has_ecg:
        line = figures.line([], [], "", figures.INK, width=1).update(hoverinfo="skip")
        _add(figure, line, 2, kind="signal", of="ecg")
        _add(figure, _marks("Paired R peak", figures.PURPLE, size=6), 2, kind="peaks")
    note = (
        "Unfiltered, in the file's units. Beats are marked at their steepest rise; rejected spans are shaded."
    )
    return Plot(
        "Waveform",
        figure,
        note + " The PPG's axis is upside down, so that systole points up." * inverted,
        wide=True,
    )


def _series(beats: NDArray[Any]) -> dict[str, NDArray[Any]]:
    """Every pressure that the engine gave, and the other values of beats that are at worst irregular."""
    sound = beats["good"] | (beats["flags"] == Flag.IRREGULAR)
    # An interval is irregular by mistake when it starts from a false beat.
    sound[1:] &= beats["good"][1:] | sound[:-1]
    return {
        name: np.where(sound | (name not in _VITALS), np.round(beats[name], 1), np.nan) for name in SERIES
    }


def _first_view(beats: NDArray[Any]) -> float:
    """Start at the first pressure, or failing that at the first good beat."""
    for wanted in (np.isfinite(beats["sbp"]), beats["good"]):
        if wanted.any():
            return float(beats["time_s"][wanted.argmax()] // 1)
    return 0.0


def add(
    page: Page,
    beats: NDArray[Any],
    traces: dict[str, Trace],
    duration_s: float,
    inverted: bool,
    cuff: tuple[Sequence[Reading], Sequence[Reading]],
) -> None:
    """`traces` has a "ppg" and perhaps an "ecg". `cuff` is the readings that were used, and the rest."""
    series = _series(beats)
    if trends := _trends(series, *cuff):
        page.plot(trends, name="trends")
    page.plot(_waveform("ecg" in traces, inverted), name="waveform")
    rejected, start_s = spans.rejected(beats, duration_s), _first_view(beats)
    page.script("series.js")
    page.script(
        "timeline.js",
        {
            "duration": duration_s,
            "view": [start_s, start_s + FIRST_VIEW_S],
            "signals": {name: trace.data() for name, trace in traces.items()},
            "time": packed(beats["time_s"], "<f8"),
            "flags": packed(beats["flags"], "u1"),
            "series": {name: packed(values, "<f4") for name, values in series.items()},
            "spans": {
                "start": packed(rejected.start_s, "<f8"),
                "end": packed(rejected.end_s, "<f8"),
                "flags": packed(rejected.flags, "u1"),
            },
            "reasons": list(spans.REASONS.items()),
            "noPulse": spans.NO_PULSE,
        },
    )
