"""The cross-validated figures, as the table that docs/pressure.md shows."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from uncuff._arterial import Floats

from .mean import patients
from .replay import Schedule, replay
from .table import Table
from .traces import Trace

SCHEDULES = {
    "One reading, PPG and ECG": Schedule(),
    "One reading, PPG alone": Schedule(ecg=False),
    "A reading every 2 min": Schedule(120),
}
LARGE = 15.0  # mmHg


def _run(
    traces: Sequence[Trace], tables: Sequence[Table], schedule: Schedule, each_beat: bool = True
) -> tuple[NDArray[np.intp], Floats, Floats, Floats]:
    """The patient of each window, and in mmHg its errors, those of holding, and the stated SDs."""
    rows = [
        (patient, score.error, score.held_error, score.sd)
        for trace, patient, table in zip(traces, patients(traces), tables, strict=True)
        for score in replay(trace, table, schedule, each_beat)
    ]
    patient, error, held, sd = map(np.array, zip(*rows, strict=True))
    return patient, error / 10, held / 10, sd / 10


def _rms(values: Floats) -> float:
    return float(np.sqrt(np.mean(values**2)))


def _ratio(patient: NDArray[np.intp], error: Floats, held: Floats) -> str:
    """RMSE over that of holding, with its 95% interval over resampled patients."""
    ours, theirs = np.bincount(patient, error**2), np.bincount(patient, held**2)
    draws = np.random.default_rng(0).integers(len(ours), size=(2000, len(ours)))
    low, high = np.quantile(np.sqrt(ours[draws].sum(axis=1) / theirs[draws].sum(axis=1)), [0.025, 0.975])
    return f"{_rms(error) / _rms(held):.3f} ({low:.2f}-{high:.2f})"


def _column(traces: Sequence[Trace], tables: Sequence[Table], schedule: Schedule) -> dict[str, str]:
    patient, error, held, sd = _run(traces, tables, schedule)
    answered, moved = np.isfinite(sd[:, 0]), np.abs(held[:, 0]) >= LARGE
    inside = (np.abs(error) <= 1.96 * sd)[answered].mean(axis=0)
    right = ((held - error) * held)[moved, 0] > 0
    blind = [Table(weights=table.weights) for table in tables]
    blind_error = _run(traces, blind, schedule, each_beat=False)[1]
    return {
        "SBP RMSE over hold (95% interval)": _ratio(patient, error[:, 0], held[:, 0]),
        "DBP RMSE over hold (95% interval)": _ratio(patient, error[:, 1], held[:, 1]),
        "SBP RMSE, and that of hold, mmHg": f"{_rms(error[:, 0]):.1f}, {_rms(held[:, 0]):.1f}",
        "DBP RMSE, and that of hold, mmHg": f"{_rms(error[:, 1]):.1f}, {_rms(held[:, 1]):.1f}",
        "SBP mean absolute error over hold": f"{np.abs(error[:, 0]).mean() / np.abs(held[:, 0]).mean():.3f}",
        "SBP RMSE over hold, ignoring the pulse": f"{_rms(blind_error[:, 0]) / _rms(held[:, 0]):.3f}",
        "Right direction of 15 mmHg changes": f"{right.mean():.1%}",
        "Windows answered": f"{answered.mean():.1%}",
        "SBP, DBP within 1.96 SD": f"{inside[0]:.1%}, {inside[1]:.1%}",
        "Median stated SBP SD, mmHg": f"{np.median(sd[answered, 0]):.1f}",
    }


def markdown(traces: Sequence[Trace], tables: Sequence[Table]) -> str:
    """`tables` holds, for each trace, weights fitted without its patient."""
    columns = [_column(traces, tables, schedule) for schedule in SCHEDULES.values()]
    rows = [["", *SCHEDULES], ["---"] * (len(columns) + 1)]
    rows += [[name, *(column[name] for column in columns)] for name in columns[0]]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)
