"""How well a pressure model follows an arterial line, beside the baselines that it has to beat."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from functools import partial
from typing import Any

import numpy as np

from .. import _cohort
from .._errors import InputError
from .._report.findings import Findings
from .._report.tables import counted
from . import criteria, plots, scores, statistics
from .protocol import HOLD, MODELS, PRESSURES, Protocol, Trial, joined, trial


def _warnings(outcome: _cohort.Outcome[Trial], protocol: Protocol) -> list[str]:
    trials, patients = [trial for _, trial in outcome.done], outcome.patients
    warnings = outcome.warnings()
    if fitted := sum(trial.fitted_on for trial in trials):
        warnings.append(
            f"IN-SAMPLE: the shipped weights were fitted on {fitted} of the {len(trials)} records here, "
            "so these figures flatter them. docs/pressure.md has the cross-validated ones."
        )
    if not protocol.ppg_only and (without := sum(not trial.has_ecg for trial in trials)):
        warnings.append(f"{counted(without, 'record')} had no ECG and ran from the PPG alone.")
    if patients < statistics.FEWEST_PATIENTS:
        warnings.append(f"Confidence intervals take {statistics.FEWEST_PATIENTS} patients or more.")
    few = f", and ISO 81060-2 asks for {criteria.ISO_PATIENTS} patients" * (patients < criteria.ISO_PATIENTS)
    warnings.append(f"Meeting a standard's numbers on recordings is not a validation{few}.")
    return warnings


def _by_record(outcome: _cohort.Outcome[Trial], model: str) -> list[dict[str, Any]]:
    rows = []
    for member, result in outcome.done:
        windows = result.windows
        row = {"record": str(member.path), "windows": len(windows.truth), "in_sample": result.fitted_on}
        for name, estimate in (("rmse", windows.charged(model)), ("hold_rmse", windows.held)):
            rmse = np.sqrt(np.mean((estimate - windows.truth) ** 2, axis=0))
            row[name] = dict(zip(PRESSURES, rmse, strict=True))
        rows.append(row)
    return rows


def evaluate(
    paths: Sequence[str | os.PathLike[str]],
    options: Mapping[str, Any],
    protocol: Protocol,
    *,
    model: str = MODELS[0],
    jobs: int | None = None,
) -> Findings:
    """Run every model on the records, and put `model` first. `options` are the reader's."""
    if model == "transit" and protocol.ppg_only:
        raise InputError("the transit model needs an ECG, so it cannot run with --ppg-only")
    outcome = _cohort.run(partial(trial, protocol, options), _cohort.members(paths), "Evaluating", jobs)
    trials = [trial for _, trial in outcome.done]
    has_ecg = any(trial.has_ecg for trial in trials)
    if model == "transit" and not has_ecg:
        raise InputError("the transit model needs an ECG, and no record has one: name it with --ecg")
    models = [name for name in dict.fromkeys([model, HOLD, *MODELS]) if has_ecg or name != "transit"]

    windows = joined([trial.windows for trial in trials])
    numbers = np.unique([member.patient for member, _ in outcome.done], return_inverse=True)[1]
    patient = np.repeat(numbers, [len(trial.windows.truth) for trial in trials])
    scored = [scores.score(windows, patient, models, pressure) for pressure in PRESSURES]
    data = {
        "model": model,
        "protocol": asdict(protocol),
        "records": len(trials),
        "patients": outcome.patients,
        "windows": len(patient),
        "in_sample_records": sum(trial.fitted_on for trial in trials),
        "models": {name: {s.pressure: s.models[name].data() for s in scored} for name in models},
        "by_record": _by_record(outcome, model),
        "failed": outcome.failed,
    }
    signals = "PPG and ECG" if has_ecg else "PPG only"
    return Findings(
        f"The {model} model against the arterial line",
        f"{outcome.describe()}, {counted(len(patient), 'window')} of 10 s; {protocol.describe()}, {signals}",
        [score.brief() for score in scored],
        data,
        partial(plots.plots, windows, scored),
        _warnings(outcome, protocol),
        page_tables=[score.full() for score in scored],
        tiles=scored[0].tiles(),
    )
