"""Text with one channel on each line."""

import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ..._errors import InputError
from ..columns import MAX_COLUMNS, Column
from ..spool import Spool
from . import cells, separators
from .remarks import Remarks

MAX_ROWS = 32

_FEWEST = 64  # cells in a row of samples
_PIECE = 1 << 16  # characters
_GLANCE = 1 << 13
_OPENING = re.compile(r"[\s{,]*\"?([^\W\d][^\"=:,;\t\[]{0,40}?)\"?\s*[=:]\s*")


def _has_more(line: str, count: int) -> bool:
    """Whether the line has more than `count` cells."""
    return len(line) > 2 * count and any(
        len(line[: 64 * count].split(separator.strip(" ") or None)) > count for separator in separators.NAMES
    )


def dominate(head: Sequence[str]) -> bool:
    """Whether a file that begins with these lines is too wide for a table, or much wider than it is long."""
    count = _FEWEST if len(head) <= MAX_ROWS else MAX_COLUMNS
    return sum(len(line) for line in head if _has_more(line, count)) > sum(map(len, head)) / 2


def _pieces(line: str, separator: str) -> Iterator[list[str]]:
    start = 0
    while start < len(line):
        stop = line.find(separator, start + _PIECE)
        stop = len(line) if stop < 0 else stop
        piece = line[start:stop].replace('"', "")
        yield piece.split() if separator == " " else piece.split(separator)
        start = stop + 1


def _column(line: str, number: int) -> Column | None:
    opening = _OPENING.match(line[:64])
    name = opening[1] if opening else ""
    line = line[opening.end() if opening else 0 :].strip(" [](){},;")
    separator, fit = separators.find([line[:_GLANCE]], [])
    if separator == separators.NONE or fit < 0.5:
        return None
    glance = next(_pieces(line, separator))[:400]
    skipped = 0
    while skipped < min(3, len(glance)) and not (
        separators.is_value(glance[skipped]) or cells.is_missing(glance[skipped])
    ):
        skipped += 1
    name = name or " ".join(cell.strip() for cell in glance[:skipped]).strip()
    stamps = np.isfinite(cells.clock_times(glance)).mean() > 0.5
    convert = cells.clock_times if stamps else cells.style_of(glance).numbers
    spool = Spool()
    for piece in _pieces(line, separator):
        spool.append(convert(piece[skipped:] or [""]))
        skipped = 0
    return Column(name, number, spool.series(), bool(stamps), typed=True)


def read(lines: Iterable[str], remarks: Remarks) -> list[Column]:
    columns: list[Column] = []
    long = 0
    for number, line in enumerate(lines, 1):
        long += _has_more(line, _FEWEST)
        if long > MAX_ROWS:
            raise InputError(
                f"it has more than {MAX_COLUMNS} columns and more than {MAX_ROWS} rows, "
                "which are the limits for channels in columns and in rows"
            )
        before = len(columns)
        for part in re.split(r"(?<=\d)\]", line, maxsplit=MAX_ROWS):  # JSON puts its arrays on one line
            if _has_more(part, _FEWEST) and (column := _column(part, len(columns) + 1)):
                columns.append(column)
        if len(columns) == before:
            remarks.add(line, number)
    return columns
