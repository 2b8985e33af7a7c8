"""Reading recordings from files.

A format's reader offers channels (`source`). Where it has only columns, `table` gives them a rate.
`choose` picks the channel for each role, and `stream` puts those on one time axis.
"""

import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import InputError
from . import formats, stream
from .source import Facts, Options, Progress, Reading, Series, Signal
from .stream import Stream

_SUFFIXES = {".hea", ".edf", ".bdf", ".csv", ".tsv", ".txt", ".log", ".xlsx", ".mat", ".npy", ".npz", ".gz"}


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
    warnings: list[str] = field(default_factory=list)  # what the user should check, as sentences
    inverted: bool | None = None  # where the file says
    cuff: list[Reading] = field(default_factory=list)  # readings that the file holds


@contextmanager
def _naming(title: str) -> Iterator[None]:
    """Begin each error with the file's name. Arithmetic on whatever a file holds may overflow, harmlessly."""
    try:
        with np.errstate(all="ignore"):
            yield
    except InputError as error:
        raise InputError(f"{title}: {error}") from error
    except OSError as error:
        raise InputError(f"cannot read {title}: {error.strerror or error}") from error


def _named(signal: Signal | None, title: str) -> Any:
    """The same signal, whose later reads name the file too if they fail."""
    if signal is None:
        return None
    fetch = _naming(title)(signal.samples.fetch)
    return replace(signal, samples=Series(signal.samples.size, fetch))


@contextmanager
def opened(
    path: str | os.PathLike[str], *, progress: Progress = lambda share: None, **settled: Any
) -> Iterator[Stream]:
    """A recording to be read in blocks; "-" is standard input. The keywords are the fields of `Options`."""
    options, facts, file = Options(**settled), Facts(), Path(path)
    stream.check_rates(options)
    title = "standard input" if str(file) == "-" else str(path)
    with ExitStack() as stack:
        with _naming(title):
            channels = formats.read(file, options, facts, progress, stack)
            record = formats.wfdb_record(file)
            name = record.name if record else "standard input" if str(file) == "-" else file.stem
            found = stream.assemble(name, title, channels, options, facts)
        yield replace(found, **{role: _named(getattr(found, role), title) for role in found.columns})


def _whole(signal: Signal | None, size: int | None = None) -> Any:
    """Counts stay integers, unless some were lost."""
    if signal is None:
        return None
    samples = signal.samples.read(0, signal.samples.size if size is None else size)
    return samples.astype(np.int32) if signal.counts and (np.abs(samples) < 2**31).all() else samples


def read(path: str | os.PathLike[str], **settled: Any) -> Recording:
    """Read a whole recording. The keywords, which are the fields of `Options`, settle what it leaves open."""
    with opened(path, **settled) as found:
        ppg, ecg, facts = found.ppg, found.ecg, found.facts
        return Recording(
            found.name,
            _whole(ppg),
            ppg.fs,
            _whole(ecg, round(found.duration_s * ecg.fs)) if ecg else None,
            ecg.fs if ecg else None,
            _whole(found.red),
            found.abp.samples.head(ppg.samples.size) if found.abp else None,
            facts.notes,
            facts.comments,
            facts.warnings,
            facts.inverted,
            facts.cuff,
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
