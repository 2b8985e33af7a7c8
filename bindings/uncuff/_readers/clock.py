"""Finding the column that holds the time, and making of it stamps that only move on."""

import math
from dataclasses import dataclass

import numpy as np

from . import names
from .columns import Column
from .source import Floats, Series
from .spool import Spool

_LOOKED_AT = 1 << 14
_DAY_S = 86_400.0
# What counters and clocks wrap at: binary widths (30 is MicroPython's), a day, 12 hours, an hour,
# a minute, and the parts of a second.
_MODULI = (*(2.0**bits for bits in (8, 16, 24, 30, 31, 32)), _DAY_S, _DAY_S / 2, 3600.0, 60.0, 1e9)
_SCALED = sorted(m / scale for m in _MODULI for scale in (1, 1e3, 1e6))  # ticks may be printed as seconds
_UNITS = (1.0, 1e-3, 1e-6, 1e-9)
_UNIX_S = (9e8, 4.1e9)
_SPREADSHEET_DAYS = (3e4, 8e4)
# A thousandfold range, so that one unit at most fits it.
_PLAUSIBLE_HZ = (8.0, 8000.0)


@dataclass(frozen=True)
class Clock:
    column: Column
    unit: float | None  # seconds, where the name, the format or the size of the values says
    counter: bool  # numbers the samples, and says nothing of their rate
    backwards: bool  # the newest row comes first
    fineness: float  # the share of rows on which it moves

    def seconds_per_unit(self, period: float) -> float | None:
        """The unit that is known, or else the only one in which `period` is a pulse sensor's."""
        if self.unit or self.counter:
            return self.unit
        first = self.column.sample(1)[0]
        fits = [unit for unit in _UNITS if _PLAUSIBLE_HZ[0] <= 1 / (period * unit) < _PLAUSIBLE_HZ[1]]
        if _SPREADSHEET_DAYS[0] < first < _SPREADSHEET_DAYS[1] and period < 1e-4:
            return _DAY_S
        return fits[0] if fits else None


def as_clock(column: Column, *, insist: bool = False) -> Clock | None:
    """The column as a clock, if it keeps moving one way."""
    values = column.sample(_LOOKED_AT)
    steps = np.diff(values)
    up, down = int((steps > 0).sum()), int((steps < 0).sum())
    said = names.kind(column.name)
    named = insist or column.stamps or said == "time"
    backwards = down > up
    forth, back = (down, up) if backwards else (up, down)
    if named:
        if not forth or back > 0.2 * forth:
            return None
    else:
        fewest = max(8, len(steps) * (0.9 if backwards else 0.02))
        if forth < fewest or back > 0.01 * forth or said in ("rate", "other"):
            return None
    unit = 1.0 if column.stamps else names.time_unit(column.name) if named else None
    level = abs(float(np.median(values)))
    if unit is None and level > _UNIX_S[0]:
        unit = _unix_unit(level, abs(float(values[-1] - values[0])) / len(steps))
    counter = unit is None and float(np.mean(np.abs(steps) == 1)) > 0.9
    counter |= not named and (said == "counter" or names.counts_samples(column.name))
    return Clock(column, unit, counter, backwards, forth / len(steps))


def _unix_unit(level: float, step: float) -> float | None:
    """A microsecond counter passes through the same values as Unix seconds do, but in far larger steps."""
    return next((u for u in _UNITS if _UNIX_S[0] < level * u < _UNIX_S[1] and step * u < 100), None)


def _unwrap(values: Floats, offset: float, reach: float) -> tuple[Floats, float]:
    """Undo wraps. A fall is a wrap if adding a modulus makes it a step forward of less than `reach`."""
    added = np.zeros(len(values))
    for place in np.flatnonzero(np.diff(values) < 0).tolist():
        high, low = float(values[place]), float(values[place + 1])
        fitting = (m for m in _SCALED if 0 < low + m - high < min(reach, 0.1 * m))
        added[place + 1] = next(fitting, 0.0)
    total = offset + np.cumsum(added)
    return values + total, float(total[-1])


def _drop_strays(values: Floats) -> None:
    """A cut or garbled stamp lies outside its two neighbours, which agree with each other."""
    known = np.flatnonzero(np.isfinite(values))
    before, middle, after = values[known[:-2]], values[known[1:-1]], values[known[2:]]
    span = after - before
    stray = (span >= 0) & ((middle < before - span) | (middle > after + span))
    values[known[1:-1][stray]] = np.nan


def stamps(column: Series, *, backwards: bool) -> Series:
    """One stamp for every row: wraps undone, and missing or stray ones filled in from their neighbours."""
    source = column.backwards() if backwards else column
    spool = Spool()
    last: tuple[int, float] | None = None  # the row and the value, before unwrapping, of the latest stamp
    offset = 0.0
    for start, block in source.blocks():
        around = source.read(start - 1, start + len(block) + 1)
        _drop_strays(around)
        rows = np.flatnonzero(np.isfinite(around[1:-1]))
        if not len(rows):
            continue
        values, rows = around[1:-1][rows], rows + start
        if last:
            rows, values = np.append(last[0], rows), np.append(last[1], values)
        last = int(rows[-1]), float(values[-1])
        rises = np.diff(values)
        reach = 1e4 * float(np.median(rises[rises > 0])) if (rises > 0).any() else math.inf
        values, offset = _unwrap(values, offset, reach)
        _fill(spool, rows.astype(np.float64), values, last[0] + 1)
    if last:
        _fill(spool, np.zeros(1), np.array([last[1] + offset]), source.size)
    return spool.series()


def _fill(spool: Spool, rows: Floats, values: Floats, stop: int) -> None:
    while spool.size < stop:
        spool.append(np.interp(np.arange(spool.size, min(stop, spool.size + _LOOKED_AT)), rows, values))
