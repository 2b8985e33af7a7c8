"""Quoted cells that run over several lines, as spreadsheets write a cell with a line break in it."""

import re
from collections.abc import Iterable, Iterator

_MOST_LINES = 16  # in one row; a quote that stays open for longer is line noise
_OPENS = re.compile(r'(?:^|[,;\t|]) ?"(?:[^"]|"")*$')
_CLOSES = re.compile(r'(?:[^"]|"")*"(?:[,;\t|]|$)')
_LONGEST = 4096  # characters in such a line


def _is_odd(line: str) -> bool:
    return len(line) <= _LONGEST and line.count('"') % 2 == 1


def _join(lines: list[str], stop: int) -> None:
    for first in range(stop):
        if not (_is_odd(lines[first]) and _OPENS.search(lines[first])):
            continue
        following = range(first + 1, min(first + _MOST_LINES, len(lines)))
        last = next((index for index in following if _is_odd(lines[index])), None)
        if last and _CLOSES.match(lines[last]):
            lines[first : last + 1] = [" ".join(lines[first : last + 1])] + [""] * (last - first)


def rejoined(blocks: Iterable[list[str]]) -> Iterator[list[str]]:
    """Each such row on its first line. The others are left empty, so that line numbers hold."""
    held: list[str] = []
    for block in blocks:
        lines, held = held + block, []
        if '"' in "".join(lines):
            stop = max(len(lines) - _MOST_LINES, 0) if any(map(_is_odd, lines[-_MOST_LINES:])) else len(lines)
            _join(lines, stop)
            lines, held = lines[:stop], lines[stop:]
        if lines:
            yield lines
    if held:
        _join(held, len(held))
        yield held
