"""Columns of a table, before anything is known about their rate."""

from dataclasses import dataclass
from functools import cached_property
from zlib import crc32

import numpy as np

from .._errors import InputError
from .source import Floats, Series, label

MAX_COLUMNS = 256
LOST = np.inf  # a sample that was due and did not come; NaN is a cell with nothing in it

_LARGEST_COUNT = 2**24 - 1


@dataclass(frozen=True)
class Survey:
    filled: int  # cells with a sample in them, lost or not
    pattern: int  # equal for columns that are filled in the same rows
    counts: bool  # whole numbers that the engine can take as they are


@dataclass(frozen=True)
class Column:
    name: str
    number: int
    cells: Series
    stamps: bool = False  # clock times, as seconds of the day
    typed: bool = False  # came as text, so a number may have been cut short

    @property
    def label(self) -> str:
        return label(self.name, self.number)

    @cached_property
    def survey(self) -> Survey:
        filled = pattern = known = whole = 0
        for _, block in self.cells.blocks():
            present = ~np.isnan(block)
            values = block[np.isfinite(block)]
            filled += int(present.sum())
            pattern = crc32(np.packbits(present).tobytes(), pattern)
            known += len(values)
            whole += int(((values == np.round(values)) & (np.abs(values) <= _LARGEST_COUNT)).sum())
        # In text, a few garbled lines do not make counts anything else.
        return Survey(filled, pattern, known - whole <= (known // 1000 if self.typed else 0))

    def sample(self, count: int) -> Floats:
        """The first `count` numbers."""
        found = np.zeros(0)
        for _, block in self.cells.blocks():
            found = np.append(found, block[np.isfinite(block)][: count - len(found)])
            if len(found) == count:
                break
        return found


def check_width(count: int) -> None:
    if count > MAX_COLUMNS:
        raise InputError(f"it has more than {MAX_COLUMNS} columns, which is the limit")
