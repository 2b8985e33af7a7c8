"""Text with one sample of each channel on a line, in cells."""

import warnings
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise, repeat, zip_longest

import numpy as np

from .. import names
from ..columns import LOST, Column, check_width
from ..source import Floats
from ..spool import Spool
from . import cells, header, separators
from .remarks import Remarks

_COMMON = 0.02  # a shape that this share of the lines have is no accident
_FASTEST_HZ = 15_000
_CLOCK, _TEXT = "clock", "text"


def _kind(column: Sequence[str]) -> cells.Style | str:
    filled = [cell for cell in column if cell.strip() and not cells.is_missing(cell)][:400]
    if filled and all(map(cells.is_digit_stamp, filled)):
        return _CLOCK
    if sum(map(cells.is_number, filled)) * 2 >= len(filled):
        return cells.style_of(filled)
    return _CLOCK if np.isfinite(cells.clock_times(filled)).sum() * 2 > len(filled) else _TEXT


def _settled(kind: cells.Style | str, name: str, column: Sequence[str]) -> cells.Style | str:
    """Times like "118,002" are whole numbers if, as fractions of their unit, no sensor would be so fast."""
    unit = names.time_unit(name) if names.kind(name) == "time" else None
    if not unit or not isinstance(kind, cells.Style):
        return kind
    written = [cell for cell in column if cells.is_number(cell)][:400]
    if len(written) < 2 or not cells.may_be_grouped(written) or kind.decimal not in written[0]:
        return kind
    if np.ptp(kind.numbers(written)) * unit > len(written) / _FASTEST_HZ:
        return kind
    return cells.COMMA if kind == cells.POINT else cells.POINT


