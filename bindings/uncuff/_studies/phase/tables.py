"""The paper's table 1, its controls, and its regression."""

from collections.abc import Mapping
from typing import Any

from ..._report.tables import ABSENT, Table, counted, number, p_value
from . import paper

LABELS = {
    "transit_foot": "Transit time to the foot",
    "transit_upstroke": "Transit time to the upstroke",
    "transit_peak": "Transit time to the peak",
    "single": "Single period",
    "multi": "Multi-period",
    "coherent": "Coherent average",
    "zero_padded": "Zero padding",
}
CONTROLS = {
    "heart_rate": "Heart rate alone",
    "streamed": "Single period, good beats of the stream",
    "ppg_only": "Cut at the feet, with no ECG",
    "invariant": "phi2 - 2 phi1, whatever the cut",
}
HEADINGS = ("SBP", "Mean", "DBP")


def _cell(data: Mapping[str, Any], name: str, column: int) -> str:
    pressure = paper.PRESSURES[column]
    ours = number(data["r"][name][pressure], 3)
    if name not in paper.R:
        return ours
    theirs = number(paper.R[name][column], 3)
    if name in paper.BATCH:
        size = data["batch"][name][pressure]
        ours, theirs = f"{ours} at {size}" if size else ours, f"{theirs} at {paper.BATCH[name][column]}"
    return f"{ours} ({theirs})"


def _correlations(title: str, labels: Mapping[str, str], data: Mapping[str, Any], note: str) -> Table:
    rows = [[label, *(_cell(data, name, column) for column in range(3))] for name, label in labels.items()]
    return Table(title, ["", *HEADINGS], rows, note)


def tables(data: Mapping[str, Any]) -> list[Table]:
    rate, line, generated = data["against_heart_rate"], data["regression"], data["generator"]
    return [
        _correlations(
            "Correlation with pressure (the paper's in brackets)",
            LABELS,
            data,
            '"At" gives the batch size with the highest |r|. The mean is the paper\'s (SBP + DBP) / 2. '
            "The shift is phi2 - phi1 as the paper defines it; its table has the opposite sign.",
        ),
        _correlations(
            "Controls",
            CONTROLS,
            data,
            f"The single-period shift has r = {number(rate['r'])} with the heart rate. With the rate held "
            f"fixed, its r with SBP is {number(rate['partial_r_sbp'])}.",
        ),
        Table(
            f"SBP as a line in the phase shift of {counted(line['periods'], 'period')}",
            ["", "Here", "Paper"],
            [
                ["Slope, mmHg/rad", number(line["slope"], 1), number(paper.SLOPE, 1)],
                ["SD of the residuals, mmHg", number(line["residual_sd"], 1), ABSENT],
                ["Normal residuals, p (D'Agostino)", p_value(line["normality_p"]), "by eye"],
                ["Generator: worst error, mmHg", number(generated and generated["worst_error"]), "none"],
            ],
        ),
    ]
