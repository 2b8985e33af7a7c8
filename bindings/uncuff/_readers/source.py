"""What every format is brought to: named channels whose samples are read a block at a time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Reading = tuple[float, float, float]  # of a cuff: seconds, SBP, DBP
Progress = Callable[[float | None], None]  # is told the share read so far, or None where the size is unknown

BLOCK = 1 << 18  # samples


@dataclass(frozen=True)
class Options:
    """What the user has settled."""

    fs: float | None = None
    ecg_fs: float | None = None
    ppg: str | None = None
    ecg: str | None = None
    red: str | None = None
    abp: str | None = None
    time: str | None = None


@dataclass(frozen=True)
class Series:
    """A run of numbers that need not fit in memory."""

    size: int
    fetch: Callable[[int, int], Floats]  # only ever asked for 0 <= start < stop <= size

    @staticmethod
    def of(values: NDArray[np.generic]) -> "Series":
        return Series(len(values), lambda start, stop: values[start:stop].astype(np.float64))

    def read(self, start: int, stop: int) -> Floats:
        """Values `start` to `stop`, with NaN for those beyond either end."""
        first, last = max(start, 0), min(stop, self.size)
        if start == first < last == stop:
            return self.fetch(start, stop)
        values = np.full(max(stop - start, 0), np.nan)
        if first < last:
            values[first - start : last - start] = self.fetch(first, last)
        return values

    def head(self, count: int) -> Floats:
        return self.read(0, min(count, self.size))

    def blocks(self) -> Iterator[tuple[int, Floats]]:
        for start in range(0, self.size, BLOCK):
            yield start, self.fetch(start, min(start + BLOCK, self.size))

    def spread(self, count: int, length: int) -> list[Floats]:
        """At most `count` stretches of `length` values from all over the series, or all of a shorter one."""
        if self.size <= length:
            return [self.head(length)]
        starts = np.linspace(0, self.size - length, min(count, -(-self.size // length)))
        return [self.fetch(int(start), int(start) + length) for start in starts]

    def delayed(self, count: int) -> "Series":
        """The series begun `count` values later, or earlier if that is negative."""
        if not count:
            return self
        return Series(max(self.size + count, 0), lambda start, stop: self.read(start - count, stop - count))

    def backwards(self) -> "Series":
        return Series(self.size, lambda start, stop: self.fetch(self.size - stop, self.size - start)[::-1])


@dataclass(frozen=True)
class Signal:
    """Evenly spaced samples. NaN is a lost one."""

    samples: Series
    fs: float
    start_s: float = 0.0  # on the file's own clock
    counts: bool = False  # whole numbers, as an ADC gives them
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    sure_of_unit: bool = True  # false where the timestamps were given the unit that suits a waveform


@dataclass(frozen=True)
class Channel:
    """A signal on offer. Finding its rate can take a pass over the file, so that waits until it is wanted."""

    name: str  # empty if the file gives none
    number: int  # from 1, as the user counts
    open: Callable[[str], Signal]  # is told the role: "ppg", "ecg", "red" or "abp"

    @property
    def label(self) -> str:
        return label(self.name, self.number)


@dataclass
class Facts:
    """What a file says about itself, and what its reader has to say about the file."""

    fs: float | None = None
    ecg_fs: float | None = None
    averaged: int = 1  # samples that a banner says the sensor makes into one
    inverted: bool | None = None
    cuff: list[Reading] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    skipped_lines: int = 0
    start_of_day_s: float | None = None  # the time of day at which the file's clock reads 0


def label(name: str, number: int) -> str:
    """A column as messages name it. What a file holds never reaches a terminal as control characters."""
    return repr(name if len(name) <= 40 else name[:39] + "…") if name else f"column {number}"


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")
