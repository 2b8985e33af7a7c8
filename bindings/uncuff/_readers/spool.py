"""Columns of numbers that move to a temporary file as they grow, so that memory does not."""

import tempfile
import weakref

import numpy as np

from .source import BLOCK, Floats, Series

_IN_MEMORY = 1 << 18  # bytes


class Spool:
    def __init__(self) -> None:
        self.size = 0
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115 (lives as long as the spool)
        weakref.finalize(self, self._file.close)

    def append(self, values: Floats) -> None:
        self._file.seek(self.size * 8)
        self._file.write(np.ascontiguousarray(values, np.float64).tobytes())
        self.size += len(values)

    def pad(self, size: int) -> None:
        """Add NaN until there are `size` values."""
        while self.size < size:
            self.append(np.full(min(size - self.size, BLOCK), np.nan))

    def series(self) -> Series:
        return Series(self.size, self._fetch)

    def _fetch(self, start: int, stop: int) -> Floats:
        self._file.seek(start * 8)
        return np.frombuffer(self._file.read((stop - start) * 8), np.float64).copy()
