"""One record under a cuff schedule: the arterial truth and each model's estimate, window by window."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import uncuff

from .. import _arterial
from .._arterial import WINDOW_S, Floats
from .._errors import InputError
from . import selection

HOLD = "hold"
MODELS = ("fused", "rate", "transit", "phase", "sections")
PRESSURES = ("sbp", "dbp", "map")


@dataclass(frozen=True)
class Protocol:
    cuff_at_s: tuple[float, ...] = (30.0,)
    cuff_every_s: float | None = None
    """After the last of `cuff_at_s`, a further reading this long after each."""
    ppg_only: bool = False

    def __post_init__(self) -> None:
        for time_s in self.cuff_at_s:
            if not WINDOW_S <= time_s < math.inf:
                raise InputError(f"--cuff-at must be {WINDOW_S:g} s or later, not {time_s:g}")
        if self.cuff_every_s is not None and not WINDOW_S < self.cuff_every_s < math.inf:
            raise InputError(f"--cuff-every must be more than {WINDOW_S:g} s, not {self.cuff_every_s:g}")

    def readings(self, ends_s: Floats) -> NDArray[np.bool_]:
        """Which windows serve as cuff readings: for each that is due, the first to end then or later."""
        taken = np.zeros(len(ends_s) + 1, bool)  # the extra place takes readings due after the end
        places = np.searchsorted(ends_s, self.cuff_at_s)
        taken[places] = True
        place = int(places.max())
        while self.cuff_every_s is not None and place < len(ends_s):
            place = int(np.searchsorted(ends_s, ends_s[place] + self.cuff_every_s))
            taken[place] = True
        return taken[:-1]

    def describe(self) -> str:
        times = ", ".join(f"{time_s:g}" for time_s in sorted(set(self.cuff_at_s)))
        again = f" and then every {self.cuff_every_s:g} s" if self.cuff_every_s else ""
        return f"cuff at {times} s{again}"


@dataclass(frozen=True)
class Windows:
    """The scored windows of one record, or of many. Pressures have a column for each of PRESSURES."""

    age_s: Floats
    """From the last cuff reading to the end of the window."""
    truth: Floats
    held: Floats
    estimate: dict[str, Floats]
    """By model. NaN where the model gave no answer."""
    sd: dict[str, Floats]

    def charged(self, model: str) -> Floats:
        """The model's estimates, with the last cuff reading wherever it gave none."""
        return np.where(np.isnan(self.estimate[model]), self.held, self.estimate[model])


def joined(parts: list[Windows]) -> Windows:
    return Windows(
        np.concatenate([part.age_s for part in parts]),
        np.concatenate([part.truth for part in parts]),
        np.concatenate([part.held for part in parts]),
        {model: np.concatenate([part.estimate[model] for part in parts]) for model in parts[0].estimate},
        {model: np.concatenate([part.sd[model] for part in parts]) for model in parts[0].sd},
    )


@dataclass(frozen=True)
class Trial:
    windows: Windows
    has_ecg: bool
    fitted_on: bool
    """Whether the shipped weights were fitted on this very record."""


def window_medians(beats: NDArray[Any], starts_s: Floats) -> tuple[Floats, Floats]:
    """The median estimate and stated SD of the beats that both fall in each window and are reported in it.

    A beat reported later could already know a cuff reading taken after the window.
    """
    beats = beats[np.isfinite(beats["sbp"])]
    values = np.column_stack([beats[name + suffix] for suffix in ("", "_sd") for name in PRESSURES])
    first = np.searchsorted(beats["time_s"], starts_s)
    last = np.searchsorted(beats["reported_s"], starts_s + WINDOW_S)
    medians = np.full((len(starts_s), values.shape[1]), np.nan)
    for row in np.flatnonzero(last > first):
        medians[row] = np.median(values[first[row] : last[row]], axis=0)
    return medians[:, : len(PRESSURES)], medians[:, len(PRESSURES) :]


def trial(protocol: Protocol, options: Mapping[str, Any], path: Path) -> Trial:
    recording, beats = _arterial.read(path, options)
    windows = _arterial.windows(beats, len(recording.ppg) / recording.fs)
    ends_s = windows.time_s + WINDOW_S
    truth = np.column_stack([windows.sbp, windows.dbp, windows.dbp + (windows.sbp - windows.dbp) / 3])
    readings = protocol.readings(ends_s)
    latest = np.maximum.accumulate(np.where(readings, np.arange(len(readings)), -1))
    scored = ~readings & (latest >= 0)
    if not scored.any():
        raise InputError(f"{path} has no {WINDOW_S:g} s of arterial pressure after its first cuff reading")

    cuff = [(end, sbp, dbp) for end, (sbp, dbp, _) in zip(ends_s[readings], truth[readings], strict=True)]
    ecg, ecg_fs = (None, None) if protocol.ppg_only else (recording.ecg, recording.ecg_fs)
    held = truth[latest[scored]]
    estimate, sd, inverted = {HOLD: held}, {HOLD: np.full_like(held, np.nan)}, recording.inverted
    for model in MODELS:
        if model == "transit" and ecg is None:
            estimate[model] = sd[model] = sd[HOLD]
            continue
        result = uncuff.analyze(
            recording.ppg,
            recording.fs,
            ecg=ecg,
            ecg_fs=ecg_fs,
            cuff=cuff,
            inverted=inverted,
            model=model,
        )
        inverted = result.inverted
        estimate[model], sd[model] = window_medians(result.beats, windows.time_s[scored])
    return Trial(
        Windows((ends_s - ends_s[latest])[scored], truth[scored], held, estimate, sd),
        has_ecg=ecg is not None,
        fitted_on=selection.is_fitted_on(np.asarray(recording.abp, float)),
    )
