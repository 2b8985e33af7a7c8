"""NumPy and MATLAB files. Nothing in them is ever unpickled."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from .._errors import InputError
from . import names
from .columns import Column, check_width
from .foreign import parsing
from .source import Facts, Series

_RATE = re.compile(r"fs|sr|srate|sfreq|hz|freq|frequency|rate|(sampling|sample) ?(rate|freq|frequency)( hz)?")
_SHORTEST = 16  # values; a shorter array describes the recording and is not part of it
_DEEPEST = 4


def _leaves(name: str, value: Any, depth: int = 0) -> Iterator[tuple[str, Any]]:
    """Every array in a nest of structures and cells, with its dotted name."""
    if depth > _DEEPEST:
        return
    parts: Any = None
    if isinstance(value, Mapping):
        parts = ((key, item) for key, item in value.items() if not key.startswith("__"))
    elif isinstance(value, np.ndarray) and value.dtype.names:
        parts = ((key, value[key]) for key in value.dtype.names)
    elif isinstance(value, list) or (isinstance(value, np.ndarray) and value.dtype == object):
        items = list(np.ravel(value) if isinstance(value, np.ndarray) else value)
        if all(isinstance(item, str) for item in items):
            value = np.array(items, str)
        else:
            parts = ((str(index), item) for index, item in enumerate(items, 1))
    if parts is None:
        yield name, np.squeeze(np.asanyarray(value))
    else:
        for key, item in parts:
            yield from _leaves(f"{name}.{key}" if name else key, item, depth + 1)


def _note_rate(name: str, value: float, facts: Facts) -> None:
    found = names.words(name.rsplit(".", 1)[-1])
    if _RATE.fullmatch(" ".join(word for word in found if not names.kind(word) or word == "rate")):
        role = names.kind(" ".join(word for word in names.words(name) if word != "rate"))
        if 0 < value < 1e6 and role == "ecg":
            facts.ecg_fs = value
        elif 0 < value < 1e6 and (role == "ppg" or (role is None and not facts.fs)):
            facts.fs = value


def columns_of(contents: Any, facts: Facts) -> list[Column]:
    """The channels in a nest of arrays. A scalar that names a rate goes into `facts`."""
    leaves = list(_leaves("", contents))
    labels = [
        [str(x).strip() for x in array] for _, array in leaves if array.dtype.kind == "U" and array.ndim == 1
    ]
    columns: list[Column] = []
    for name, array in leaves:
        if array.dtype.kind in "Mm" and array.ndim == 1:
            seconds = (array - array[:1].astype(f"{array.dtype.kind}8[D]")) / np.timedelta64(1, "s")
            columns.append(Column(name, len(columns) + 1, Series.of(seconds), stamps=True))
        elif array.dtype.kind not in "iuf":
            continue
        elif array.size == 1:
            _note_rate(name, float(array), facts)
        elif array.ndim > 2:
            raise InputError(f"its array has {array.ndim} dimensions, and samples by channels have 2")
        elif max(array.shape) >= _SHORTEST or len(leaves) == 1:
            rows = np.atleast_2d(array.T if array.shape[0] > array.shape[-1] else array)
            check_width(len(columns) + len(rows))
            fitting = [texts for texts in labels if len(texts) == len(rows) > 1]
            numbered = [f"{name} {i + 1}" if name and len(rows) > 1 else name for i in range(len(rows))]
            titles = max(fitting, key=lambda texts: sum(bool(names.kind(t)) for t in texts), default=numbered)
            for title, row in zip(titles, rows, strict=True):
                columns.append(Column(title, len(columns) + 1, Series.of(row)))
    return columns


def read_numpy(path: Path, facts: Facts) -> list[Column]:
    with parsing("the NumPy file"):
        try:
            loaded = np.load(path, mmap_mode="r", allow_pickle=False)
            if isinstance(loaded, Mapping):
                with loaded:  # type: ignore[attr-defined]
                    loaded = dict(loaded)
        except ValueError as error:
            if "object" in str(error).lower():
                raise InputError("it holds pickled Python objects: save plain arrays of numbers") from None
            raise
        facts.notes.append("NumPy file.")
        return columns_of(loaded, facts)


def read_matlab(path: Path, facts: Facts) -> list[Column]:
    from scipy.io import loadmat

    with parsing("the MATLAB file"), path.open("rb") as file:
        try:
            loaded = loadmat(file, simplify_cells=True)
        except NotImplementedError:
            raise InputError("it is a MATLAB 7.3 file: save it again with save(..., '-v7')") from None
        facts.notes.append("MATLAB file.")
        return columns_of(loaded, facts)
