"""The paper's figures 1 to 9, and its search for the batch size."""

from collections.abc import Iterator, Mapping

import numpy as np
import plotly.graph_objects as go
from plotly.colors import sample_colorscale
from scipy import stats

from ... import _stages
from ..._report import figures
from ..._report.page import Plot
from ..regression import Floats
from . import paper
from .generator import Generated
from .record import Record
from .series import Series
from .tables import HEADINGS, LABELS

SHOWN_PERIODS = 5
TICK_S = 0.02
POINTS = 64
HIGHEST_HZ = 10.0


def _standard(values: Floats) -> Floats:
    return np.asarray((values - np.nanmean(values)) / (np.nanstd(values) or 1))


def course(record: Record, by_beat: Mapping[str, Series]) -> Plot:
    single, rate = by_beat["single"], by_beat["heart_rate"]
    sign = -1 if single.line(0).r < 0 else 1
    figure = figures.figure("Seconds", "Standard deviations from the mean")
    for found, values, name, colour in (
        (single, sign * single.values, "phase shift" + ", negated" * (sign < 0), figures.BLUE),
        (rate, rate.values, "heart rate", figures.GREEN),
        (single, single.pressures[:, 0], "SBP", figures.RED),
    ):
        figure.add_trace(figures.line(record.cuts_s[found.period], _standard(values), name, colour, width=1))
    return Plot("Pressure, phase shift and heart rate, period by period", figure, wide=True)


def _cuts(record: Record, cuts_s: Floats) -> Plot:
    signals, figure = record.recording, figures.figure("Seconds", "Standardised, and set apart")
    waves = (("ECG", signals.ecg, signals.ecg_fs or signals.fs), ("arterial line", signals.abp, signals.fs))
    for row, (name, wave, fs) in enumerate((*waves, ("PPG", signals.ppg, signals.fs))):
        assert wave is not None
        places = np.arange(max(int((cuts_s[0] - 0.2) * fs), 0), min(int((cuts_s[-1] + 0.2) * fs), len(wave)))
        colour = (figures.GREEN, figures.RED, figures.BLUE)[row]
        figure.add_trace(figures.line(places / fs, _standard(wave[places]) - 4 * row, name, colour))
    for cut in cuts_s:
        figure.add_vline(cut, line={"color": figures.GREY, "width": 1, "dash": "dot"})
    return Plot("The cuts at the R peaks", figure.update_yaxes(showticklabels=False))


def _stretched(record: Record, period: int) -> Floats:
    """One period of the filtered PPG as POINTS points and the closing one, without its drift."""
    ticks = np.linspace(record.cuts_s[period], record.cuts_s[period + 1], POINTS + 1) / TICK_S
    wave = np.interp(ticks, np.arange(len(record.levels)), record.levels)
    wave -= np.linspace(wave[0], wave[-1], POINTS + 1)
    return np.asarray((wave - wave.mean()) / (np.ptp(wave) or 1))


def _average(record: Record, periods: list[int]) -> Plot:
    waves, share = np.array([_stretched(record, period) for period in periods]), np.linspace(0, 1, POINTS + 1)
    mean, sd = waves.mean(axis=0), waves.std(axis=0)
    figure = figures.figure("Share of the period", "Share of the swing")
    for wave in waves:
        figure.add_trace(figures.line(share, wave, "", figures.GREY, width=0.8))
    figure.add_trace(figures.band(share, mean - sd, mean + sd, "pointwise SD"))
    figure.add_trace(figures.line(share, mean, "average"))
    return Plot(f"Coherent average of {len(periods)} periods", figure)


