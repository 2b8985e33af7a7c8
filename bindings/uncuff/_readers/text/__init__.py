"""Text files. The first lines decide the layout: a table, a log of named values, or channels in rows."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain

from ..._errors import InputError
from ..columns import Column
from ..source import Channel, Facts, Options
from ..spool import Spool
from ..table import Table
from . import empatica, misfit, prefix, quotes, rows, separators
from .delimited import Delimited
from .log import LABELLED, Log
from .remarks import Remarks

_HEAD = 1500  # lines with digits that decide the layout
_LONGEST_HEAD = 1 << 22  # characters
_SAMPLED = 120  # of those lines, where each has to be tried in several ways
_DIGIT = re.compile(r"\d")


def _head(blocks: Iterator[list[str]]) -> tuple[list[str], Iterator[list[str]]]:
    """The first lines, and all the blocks again."""
    taken: list[list[str]] = []
    head: list[str] = []
    numeric = size = 0
    for block in blocks:
        taken.append(block)
        for line in block:
            head.append(line)
            numeric += bool(_DIGIT.search(line))
            size += len(line) + 16
            if numeric >= _HEAD or size > _LONGEST_HEAD:
                return head, chain(taken, blocks)
    return head, iter(taken)


def _sample(lines: Sequence[str]) -> list[str]:
    """Lines with digits, from past the titles, in runs so that no kind of line is stepped over."""
    numeric = [line[:4096] for line in lines if _DIGIT.search(line)]
    numeric = numeric[len(numeric) // 4 :]
    step = max(len(numeric) // 6, _SAMPLED // 6)
    return [line for start in range(0, len(numeric), step) for line in numeric[start : start + _SAMPLED // 6]]


def _layout(head: list[str]) -> tuple[prefix.Prefix | None, Delimited | Log]:
    def without(found: prefix.Prefix | None) -> list[str]:
        return found.peel(head)[1] if found else head

    found = prefix.find(_sample(head))
    lines = without(found)
    sample = _sample(lines)
    if not sample:
        raise InputError("it holds no numbers" if any(map(str.strip, head)) else "it is empty")
    titles = [line for line in lines[:200] if line.strip() and not re.match(r"\s*[-+\"]?\d", line)]
    separator, fit = separators.find(sample, titles)
    labelled = sum(bool(LABELLED.search(re.sub(r"\dT\d", "", line))) for line in sample) > len(sample) / 2
    if fit > 0.05:
        table = Delimited(lines, separator, prefixed=bool(found))
        if not table.tagged and (
            table.headed and separator != " " if labelled else table.headed or fit > 0.5
        ):
            return found, table
    found = prefix.find(_sample(head), loose=True)
    return found, Log(without(found))


def read(blocks: Iterator[list[str]], options: Options, facts: Facts) -> list[Channel]:
    head, blocks = _head(quotes.rejoined(empatica.without_heading(blocks, facts)))
    remarks = Remarks(facts)
    if rows.dominate(head):
        facts.notes.append("Text with one channel to a row.")
        columns, regular = rows.read(chain.from_iterable(blocks), remarks), True
    else:
        if repair := misfit.find(head, _sample(head)):
            head, blocks = list(map(repair, head)), (list(map(repair, block)) for block in blocks)
        found, layout = _layout(head)
        facts.notes.append(layout.description)
        stamps, first = Spool(), 1
        for block in blocks:
            times, lines = found.peel(block) if found else (None, block)
            kept = layout.add(lines, first, remarks)
            if times is not None:
                stamps.append(times[kept])
            first += len(block)
        columns, regular = layout.columns(), layout.regular
        if not columns:
            raise InputError("it is too short, or its lines are not rows of numbers or of name=value pairs")
        if found:
            number = max((column.number for column in columns), default=0) + 1
            columns.append(Column(found.name, number, stamps.series(), stamps=not found.name))
    remarks.close()
    return Table(columns, options, facts, regular=regular).channels()
