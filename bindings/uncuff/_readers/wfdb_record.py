"""WFDB records: one segment or many, each channel at its own rate."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import wfdb

from .._errors import InputError
from .columns import check_width
from .foreign import parsing
from .rated import rated_channel
from .source import Channel, Facts, Floats, Options, Series

_WHAT = "the WFDB record"
_KEPT_FRAMES = 1 << 19  # a segment up to this long is read once, not a stretch at a time


@dataclass(frozen=True)
class _Segment:
    path: Path
    first: int  # frame
    length: int
    header: Any


class _Record:
    def __init__(self, segments: list[_Segment], layout: Any) -> None:
        self._segments, self._layout = segments, layout
        self._kept: dict[int, tuple[_Segment, Floats]] = {}

    def fetch(self, channel: int, start: int, stop: int) -> Floats:
        per_frame = self._layout.samps_per_frame[channel] or 1
        name = self._layout.sig_name[channel]
        samples = np.full(stop - start, np.nan)
        for segment in self._segments:
            origin = segment.first * per_frame
            first, last = max(start - origin, 0), min(stop - origin, segment.length * per_frame)
            names = segment.header.sig_name or []
            if first < last and name in names:
                own = channel if names == self._layout.sig_name else names.index(name)
                with parsing(_WHAT):
                    part = self._read(segment, own, first, last, per_frame)
                    samples[origin + first - start : origin + last - start] = part
        return samples

    def _read(self, segment: _Segment, channel: int, first: int, last: int, per_frame: int) -> Floats:
        def frames(**span: int) -> Floats:
            record = wfdb.rdrecord(str(segment.path), channels=[channel], smooth_frames=False, **span)
            return np.asarray(record.e_p_signal[0], np.float64)

        # wfdb cannot begin in the middle of a file of unstated length, or of differences (format 8).
        header = segment.header
        if segment.length <= _KEPT_FRAMES or not header.sig_len or header.fmt[channel] == "8":
            if channel not in self._kept or self._kept[channel][0] is not segment:
                self._kept[channel] = segment, frames()
            return self._kept[channel][1][first:last]
        skipped = first % per_frame
        return frames(sampfrom=first // per_frame, sampto=-(-last // per_frame))[skipped:][: last - first]


def _segments(path: Path, header: Any) -> list[_Segment]:
    if not isinstance(header, wfdb.MultiRecord):
        length = header.sig_len or wfdb.rdrecord(str(path), channels=[0]).sig_len
        return [_Segment(path, 0, length, header)]
    segments, first = [], 0
    for name, length in zip(header.seg_name, header.seg_len, strict=True):
        if name != "~":  # a gap
            segments.append(
                _Segment(path.parent / name, first, length, wfdb.rdheader(str(path.parent / name)))
            )
        first += length
    return segments


def read(path: Path, options: Options, facts: Facts) -> list[Channel]:
    """`path` is the header's, without .hea."""
    path = path.absolute()
    with parsing(_WHAT):
        header = wfdb.rdheader(str(path))
        if not header.n_sig:
            raise InputError("it has no signals")
        check_width(header.n_sig)
        segments = _segments(path, header)
        layout = segments[0].header  # lists every channel, and has no samples if the others differ
        frames = segments[-1].first + segments[-1].length
        record = _Record(segments, layout)
        facts.comments = list(header.comments or [])
        facts.notes.append("WFDB record" + (f" in {len(segments)} segments." if len(segments) > 1 else "."))
        if time := header.base_time:
            facts.start_of_day_s = time.hour * 3600 + time.minute * 60 + time.second + time.microsecond / 1e6
        channels = []
        for index, name in enumerate(layout.sig_name):
            per_frame = layout.samps_per_frame[index] or 1
            samples = Series(frames * per_frame, partial(record.fetch, index))
            channels.append(
                rated_channel(name or "", index + 1, samples, float(header.fs) * per_frame, options)
            )
    return channels
