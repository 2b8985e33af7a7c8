"""Cuff readings, typed on the command line or kept in a small table."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from .._errors import InputError
from . import names
from .source import Facts, Reading
from .text import cells, lines, separators

_LARGEST = 1 << 20  # bytes
_DAY_S = 86_400
_PRESSURES = r"\s*(\d{1,4}(?:[.,]\d*)?)\s*/\s*(\d{1,4}(?:[.,]\d*)?)\s*(?:mmHg)?\s*"
_ENTRY = re.compile(rf"(.+):{_PRESSURES}")
_COMMENT = re.compile(r"\s*#(?![A-Z/0]+[!?]?[,;\t])")  # but not a spreadsheet's #DIV/0!
_SBP = {"sbp", "sys", "syst", "systolic", "systole", "systolisch"}
_DBP = {"dbp", "dia", "dias", "diastolic", "diastole", "diastolisch"}


@dataclass(frozen=True)
class Span:
    """When the recording ran, which decides what a time such as 09:15 means."""

    duration_s: float = math.inf
    start_of_day_s: float | None = None


class _Places(NamedTuple):
    """Where in a row each value stands. Both pressures may share the cell of SBP."""

    time: int = 0
    sbp: int = 1
    dbp: int = 2
    date: int | None = None
    unit: float | None = None  # of the time, in seconds


def _number(cell: str) -> float:
    return cells.style_of([cell]).number(cell)


def _seconds(cell: str, span: Span, unit: float | None = None) -> float:
    """Seconds into the recording, or NaN if the cell is not a time."""
    cell = cell.strip()
    if cells.is_number(cell):
        return _number(cell) * (names.time_unit(cell) or unit or 1.0)
    elapsed = cells.clock_time(cell)
    if math.isnan(elapsed):
        return elapsed
    dated = not re.fullmatch(r"[\d:.,]+", cell)
    if span.start_of_day_s is None:
        if dated:
            raise InputError(f"{cell!r} is a time of day, but the recording has none: give seconds into it")
        return elapsed
    by_day = (cells.clock_time(cell, minutes_first=False) - span.start_of_day_s) % _DAY_S
    if not dated and max(by_day, elapsed) <= span.duration_s and abs(by_day - elapsed) > 1:
        raise InputError(
            f"{cell!r} could be a time of day ({by_day:.0f} s into the recording) or {elapsed:g} s: "
            "put the date before it, or give seconds"
        )
    return by_day if dated or by_day <= span.duration_s else elapsed


def _places(header: list[str]) -> _Places | None:
    words = [set(names.words(cell)) for cell in header]
    sbp, dbp = (next((i for i, w in enumerate(words) if w & known), None) for known in (_SBP, _DBP))
    if sbp is None or dbp is None:
        return None
    times = [i for i, cell in enumerate(header) if names.kind(cell) == "time"]
    others = [i for i in range(len(header)) if i not in (sbp, dbp)]
    if not others:
        raise InputError("it has no column of times")
    date = next((i for i in times if words[i] == {"date"}), None)
    time = ([i for i in times if i != date] or times or others)[0]
    return _Places(time, sbp, dbp, None if date == time else date, names.time_unit(header[time]))


def _row(row: list[str], places: _Places, span: Span) -> Reading | None:
    time, sbp, dbp, date, unit = places
    row = row + [""] * (max(time, sbp, dbp, date or 0) + 1 - len(row))
    if date is not None and ":" in row[time]:
        row[time] = f"{row[date].strip()} {row[time].strip()}"
    both = re.fullmatch(_PRESSURES, row[sbp])
    high, low = map(_number, both.groups() if both else (row[sbp], row[dbp]))
    reading = (_seconds(row[time], span, unit), high, low) if math.isfinite(high + low) else (math.nan,) * 3
    return reading if math.isfinite(reading[0]) else None


def _table(path: Path, span: Span) -> list[Reading]:
    with path.open("rb") as file:
        content = file.read(_LARGEST + 1)
    if len(content) > _LARGEST:
        raise InputError("it is too large to be a list of cuff readings")
    text = list(chain.from_iterable(lines.split([content], Facts())))
    last = next((line for line in reversed(text) if re.match(r"[^#]*\d", line)), "")
    separator = next((s for s in separators.NAMES if len(separators.split(last, s)) > 1), ",")
    places = _Places()
    readings: list[Reading] = []
    for number, line in enumerate(text, 1):
        row = separators.split(line, separator)
        if (entry := _ENTRY.fullmatch(line)) and separator not in entry[1]:
            row = list(entry.groups())
        if reading := _row(row, places, span):
            readings.append(reading)
        elif not readings and not any(map(separators.is_value, row)):
            unit = names.time_unit(row[0]) if row and names.kind(row[0]) == "time" else None
            places = _places(row) or places._replace(unit=unit or places.unit)
        elif re.search(r"\d", line) and not _COMMENT.match(line):
            raise InputError(f"line {number}, {line[:60]!r}, is not a time, an SBP and a DBP")
    if not readings:
        raise InputError("it holds no readings, which are rows of time, SBP and DBP")
    return readings


def parse_readings(entries: Iterable[str], span: Span | None = None) -> list[Reading]:
    """(seconds, SBP, DBP) of each T:SBP/DBP, and of each row of each file, in order of time."""
    readings = []
    span = span or Span()
    for entry in entries:
        match = _ENTRY.fullmatch(entry)
        try:
            if match and (reading := _row(list(match.groups()), _Places(), span)):
                readings.append(reading)
            elif not entry:
                raise FileNotFoundError
            else:
                readings += _table(Path(entry), span)
        except FileNotFoundError:
            raise InputError(f"--cuff {entry} is neither a reading such as 30:120/80 nor a file") from None
        except OSError as error:
            raise InputError(f"cannot read {entry}: {error.strerror or error}") from error
        except InputError as error:
            raise InputError(f"--cuff {entry}: {error}") from error
    return sorted(set(readings))