def _spectra(record: Record, period: int) -> Iterator[Plot]:
    start_s, end_s = record.cuts_s[period : period + 2]
    padded = np.fft.rfft(_stretched(record, period)[:-1], 32 * POINTS) * 2 / POINTS
    hz = np.fft.rfftfreq(32 * POINTS, (end_s - start_s) / POINTS)
    padded, hz = padded[hz <= HIGHEST_HZ], hz[hz <= HIGHEST_HZ]
    phases = _stages.harmonics(record.levels, start_s, end_s).phase
    for title, unit, values in (("Amplitude", "share of the swing", np.abs), ("Phase", "rad", np.angle)):
        figure = figures.figure("Hz", f"{title} ({unit})")
        figure.add_trace(figures.line(hz[1:], values(padded)[1:], "zero-padded", figures.SKY))
        figure.add_trace(figures.points(hz[32::32], values(padded)[32::32], "harmonics"))
        if values is np.angle:
            marks = figures.points(
                np.arange(1, 4) / (end_s - start_s), phases, "fixed-point core", figures.RED
            )
            figure.add_trace(marks.update(marker={"symbol": "circle-open", "size": 13}))
        yield Plot(f"{title} spectrum of one period", figure)


def method(record: Record, period: int) -> Iterator[Plot]:
    first = min(period, len(record.pressures) - SHOWN_PERIODS)
    yield _cuts(record, record.cuts_s[first : first + SHOWN_PERIODS + 1])
    yield _average(record, [p for p in range(first, first + SHOWN_PERIODS) if p in record.usable])
    yield from _spectra(record, period)


def search(
    found: Mapping[str, Mapping[int, Mapping[str, float]]], single: Mapping[str, float]
) -> Iterator[Plot]:
    for name, by_size in found.items():
        figure = figures.figure("Periods in a batch", "|r|")
        for pressure, heading, colour in zip(paper.PRESSURES, HEADINGS, figures.COLOURS, strict=False):
            r = np.abs([row[pressure] for row in (single, *by_size.values())])
            figure.add_trace(figures.line([1, *by_size], r, heading, colour).update(mode="lines+markers"))
        yield Plot(f"{LABELS[name]}: the search for the batch size", figure)


def regression(fitted: Series) -> Iterator[Plot]:
    line = fitted.line(0)
    yield Plot("SBP against the phase shift", line.figure("phi2 - phi1 (rad)", "SBP (mmHg)", prediction=True))
    figure = figures.figure("Period", "Residual (mmHg)").add_trace(
        figures.points(fitted.period, line.residuals)
    )
    for level in (-1, 0, 1):
        style = {"color": figures.RED, "width": 1.2, "dash": "dash" if level else "solid"}
        figure.add_hline(level * line.residual_sd, line=style)
    yield Plot("Residuals", figure, "The dashed lines are one SD from zero.")
    (normal, ordered), (slope, intercept, _) = stats.probplot(line.residuals)
    figure = figures.figure("Normal quantile", "Residual (mmHg)").add_trace(figures.points(normal, ordered))
    figure.add_trace(figures.line(normal, intercept + slope * normal, "", figures.RED))
    yield Plot("Normal probability plot of the residuals", figure)


def _morphs(made: Generated, fs: float) -> go.Figure:
    seconds, figure = np.arange(len(made.measured)) / fs, figures.figure("Seconds from the R peak", "PPG")
    colours = sample_colorscale([figures.SKY, figures.RED], len(made.pulses))
    for sbp, pulse, colour in zip(paper.GENERATED_SBP, made.pulses, colours, strict=True):
        name = f"{sbp:g} mmHg" if sbp in (paper.GENERATED_SBP[0], paper.GENERATED_SBP[-1]) else ""
        figure.add_trace(figures.line(seconds, pulse, name, colour, width=1))
    return figure.add_trace(figures.line(seconds, made.measured, "measured", figures.INK))


def generated(made: Generated, fs: float) -> Iterator[Plot]:
    yield Plot("One pulse, morphed to each pressure", _morphs(made, fs))
    figure = figures.figure("SBP given to the generator (mmHg)", "Recovered - given (mmHg)")
    figure.add_trace(figures.points(paper.GENERATED_SBP, made.recovered - paper.GENERATED_SBP))
    yield Plot("What the analysis recovers", figure, "This checks the arithmetic, not the physiology.")
