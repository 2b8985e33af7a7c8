"""The records of the UCI cuff-less set that the project uses, recognised by their arterial pressure.

selection.csv gives each one's folder, name, patient group, length, and the mean and SD of its pressure.
Those three survive renaming and any change of format that keeps 0.01 mmHg.
"""

import csv
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from .._arterial import Floats

FITTED_FOLDER = "bp-uci"
TOLERANCE_MMHG = 0.003


@dataclass(frozen=True)
class Entry:
    folder: str
    name: str
    group: str
    samples: int
    mean: float
    sd: float

    def matches(self, abp: Floats) -> bool:
        return len(abp) == self.samples and bool(
            abs(abp.mean() - self.mean) < TOLERANCE_MMHG and abs(abp.std() - self.sd) < TOLERANCE_MMHG
        )


@cache
def entries() -> tuple[Entry, ...]:
    _, *rows = csv.reader((files(__package__) / "selection.csv").read_text().splitlines())
    return tuple(
        Entry(folder, name, group, int(samples), float(mean), float(sd))
        for folder, name, group, samples, mean, sd in rows
    )


def is_fitted_on(abp: Floats) -> bool:
    """Whether this is the pressure of a record on which the shipped weights were fitted."""
    return any(entry.folder == FITTED_FOLDER and entry.matches(abp) for entry in entries())
