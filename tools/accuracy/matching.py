"""Detections paired with labelled beats."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

TOLERANCE_S = 0.15
# From an R peak to a detector's mark on the pulse. Monitors delay the two signals by different amounts.
PULSE_LAGS_S = np.linspace(-0.3, 0.98, 65)


@dataclass(frozen=True)
class Labels:
    beats: Floats
    spans: Floats
    """Rows of (start, end) in seconds, in order. The labels are trusted only inside these."""

    def cover(self, times: Floats) -> NDArray[np.bool_]:
        starts, ends = self.spans.reshape(-1, 2).T
        return np.asarray(np.searchsorted(starts, times, "right") > np.searchsorted(ends, times, "right"))


@dataclass(frozen=True)
class Tally:
    labelled: int = 0
    detected: int = 0
    paired: int = 0

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(
            self.labelled + other.labelled, self.detected + other.detected, self.paired + other.paired
        )

    @property
    def sensitivity(self) -> float:
        return 100 * self.paired / self.labelled if self.labelled else np.nan

    @property
    def precision(self) -> float:
        return 100 * self.paired / self.detected if self.detected else np.nan

    @property
    def f1(self) -> float:
        return 200 * self.paired / (self.labelled + self.detected) if self.labelled else np.nan


@dataclass(frozen=True)
class Pairing:
    labelled: int
    true: NDArray[np.bool_]
    """For each detection: whether it is the one paired with a labelled beat in a span."""
    false: NDArray[np.bool_]
    """Whether it lies in a span and is paired with nothing."""
    error_s: float

    def tally(self, among: NDArray[np.bool_] | bool = True) -> Tally:
        true, false = int(np.sum(self.true & among)), int(np.sum(self.false & among))
        return Tally(self.labelled, true + false, true)


def _pair(times: Floats, labels: Labels) -> Pairing:
    nearest = np.searchsorted((labels.beats[1:] + labels.beats[:-1]) / 2, times)
    distance = np.abs(times - labels.beats[nearest])
    close = np.flatnonzero(distance < TOLERANCE_S)
    paired = np.zeros(len(times), bool)
    paired[close[np.diff(nearest[close], prepend=-1) > 0]] = True  # of two on one beat, the second is false
    counted = labels.cover(labels.beats)
    return Pairing(
        int(counted.sum()), paired & counted[nearest], ~paired & labels.cover(times), distance[close].sum()
    )


def pair(detections: ArrayLike, labels: Labels, lags_s: ArrayLike = (0.0,)) -> Pairing:
    """One to one, at whichever constant lag pairs the most beats. `detections` are in order."""
    times = np.asarray(detections, float)
    return min(
        (_pair(times - lag, labels) for lag in np.ravel(lags_s)), key=lambda p: (-p.true.sum(), p.error_s)
    )
