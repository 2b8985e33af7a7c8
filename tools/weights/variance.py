"""Fits the stated variance to the errors made on patients whom the weights had not seen."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import optimize

from uncuff._arterial import Floats

from .replay import Schedule, replay
from .table import Row, Table
from .traces import Trace

SCHEDULES = (Schedule(), Schedule(ecg=False), Schedule(first=6), Schedule(ecg=False, first=6), Schedule(120))
EARLY, LATE, POOR = 1, 2, 5  # places among the terms
LEAST_POOR = 1600  # (4 mmHg)^2 at the worst signal: these records were screened, and hardly show one
LEAST_GROWTH = 0.1  # of the mean growth with time, which remains when the pulse does not change at all
FREEDOM = 5  # of the Student's t that the errors are taken to follow


@dataclass(frozen=True)
class Errors:
    fold: NDArray[np.intp]
    error: Floats
    """By window and pressure."""
    terms: Floats
    """By window, pressure and term."""


def errors(traces: Sequence[Trace], folds: NDArray[np.intp], tables: Sequence[Table]) -> Errors:
    rows = [
        (fold, score.error, score.terms)
        for trace, fold in zip(traces, folds, strict=True)
        for schedule in SCHEDULES
        for score in replay(trace, tables[fold], schedule, each_beat=False)
        if score.terms
    ]
    fold, error, terms = map(np.array, zip(*rows, strict=True))
    return Errors(fold, error, terms / 256)


def _factors(error: Floats, terms: Floats) -> Row:
    squared = error**2

    def surprise(factors: Floats) -> tuple[float, Floats]:
        variance = 1000 * terms @ factors
        ratio = squared / (FREEDOM * variance)
        slope = (1 - (FREEDOM + 1) * ratio / (1 + ratio)) / variance
        cost = np.mean(np.log(variance) + (FREEDOM + 1) * np.log1p(ratio))
        return float(cost), 1000 * slope @ terms / len(error)

    growth = np.polyfit(terms[:, EARLY], squared, 1)[0]
    least = np.zeros(terms.shape[1])
    least[: EARLY + 1] = LEAST_GROWTH * growth / 1000
    bounds = optimize.Bounds(least, np.inf)
    best = optimize.minimize(surprise, least + 0.2, jac=True, bounds=bounds, tol=1e-12).x
    factors = best * np.quantile(squared / (terms @ best), 0.95) / 1.96**2
    factors[POOR] = max(factors[POOR], LEAST_POOR)
    # No record outlasts the horizon. Beyond it, each doubling of the time adds what one did before it.
    factors[LATE] = growth
    return tuple(round(float(factor)) for factor in factors)


def fit(found: Errors, without: int = -1) -> tuple[Row, ...]:
    """Factors under which 95% of the errors lie within 1.96 SD, from every fold but `without`."""
    kept = found.fold != without
    return tuple(_factors(found.error[kept, p], found.terms[kept, p]) for p in range(2))
