"""Fits the weights that turn a change in the features into a change in pressure."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from uncuff._arterial import Floats
from uncuff_ref import fusion
from uncuff_ref.reading import ABSENT, FEATURES, SECTIONS, change
from uncuff_ref.types import NONE

from .replay import estimator_with, restore
from .table import Row, Table
from .traces import Trace

ANCHOR_EVERY = 3  # windows
RIDGE = 0.01
HUBER = 30.0  # 3 mmHg
QUIETEST = 1000.0  # 10 mmHg^2: no record counts as more predictable than this
BLOCK = 10  # windows, a period of the monitors' sawtooth
INNER_FOLDS = 5


@dataclass(frozen=True)
class Pairs:
    """A row for each window and each earlier one that could have been the cuff reading."""

    record: NDArray[np.intp]
    patient: NDArray[np.intp]
    block: NDArray[np.intp]
    """Equal for BLOCK windows in a row that share a reading."""
    lag_s: Floats
    reading: Floats
    step: Floats
    """The change in SBP and DBP."""
    changes: Floats
    """Of every feature, in its own units."""
    offset: Floats
    """Of the fused features, as the fusion measures them, in usual changes."""

    def rows(self, kept: NDArray[np.bool_]) -> "Pairs":
        return Pairs(*(getattr(self, field.name)[kept] for field in fields(self)))


def patients(traces: Sequence[Trace]) -> NDArray[np.intp]:
    """A number for each trace's patient, in order of appearance."""
    numbers: dict[str, int] = {}
    return np.array([numbers.setdefault(trace.patient, len(numbers)) for trace in traces])


def _whole(values: Any) -> Row:
    return tuple(round(float(value)) for value in values)


def pairs(traces: Sequence[Trace]) -> tuple[Pairs, Row]:
    """The pairs, and the scale of each fused feature, which no pressure enters."""
    found = [
        (record, anchor, window, window.typical)
        for record, trace in enumerate(traces)
        for first, anchor in list(enumerate(trace.windows))[::ANCHOR_EVERY]
        for window in trace.windows[first + 1 :]
        if window.typical and anchor.at_end.now[SECTIONS + 1] != ABSENT
    ]
    raw = [list(map(change, now.now, anchor.at_end.now, range(FEATURES))) for _, anchor, _, now in found]
    changes = np.where(np.equal(raw, NONE), 0.0, raw)
    scale = _whole(2**18 / changes[:, SECTIONS:].std(axis=0))
    estimator, offsets = estimator_with(Table(scale=scale)), []
    for _, anchor, _, now in found:
        restore(estimator, now)
        estimator.fusion.origin = list(anchor.at_end.now[SECTIONS:])
        offsets.append(estimator.fusion.measure(estimator.features.now, estimator.features))
    record = np.array([row[0] for row in found])
    lag_s = np.array([window.end_s - anchor.end_s for _, anchor, window, _ in found])
    keys = np.column_stack([record, [row[1].end_s for row in found], (lag_s - 1) // (10 * BLOCK)])
    block = np.unique(keys, axis=0, return_inverse=True)[1].ravel()
    reading, later = (np.array([row[i].pressure for row in found]) for i in (1, 2))  # type: ignore[attr-defined]
    offset = np.divide(offsets, 64)
    return Pairs(
        record, patients(traces)[record], block, lag_s, reading, later - reading, changes, offset
    ), scale


def _ridge(x: Floats, y: Floats, weight: Floats, penalty: float = RIDGE) -> Floats:
    weighted = x.T * weight
    return np.asarray(
        np.linalg.solve(weighted @ x + penalty * weight.sum() * np.eye(x.shape[1]), weighted @ y)
    )


def _trust(data: Pairs, x: Floats, y: Floats) -> Floats:
    """The weight of each pair. Flushed and damped arterial lines make most of the large errors."""
    weight = near = 1 / (data.lag_s + 30)
    for _ in range(2):
        error = y - x @ _ridge(x, y, weight)
        record = np.bincount(data.record, error**2)[data.record] / np.bincount(data.record)[data.record]
        weight = near / (record + QUIETEST) * HUBER / np.maximum(np.abs(error), HUBER)
    return weight


def _slow_slope(data: Pairs, x: Floats, y: Floats) -> float:
    """The slope between means over whole blocks, in which the sawtooth and beat noise average out."""
    whole = np.bincount(data.block) == BLOCK
    x, y = (np.bincount(data.block, values)[whole] for values in (x, y))
    return float(x @ y / (x @ x))


def _weights(data: Pairs, p: int, mean: int) -> tuple[Floats, float]:
    """The 13 weights for one pressure, and that of the arrival time over whole blocks."""
    pulse, arrival, step = data.offset[:, :-1], data.offset[:, -1], data.step[:, p]
    trust = _trust(data, pulse, step)
    # The robust fit finds the direction but shrinks the size, so the size comes from patients it did not see.
    unseen = np.zeros(len(step))
    for fold in range(INNER_FOLDS):
        out = data.patient % INNER_FOLDS == fold
        unseen[out] = pulse[out] @ _ridge(pulse, step, trust * ~out)
    lags, index = np.unique(np.minimum(data.lag_s, fusion.HORIZON_S).astype(int), return_inverse=True)
    settled = 1 - np.array([fusion.shared(lag) for lag in lags.tolist()])[index] / fusion.shared(0)
    rest = step - settled * (mean - data.reading[:, p])
    # One size serves with an ECG and without.
    both = np.column_stack([np.tile(unseen, 2), np.r_[arrival, 0 * arrival]])
    size, per_arrival = _ridge(both, np.tile(rest, 2), np.ones(len(both)), 0)
    weights = np.r_[size * _ridge(pulse, step, trust), per_arrival]
    return weights, _slow_slope(data, arrival, rest - size * unseen)


def fit(data: Pairs, scale: Row) -> Table:
    """Everything but the variance."""
    mean = _whole((data.reading + data.step).mean(axis=0))
    (sbp, slow), (dbp, _) = (_weights(data, p, mean[p]) for p in range(2))
    slopes = [[4096 * _slow_slope(data, data.changes[:, f], step) for f in range(4)] for step in data.step.T]
    return replace(
        Table(mean=mean, scale=scale, weight=(_whole(16 * sbp), _whole(16 * dbp))),
        steady=round(256 * float(np.clip(slow / sbp[-1] - 1, 0, 1))),
        slope=tuple(map(_whole, slopes)),
    )
