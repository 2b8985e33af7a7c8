"""The paper's tables 2 to 4, and its check of the timing."""

from collections.abc import Mapping
from typing import Any

from ..._report.tables import Table, counted, number
from . import paper
from .protocol import LEAST_SPREAD_S, SPACING_S, UNLABELLED

LABELS = {
    "sparse": "With sparsification",
    "dense": "Without sparsification",
    "direct": "Direct timing",
    "hold": "Hold the last reading",
}


def _cell(name: str, ours: Mapping[str, float], theirs: Mapping[str, float]) -> str:
    beside = f" ({number(theirs[name], 1, signed=name == 'bias')})" if name in theirs else ""
    return number(ours[name], 1, signed=name == "bias") + beside


def _errors(title: str, found: Mapping[str, Any], activity: str, note: str) -> Table:
    rows = [
        [
            pressure.upper(),
            label,
            *(
                _cell(name, found[method][pressure], paper.errors(activity, method, pressure))
                for name in ("rmse", "bias", "sd", "median_absolute")
            ),
        ]
        for pressure in ("sbp", "dbp")
        for method, label in LABELS.items()
    ]
    size = f"{counted(found['spans'], 'pressure')} in {counted(found['records'], 'record')}."
    header = ["", "Method", "RMSE", "Bias", "SD", "Median size"]
    return Table(f"Error in mmHg: {title}", header, rows, f"{size} {note}".strip(), labels=2)


def tables(data: Mapping[str, Any]) -> list[Table]:
    timing = Table(
        "Each record's median transit time against direct peak-to-peak timing",
        ["Method", "Median difference", "Records within 1%"],
        [
            [
                LABELS[method],
                f"{number(found['median_difference_percent'])}%",
                f"{found['records_within_1_percent']} of {data['records']}",
            ]
            for method, found in data["timing"].items()
        ],
        "The paper: within 1% with sparsification, and not accurate without. Each person's a / PTT + b is "
        f"fitted to their first {paper.READINGS} readings at rest, {SPACING_S:g} s apart or more.",
    )
    made = [timing]
    for activity, found in data["activities"].items():
        if activity == UNLABELLED:
            note = f"In brackets: the paper's {paper.CALIBRATED_IN} figures."
            made.append(_errors("records with no activity", found, paper.CALIBRATED_IN, note))
        else:
            note = (
                "In brackets: the paper." if activity in paper.ACTIVITIES else "The paper did not try this."
            )
            made.append(_errors(activity, found, activity, note))
    conditioned = data["well_conditioned"]
    if conditioned and conditioned["records"] < sum(
        found["records"] for found in data["activities"].values()
    ):
        made.append(
            _errors(f"only where the readings span {1000 * LEAST_SPREAD_S:g} ms", conditioned, "", "")
        )
    return made
