"""What the lines that hold no samples say: a sample rate, the polarity, cuff readings."""

import re

from ..source import Facts, plural

_KEPT = 50
_RATE = re.compile(
    r"(?<![a-z])(ecg|ekg)?[ _-]?(?:fs|sampl(?:e|ing)[ _-]?(?:rate|freq(?:uency)?)|sampled at|abtastrate)"
    r"[ _]?(?:[(\[]?hz[)\]]?)?[\s:=,;\"']{1,8}(\d{1,6}(?:[.,]\d{1,9})?)(?!\d) ?(khz|ms|us)?",
    re.ASCII,
)
_POLARITY = re.compile(r"# ?inverted: ?(1|0|true|false)")
_CUFF = re.compile(r"# ?cuff: ?(\d{1,9}(?:\.\d*)?):(\d{1,3}(?:\.\d*)?)/(\d{1,3}(?:\.\d*)?)")


class Remarks:
    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        self._first = 0

    def add(self, line: str, number: int) -> None:
        """Take a line that is neither samples nor their header. `number` counts from 1."""
        text = line[:1000].strip(' \t,;"')
        if not text:
            return
        facts, lower = self._facts, text.lower()
        if match := _CUFF.fullmatch(lower):
            facts.cuff.append((float(match[1]), float(match[2]), float(match[3])))
            return
        if lower == "# undo":
            del facts.cuff[-1:]
            return
        if match := _POLARITY.fullmatch(lower):
            facts.inverted = match[1] in ("1", "true")
            return
        if len(facts.comments) < _KEPT:
            facts.comments.append(text.lstrip("#% "))
        if not self.find_rates(lower):
            facts.skipped_lines += 1
            self._first = self._first or number

    def find_rates(self, lower: str) -> bool:
        found = False
        for ecg, digits, unit in _RATE.findall(lower):
            fs = float(digits.replace(",", ".")) * (1000 if unit == "khz" else 1)
            if fs and unit in ("", "khz"):
                found = True
                if ecg:
                    self._facts.ecg_fs = self._facts.ecg_fs or fs
                else:
                    self._facts.fs = self._facts.fs or fs
        return found

    def close(self) -> None:
        if count := self._facts.skipped_lines:
            where = f"line {self._first:,}" if count == 1 else f"the first is line {self._first:,}"
            self._facts.notes.append(f"Skipped: {plural(count, 'line')} without samples ({where}).")
