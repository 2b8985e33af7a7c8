"""Beats as CSV or JSON, written as they come."""

import json
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import BinaryIO

from .._beats import DTYPE, Beats

_FIELDS = DTYPE.names or ()


def _rows(beats: Beats) -> Iterator[list[float | None]]:
    """Six decimals are finer than any field's own step."""
    for row in beats.tolist():
        yield [v if not isinstance(v, float) else None if math.isnan(v) else round(v, 6) for v in row]


@contextmanager
def as_csv(file: BinaryIO) -> Iterator[Callable[[Beats], None]]:
    """A header and a row for each beat. `good` is 1 or 0, and an absent value is an empty cell."""

    def write(beats: Beats) -> None:
        lines = (",".join("" if v is None else str(v + 0) for v in row) + "\n" for row in _rows(beats))
        file.write("".join(lines).encode())

    file.write((",".join(_FIELDS) + "\n").encode())
    yield write


@contextmanager
def as_json(file: BinaryIO) -> Iterator[Callable[[Beats], None]]:
    """A list with an object for each beat. An absent value is null."""
    separator = "\n"

    def write(beats: Beats) -> None:
        nonlocal separator
        for row in _rows(beats):
            file.write((separator + json.dumps(dict(zip(_FIELDS, row, strict=True)))).encode())
            separator = ",\n"

    file.write(b"[")
    yield write
    file.write(b"\n]\n")
