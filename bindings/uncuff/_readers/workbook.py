"""Excel workbooks, as the tab-separated text that their sheet amounts to."""

import datetime
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import openpyxl

from .foreign import parsing
from .source import Facts, Progress, label

_ROWS = 4096


def _cell(value: Any) -> str:
    if isinstance(value, datetime.timedelta):
        value = (datetime.datetime.min + value % datetime.timedelta(days=1)).time()
    if isinstance(value, datetime.datetime | datetime.time):
        return value.isoformat(timespec="microseconds")
    return "" if value is None else " ".join(str(value).split())


def _numbers(sheet: Any) -> int:
    rows = islice(sheet.iter_rows(values_only=True), _ROWS)
    return sum(any(character.isdigit() for value in row for character in _cell(value)) for row in rows)


def lines(path: Path, facts: Facts, progress: Progress) -> Iterator[list[str]]:
    """Blocks of lines from the sheet with most rows of numbers."""
    with parsing("the workbook"), path.open("rb") as file:
        book = openpyxl.load_workbook(file, read_only=True, data_only=True)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some writers state a wrong size
        sheet = max(book.worksheets, key=_numbers) if len(book.worksheets) > 1 else book.worksheets[0]
        facts.notes.append(f"Workbook, sheet {label(sheet.title, 1)}.")
        rows = sheet.iter_rows(values_only=True)
        while block := ["\t".join(map(_cell, row)) for row in islice(rows, _ROWS)]:
            progress(None)
            yield block
