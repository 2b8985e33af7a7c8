"""Martinez et al.: how closely the PPG follows arterial pressure, and whether that reveals hypertension."""

import os
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from ... import _cohort
from ..._errors import InputError
from ..._report.findings import Findings
from ..._report.page import Plot
from . import analysis, classifiers, plots, records, tables


def _bic_orders(surveys: Sequence[records.Survey]) -> dict[str, float]:
    orders: dict[str, list[int]] = {group: [] for group in records.GROUPS}
    for survey in surveys:
        orders[records.group_of(survey.peaks[:, 0].mean())] += survey.orders
    return {group: float(np.median(values)) if values else np.nan for group, values in orders.items()}


def study(
    paths: Sequence[str | os.PathLike[str]],
    options: Mapping[str, Any],
    *,
    order: int | None = None,
    jobs: int | None = None,
) -> Findings:
    if order is not None and not 1 <= order <= records.HIGHEST_ORDER:
        raise InputError(f"--order must be from 1 to {records.HIGHEST_ORDER}, not {order}")
    outcome = _cohort.run(partial(records.survey, options), _cohort.members(paths), "Cutting epochs", jobs)
    owners = [member.patient for member, _ in outcome.done]
    surveys = [survey for _, survey in outcome.done]
    # One order for all. An order for each group, as in the paper, would write the label into the features.
    order = order or round(np.median([order for survey in surveys for order in survey.orders]))
    measured = list(_cohort.each(partial(records.measure, order=order), surveys, "Fitting", jobs))
    patients = [
        records.mean([record for record, owner in zip(measured, owners, strict=True) if owner == patient])
        for patient in dict.fromkeys(owners)
    ]
    classified, roc = analysis.classification(measured, owners, jobs) or (None, None)
    kept, rejected = sum(len(s.epochs) for s in surveys), sum(s.rejected for s in surveys)
    data = {
        "records": len(surveys),
        "patients": len(patients),
        "epochs": kept,
        "rejected_epochs": rejected,
        "order": order,
        "bic_order": _bic_orders(surveys),
        "amplitude": analysis.amplitude(surveys),
        "waveform": analysis.waveform(patients),
        "separability": analysis.separability(patients),
        "direction": analysis.direction(patients),
        "classification": classified,
        "failed": outcome.failed,
    }
    warnings = outcome.warnings()
    if roc is None:
        warnings.append(
            f"No classifier was trained: that takes {classifiers.FEWEST_PATIENTS} normal and "
            f"{classifiers.FEWEST_PATIENTS} hypertensive patients."
        )

    def draw() -> Iterator[Plot]:
        yield from plots.amplitudes(surveys)
        yield from plots.waveforms(surveys, measured, patients)
        yield from plots.spectra(patients)
        if roc is not None:
            yield from plots.network(roc)

    return Findings(
        "Coupling of PPG and arterial pressure (Martinez et al. 2018)",
        f"{outcome.describe()}; {kept} ten-beat epochs used, and {rejected} rejected as artefacts",
        tables.tables(data),
        data,
        draw,
        warnings,
    )
