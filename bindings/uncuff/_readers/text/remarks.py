"""What the lines that hold no samples say: a sample rate, the polarity, cuff readings."""

import re

from ..source import Facts, plural

_KEPT = 50
_RATE = re.compile(
    r"(?<![a-z])(ecg|ekg)?[ _-]?(?:fs|sampl(?:e|ing)[ _-]?(?:rate|freq(?:uency)?)|sampl(?:ed|ing) at"
    r"|samples per second|abtast(?:rate|frequenz)|[ée]chantillonnage|de muestreo|di campionamento"
    r"|de amostragem|дискретизации|采样频?率|サンプリング周波数)"
    r"[ _]?(?:[(\[]?hz[)\]]?)?[\s:=,;\"'\uff1a]{1,8}(\d{1,6}(?:[.,]\d{1,9})?)(?!\d) ?(khz|ms|us)?",
    re.ASCII,
)
_PERIOD = re.compile(
    r"sampl(?:e|ing)[ _-]?(?:interval|period)[\s:=,;]{1,8}(\d{1,6}(?:[.,]\d{1,9})?) ?(ms|[uµ]s|s)(?:ec)?\b"
    r"|^(\d{1,6}(?:[.,]\d{1,9})?) ?(ms|[uµ]s|s)(?:ec)?/sample"
)
_AVERAGED = re.compile(r"(?:sample[ _]?(?:averag(?:e|ing)|avg)|averaging)[\s:=\"]{1,8}(2|4|8|16|32)\b")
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
        if match := _AVERAGED.search(lower):
            facts.averaged = int(match[1])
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
        if match := _PERIOD.search(lower):
            period = float((match[1] or match[3]).replace(",", "."))
            if period:
                found = True
                fs = {"s": 1, "ms": 1e3}.get(match[2] or match[4], 1e6) / period
                self._facts.fs = self._facts.fs or fs
        return found

    def close(self) -> None:
        if count := self._facts.skipped_lines:
            where = f"line {self._first:,}" if count == 1 else f"the first is line {self._first:,}"
            self._facts.notes.append(f"Skipped: {plural(count, 'line')} without samples ({where}).")
