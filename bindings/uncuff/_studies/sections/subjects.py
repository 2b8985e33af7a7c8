"""Reads a table of subjects and their short PPG segments, as the PPG-BP database has them."""

import csv
import math
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._errors import InputError

TABLE, SEGMENTS = "subjects.csv", "segments.npz"
# The least and the most that a cell may hold. Only age may be left out.
RANGES = {"height_cm": (50, 250), "sbp": (50, 260), "dbp": (20, 160), "age": (0, 130)}


@dataclass(frozen=True)
class Subject:
    name: str
    height_cm: float
    sbp: float
    dbp: float
    age: float
    segments: list[NDArray[Any]]

    @property
    def pressures(self) -> tuple[float, float, float, float]:
        """SBP, DBP, pulse pressure and MAP."""
        pulse = self.sbp - self.dbp
        return self.sbp, self.dbp, pulse, self.dbp + pulse / 3


def _segments(path: Path) -> dict[str, list[NDArray[Any]]]:
    """By subject: the arrays named SUBJECT_SEGMENT."""
    found: dict[str, list[NDArray[Any]]] = {}
    if not zipfile.is_zipfile(path):
        raise InputError(f"{path} is not an archive written by numpy.savez")
    try:
        with np.load(path, allow_pickle=False) as archive:
            for key in archive.files:
                found.setdefault(key.rpartition("_")[0], []).append(archive[key])
    except Exception as error:  # a damaged archive fails in NumPy, zipfile or zlib, each in its own way
        raise InputError(f"cannot read {path}: {error}") from error
    return found


def _number(row: dict[str, str], column: str, place: str) -> float:
    text, (low, high) = row.get(column, "").strip(), RANGES[column]
    if column == "age" and not text:
        return math.nan
    try:
        if low <= float(text) <= high:
            return float(text)
    except ValueError:
        pass
    raise InputError(f"{place}: {column} must be a number from {low} to {high}, not {text!r}")


def read(folder: Path) -> list[Subject]:
    for name in (TABLE, SEGMENTS):
        if not (folder / name).is_file():
            raise InputError(f"{folder} is not a folder with {TABLE} and {SEGMENTS}: {name} is missing")
    segments, path = _segments(folder / SEGMENTS), folder / TABLE
    subjects: dict[str, Subject] = {}
    with path.open(newline="", encoding="utf-8-sig", errors="replace") as file:
        rows = csv.DictReader(file, restval="")
        try:
            for column in ("subject", "height_cm", "sbp", "dbp"):
                if column not in (rows.fieldnames or ()):
                    raise InputError(f"{path} has no column named {column}")
            for row in rows:
                name, place = row["subject"].strip(), f"{path}, line {rows.line_num}"
                if name in subjects:
                    raise InputError(f"{place}: subject {name!r} is listed twice")
                height, sbp, dbp, age = (_number(row, column, place) for column in RANGES)
                if dbp >= sbp:
                    raise InputError(f"{place}: sbp must be above dbp")
                subjects[name] = Subject(name, height, sbp, dbp, age, segments.get(name, []))
        except csv.Error as error:
            raise InputError(f"cannot read {path}: {error}") from error
    return list(subjects.values())
