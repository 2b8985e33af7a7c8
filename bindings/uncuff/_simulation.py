"""A host for the emulated board: what to send it, and what its lines said."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from uncuff_ref.types import NONE, OK, SECOND, TIME_MASK

from . import _beats
from ._board.link import Decoder, encode
from ._board.messages import Banner, BoardBeat, Line, Refused

Reading = tuple[float, float, float]

_FIRST_TAG = 1000  # above those of a host on the same port


def cuff_commands(readings: Iterable[Reading]) -> list[tuple[float, bytes]]:
    return [
        (seconds, encode("cuff", (_FIRST_TAG + index, round(10 * sbp), round(10 * dbp))))
        for index, (seconds, sbp, dbp) in enumerate(readings)
    ]


class _Stream(NamedTuple):
    """The beats since one start of the engine."""

    start_s: float
    records: list[tuple[int, ...]]
    heard_s: list[float]


@dataclass
class Transcript:
    """Give `hear` all that the board sends. Times are seconds from the start of the simulation."""

    on_line: Callable[[float, Line], object] = lambda *_: None
    banner: Banner | None = None
    notes: list[tuple[float, str]] = field(default_factory=list)
    _statuses: dict[int, int] = field(default_factory=dict)
    _banners_s: list[float] = field(default_factory=list)
    _streams: list[_Stream] = field(default_factory=list)
    _decoder: Decoder = field(default_factory=Decoder)

    def hear(self, now: float, data: bytes) -> None:
        for line in self._decoder.push(data):
            self.on_line(now, line)
            if line.name == "#":
                if not self.notes or self.notes[-1][1] != line.text:
                    self.notes.append((now, line.text))
            elif line.name == "uncuff":
                self.banner = Banner.of(line)
                self._banners_s.append(now)
            elif line.name == "ok":
                self._statuses[line.fields[0]] = line.fields[1]
            elif line.name == "beat" and line.fields[1] == NONE:  # and not that of a replay
                self._add(now, BoardBeat.of(line))

    def _add(self, now: float, beat: BoardBeat) -> None:
        """The engine counts time from its start, which is at the banner that best explains the beat."""
        wrap_s = (TIME_MASK + 1) / SECOND
        reported_s = beat.record[1] / SECOND
        start = min(self._banners_s, key=lambda at: (now - at - reported_s + 0.1) % wrap_s, default=0.0)
        if not self._streams or self._streams[-1].start_s != start:
            self._streams.append(_Stream(start, [], []))
        self._streams[-1].records.append(beat.record)
        self._streams[-1].heard_s.append(now - start)

    def beats(self) -> _beats.Beats:
        """As `analyze` gives them, on one time axis across restarts."""
        parts = [np.empty(0, _beats.DTYPE)]
        for start, records, heard_s in self._streams:
            reported_s = _beats.unwrapped(np.array(records)[:, 1], heard_s)
            parts.append(_beats.from_records(records, reported_s))
            for name in ("time_s", "reported_s", "foot_s", "peak_s"):
                parts[-1][name] += start
        return np.concatenate(parts)

    def refusal(self, index: int) -> str:
        """Why the board did not confirm one of the readings of cuff_commands(). Empty when it did."""
        status = self._statuses.get(_FIRST_TAG + index)
        if status is None:
            return "the board gave no answer"
        return "" if status == OK else Refused("cuff", status).reason
