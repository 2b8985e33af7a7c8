"""A file that is one JSON document: arrays by name, a list of records, or any nest of those."""

import json
import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

import numpy as np

from .._errors import InputError
from .text import cells

_LARGEST = 1 << 24  # bytes, since a document is parsed whole
_OPENING = re.compile(rb'(?:\xef\xbb\xbf)?\s*(?:\{\s*"|\[\s*[-\d\[{])')
_NESTED = re.compile(rb'"\s*:\s*\[\s*\n\s*[-\d]')
_DEEPEST = 6


def _strings(items: list[str]) -> Any:
    """Numbers or clock times in quotes, or else labels."""
    glance = items[:64]
    if all(map(cells.is_number, glance)):
        return cells.style_of(glance).numbers([item.replace("\n", " ") for item in items])
    if np.isfinite(cells.clock_times(glance)).all():
        return (cells.clock_times(items, cells.zone(glance)) * 1e6).round().astype("m8[us]")
    return items


def _arrays(value: Any, depth: int = 0) -> Any:
    """The value with an array for every list of numbers, and one for each field of a list of records."""
    if depth > _DEEPEST:
        return None
    if isinstance(value, dict):
        return {key: _arrays(item, depth + 1) for key, item in value.items()}
    if not isinstance(value, list) or not value:
        return value
    if all(isinstance(item, dict) for item in value):
        keys = list(dict.fromkeys(chain.from_iterable(value)))[:64]
        fields = {key: _arrays([item.get(key) for item in value], depth + 1) for key in keys}
        return fields if len(value) >= 16 else [_arrays(item, depth + 1) for item in value]
    if all(isinstance(item, str) for item in value):
        return _strings(value)
    try:
        return np.array(value, np.float64)
    except (ValueError, TypeError, OverflowError):
        pass
    if len(value) < 16:
        return [_arrays(item, depth + 1) for item in value]
    if all(isinstance(item, list) and len(item) == len(value[0]) for item in value):  # rows with text in them
        return [_arrays(list(column), depth + 1) for column in zip(*value, strict=True)]
    return None


def parse(chunks: Iterator[bytes]) -> tuple[Any, Iterator[bytes]]:
    """The document's arrays, or None if the bytes are something else; and all the bytes again."""
    taken = list(islice(chunks, 2))
    opening = b"".join(taken)[:4096]
    if not _OPENING.match(opening):
        return None, chain(taken, chunks)
    for chunk in chunks:
        taken.append(chunk)
        if sum(map(len, taken)) > _LARGEST:
            break
    else:
        try:
            return _arrays(json.loads(b"".join(taken))), iter(taken)
        except (ValueError, RecursionError):
            pass
    if _NESTED.search(opening):  # as lines of text, its arrays would run into one
        raise InputError(f"it is JSON, but cut short, damaged or over {_LARGEST >> 20} MB: save it as CSV")
    return None, chain(taken, chunks)