class Delimited:
    regular = True

    def __init__(self, head: Sequence[str], separator: str, *, prefixed: bool) -> None:
        self._separator = separator
        rows = [separators.split(line, separator) for line in head]
        full = [row for row in rows[len(rows) // 4 :] if any(map(separators.is_value, row[:8]))] or rows
        widths = Counter(map(len, full))
        common = [width for width, count in widths.items() if count >= max(_COMMON * len(full), 2)]
        self._width = max(common or widths)
        self._fewest = min(common or widths)  # some writers leave out the empty cells at the end of a row
        check_width(self._width)
        body = [row for row in rows if self._fewest <= len(row) <= self._width]
        body = [row for row in body if any(map(separators.is_value, row))] or body
        columns = list(zip_longest(*body, fillvalue=""))
        self._kinds = [_kind(column) for column in columns]
        self._spools = {place: Spool() for place, kind in enumerate(self._kinds) if kind != _TEXT}
        self._texts = [column for column, kind in zip(columns, self._kinds, strict=True) if kind == _TEXT]
        self._zones = {p: cells.zone(columns[p][:8]) for p, kind in enumerate(self._kinds) if kind == _CLOCK}
        kept, values = self._parse(head)
        # Between the samples of a slower channel, "NaN" stands for an empty cell and not for a loss.
        self._sparse = [
            p
            for p, v in values.items()
            if np.diff(np.isinf(v)).sum() > 0.05 * len(v) and np.isinf(v).mean() > 0.3
        ]
        indexed = 0 in values and len(head) > 4 and np.mean(np.diff(values[0]) == 1) > 0.9
        first = int(kept.argmax()) if kept.any() else len(head)
        order = [*range(first - 1, max(first - 200, -1), -1), *(np.flatnonzero(~kept[first:]) + first)[:20]]
        others = [(int(index) + 1, head[index]) for index in order if head[index].strip()]
        self._names, self._header_lines = header.find(
            others, separator, self._width, prefixed=prefixed, indexed=bool(indexed)
        )
        self._titles = {head[number - 1] for number in self._header_lines}
        for place, column in enumerate(columns):
            self._kinds[place] = _settled(self._kinds[place], self._names[place], column)

    @property
    def description(self) -> str:
        parted = f"separated by {separators.NAMES[self._separator]}" if self._width > 1 else "in one column"
        commas = ", with decimal commas" if cells.COMMA in self._kinds else ""
        return f"Text {parted}{commas}, {'with a' if self.headed else 'with no'} header."

    @property
    def headed(self) -> bool:
        return bool(self._header_lines)

    @property
    def tagged(self) -> bool:
        """Whether cells name the channels, as in "IR 512" or "12,ecg,80", where a header would."""
        if any(names.kind(name) in ("ppg", "red") for name in self._names):
            return False
        for column in self._texts:
            tags = {tag.strip() for tag, count in Counter(column).items() if count > _COMMON * len(column)}
            alternate = sum(a != b for a, b in pairwise(column)) > 0.2 * len(column)
            if any(names.kind(tag) == "ppg" for tag in tags) or (alternate and 1 < len(tags - {""}) <= 4):
                return True
        return False

    def _quickly(self, lines: Sequence[str]) -> Floats | None:
        """A block of nothing but plain numbers, or None."""
        if any(kind != cells.POINT for kind in self._kinds):
            return None
        separator = None if self._separator in (" ", separators.NONE) else self._separator
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                table = np.loadtxt(lines, delimiter=separator, comments=None, ndmin=2)
        except ValueError:
            return None
        return np.where(np.isnan(table), LOST, table) if table.shape == (len(lines), self._width) else None

    def _fitted(self, row: list[str]) -> list[str]:
        """The row at the table's width, or empty cells if it was cut short or ran into another."""
        if len(row) < self._fewest or any(map(cells.is_number, row[self._width :])):
            row = []
        return (row + [""] * self._width)[: self._width]

    def _cells(self, lines: Sequence[str]) -> list[str]:
        """Every cell of every line, a table's width to a line."""
        width, separator = self._width, self._separator
        if separator != " " and set(map(str.count, lines, repeat(separator))) == {width - 1}:
            joined = separator.join(lines)
            if '"' not in joined:
                return joined.split(separator)
        flat: list[str] = []
        for line in lines:
            row = separators.split(line, separator)
            flat += row if len(row) == width else self._fitted(row)
        return flat

    def _parse(self, lines: Sequence[str]) -> tuple[np.ndarray, dict[int, Floats]]:
        """Which lines hold samples, and each column's value on every line."""
        if (table := self._quickly(lines)) is not None:
            return np.ones(len(lines), bool), dict(enumerate(table.T))
        width = self._width
        flat = self._cells(lines)
        values, good, bad = {}, np.zeros(len(lines), int), np.zeros(len(lines), int)
        for place in self._spools:
            kind, column = self._kinds[place], flat[place::width]
            if isinstance(kind, cells.Style):
                numbers = kind.numbers(column)
            else:
                numbers = cells.clock_times(column, self._zones[place])
            empty = np.isnan(numbers)
            good += np.isfinite(numbers)
            unread = np.flatnonzero(empty).tolist() if empty.sum() > column.count("") else []
            written = [index for index in unread if column[index].strip()]
            bad[written] += 2 if place == 0 else 1  # a remark begins its line; a spoilt cell can be anywhere
            numbers[written] = LOST
            values[place] = numbers
        # A row of nothing but "nan" is a lost sample. A row of dashes is a rule, or units.
        for index in np.flatnonzero((good == 0) & (bad == 0)).tolist():
            good[index] = any(
                cells.is_missing(cell) and cell.strip(" -")
                for cell in flat[index * width : (index + 1) * width]
            )
        return (good > 0) & (good >= bad), values

    def add(self, lines: Sequence[str], first: int, remarks: Remarks) -> np.ndarray:
        """Take a block whose first line has the number `first`, and tell which of its lines became rows."""
        kept, values = self._parse(lines)
        for index in np.flatnonzero(~kept).tolist():
            if lines[index] not in self._titles:
                remarks.add(lines[index], first + index)
        for place in self._sparse:
            values[place][np.isinf(values[place])] = np.nan
        for place, spool in self._spools.items():
            spool.append(values[place][kept])
        return kept

    def columns(self) -> list[Column]:
        return [
            Column(self._names[place], place + 1, spool.series(), self._kinds[place] == _CLOCK, typed=True)
            for place, spool in self._spools.items()
        ]
