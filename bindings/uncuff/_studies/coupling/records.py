"""What the study measures on one record, and on one patient."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ... import _arterial
from ..._arterial import Floats
from ..._errors import InputError
from . import epochs, measures

GROUPS = ("normal", "prehypertensive", "hypertensive")
GROUP_FROM_MMHG = (120, 140)
# As much of each record as the paper had.
CLEAN_S = 120
HIGHEST_ORDER = 64
FREQUENCIES_HZ = np.arange(10 * epochs.RATE_HZ // 2 + 1) / 10
IN_BAND = (FREQUENCIES_HZ >= 1) & (FREQUENCIES_HZ <= 10)
FORWARD, BACKWARD = "abp_to_ppg", "ppg_to_abp"
# Where each named measure lies: the matrix, its target and its source. Channel 0 is the pressure.
MEASURES = {
    **{name: (name, 1, 0) for name in measures.UNDIRECTED},
    **{f"{name} {BACKWARD}": (name, 0, 1) for name in measures.DIRECTED},
    **{f"{name} {FORWARD}": (name, 1, 0) for name in measures.DIRECTED},
}


def group_of(sbp: float) -> str:
    return GROUPS[int(np.digitize(sbp, GROUP_FROM_MMHG))]


@dataclass(frozen=True)
class Survey:
    """A record's clean epochs, and the order that BIC picks for each."""

    epochs: list[epochs.Epoch]
    rejected: int
    orders: list[int]

    @property
    def peaks(self) -> Floats:
        return np.concatenate([epoch.peaks for epoch in self.epochs])

    @property
    def heights(self) -> Floats:
        return np.concatenate([epoch.heights for epoch in self.epochs])


def survey(options: Mapping[str, Any], path: Path) -> Survey:
    recording, beats = _arterial.read(path, options)
    abp, ppg = np.asarray(recording.abp, float), np.asarray(recording.ppg, float)
    kept, rejected = [], 0
    for epoch in epochs.cut(abp, ppg, recording.fs, beats):
        if epoch is None:
            rejected += 1
            continue
        kept.append(epoch)
        if sum(len(epoch.pair) for epoch in kept) >= CLEAN_S * epochs.RATE_HZ:
            break
    if not kept:
        raise InputError(f"{path} has no {epochs.BEATS} beats in a row that are free of artefacts")
    return Survey(kept, rejected, [measures.best_order(epoch.pair, HIGHEST_ORDER) for epoch in kept])


@dataclass(frozen=True)
class Coupling:
    """Means over the epochs of a record, or over the records of a patient."""

    values: dict[str, float]
    """`sbp`, the three correlations, and the greatest value of each measure from 1 to 10 Hz."""
    curves: dict[str, Floats]
    """Each measure from 1 to 10 Hz."""

    @property
    def group(self) -> str:
        return group_of(self.values["sbp"])


def mean(parts: Sequence[Coupling]) -> Coupling:
    return Coupling(
        {name: float(np.mean([part.values[name] for part in parts])) for name in parts[0].values},
        {name: np.mean([part.curves[name] for part in parts], axis=0) for name in parts[0].curves},
    )


def _measure(epoch: epochs.Epoch, order: int) -> Coupling:
    spectra = measures.spectra(*measures.fit(epoch.pair, order), FREQUENCIES_HZ / epochs.RATE_HZ)
    curves = {name: spectra[of][IN_BAND, target, source] for name, (of, target, source) in MEASURES.items()}
    values = {
        "sbp": float(epoch.peaks[:, 0].mean()),
        "aligned_r": epochs.correlation(epoch.aligned),
        "best_shift_r": epoch.best_r,
        "unaligned_r": epochs.correlation(epoch.pair),
    }
    return Coupling(values | {name: float(curve.max()) for name, curve in curves.items()}, curves)


def measure(record: Survey, order: int) -> Coupling:
    return mean([_measure(epoch, order) for epoch in record.epochs])
