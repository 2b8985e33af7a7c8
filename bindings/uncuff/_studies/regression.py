"""Correlation and the least-squares line, as the papers report them."""

from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike, NDArray
from scipy import stats

from .._report import figures

Floats = NDArray[np.float64]

FEWEST_POINTS = 3


@dataclass(frozen=True)
class Line:
    """y = intercept + slope * x through the pairs that have both values. All NaN if they fix no line."""

    x: Floats
    y: Floats
    slope: float = np.nan
    intercept: float = np.nan
    r: float = np.nan
    p: float = np.nan

    @property
    def residuals(self) -> Floats:
        return np.asarray(self.y - self.at(self.x))

    @property
    def residual_sd(self) -> float:
        return float(np.sqrt(np.sum(self.residuals**2) / (len(self.x) - 2)))

    def at(self, x: ArrayLike) -> Floats:
        return np.asarray(self.intercept + self.slope * np.asarray(x, float))

    def reach(self, x: Floats, *, prediction: bool) -> Floats:
        """Half the width of the 95% interval: of one more observation, or else of the line itself."""
        n, centre = len(self.x), self.x.mean()
        variance = prediction + 1 / n + (x - centre) ** 2 / np.sum((self.x - centre) ** 2)
        return np.asarray(stats.t.ppf(0.975, n - 2) * self.residual_sd * np.sqrt(variance))

    def figure(self, x_title: str, y_title: str, *, prediction: bool = False) -> go.Figure:
        made = figures.figure(x_title, y_title).add_trace(figures.points(self.x, self.y))
        if np.isnan(self.slope):
            return made
        x = np.linspace(self.x.min(), self.x.max(), 50)
        bands = [("95% prediction", figures.GREY, True)] if prediction else []
        for name, colour, of_one in [*bands, ("95% confidence", figures.RED, False)]:
            reach = self.reach(x, prediction=of_one)
            made.add_trace(figures.band(x, self.at(x) - reach, self.at(x) + reach, name, colour))
        return made.add_trace(figures.line(x, self.at(x), "least squares", figures.RED))


def fit(x: ArrayLike, y: ArrayLike) -> Line:
    x, y = np.asarray(x, float), np.asarray(y, float)
    known = np.isfinite(x + y)
    x, y = x[known], y[known]
    if len(x) < FEWEST_POINTS or np.ptp(x) == 0 or np.ptp(y) == 0:
        return Line(x, y)
    found = stats.linregress(x, y)
    return Line(x, y, float(found.slope), float(found.intercept), float(found.rvalue), float(found.pvalue))
