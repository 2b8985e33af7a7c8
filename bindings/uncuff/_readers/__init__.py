"""Reading recordings from files."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import InputError

_SUFFIXES = {".hea", ".edf", ".bdf", ".csv", ".tsv", ".txt", ".log", ".xlsx", ".mat", ".npy"}
_NAMES = {
    "ppg": ("pleth", "ppg", "ir"),
    "ecg": ("ii", "mlii", "ecg"),
    "red": ("red",),
    "abp": ("abp", "art"),
    "time": ("time_s", "time", "t"),
}


@dataclass
class Recording:
    """A whole recording. Every signal starts at time 0, and NaN is a lost sample."""

    name: str
    ppg: NDArray[Any]
    fs: float
    ecg: NDArray[Any] | None = None
    ecg_fs: float | None = None
    red: NDArray[Any] | None = None  # at the PPG's rate
    abp: NDArray[Any] | None = None  # arterial line in mmHg, at the PPG's rate
    notes: list[str] = field(default_factory=list)  # what the reader decided, as sentences
    comments: list[str] = field(default_factory=list)  # what the file says about itself


def read(
    path: str | os.PathLike[str],
    *,
    fs: float | None = None,
    ecg_fs: float | None = None,
    ppg: str | None = None,
    ecg: str | None = None,
    red: str | None = None,
    abp: str | None = None,
    time: str | None = None,
) -> Recording:
    """Read a whole recording. The keywords settle what the file leaves open."""
    file = Path(path)
    record = file.with_suffix("") if file.suffix in (".hea", ".dat") else file
    comments: list[str] = []
    try:
        if Path(f"{record}.hea").is_file():
            import wfdb

            loaded = wfdb.rdrecord(str(record))
            names, values, comments = loaded.sig_name, loaded.p_signal, loaded.comments
            fs = fs or float(loaded.fs)
        else:
            table = np.genfromtxt(file, delimiter=",", names=True)
            names = list(table.dtype.names or ())
            values = np.column_stack([table[name] for name in names])
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {error}") from error
    columns = {name.lower(): values[:, i] for i, name in enumerate(names)}
    found = {
        role: next(
            (columns[n.lower()] for n in ([given] if given else _NAMES[role]) if n.lower() in columns), None
        )
        for role, given in {"ppg": ppg, "ecg": ecg, "red": red, "abp": abp, "time": time}.items()
    }
    if found["ppg"] is None:
        raise InputError(f"{path} has no PPG column: name it with --ppg")
    if fs is None:
        if found["time"] is None:
            raise InputError(f"{path} does not say its sample rate: give it with --fs")
        fs = (len(found["time"]) - 1) / float(found["time"][-1] - found["time"][0])
    ecg_fs = None if found["ecg"] is None else ecg_fs or fs
    return Recording(
        record.stem, found["ppg"], fs, found["ecg"], ecg_fs, found["red"], found["abp"], [], comments
    )


def find_records(paths: Iterable[str | os.PathLike[str]]) -> list[Path]:
    """The given files, with each folder replaced by the recordings in it."""
    found: list[Path] = []
    for path in map(Path, paths):
        if not path.is_dir():
            found.append(path)
            continue
        files = sorted(file for file in path.iterdir() if file.suffix.lower() in _SUFFIXES)
        records = [file.with_suffix("") for file in files if file.suffix == ".hea"] or files
        if not records:
            raise InputError(f"{path} holds no recordings")
        found += records
    return found
