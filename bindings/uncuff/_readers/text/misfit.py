"""CSV files whose cells are not their columns, because of how a program saved them."""

import re
from collections.abc import Callable, Sequence

from . import cells, separators

Repair = Callable[[str], str]

_QUOTED = re.compile(r'"([^"]*)"[;,]*')
_PADDED = re.compile(r"([^;]*);+")
_WHOLE_NUMBERS = re.compile(r"-?\d+(?:,-?\d+)+")
_LIST = re.compile(r'"\[([-\d.,e ]+)\]"')


def _wrapped(sample: Sequence[str], form: re.Pattern[str]) -> Repair | None:
    """A spreadsheet took each line for one cell, and put quotes around it or semicolons after it."""
    inner = [match[1] for line in sample if (match := form.fullmatch(line))]
    rows = [line for line in inner if re.search(r"\d[,;\t] ?-?\d", line) and not cells.is_number(line)]
    if len(rows) <= len(sample) / 2:
        return None
    return lambda line: whole[1] if (whole := form.fullmatch(line)) else line


def _first(head: Sequence[str]) -> str:
    return next((line for line in head if line.strip()), "")


def _two_commas(head: Sequence[str]) -> Repair | None:
    """The comma is both separator and decimal mark: fractions keep their zeros, and have no title."""
    rows = [line.split(",") for line in head if _WHOLE_NUMBERS.fullmatch(line)]
    if len(rows) <= len(head) / 2 or len(set(map(len, rows))) > 1:
        return None
    fractions = {
        place
        for place, column in enumerate(zip(*rows, strict=True))
        if place and len(set(map(len, column))) == 1 and any(re.match(r"0\d", cell) for cell in column)
    }
    width = len(rows[0])
    titles = _first(head).split(",")
    if not fractions or not 1 < len(titles) == width - len(fractions) or any(map(cells.is_number, titles)):
        return None

    def repair(line: str) -> str:
        row = line.split(",")
        if len(row) != width:
            return line
        return "".join(("." if place in fractions else ",") + cell for place, cell in enumerate(row))[1:]

    return repair


def _lists(head: Sequence[str], sample: Sequence[str]) -> Repair | None:
    """A packet of samples in one cell, as Python writes a list. Each gets a column and a numbered title."""
    rows = [separators.split(line, ",") for line in sample if _LIST.search(line)]
    shapes = {tuple(cell.count(",") + 1 for cell in row) for row in rows}
    header = _first(head)
    if len(rows) <= len(sample) / 2 or len(shapes) > 1 or _LIST.search(header):
        return None
    (shape,), titles = shapes, separators.split(header, ",")
    if len(titles) != len(shape):
        return None
    spread = ",".join(
        f"{title} {place + 1}" if size > 1 else title
        for title, size in zip(titles, shape, strict=True)
        for place in range(size)
    )
    return lambda line: spread if line == header else _LIST.sub(r"\1", line)


def find(head: Sequence[str], sample: Sequence[str]) -> Repair | None:
    """What makes a plain line of each, if a file that begins with `head` needs it."""
    return _wrapped(sample, _QUOTED) or _wrapped(sample, _PADDED) or _two_commas(head) or _lists(head, sample)
