"""Numbers and clock times, as people and programs write them."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ..columns import LOST
from ..source import Floats

_MONTH = r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}\.?"
DATE = (
    r"(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]{0,6},? )?"
    rf"(?:\d{{1,4}}[-/.]\d\d?[-/.]\d{{1,4}}|\d\d?[- ]{_MONTH}[- ]\d{{2,4}}"
    rf"|{_MONTH} {{1,2}}\d\d?(?:,? \d{{4}})?|\d{{8}}(?=T))"
)
_ZONE = r"(?: ?(?:Z|UTC|GMT|[+-]\d\d:?\d\d)\b)?"
_OFFSET = re.compile(r":\d\d(?:[.,]\d+)? ?([+-])(\d\d):?(\d\d)\W{0,2}$")
_DATE = re.compile(rf"['\"]?{DATE}['\"]?")
_GROUPED = re.compile(r"-?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*")
_LONGEST = 64  # characters in a cell that holds a number or a time

_CLOCK = re.compile(
    rf"[\['\"]{{0,2}}(?:{DATE}[T_, ]{{1,2}}|\d+ days?,? )?"
    r"(\d{1,3}):(\d\d)(?::(\d\d))?(?:[.,:](\d+(?:,\d{3})?))?"
    rf"(?: ?([AaPp])\.?[Mm]\.?)?{_ZONE}(?: {DATE}| \d{{4}}(?=\]|$))?[\]'\"]{{0,2}}"
)
_COMPACT = re.compile(r"\d{4}-?\d\d-?\d\d[T_ -](\d\d)[-.]?(\d\d)[-.]?(\d\d)(?:[-._,](\d+))?()Z?")
_DIGITS = re.compile(r"20\d\d(?:0[1-9]|1[0-2])[0-3]\d([0-2]\d)([0-5]\d)([0-5]\d)\.?(\d{1,9})?()")
_UNPADDED = re.compile(r"(\d\d?):(\d\d?):(\d\d?):(\d{1,3})()")
_UNIT = r"(?:[mµμun]?[sVA]|sec|min|mmHg|bpm|counts|%|°C)"
_NUMBER = re.compile(rf"['\"]?([-+]?(?:\d[\d.,' ]*|[.,]\d+)(?:[eE][-+]?\d+)?) ?{_UNIT}?['\"]?")
_HEX = re.compile(r"0[xX][0-9a-fA-F]{1,8}")
_MISSING = frozenset(
    ("nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-", "--", "?", "inf", "-inf", "ovf")
)


def clock_time(cell: str, *, minutes_first: bool = True) -> float:
    """Seconds since midnight, or NaN. The date is left aside, so the order of day and month never matters.

    Two fields are minutes and seconds if `minutes_first` and no date or AM/PM says otherwise.
    """
    cell = cell.strip()
    if len(cell) > _LONGEST:
        return math.nan
    match = (
        _CLOCK.fullmatch(cell)
        or _COMPACT.fullmatch(cell)
        or _DIGITS.fullmatch(cell)
        or _UNPADDED.fullmatch(cell)
    )
    if not match:
        return math.nan
    first, second, third, digits, half = match.groups()
    fraction = float("0." + digits.replace(",", "")) if digits else 0.0
    if third is None and not half and (digits or (minutes_first and match.start(1) <= 2)):
        return int(first) * 60 + int(second) + fraction
    hours = int(first) % 12 + (12 if half in "Pp" else 0) if half else int(first)
    return hours * 3600 + int(second) * 60 + int(third or 0) + fraction


def zone(cells: Iterable[str]) -> int | None:
    """Seconds east of Greenwich, in the first cell that says."""
    for cell in cells:
        if match := _OFFSET.search(cell[-_LONGEST:]):
            return (int(match[2]) * 3600 + int(match[3]) * 60) * (-1 if match[1] == "-" else 1)
    return None


def clock_times(cells: Sequence[str], home: int | None = None) -> Floats:
    """As a clock in the zone `home` shows them, so that a change to summer time is no gap."""
    seen = {cell: clock_time(cell) for cell in set(cells)}
    if cells and cells[len(cells) // 2].count(":") == 3:
        # "10:11:12:5" beside "10:11:12:995" is 5 ms.
        parts = {cell: match for cell in seen if (match := _UNPADDED.fullmatch(cell.strip()))}
        if any(len(match[4]) == 3 for match in parts.values()):
            seen |= {cell: seen[cell] // 1 + int(match[4]) / 1000 for cell, match in parts.items()}
    if home is not None:
        for cell in seen:
            if (own := zone([cell])) is not None:
                seen[cell] += home - own
    return np.array([seen[cell] for cell in cells], np.float64)


def is_digit_stamp(cell: str) -> bool:
    """Whether a number is a date and time, as 20240305101112345 is."""
    return bool(_DIGITS.fullmatch(cell.strip()))


def is_date(cell: str) -> bool:
    return len(cell) <= _LONGEST and bool(_DATE.fullmatch(cell.strip()))


def may_be_grouped(cells: Sequence[str]) -> bool:
    """Whether every cell is like "118,002", which is either a fraction or a whole number in groups."""
    return bool(cells) and all(_GROUPED.fullmatch(cell.strip()) for cell in cells)


def is_missing(cell: str) -> bool:
    return cell.strip().lower() in _MISSING


def is_number(cell: str) -> bool:
    """With either decimal mark."""
    return math.isfinite(POINT.number(cell)) or math.isfinite(COMMA.number(cell))


def shows_decimal_comma(pairs: Iterable[tuple[str, str]]) -> bool:
    """Whether the digits either side of a comma are one number. A number of its own never begins with 0."""
    pairs = list(pairs)

    def padded(digits: str) -> bool:
        return len(digits) > 1 and digits[0] == "0"

    return any(padded(after) for _, after in pairs) and not any(padded(before) for before, _ in pairs)


@dataclass(frozen=True)
class Style:
    """How a column writes its numbers."""

    decimal: str
    grouping: str

    def number(self, cell: str) -> float:
        """NaN for an empty cell or text, and LOST for a word that means "no value"."""
        cell = cell.strip()
        if len(cell) > _LONGEST:
            return math.nan
        if match := _NUMBER.fullmatch(cell):
            whole, mark, fraction = match[1].strip().partition(self.decimal)
            groups = re.split(f"[{self.grouping}' ]", whole)
            if len(groups) == 1 or (len(groups[0]) <= 4 and all(len(group) == 3 for group in groups[1:])):
                try:
                    return float("".join(groups) + ("." if mark else "") + fraction)
                except ValueError:
                    return math.nan
        return float(int(cell, 16)) if _HEX.fullmatch(cell) else LOST if is_missing(cell) else math.nan

    def numbers(self, cells: Sequence[str]) -> Floats:
        joined = "\n".join(cells)
        if self.grouping not in joined and "_" not in joined:
            plain = joined.replace(self.decimal, ".").split("\n")
            try:
                values = np.array([cell or "nan" for cell in plain], np.float64)
            except ValueError:
                pass
            else:
                if "n" in joined or "N" in joined:
                    values[[is_missing(cell) for cell in plain]] = LOST
                return values
        seen = {cell: self.number(cell) for cell in set(cells)}
        for cell, value in seen.items():
            # A column that began with "999,998" was taken for fractions. "1,000,002" keeps that scale.
            if math.isnan(value) and len(cell) <= _LONGEST and may_be_grouped([cell]):
                seen[cell] = int(re.sub("[.,]", "", cell)) / 1000
        return np.array([seen[cell] for cell in cells], np.float64)


POINT, COMMA = Style(".", ","), Style(",", ".")


def style_of(cells: Sequence[str]) -> Style:
    """Whichever reads more of the cells. "1,002" reads both ways, and is a thousand next to "998"."""
    cells = [cell.strip() for cell in cells]
    point, comma = (sum(math.isfinite(s.number(cell)) for cell in cells) for s in (POINT, COMMA))
    if point != comma:
        return POINT if point > comma else COMMA
    commas = sum("," in cell for cell in cells) > sum("." in cell for cell in cells)
    as_decimals, as_groups = (COMMA, POINT) if commas else (POINT, COMMA)

    def roughness(style: Style) -> float:
        values = np.array([style.number(cell) for cell in cells])
        values = values[np.isfinite(values)]
        return float(np.abs(np.diff(values)).sum() / (np.ptp(values) or 1.0)) if len(values) else 0.0

    bare = [abs(int(cell)) for cell in cells if re.fullmatch(r"-?\d{1,3}", cell)]
    if bare and max(bare) >= 500 and roughness(as_groups) < roughness(as_decimals):
        return as_groups
    return as_decimals
