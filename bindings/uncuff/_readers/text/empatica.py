"""The files of an Empatica E4: the start in Unix seconds, the sample rate, and then the samples."""

import re
from collections.abc import Iterator
from itertools import chain

from ..source import Facts

_START = re.compile(r"1\d{9}\.0+")
_RATE = re.compile(r"[1-9]\d{0,2}\.0+")
_SAMPLE = re.compile(r"-?\d{1,5}(?:\.\d+)?")


def without_heading(blocks: Iterator[list[str]], facts: Facts) -> Iterator[list[str]]:
    """The same lines. If they are such a file's, the rate is noted and the first two are left empty."""
    first = next(blocks, [])
    forms = (_START, _RATE, _SAMPLE)
    if len(first) >= len(forms) and all(map(re.Pattern.fullmatch, forms, map(str.strip, first))):
        facts.fs = float(first[1])
        facts.notes.append("The first two lines are a start time and a rate, as an Empatica E4 writes them.")
        first[:2] = ["", ""]
    return chain([first] if first else [], blocks)
