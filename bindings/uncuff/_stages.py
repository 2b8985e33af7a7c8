"""The core's block functions (uncuff/block.h), with times in seconds."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from uncuff_ref import types

from ._core import ffi, lib
from ._counts import Counts, scale_for, to_counts
from ._engines import pointer
from ._settings import ppg_rate_uhz

Floats = NDArray[np.float64]


class Harmonics(NamedTuple):
    """Of the first three harmonics. NaN when the span is too short, too near an end or flat."""

    amplitude: Floats  # in counts
    phase: Floats  # of the cosine at the start of the span, in radians


def condition_counts(counts: Counts, fs: float, inverted: bool) -> Counts:
    rate = ppg_rate_uhz(fs)
    config = ffi.new("ucf_config *", {"ppg_rate_uhz": rate, "inverted": inverted})
    levels = np.empty(len(counts) * 50_000_000 // rate + 1, np.int32)
    count = ffi.new("int32_t *", len(levels))
    lib.ucf_condition(config, pointer(counts), len(counts), pointer(levels), count)
    return levels[: count[0]]


def condition(ppg: ArrayLike, fs: float, inverted: bool) -> Counts:
    """The wave that the stages read: levels at 50 Hz from time 0, in 1/16 count, rising in systole."""
    return condition_counts(to_counts(ppg, scale_for(ppg), "ppg"), fs, inverted)


def _span(levels: Counts, start_s: float, end_s: float) -> tuple[Any, int, int, int]:
    """The part of the levels around a span, so that a recording of any length fits the core's times."""
    if not 0 <= start_s <= end_s <= min(len(levels) / 50, start_s + 100):
        return ffi.NULL, 0, 0, 0
    start, end = round(start_s * types.SECOND), round(end_s * types.SECOND)
    first = max(start // 256 - 4, 0)
    part = np.ascontiguousarray(levels[first : end // 256 + 6], np.int32)
    return pointer(part), len(part), start - 256 * first, end - 256 * first


def _harmonics(function: Any, *arguments: Any) -> Harmonics:
    found = ffi.new("ucf_harmonics *")
    if function(*arguments, found) != types.OK:
        return Harmonics(np.full(3, np.nan), np.full(3, np.nan))
    return Harmonics(
        np.array(list(found.amplitude)) / 16, np.array(list(found.phase)) * 2 * np.pi / types.TURN
    )


def harmonics(levels: Counts, start_s: float, end_s: float, periods: int = 1) -> Harmonics:
    """A DFT of a span of whole periods."""
    return _harmonics(lib.ucf_block_harmonics, *_span(levels, start_s, end_s), periods)


def padded_harmonics(levels: Counts, start_s: float, end_s: float) -> Harmonics:
    """The peaks of the spectrum of one period padded with zeros."""
    return _harmonics(lib.ucf_block_padded, *_span(levels, start_s, end_s))


def sections(levels: Counts, start_s: float, end_s: float) -> Floats:
    """PP, PN, NN and NP of the beat between two feet, in seconds: incident, then reflected or NaN."""
    found = np.full(8, types.NONE, np.int32)
    lib.ucf_block_sections(*_span(levels, start_s, end_s), pointer(found))
    return np.where(found == types.NONE, np.nan, found / types.SECOND)
