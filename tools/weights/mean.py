"""Fits the weights that turn a change in the features into a change in pressure."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from uncuff._arterial import WINDOW_S, Floats
from uncuff_ref import fusion
from uncuff_ref.reading import ABSENT, FEATURES, RATE, SECTIONS, change
from uncuff_ref.types import NONE

from .replay import estimator_with
from .table import Population, Row, Table
from .traces import Trace

ANCHOR_EVERY = 3  # windows
# People differ more in this weight than in the others. Weights share a prior, so its step is made smaller.
ARRIVAL_STEP = 0.2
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
    anchor: NDArray[np.intp]
    """Equal for pairs that share a reading."""
    block: NDArray[np.intp]
    """Equal for BLOCK windows in a row that share a reading."""
    lag_s: Floats
    reading: Floats
    step: Floats
    """The change in SBP and DBP."""
    changes: Floats
    """Of every feature, in its own units."""
    offset: Floats
    """Of the fused features, as the fusion measures them, in steps."""

    def rows(self, kept: NDArray[np.bool_]) -> "Pairs":
        return Pairs(*(getattr(self, field.name)[kept] for field in fields(self)))


def patients(traces: Sequence[Trace]) -> NDArray[np.intp]:
    """A number for each trace's patient, in order of appearance."""
    numbers: dict[str, int] = {}
    return np.array([numbers.setdefault(trace.patient, len(numbers)) for trace in traces])


def _whole(values: Any) -> Row:
    return tuple(round(float(value)) for value in values)


def _groups(*columns: Any) -> NDArray[np.intp]:
    """A number for each distinct row."""
    return np.unique(np.column_stack(columns), axis=0, return_inverse=True)[1].ravel()


def pairs(traces: Sequence[Trace]) -> tuple[Pairs, Row]:
    """The pairs, and the scale of each fused feature, which no pressure enters."""
    found = [
        (record, anchor, window, window.typical)
        for record, trace in enumerate(traces)
        for first, anchor in list(enumerate(trace.windows))[::ANCHOR_EVERY]
        for window in trace.windows[first + 1 :]
        if window.typical and anchor.at_end.now[RATE] != ABSENT
    ]
    raw = [list(map(change, now.now, anchor.at_end.now, range(FEATURES))) for _, anchor, _, now in found]
    changes = np.where(np.equal(raw, NONE), 0.0, raw)
    steps = changes[:, SECTIONS:].std(axis=0)
    steps[-1] *= ARRIVAL_STEP
    scale = _whole(2**18 / steps)
    measure, offsets = estimator_with(Table(scale)).fusion, []
    for _, anchor, _, now in found:
        measure.origin = list(anchor.at_end.now[SECTIONS:])
        offsets.append(measure.offsets(array("h", now.now)))
    record = np.array([row[0] for row in found])
    start_s, reading = np.array([row[1].end_s for row in found]), np.array([row[1].pressure for row in found])
    lag_s = np.array([row[2].end_s for row in found]) - start_s
    step = np.array([row[2].pressure for row in found]) - reading
    anchors = _groups(record, start_s)
    block = _groups(anchors, (lag_s - 1) // (BLOCK * WINDOW_S))
    patient = patients(traces)[record]
    return Pairs(
        record, patient, anchors, block, lag_s, reading, step, changes, np.divide(offsets, 64)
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
    """The slope among the means of whole blocks that share a reading. The sawtooth averages out of those."""
    whole = np.bincount(data.block) == BLOCK
    x, y, anchor = (np.bincount(data.block, values)[whole] / BLOCK for values in (x, y, data.anchor))
    group = np.unique(anchor, return_inverse=True)[1]
    x = x - (np.bincount(group, x) / np.bincount(group))[group]
    return float(x @ y / (x @ x))


def _population(data: Pairs, p: int, boost: float | None = None) -> tuple[Population, float]:
    """The weights for one pressure, and `boost`: by what jitter had shrunk the arrival time's."""
    pulse, arrival, step = data.offset[:, :-1], data.offset[:, -1], data.step[:, p]
    mean = round(float(np.mean(data.reading[:, p] + step)))
    trust = _trust(data, pulse, step)
    # The robust fit finds the direction but shrinks the size, so the size comes from patients it did not see.
    unseen = np.zeros(len(step))
    for fold in range(INNER_FOLDS):
        out = data.patient % INNER_FOLDS == fold
        unseen[out] = pulse[out] @ _ridge(pulse, step, trust * ~out)
    lags, index = np.unique(np.minimum(data.lag_s, fusion.HORIZON_S).astype(int), return_inverse=True)
    settled = 1 - np.array([fusion.shared(lag) for lag in lags.tolist()])[index] / fusion.shared(0)
    settled *= 0.5 + np.minimum(64 * np.abs(pulse).sum(axis=1) / fusion.FAR_OFF, 1)
    rest = step - settled * (mean - data.reading[:, p])
    # One size serves with an ECG and without.
    both = np.column_stack([np.tile(unseen, 2), np.r_[arrival, 0 * arrival]])
    size, shrunk = _ridge(both, np.tile(rest, 2), np.ones(len(both)), 0)
    boost = boost or _slow_slope(data, arrival, step - size * unseen) / shrunk
    weight = np.r_[size * _ridge(pulse, step, trust), boost * shrunk]
    slope = [4096 * _slow_slope(data, data.changes[:, f], step) for f in range(4)]
    return Population(mean, _whole(16 * weight), slope=_whole(slope)), boost


def fit(data: Pairs, scale: Row) -> Table:
    """Everything but the variance."""
    sbp, boost = _population(data, 0)
    return Table(scale, (sbp, _population(data, 1, boost)[0]))
