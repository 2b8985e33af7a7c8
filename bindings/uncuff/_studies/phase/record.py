"""One record, cut into periods at its R peaks."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import _arterial, _stages, analyze, detect_r_peaks
from ..._errors import InputError
from ..._readers import Recording
from ..regression import Floats

FEWEST_PERIODS = 30
LONGEST_PERIOD_S = 2.0


@dataclass(frozen=True)
class Record:
    recording: Recording
    inverted: bool
    levels: NDArray[np.int32]
    """The PPG after the core's filter."""
    cuts_s: Floats
    """The R peaks. Period i runs from cut i to cut i + 1."""
    pressures: Floats
    """For each period its SBP, the paper's mean (SBP + DBP) / 2, and DBP. NaN marks it as unusable."""

    @property
    def usable(self) -> NDArray[np.intp]:
        return np.flatnonzero(np.isfinite(self.pressures[:, 0]))

    def beats(self, *, ecg: bool = True, **settings: Any) -> NDArray[Any]:
        """What the streaming engine makes of the record."""
        signals = self.recording
        heart: dict[str, Any] = {"ecg": signals.ecg, "ecg_fs": signals.ecg_fs} if ecg else {}
        return analyze(signals.ppg, signals.fs, inverted=self.inverted, **heart, **settings).beats

    def period_at(self, times_s: Floats) -> NDArray[np.intp]:
        """The period that holds each time, or else the nearest one."""
        return np.clip(np.searchsorted(self.cuts_s, times_s) - 1, 0, len(self.pressures) - 1)


def _pressures(cuts_s: Floats, arterial: _arterial.Pressures) -> Floats:
    """Those of the arterial beat that peaks in each period. A period with none, or two, was cut wrongly."""
    before = np.searchsorted(arterial.time_s, cuts_s)
    beat = np.minimum(before[:-1], len(arterial.time_s) - 1)
    rows = np.column_stack([arterial.sbp, (arterial.sbp + arterial.dbp) / 2, arterial.dbp])[beat]
    rows[(np.diff(before) != 1) | (np.diff(cuts_s) > LONGEST_PERIOD_S)] = np.nan
    return rows


def load(path: str | os.PathLike[str], options: Mapping[str, Any]) -> Record:
    recording, arterial = _arterial.read(path, options, need_ecg=True)
    assert recording.ecg is not None
    result = analyze(recording.ppg, recording.fs)
    if result.beats["good"].sum() < FEWEST_PERIODS:
        raise InputError(f"the PPG of {path} has fewer than {FEWEST_PERIODS} good beats")
    cuts_s = detect_r_peaks(recording.ecg, recording.ecg_fs or recording.fs)
    pressures = _pressures(cuts_s, arterial)
    lost_s = np.flatnonzero(~np.isfinite(recording.ppg)) / recording.fs
    pressures[np.diff(np.searchsorted(lost_s, cuts_s)) > 0] = np.nan
    levels = _stages.condition(recording.ppg, recording.fs, result.inverted)
    record = Record(recording, result.inverted, levels, cuts_s, pressures)
    if len(record.usable) < FEWEST_PERIODS:
        raise InputError(
            f"{path} has fewer than {FEWEST_PERIODS} periods between R peaks with a pulse and a pressure"
        )
    return record
