"""Ghosh et al.: pressure from the transit time, with and without sparsification."""

import os
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from ... import _cohort
from ..._report.findings import Findings
from ..._report.tables import counted
from . import paper, plots, protocol, records, tables
from .protocol import Trial


def _errors(trials: Sequence[Trial]) -> dict[str, Any]:
    """RMSE, bias and SD by method and pressure, over all spans."""
    found: dict[str, Any] = {"records": len(trials), "spans": sum(len(trial.truth) for trial in trials)}
    for method in trials[0].estimates:
        errors = np.concatenate([trial.estimates[method] - trial.truth for trial in trials])
        found[method] = {
            pressure: {
                "rmse": np.sqrt(np.mean(error**2)),
                "bias": error.mean(),
                "sd": error.std(ddof=1) if len(error) > 1 else np.nan,
                "median_absolute": np.median(np.abs(error)),
            }
            for pressure, error in zip(("sbp", "dbp"), errors.T, strict=True)
        }
    return found


def _timing(timed: Sequence[records.Timed]) -> dict[str, dict[str, float]]:
    """How each record's median transit time compares with direct timing."""
    found = {}
    for method in ("sparse", "dense"):
        off = np.array([100 * abs(t.median_s[method] / t.median_s["direct"] - 1) for t in timed])
        found[method] = {
            "median_difference_percent": float(np.nanmedian(off)) if np.isfinite(off).any() else np.nan,
            "records_within_1_percent": int(np.sum(off <= 1)),
        }
    return found


def study(
    paths: Sequence[str | os.PathLike[str]], options: Mapping[str, Any], *, jobs: int | None = None
) -> Findings:
    outcome = _cohort.run(partial(records.measure, options), _cohort.members(paths), "Timing pulses", jobs)
    timed, trials = [record for _, record in outcome.done], protocol.trials(outcome.done)
    names = dict.fromkeys([*paper.ACTIVITIES, *(trial.activity for trial in trials)])
    activities = {name: part for name in names if (part := [t for t in trials if t.activity == name])}
    conditioned = [trial for trial in trials if trial.well_conditioned]
    patients = len({protocol.patient_of(*record) for record in outcome.done})
    data = {
        "records": len(timed),
        "patients": patients,
        "timing": _timing(timed),
        "activities": {name: _errors(part) for name, part in activities.items()},
        "well_conditioned": _errors(conditioned) if conditioned else None,
        "failed": outcome.failed,
    }
    warnings = outcome.warnings()
    if len(trials) < len(timed):
        warnings.append(
            f"No pressure was estimated in {counted(len(timed) - len(trials), 'record')}: that takes "
            f"{protocol.FEWEST_READINGS} timed readings to calibrate, and another to test."
        )
    if len(conditioned) < len(trials):
        warnings.append(
            f"The readings that calibrate {counted(len(trials) - len(conditioned), 'record')} lie within "
            f"{1000 * protocol.LEAST_SPREAD_S:g} ms of each other, so the paper's plain least squares fits "
            "mostly noise there. `uncuff evaluate --model transit` runs the engine's guarded fit."
        )
    return Findings(
        "Pressure from the transit time (Ghosh et al. 2016)",
        f"{counted(len(timed), 'record')} of {counted(patients, 'patient')}",
        tables.tables(data),
        data,
        lambda: plots.plots(timed, activities),
        warnings,
    )
