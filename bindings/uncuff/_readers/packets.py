"""Tables in which a row holds several successive samples of a channel, as a radio packet does."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from . import clock
from .columns import Column
from .source import Facts, Floats, Series

_FEWEST = 3  # samples in a packet
_ROWS = 2048  # that decide


def _successive(group: Sequence[Column]) -> bool:
    """Whether a row's last value lies nearer to the next row's first than any column's does to its next.

    In channels that stand side by side it does not.
    """
    size = group[0].cells.size
    if len(group) < _FEWEST or any(column.cells.size != size for column in group):
        return False
    start = max(size - _ROWS, 0) // 2
    table = np.array([column.cells.read(start, min(start + _ROWS, size)) for column in group])
    table = table[:, (np.abs(table) < 1e100).all(axis=0)]
    if table.shape[1] < 8:
        return False
    within = np.abs(np.diff(table, axis=0)).mean(axis=1).max()
    onward = np.abs(table[0, 1:] - table[-1, :-1]).mean()
    return bool(max(within, onward) < 0.7 * np.abs(np.diff(table, axis=1)).mean(axis=1).min())


def _interleaved(parts: Sequence[Series], width: int) -> Series:
    """`width` cells for each row: one from each part, and then empty ones."""

    def fetch(start: int, stop: int) -> Floats:
        first, last = start // width, -(-stop // width)
        table = np.full((last - first, width), np.nan)
        for place, part in enumerate(parts):
            table[:, place] = part.read(first, last)
        return table.ravel()[start - first * width : stop - first * width]

    return Series(parts[0].size * width, fetch)


def unpacked(columns: Sequence[Column], facts: Facts) -> tuple[list[Column], int]:
    """The table with one sample to a row, and how many a row held.

    A packet's columns have no names, or names that differ only by a number.
    """
    stems: dict[str, list[Column]] = {}
    for column in columns:
        stems.setdefault(re.sub(r"[ _#\[]*\d+\]?(?=\D*$)", "", column.name), []).append(column)
    groups = {
        stem: [column for column in group if not column.stamps and not clock.as_clock(column)]
        for stem, group in stems.items()
        if len(group) >= _FEWEST
    }
    groups = {stem: group for stem, group in groups.items() if group and _successive(group)}
    if len({len(group) for group in groups.values()}) != 1:
        return list(columns), 1
    width = len(next(iter(groups.values())))
    found = []
    for stem, group in groups.items():
        facts.notes.append(
            f"Each row holds {width} successive samples, {group[0].label} to {group[-1].label}."
        )
        found.append(replace(group[0], name=stem, cells=_interleaved([c.cells for c in group], width)))
    packed = {column.number for group in groups.values() for column in group}
    found += [replace(c, cells=_interleaved([c.cells], width)) for c in columns if c.number not in packed]
    return sorted(found, key=lambda column: column.number), width
