"""The plots of an evaluation."""

from collections.abc import Iterator, Sequence

import numpy as np
import plotly.graph_objects as go

from .._report import figures
from .._report.page import Plot
from .protocol import HOLD, MODELS, PRESSURES, Windows
from .scores import Scores

_COLOUR = {HOLD: figures.GREY, **dict(zip(MODELS, figures.COLOURS, strict=False))}
AGE_BINS = 12
FEWEST_IN_BIN = 5


def _ratios(scores: Sequence[Scores]) -> Plot:
    figure = figures.figure("", "RMSE / hold", scattermode="group", scattergap=0.4)
    for model in scores[0].models:
        if model == HOLD:
            continue
        ratios = [score.models[model].figures["rmse_over_hold"] for score in scores]
        value, low, high = np.array([(ratio.value, ratio.low, ratio.high) for ratio in ratios]).T
        figure.add_trace(
            go.Scatter(
                x=[score.pressure.upper() for score in scores],
                y=value,
                error_y={"array": high - value, "arrayminus": value - low},
                name=model,
                mode="markers",
                marker={"color": _COLOUR[model], "size": 8},
            )
        )
    hold = figures.line([0, 1], [1, 1], HOLD, figures.GREY, dash="dash").update(xaxis="x2")
    figure.add_trace(hold).update_layout(xaxis2={"overlaying": "x", "visible": False, "range": [0, 1]})
    return Plot("Error beside holding the cuff reading", figure, "Below 1 is better. Bars are 95% intervals.")


def _ageing(windows: Windows, models: Sequence[str]) -> Plot:
    edges = np.histogram_bin_edges(windows.age_s, min(AGE_BINS, len(np.unique(windows.age_s))))
    bins = np.digitize(windows.age_s, edges[1:-1])
    full = [bins == index for index in np.flatnonzero(np.bincount(bins) >= FEWEST_IN_BIN)]
    figure = figures.figure("Minutes since the cuff reading", "SBP RMSE (mmHg)", yaxis_rangemode="tozero")
    for model in models:
        squared = (windows.charged(model) - windows.truth)[:, 0] ** 2
        minutes, rmse = [windows.age_s[b].mean() / 60 for b in full], [squared[b].mean() ** 0.5 for b in full]
        figure.add_trace(figures.line(minutes, rmse, model, _COLOUR[model]))
    return Plot("Error as the cuff reading ages", figure)


def _thinned(windows: Windows) -> str:
    count = len(windows.truth)
    return f"{figures.MOST_POINTS:,} of the {count:,} windows are drawn." * (count > figures.MOST_POINTS)


def _bland_altman(windows: Windows, model: str, column: int) -> Plot:
    figure = figures.bland_altman(windows.charged(model)[:, column], windows.truth[:, column])
    return Plot(f"{PRESSURES[column].upper()}, {model}: Bland-Altman", figure, _thinned(windows))


def _changes(windows: Windows, model: str, column: int) -> Plot:
    change = (windows.truth - windows.held)[:, column]
    followed = (windows.charged(model) - windows.held)[:, column]
    ends = [change.min(), change.max()]
    figure = figures.figure("Arterial change since the cuff reading (mmHg)", "Estimated change (mmHg)")
    figure.add_trace(figures.points(change, followed, colour=_COLOUR[model]))
    figure.add_trace(figures.line(ends, ends, "perfect", figures.INK, width=1))
    figure.add_trace(figures.line(ends, [0, 0], HOLD, figures.GREY, dash="dash"))
    return Plot(f"{PRESSURES[column].upper()}, {model}: change against change", figure, _thinned(windows))


def plots(windows: Windows, scores: Sequence[Scores]) -> Iterator[Plot]:
    tested, *others = models = list(scores[0].models)
    yield _ratios(scores)
    yield _ageing(windows, models)
    for column in range(len(PRESSURES)):
        yield _bland_altman(windows, tested, column)
        yield _changes(windows, tested, column)
    for model in others:
        yield _bland_altman(windows, model, 0)
        yield _changes(windows, model, 0)
