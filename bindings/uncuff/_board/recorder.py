"""Writing a board's raw samples as CSV that `uncuff analyze` reads, with the cuff readings among them."""

import math
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from uncuff_ref.types import NONE

from .._errors import InputError
from .messages import NUMBER_MASK, Banner, Line

_SECOND = 10**6  # times are whole microseconds
_WRAP = NUMBER_MASK + 1
_SKEW = 2 * _SECOND  # the most that one stream runs ahead of the other, or the board of the host


def _seconds(time: int) -> str:
    whole, fraction = divmod(time, _SECOND)
    return f"{whole}." + f"{fraction:06d}".rstrip("0").ljust(3, "0")


def _time_of(number: int, rate_uhz: int) -> int:
    return number * _SECOND**2 // rate_uhz


def _header(banner: Banner) -> str:
    lines = [f"# fs: {banner.ppg_rate_uhz / 1e6}"]
    if banner.ecg_rate_uhz:
        lines.append(f"# ecg_fs: {banner.ecg_rate_uhz / 1e6}")
    lines.append(f"# inverted: {banner.inverted}")
    lines.append("time_s,ppg,red,ecg" if banner.ecg_rate_uhz else "time_s,ppg,red")
    return "\n".join(lines) + "\n"


@dataclass
class Part:
    """One file, and so one pair of sample rates."""

    path: Path
    rows: int = 0
    end: int = 0  # the time of the last row
    readings: int = 0

    @property
    def seconds(self) -> float:
        return self.end / _SECOND


class Recorder:
    """Rows reach the file as they arrive, so a crash loses a moment at most. No file is ever overwritten.

    Within a run of the board its sample numbers give the time. Between runs the host's clock does.
    """

    def __init__(self, path: Path) -> None:
        self.parts: list[Part] = []
        self._rates = (0, 0)
        self._header = ""
        self._rows: dict[int, list[str]] = {}  # that wait for the other stream
        self._next: dict[str, int] = {}  # each stream's next sample number, unwrapped; empty between runs
        self._shift = self._start = 0  # file time minus board time, and the file time at which this run began
        self._heard = 0.0
        self._open(path)

    def begin(self, banner: Banner) -> None:
        """The board's stream starts, or starts again. A change of rate goes on in a new file."""
        self._end_run()
        self._rates = (banner.ppg_rate_uhz, banner.ecg_rate_uhz)
        header = _header(banner)
        if header != self._header and self.parts[-1].rows:
            first = self.parts[0].path
            names = (first.with_stem(f"{first.stem}-{number}") for number in count(2))
            self._file.close()
            self._open(next(name for name in names if not os.path.lexists(name)))
        self._header = header

    def add(self, line: Line, now: float) -> None:
        """`now` is in seconds, on a clock that runs on while the host sleeps."""
        if len(line.fields) < 2:
            return
        if line.name == "ppg" and self._rates[0] > 0:
            self._add_ppg(line.fields[0], line.fields[1:], now)
        elif line.name == "ecg" and self._rates[1] > 0 and self._next:
            self._add_ecg(line.fields[0], line.fields[1:])
        if self._next:
            ppg = self._file_time("ppg")
            ecg = self._file_time("ecg") if "ecg" in self._next else 0
            self._write(max(min(ppg, ecg), ppg - _SKEW) if self._rates[1] else ppg)

    def cuff(self, sbp: int, dbp: int) -> None:
        part = self.parts[-1]
        if part.rows:
            self._append(f"# cuff: {_seconds(part.end)}:{sbp}/{dbp}\n")
            part.readings += 1

    def undo(self) -> None:
        """A reading from before this file began is not in it."""
        if self.parts[-1].readings:
            self._append("# undo\n")
            self.parts[-1].readings -= 1

    def close(self) -> None:
        """A file that got no sample is removed."""
        try:
            if not self._file.closed:
                with self._writing(), self._file:
                    self._end_run()
        finally:
            if self.parts and not self.parts[-1].rows:
                self.parts.pop().path.unlink(missing_ok=True)

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"cannot write {self.parts[-1].path}: {error.strerror or error}") from error

    def _open(self, path: Path) -> None:
        try:
            self._file = path.open("x", encoding="ascii", newline="")
        except FileExistsError:
            raise InputError(f"{path} exists already: record to another name") from None
        except OSError as error:
            raise InputError(f"cannot write {path}: {error.strerror or error}") from error
        self.parts.append(Part(path))

    def _append(self, text: str) -> None:
        with self._writing():
            self._file.write(text)
            self._file.flush()

    def _end_run(self) -> None:
        self._write(math.inf)
        self._next.clear()

    def _file_time(self, stream: str) -> int:
        return _time_of(self._next[stream], self._rates[stream == "ecg"]) + self._shift

    def _add_ppg(self, number: int, values: tuple[int, ...], now: float) -> None:
        rate = self._rates[0]
        away = round(max(now - self._heard, 0) * _SECOND)
        self._heard = now
        lost = (number - self._next.get("ppg", number)) % _WRAP
        if lost > _WRAP // 2:  # the numbers went back: a restart whose banner was damaged
            self._end_run()
        if self._next:
            self._next["ppg"] += lost
        else:
            # A run begins on a whole second of both clocks, where the two streams' grids meet.
            part = self.parts[-1]
            self._start = ((part.end + away) // _SECOND + 1) * _SECOND if part.rows else 0
            self._shift = self._start - math.ceil(_time_of(number, rate) / _SECOND) * _SECOND
            self._next["ppg"] = number
        for pair in zip(values[::2], values[1::2], strict=False):
            self._put("ppg", 0, pair)

    def _add_ecg(self, number: int, values: tuple[int, ...]) -> None:
        ppg_rate, ecg_rate = self._rates
        # The two counts wrap at different times. Take the reading that puts both streams side by side.
        for wraps in range(8):
            beside = (self._next["ppg"] + wraps * _WRAP) * ecg_rate // ppg_rate
            ahead = (number - beside + _WRAP // 2) % _WRAP - _WRAP // 2
            if _time_of(abs(ahead), ecg_rate) <= _SKEW:
                self._next["ecg"] = self._next["ppg"] * ecg_rate // ppg_rate + ahead
                for value in values:
                    self._put("ecg", 2, (value,))
                return

    def _put(self, stream: str, column: int, values: tuple[int, ...]) -> None:
        time = self._file_time(stream)
        self._next[stream] += 1
        part = self.parts[-1]
        if time >= self._start and (time > part.end or not part.rows):
            row = self._rows.setdefault(time, [""] * (3 if self._rates[1] else 2))
            row[column : column + len(values)] = ["nan" if value == NONE else str(value) for value in values]

    def _write(self, before: float) -> None:
        part = self.parts[-1]
        times = sorted(time for time in self._rows if time < before)
        if not times:
            return
        rows = "".join(f"{_seconds(time)},{','.join(self._rows.pop(time))}\n" for time in times)
        self._append(rows if part.rows else self._header + rows)
        part.rows += len(times)
        part.end = times[-1]
