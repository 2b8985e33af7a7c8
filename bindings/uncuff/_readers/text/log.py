"""Text in which each number follows its name: name=1, name:1, name[1], "name": 1 or name 1.

Lines with their numbers taken out are few and repeat, so each such template is worked out only once.
"""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ..columns import LOST, MAX_COLUMNS, Column, check_width
from ..spool import Spool
from . import cells
from .remarks import Remarks

LABELLED = re.compile(r"[^\W\d][\w.)\]]{0,32}\"? {0,4}(?:=|:|\[) {0,12}\"?[-+]?\d")

_HOLE = "\0"
_NUMBER = r"(0x[\da-fA-F]{1,8}\b|[-+]?(?:\d{1,24}(?:%s\d{1,24})?(?:[eE][-+]?\d{1,3})?|nan\b|NaN\b))"
_LETTERED = re.compile(r"[A-Za-z]-?\d{1,24}(?:[ ,;\t]{1,2}[A-Za-z]-?\d{1,24}){0,8}\s*")  # "S512"
_NAME = re.compile(r"([^\W\d][\w.]*(?: [^\W\d]\w*)?(?: ?\([^\W\d]{1,4}\))?)[\"']?\s*[-=:\[(,;>]*\s*[\"'\[]?$")
_UNIT = re.compile(r" ?(ms|us|µs|s)\b(?![=:\[])")
_REPEATS = 5  # lines of one kind in a block that make it more than a banner or an accident
_LONGEST = 4096  # characters in a line of samples


@lru_cache(maxsize=4096)
def _names(template: str) -> tuple[str, ...]:
    """A name for each number. One that has none takes that of the number before it, and its own place."""
    parts = template.split(_HOLE)
    found: list[str] = []
    stem, place = "", 0
    for index, before in enumerate(parts[:-1]):
        if index and (unit := _UNIT.match(before)):
            before = before[unit.end() :]
        match = _NAME.search(before[-48:])
        stem, place = (match[1], 1) if match and match[1] != "b" else (stem, place + 1)  # b'512' is Python's
        name = stem if place == 1 and stem else f"{stem} #{place}".strip()
        unit = _UNIT.match(parts[index + 1])
        found.append(f"{name} ({unit[1]})" if unit else name)
    return tuple(found)


class Log:
    regular = False

    def __init__(self, head: Sequence[str]) -> None:
        text = "\n".join(head)
        pairs = re.findall(r"[=:\[] ?-?(\d{1,24}),(\d{1,24})(?![\d,]\d)", text)
        decimal = "," if cells.shows_decimal_comma(pairs) else r"\."
        # Digits that touch a letter belong to a name, as in LED1, unless there are no others.
        lettered = sum(bool(_LETTERED.fullmatch(line)) for line in head) > len(head) / 2
        self._number = re.compile(
            (r"(?<![\d.])" if lettered else r"(?<![\w.])") + _NUMBER % decimal, re.ASCII
        )
        self._spools: dict[str, Spool] = {}
        self._common: set[tuple[str, ...]] = set()
        self._rows = 0

    @property
    def description(self) -> str:
        return "Log of named values."

    def _usable(self, names: tuple[str, ...]) -> bool:
        """A line that lacks some usual values was cut, and one that repeats a name ran into the next."""
        if not names or len(set(names)) < len(names):
            return False
        return names in self._common or any(set(usual) <= set(names) for usual in self._common)

    def _learn(self, kinds: Counter[tuple[str, ...]]) -> None:
        for names, count in kinds.most_common(MAX_COLUMNS):
            cut = any(
                set(names) & set(other) and more > 50 * count and not set(other) <= set(names)
                for other, more in kinds.most_common(4)
            )
            if names and count >= _REPEATS and not cut and len(set(names)) == len(names):
                self._common.add(names)
                check_width(max(len(self._common), len(self._spools.keys() | set(names))))
                self._spools.update({name: Spool() for name in names if name not in self._spools})

    def add(self, lines: Sequence[str], first: int, remarks: Remarks) -> np.ndarray:
        """Take a block whose first line has the number `first`, and tell which of its lines became rows."""
        short = (line if len(line) <= _LONGEST else "" for line in lines)
        parts = self._number.split("\n".join(short))
        text = "\n".join(parts[1::2]).replace(",", ".")
        numbers = cells.POINT.numbers(text.split()) if "x" in text else np.array(text.split(), np.float64)
        numbers[np.isnan(numbers)] = LOST
        ids: dict[str, int] = {}
        which = np.array([ids.setdefault(t, len(ids)) for t in _HOLE.join(parts[0::2]).split("\n")])
        names = [_names(template) for template in ids]
        kinds: Counter[tuple[str, ...]] = Counter()
        for kind, count in zip(names, np.bincount(which).tolist(), strict=True):
            kinds[kind] += count
        self._learn(kinds)
        sizes = np.array([len(kind) for kind in names])[which]
        starts = np.cumsum(sizes) - sizes
        kept: np.ndarray = np.array([self._usable(kind) for kind in names])[which]
        for index in np.flatnonzero(~kept).tolist():
            remarks.add(lines[index], first + index)
        for name, spool in self._spools.items():
            places = np.array([kind.index(name) if name in kind else -1 for kind in names])[which[kept]]
            values = np.full(len(places), np.nan)
            values[places >= 0] = numbers[(starts[kept] + places)[places >= 0]]
            spool.pad(self._rows)
            spool.append(values)
        self._rows += int(kept.sum())
        return kept

    def columns(self) -> list[Column]:
        return [
            Column("" if re.fullmatch(r"#\d+", name) else name, number, spool.series(), typed=True)
            for number, (name, spool) in enumerate(self._spools.items(), 1)
        ]
