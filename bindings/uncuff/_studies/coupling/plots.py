"""The paper's figures 2 to 6."""

from collections.abc import Iterator, Sequence

import numpy as np
import plotly.graph_objects as go

from ..._report import figures
from ..._report.page import Plot
from ..._report.tables import number
from . import analysis
from .classifiers import Roc
from .epochs import RATE_HZ, correlation
from .records import BACKWARD, FORWARD, FREQUENCIES_HZ, GROUPS, IN_BAND, Coupling, Survey
from .tables import label

_COLOUR = dict(zip(GROUPS, (figures.GREEN, figures.ORANGE, figures.RED), strict=True))
_HERTZ = FREQUENCIES_HZ[IN_BAND]
MOST_GAINS = 4


def amplitudes(surveys: Sequence[Survey]) -> Iterator[Plot]:
    for part in sorted(analysis.by_gain(surveys), key=len, reverse=True)[:MOST_GAINS]:
        peaks = np.concatenate([record.peaks for record in part])
        figure = figures.figure("Systolic pressure (mmHg)", "Peak of the PPG")
        figure.add_trace(figures.points(*peaks.T))
        yield Plot(
            f"Peaks of each beat in {len(part)} records of one gain",
            figure,
            f"r = {number(correlation(peaks))}",
        )


def waveforms(
    surveys: Sequence[Survey], records: Sequence[Coupling], patients: Sequence[Coupling]
) -> Iterator[Plot]:
    spread = figures.figure("", "r of the aligned waveforms", showlegend=False)
    for group, values in analysis.by_group(patients, "aligned_r").items():
        spread.add_trace(go.Box(y=values, name=group, boxpoints="all", marker_color=_COLOUR[group]))
    yield Plot("Likeness of the waveforms, one point a patient", spread)
    for group in GROUPS:
        epochs = [
            e for s, record in zip(surveys, records, strict=True) if record.group == group for e in s.epochs
        ]
        if not epochs:
            continue
        typical = sorted((epoch.aligned for epoch in epochs), key=correlation)[len(epochs) // 2]
        figure, seconds = figures.figure("Seconds", "Normalised"), np.arange(len(typical)) / RATE_HZ
        figure.add_trace(figures.line(seconds, typical[:, 0], "arterial pressure", figures.RED))
        figure.add_trace(figures.line(seconds, typical[:, 1], "PPG", figures.BLUE))
        yield Plot(f"The {group} epoch of median likeness", figure, f"r = {correlation(typical):.3f}")


def spectra(patients: Sequence[Coupling]) -> Iterator[Plot]:
    for name, title in (
        ("COH", "COH and pCOH"),
        ("PDC", "PDC and DTF"),
        ("ffDTF", "ffDTF"),
        ("dDTF", "dDTF"),
    ):
        figure = figures.figure("Frequency (Hz)", title)
        ways = (
            [(name, "solid")]
            if name == "COH"
            else [(f"{name} {FORWARD}", "solid"), (f"{name} {BACKWARD}", "dot")]
        )
        for group in GROUPS:
            for key, dash in ways:
                if curves := [p.curves[key] for p in patients if p.group == group]:
                    shown = group if dash == "solid" else ""
                    figure.add_trace(
                        figures.line(_HERTZ, np.mean(curves, axis=0), shown, _COLOUR[group], dash=dash)
                    )
        yield Plot(
            f"{title}, mean over patients", figure, "Solid: ABP>PPG. Dotted: PPG>ABP." * (len(ways) > 1)
        )
    for name in ("COH", f"PDC {FORWARD}"):
        figure = figures.figure(
            "Frequency (Hz)", "p of the rank-sum test", yaxis_type="log", yaxis_tickformat=".1~r"
        )
        for pair, colour in zip(
            analysis.PAIRS.values(), (figures.SKY, figures.PURPLE, figures.GREY), strict=True
        ):
            p = analysis.p_by_frequency(patients, name, pair)
            figure.add_trace(figures.line(_HERTZ, p, " vs ".join(pair), colour))
        figure.add_trace(figures.line(_HERTZ[[0, -1]], [0.1, 0.1], colour=figures.INK, dash="dash", width=1))
        yield Plot(f"Where {label(name)} tells the groups apart", figure, "Dashed: the paper's level of 0.1.")


def network(roc: Roc) -> Iterator[Plot]:
    ends = [GROUPS[0], GROUPS[-1]]
    confusion = figures.figure("Predicted", "True", yaxis_autorange="reversed")
    confusion.add_trace(
        go.Heatmap(
            z=roc.confusion,
            x=ends,
            y=ends,
            zmin=0,
            zmax=np.max(roc.confusion),
            texttemplate="%{z}",
            colorscale="Blues",
            showscale=False,
        )
    )
    yield Plot("Neural network on all five measures: records", confusion)
    curve = figures.figure("False positive rate", "True positive rate")
    curve.add_trace(figures.line([0, 1], [0, 1], "chance", figures.GREY, dash="dash"))
    curve.add_trace(figures.line(roc.false_positive, roc.true_positive, "network"))
    yield Plot("Neural network on all five measures: ROC curve", curve, f"Area {roc.area:.2f}")
