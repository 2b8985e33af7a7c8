"""Every model's figures for every pressure, and the tables that show them."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._report.tables import ABSENT, Table, counted, number
from . import criteria, statistics
from .protocol import HOLD, PRESSURES, Windows

LARGE_CHANGE_MMHG = {"sbp": 15, "dbp": 10, "map": 10}

# A row's label, and its decimals if it is a figure.
_ROWS: dict[str, tuple[str, int]] = {
    "rmse_over_hold": ("RMSE / hold", 3),
    "rmse": ("RMSE", 2),
    "bias": ("Bias", 2),
    "sd": ("SD", 2),
    "iso_criterion_1": ("  ISO criterion 1", 0),
    "patient_sd": ("SD of patients' bias", 2),
    "iso_criterion_2": ("  ISO criterion 2", 0),
    "mae": ("MAE", 2),
    "ieee_grade": ("  IEEE 1708 grade", 0),
    "within_5_percent": ("Within 5 mmHg, %", 1),
    "within_10_percent": ("Within 10 mmHg, %", 1),
    "within_15_percent": ("Within 15 mmHg, %", 1),
    "bhs_grade": ("  BHS grade", 0),
    "change_r": ("Change: r", 2),
    "change_slope": ("Change: slope", 2),
    "large_change_direction_percent": ("Large: direction, %", 1),
    "large_change_rmse": ("Large: RMSE", 2),
    "answered_percent": ("Answered, %", 1),
    "coverage_percent": ("In 95% interval, %", 1),
    "interval_half_width": ("Interval, +-", 1),
}


@dataclass(frozen=True)
class Score:
    figures: Mapping[str, statistics.Figure]
    verdicts: Mapping[str, bool | str | None]

    def data(self) -> dict[str, Any]:
        return {**{name: asdict(figure) for name, figure in self.figures.items()}, **self.verdicts}

    def value(self, row: str) -> str:
        if row in self.figures:
            return number(self.figures[row].value, _ROWS[row][1])
        verdict = self.verdicts[row]
        return verdict if isinstance(verdict, str) else {True: "met", False: "unmet", None: ABSENT}[verdict]

    def interval(self, row: str) -> str:
        figure = self.figures.get(row)
        if figure is None or not figure.low < figure.high:
            return ""
        return f"{number(figure.low, _ROWS[row][1])}..{number(figure.high, _ROWS[row][1])}"


@dataclass(frozen=True)
class Scores:
    """One pressure. The first model is the one under test."""

    pressure: str
    models: Mapping[str, Score]
    large_changes: int

    def _table(self, header: list[str], cells: Mapping[str, list[str]]) -> Table:
        large = LARGE_CHANGE_MMHG[self.pressure]
        return Table(
            f"{self.pressure.upper()}: estimate - arterial line, in mmHg",
            ["", *header],
            [[label, *cells[row]] for row, (label, _) in _ROWS.items()],
            "Hold repeats the last cuff reading, and stands in wherever a model gave no answer.\n"
            f"Change is since that reading; large is {large} mmHg or more "
            f"({counted(self.large_changes, 'window')}).",
        )

    def brief(self) -> Table:
        """Fits a terminal, by giving confidence intervals for the first model alone."""
        (name, first), *others = self.models.items()
        cells = {r: [first.value(r), first.interval(r), *(s.value(r) for _, s in others)] for r in _ROWS}
        return self._table([name, "95% CI", *(name for name, _ in others)], cells)

    def full(self) -> Table:
        scores = self.models.values()
        cells = {r: [f"{s.value(r)}\n{s.interval(r)}".strip() for s in scores] for r in _ROWS}
        table = self._table(list(self.models), cells)
        return replace(table, note=f"Under each figure is its 95% confidence interval. {table.note}")

    def tiles(self) -> list[tuple[str, str, str]]:
        tested, hold, name = next(iter(self.models.values())), self.models[HOLD], self.pressure.upper()
        interval = tested.interval("rmse_over_hold")
        return [
            (f"{name} RMSE / hold", tested.value("rmse_over_hold"), interval and f"95% CI {interval}"),
            (f"{name} RMSE, mmHg", tested.value("rmse"), f"hold: {hold.value('rmse')}"),
            ("Direction right, %", tested.value("large_change_direction_percent"), "of large changes"),
            ("Answered, %", tested.value("answered_percent"), "the rest are charged hold"),
            ("In its 95% interval, %", tested.value("coverage_percent"), "of those answered"),
        ]


def score(windows: Windows, patient: NDArray[np.intp], models: list[str], pressure: str) -> Scores:
    column, large = PRESSURES.index(pressure), LARGE_CHANGE_MMHG[pressure]
    truth, held = windows.truth[:, column], windows.held[:, column]
    scores = {}
    for model in models:
        estimate, sd = windows.estimate[model][:, column], windows.sd[model][:, column]
        figures = statistics.agreement(truth, held, estimate, sd, patient, large)
        values = {name: figure.value for name, figure in figures.items()}
        scores[model] = Score(figures, criteria.verdicts(values, int(patient.max()) + 1))
    return Scores(pressure, scores, int(np.sum(np.abs(truth - held) >= large)))
