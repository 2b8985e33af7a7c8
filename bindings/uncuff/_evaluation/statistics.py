"""Figures of agreement, with confidence intervals from resampling whole patients."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .._arterial import Floats

RESAMPLES = 2000
# Fewer patients than this cannot say how patients differ.
FEWEST_PATIENTS = 5
Z_95 = 1.96
BHS_LIMITS_MMHG = (5, 10, 15)


@dataclass(frozen=True)
class Figure:
    """A value and its 95% confidence interval. Each is NaN where it cannot be had."""

    value: float
    low: float
    high: float


def resamples(patients: int) -> Floats:
    """How often each patient counts in each sample. Row 0 is the real one. The draws never change."""
    draws = RESAMPLES if patients >= FEWEST_PATIENTS else 0
    drawn = np.random.default_rng(0).multinomial(patients, np.full(patients, 1 / patients), draws)
    return np.vstack([np.ones(patients), drawn])


def _figure(samples: Floats) -> Figure:
    drawn = samples[1:][np.isfinite(samples[1:])]
    if not np.isfinite(samples[0]):
        return Figure(np.nan, np.nan, np.nan)
    low, high = np.percentile(drawn, [2.5, 97.5]) if len(drawn) else (np.nan, np.nan)
    return Figure(float(samples[0]), float(low), float(high))


def agreement(
    truth: Floats, held: Floats, estimate: Floats, sd: Floats, patient: NDArray[np.intp], large_mmhg: float
) -> dict[str, Figure]:
    """Every figure for one pressure and one model, from a value a window.

    `patient` numbers the patients from 0. A window whose estimate is NaN is charged the error of `held`.
    A change of the truth since the cuff reading counts as large from `large_mmhg`.
    """
    weights = resamples(int(patient.max()) + 1)

    def total(values: NDArray[np.generic]) -> Floats:
        return np.asarray(weights @ np.bincount(patient, values.astype(float)))

    def mean(values: NDArray[np.generic], among: NDArray[np.bool_] | None = None) -> Floats:
        among = np.ones(len(values), bool) if among is None else among
        return total(np.where(among, values, 0)) / total(among)

    def covariance(a: Floats, b: Floats) -> Floats:
        return mean(a * b) - mean(a) * mean(b)

    answered, stated = np.isfinite(estimate), np.isfinite(estimate + sd)
    change, followed = truth - held, np.where(answered, estimate - held, 0)
    error, large = followed - change, np.abs(change) >= large_mmhg
    count, people = total(np.ones(len(error))), weights.shape[1]
    own_bias = np.bincount(patient, error) / np.bincount(patient)
    with np.errstate(divide="ignore", invalid="ignore"):
        own_variance = np.maximum(weights @ own_bias**2 - (weights @ own_bias) ** 2 / people, 0) / (
            people - 1
        )
        samples = {
            "bias": mean(error),
            "sd": np.sqrt(np.maximum(covariance(error, error), 0) * count / (count - 1)),
            "mae": mean(np.abs(error)),
            "rmse": np.sqrt(mean(error**2)),
            "rmse_over_hold": np.sqrt(mean(error**2) / mean(change**2)),
            "patient_sd": np.sqrt(own_variance),
            **{f"within_{n}_percent": 100 * mean(np.abs(error) <= n) for n in BHS_LIMITS_MMHG},
            "change_r": covariance(followed, change)
            / np.sqrt(covariance(followed, followed) * covariance(change, change)),
            "change_slope": covariance(followed, change) / covariance(change, change),
            "large_change_direction_percent": 100 * mean(followed * change > 0, large),
            "large_change_rmse": np.sqrt(mean(error**2, large)),
            "answered_percent": 100 * mean(answered),
            "coverage_percent": 100 * mean(np.abs(error) <= Z_95 * sd, stated),
            "interval_half_width": mean(Z_95 * sd, stated),
        }
    return {name: _figure(values) for name, values in samples.items()}
