"""Finding what separates the cells of a line."""

import csv
import math
import re
from collections import Counter
from collections.abc import Sequence

from . import cells

NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
NONE = "\n"  # never within a line: one cell to a line

_PAIR = re.compile(r"\s*-?(\d+),(\d+)(?:[eE][-+]?\d+)?\s*")


def split(line: str, separator: str) -> list[str]:
    if '"' in line and separator != NONE and len(line) < 100_000:
        try:
            row = next(csv.reader([line.strip(" ")], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            return [line]
        return row
    return line.split() if separator == " " else line.split(separator)


def is_value(cell: str) -> bool:
    return cells.is_number(cell) or not math.isnan(cells.clock_time(cell))


def _fit(lines: Sequence[str], separator: str) -> float:
    """The share of all digits that lie in cells which are a number, a time or a date."""
    inside = total = 0
    for line in lines:
        for cell in split(line, separator):
            digits = sum(map(str.isdigit, cell))
            total += digits
            inside += digits if digits and (is_value(cell) or cells.is_date(cell)) else 0
    return inside / (total or 1)


def find(lines: Sequence[str], titles: Sequence[str]) -> tuple[str, float]:
    """The separator of `lines`, and how well it fits. `titles` may end with their header."""
    present = [s for s in NAMES if sum(s in line.strip(" ") for line in lines) > len(lines) / 10]
    fits = {separator: _fit(lines, separator) for separator in (*present, NONE)}
    best = max(fits.values())
    fitting = [separator for separator, fit in fits.items() if fit >= best - 0.02]
    if fitting[0] == "," and len(fitting) > 1:
        # "0,25" may be one number or two, and "1,5 2,5" two or three. A header or a leading zero tells.
        other = fitting[1]
        widths = {
            s: Counter(len(split(line, s)) for line in lines).most_common(1)[0][0] for s in (",", other)
        }
        pairs = [m.groups() for line in lines for c in split(line, other) if (m := _PAIR.fullmatch(c))]
        headed = any(len(split(title, ",")) == widths[","] for title in titles[-2:])
        if not headed and cells.shows_decimal_comma((a, b) for a, b in pairs):
            return other, fits[other]
    return fitting[0], fits[fitting[0]]
