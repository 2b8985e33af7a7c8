"""Finding the names of a table's columns among the lines that hold no samples."""

import re
from collections.abc import Sequence

from .. import names
from . import separators

_UNIT = re.compile(
    r"[(\['\"]*(?:[mµμun]?(?:s|V|A)|sec|seconds?|min|counts?|adc|lsb|a\.?u\.?|nu|mmhg|bpm|%|-|g|°?C|"
    r"h+:mm:ss\S*)?[)\]'\"]*",
    re.IGNORECASE,
)
_BANNER = re.compile(r"^[-=*~]{2}|\.\.\.|!$|[:=] ?\d")
_REMARK = re.compile(r"comments?|notes?|markers?|events?|labels?|", re.IGNORECASE)  # often without cells


def _cells(line: str, separator: str, width: int, extra: int, indexed: bool) -> list[str] | None:
    """The line as one title for each column, if it can be that. `extra` titles may stand over a prefix."""
    line = re.sub(r"^\s*(#+|%|//) ?", "", line[:100_000])
    ways = [separators.split(line, separator)]
    if separator == " ":
        ways = [re.findall(r"\S+(?: [(\[]\S*[)\]])?", line), re.split(r"\s{2,}|\t", line.strip()), *ways]
        ways.append(line.split(","))
    for way in ways:
        found = [cell.strip().strip("'\"").strip() for cell in way]
        while len(found) > width and not (extra and found[-1]) and _REMARK.fullmatch(found[-1]):
            found.pop()
        if width <= len(found) <= width + extra and any(found):
            return found[-width:]
        if len(found) == width - 1 > 1 and all(map(names.kind, found)):
            return ["", *found] if indexed else [*found, ""]
    return None


def find(
    lines: Sequence[tuple[int, str]], separator: str, width: int, *, prefixed: bool, indexed: bool
) -> tuple[list[str], set[int]]:
    """A name for each column, empty if there is none, and the numbers of the lines that they came from.

    `lines` are numbered, and come in the order in which they are to be preferred. `prefixed` says that a
    time was taken off each line, and `indexed` that the first column numbers the rows.
    """
    extra = 2 if prefixed else 0
    rows = [(n, row) for n, line in lines if (row := _cells(line, separator, width, extra, indexed))]
    rows = [(n, row) for n, row in rows if not any(map(separators.is_value, row))]
    rows = [(n, row) for n, row in rows if not row[0].startswith("**")]
    units = {n: row for n, row in rows if all(_UNIT.fullmatch(cell) for cell in row)}
    titled = [(n, row) for n, row in rows if n not in units] or list(units.items())
    if width == 1 or separator == " ":  # any sentence could be taken for such a header
        titled = [(n, row) for n, row in titled if all(len(c.split()) <= 3 for c in row)]
        titled = [(n, row) for n, row in titled if n == lines[0][0] or any(map(names.kind, row))]
        titled = [(n, row) for n, row in titled if not _BANNER.search(" ".join(row))]
    if not titled:
        return [""] * width, set()
    number, titles = max(titled, key=lambda item: sum(names.kind(cell) is not None for cell in item[1]))
    below = next((n for n in (number + 1, number + 2) if n in units), None)
    if below is None:
        return titles, {number}
    bare = [unit.strip("()[]") for unit in units[below]]
    return [f"{t} ({u})" if t and u else t or u for t, u in zip(titles, bare, strict=True)], {number, below}
