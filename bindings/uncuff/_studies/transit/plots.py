"""The paper's figures 2 to 4."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ... import _transit
from ..._report import figures
from ..._report.page import Plot
from ..regression import Floats
from .protocol import UNLABELLED, Trial
from .records import Timed
from .tables import LABELS


def _unit(wave: Floats) -> Floats:
    known = wave[np.isfinite(wave)]
    return np.asarray((wave - known.min()) / (np.ptp(known) or 1)) if len(known) else wave


def _steps(timed: Timed) -> Plot:
    ecg, ppg, fs = timed.excerpt
    seconds = np.arange(len(ecg)) / fs
    heart, pulse, sparse = _transit.steps(ecg, ppg, fs)
    figure = figures.figure("Seconds", "Scaled to 0-1")
    figure.add_trace(figures.line(seconds, _unit(heart), "smoothed ECG", figures.RED, width=1.2))
    figure.add_trace(figures.line(seconds, _unit(pulse), "smoothed PPG", figures.SKY))
    figure.add_trace(figures.line(seconds, _unit(sparse), "sparsified PPG", figures.BLUE))
    return Plot("What is correlated", figure, "One window of the first record.")


def _timing(timed: Sequence[Timed]) -> Plot:
    direct = [1000 * record.median_s["direct"] for record in timed]
    figure = figures.figure("Direct peak-to-peak timing (ms)", "Correlation - direct (ms)")
    for method, colour in (("dense", figures.ORANGE), ("sparse", figures.BLUE)):
        found = [1000 * record.median_s[method] for record in timed]
        figure.add_trace(figures.points(direct, np.subtract(found, direct), LABELS[method], colour))
    return Plot("Median transit time of each record", figure)


def plots(timed: Sequence[Timed], activities: Mapping[str, Sequence[Trial]]) -> Iterator[Plot]:
    yield _steps(timed[0])
    yield _timing(timed)
    for activity, trials in activities.items():
        truth = np.concatenate([trial.truth for trial in trials])
        suffix = "" if activity == UNLABELLED else f", {activity}"
        for method in ("sparse", "dense", "hold"):
            estimates = np.concatenate([trial.estimates[method] for trial in trials])
            for column, pressure in enumerate(("SBP", "DBP")):
                figure = figures.bland_altman(estimates[:, column], truth[:, column])
                yield Plot(f"{pressure}: {LABELS[method].lower()}{suffix}", figure)
