"""The time that a serial monitor or a logger puts at the start of each line."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..source import Floats
from . import cells

_TIME = r"\d\d?:\d\d:\d\d(?:[.:]\d{1,9}(?:,\d{3}(?=\]))?|,\d{1,6}(?=[ \]]))?(?: ?[AP]M)?(?:Z|[+-]\d\d:?\d\d)?"
_CLOCK = rf"(?:{cells.DATE}[T_ ])?{_TIME}"
_ARROW = r"(?:->|-->|=>|>>?|<<?|→|\||:|- )"
# Each form, and what its stamps are called. The name gives the unit of those that are plain numbers.
_FORMS = (
    (rf"[\[(<]({_CLOCK})(?: \d{{4}})?[\])>] ?{_ARROW}?[ \t]?", ""),
    (rf"({_CLOCK})(?:[ \t]?{_ARROW}[ \t]?| +(?![ ,;\t])| *$)", ""),
    (r"[EWIDV] \((\d{1,12})\) [\w.-]{1,32}: ", "log time (ms)"),  # ESP-IDF
    (r"\[ {0,12}(\d{1,19}(?:\.\d{1,9})?)\] ?:? ?", "log time"),
    (r"(\d{1,19}(?:\.\d{1,9})?) ?(?:->|>|:) ", "log time"),
)
# A tab after the stamp, but commas between the values.
_AFTER_TAB = re.compile(rf"{_CLOCK}\t(\d{{3,}}), ?(\d+)[-\d,. ]*")
# Ahead of name=value pairs a separator will do. In a table the stamp is then a cell like any other.
_LOOSE = rf"\"?({_CLOCK})\"?[,;\t] ?"


@dataclass(frozen=True)
class Prefix:
    pattern: re.Pattern[str]
    name: str
    zone: int | None = None

    def peel(self, lines: Sequence[str]) -> tuple[Floats, list[str]]:
        """Each line's stamp, NaN if it has none, and the rest of the line."""
        matches = [self.pattern.match(line) for line in lines]
        stamps = [match[1] if match else "" for match in matches]
        rests = [line[match.end() :] if match else line for line, match in zip(lines, matches, strict=True)]
        return cells.POINT.numbers(stamps) if self.name else cells.clock_times(stamps, self.zone), rests


def find(lines: Sequence[str], *, loose: bool = False) -> Prefix | None:
    """The form that most lines begin with, if there is one."""
    lines = [line for line in lines if line.strip()]
    for form, name in (*_FORMS, (_LOOSE, "")) if loose else _FORMS:
        prefix = Prefix(re.compile(rf" {{0,8}}{form}", re.ASCII), name)
        stamps, rests = prefix.peel(lines)
        if np.isfinite(stamps).sum() > len(lines) / 2 and sum(map(bool, rests)) > len(lines) / 2:
            return replace(prefix, zone=cells.zone(m[1] for m in map(prefix.pattern.match, lines) if m))
    prefix = Prefix(re.compile(rf"({_CLOCK})\t", re.ASCII), "")
    pairs = [match.groups() for line in lines if (match := _AFTER_TAB.fullmatch(line))]
    if len(pairs) > len(lines) / 2 and not cells.shows_decimal_comma((a, b) for a, b in pairs):
        return prefix
    return None
