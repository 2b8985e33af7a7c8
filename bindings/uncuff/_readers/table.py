"""Giving each column of a table its rate and its gaps, from timestamps or from what the user says."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from .._errors import InputError
from . import clock, content, mending, names, packets, timing
from .clock import Clock
from .columns import Column
from .source import Channel, Facts, Options, Series, Signal, plural

AGREE = 0.02  # two rates that differ by less are the same rate, measured by two clocks

_FEWEST = 16  # samples
_LONGEST_GAPS_S = 86_400.0  # in all; beyond that a clock was set, and no samples were lost
_BREAK_S = 1.0  # stands for a gap of unknown length
_UNIT_NAMES = {1.0: "s", 1e-3: "ms", 1e-6: "µs", 1e-9: "ns", 60.0: "min", 3600.0: "h", 86_400.0: "days"}


@dataclass(frozen=True)
class _Timed:
    clock: Clock | None  # None where the row numbers stand in
    timing: timing.Timing
    unit: float | None  # seconds

    @property
    def fs(self) -> float | None:
        return 1 / (self.timing.period * self.unit) if self.unit else None


class Table:
    """`regular` says that rows come at an even pace, unlike a log's, so that an empty cell marks time."""

    def __init__(self, columns: Sequence[Column], options: Options, facts: Facts, *, regular: bool) -> None:
        self._options, self._facts, self._regular = options, facts, regular
        self._columns = [column for column in columns if len(column.sample(1))]
        if not self._columns:
            raise InputError("it holds no numbers")
        self._columns, self._per_row = packets.unpacked(self._columns, facts)
        self._clocks = self._find_clocks()
        self._backwards = bool(self._clocks) and self._clocks[0].backwards
        self._stamps: dict[int, Series] = {}
        self._timed: dict[tuple[int, int], _Timed] = {}
        self._ppg: tuple[_Timed, float, int] | None = None

    def channels(self) -> list[Channel]:
        timers = {c.column.number for c in self._clocks}
        return [
            Channel(column.name, column.number, partial(self._open, column))
            for column in self._columns
            if column.number not in timers and not column.stamps
        ]

    def _find_clocks(self) -> list[Clock]:
        """Best first: a real clock before a counter, then the finer."""
        wanted = self._options.time
        if wanted and wanted.lower() == "none":
            return []
        if wanted:
            column = names.find(self._columns, wanted, "--time")
            found = clock.as_clock(column, insist=True)
            if not found:
                raise InputError(f"--time {column.label} does not move steadily forward, as a clock does")
            return [found]
        options = self._options
        flags = [flag for flag in (options.ppg, options.ecg, options.red, options.abp) if flag]
        taken = [c for c in self._columns if c.name in flags or str(c.number) in flags]
        clocks = [found for c in self._columns if c not in taken and (found := clock.as_clock(c))]
        return sorted(clocks, key=lambda found: (found.counter, -round(found.fineness, 1), not found.unit))

    def _in_order(self, series: Series) -> Series:
        return series.backwards() if self._backwards else series

    def _filled(self, values: Series, column: Column) -> Series:
        if column.survey.filled == column.cells.size:
            return values
        return mending.filled_rows(values, self._in_order(column.cells))

    def _time_by(self, found: Clock, column: Column) -> _Timed | None:
        number = found.column.number
        if number not in self._stamps:
            self._stamps[number] = clock.stamps(found.column.cells, backwards=self._backwards)
        stamps = self._stamps[number]
        if not self._regular and found.column.survey.filled * self._per_row < column.survey.filled / 2:
            return None  # the uptime in a log's status lines says too little about its samples
        if not 0.9 * stamps.size <= column.cells.size <= stamps.size:
            return None  # they are another row's, or another array's
        stamps = Series(column.cells.size, stamps.fetch)
        measured = timing.measure(self._filled(stamps, column))
        return _Timed(found, measured, found.seconds_per_unit(measured.period)) if measured else None

    def _time(self, column: Column) -> _Timed:
        key = column.survey.filled, column.survey.pattern
        if key not in self._timed:
            self._timed[key] = self._best_timing(column)
        return self._timed[key]

    def _best_timing(self, column: Column) -> _Timed:
        # Channels that stand side by side may each have a clock of their own, filled in the same rows.
        own = [c for c in self._clocks if c.column.survey.pattern == column.survey.pattern and not c.counter]
        ordered = own + [c for c in self._clocks if c not in own]
        found: list[_Timed] = []
        for candidate in ordered[:4]:
            if timed := self._time_by(candidate, column):
                found.append(timed)
                if candidate.unit:
                    break
        if found and found[-1].fs and found[-1].clock and found[-1].clock.unit:
            # A clock whose unit is known vouches for a finer one whose unit was only plausible.
            sure = found[-1].fs
            return next(timed for timed in found if timed.fs and abs(timed.fs / sure - 1) < 2 * AGREE)
        if found:
            return next((timed for timed in found if timed.fs), found[0])
        size = column.cells.size
        rows = Series(size, lambda start, stop: np.arange(start, stop, dtype=np.float64))
        measured = timing.measure(self._filled(rows, column)) if self._regular else None
        none = np.zeros(0, np.int64), np.zeros(0)
        period = size / column.survey.filled
        return _Timed(None, measured or timing.Timing(period, 0.0, period, 0.0, *none, 0.0), None)

    def _open(self, column: Column, role: str) -> Signal:
        if column.survey.filled < _FEWEST:
            raise InputError(f"it is too short: {column.label} has {plural(column.survey.filled, 'sample')}")
        timed = self._time(column)
        notes: list[str] = []
        warnings: list[str] = []
        fs = self._rate(column, role, timed, notes, warnings)
        if role == "ppg":
            self._ppg = timed, fs, column.survey.filled
            self._facts.start_of_day_s = 0.0 if timed.clock and timed.clock.column.stamps else None
        unit = timed.unit or 1 / (fs * timed.timing.period)
        lost = _lost(timed, fs, notes, warnings)
        values = self._filled(self._in_order(column.cells), column)
        limit = mending.garble_limit(values) if column.typed and role != "ecg" else np.inf
        samples = mending.with_gaps(values, timed.timing.gap_before, lost) if len(lost) else values
        if self._backwards:
            notes.append("The newest row comes first, so the rows are read from the end.")
        counts = column.survey.counts
        samples = mending.mended(samples, limit=limit, counts=counts)
        sure = not timed.fs or bool(self._options.fs or (timed.clock and timed.clock.unit))
        return Signal(samples, fs, timed.timing.start * unit, counts, tuple(notes), tuple(warnings), sure)

    def _rate(self, column: Column, role: str, timed: _Timed, notes: list[str], warnings: list[str]) -> float:
        if role == "ecg":
            flag, given, stated = "--ecg-fs", self._options.ecg_fs, self._facts.ecg_fs
        else:
            flag, given, stated = "--fs", self._options.fs, self._facts.fs
        if role != "ppg" and self._ppg and not (role == "ecg" and given):
            ppg, ppg_fs, ppg_size = self._ppg
            if timed is ppg and not (role == "ecg" and stated):
                return ppg_fs
            if role != "ecg":
                given = stated = None
            if timed.clock is ppg.clock and not timed.fs and not stated:
                ratio = ppg.timing.period / timed.timing.period
                if timed.clock or 0.8 < column.survey.filled / (ratio * ppg_size) < 1.25:
                    return _rounded(ppg_fs * ratio, 1e-3)
                hint = ", so give its rate with --ecg-fs" if role == "ecg" else ""
                raise InputError(f"{column.label} is not as long as the PPG{hint}")
        measured = timed.fs
        source = _source(timed)
        if stated and role != "ecg" and (averaged := self._facts.averaged) > 1:
            if not (given or measured):
                raise InputError(
                    f"it says {stated:g} Hz with averaging of {averaged}, which may leave {stated:g} or "
                    f"{stated / averaged:g} samples a second: give the true rate with {flag}"
                )
            stated = None
        if given:
            if measured and abs(given / measured - 1) > AGREE:
                warnings.append(f"{flag} {given:g} is used, but {source} say {measured:.4g} Hz.")
            elif not measured and stated and abs(given / stated - 1) > AGREE:
                warnings.append(f"{flag} {given:g} is used, but the file says {stated:g} Hz.")
            notes.append(f"Rate: {given:g} Hz, from {flag}.")
            return given
        if measured and not (stated and abs(stated / measured - 1) <= timed.timing.precision):
            measured = _rounded(measured, timed.timing.precision)
            if stated and abs(stated / measured - 1) > AGREE:
                warnings.append(f"The file says {stated:g} Hz, but {source} say {measured:.4g} Hz.")
            arrival = ", which come in bursts" if timed.timing.bursts else ""
            notes.append(f"Rate: {measured:.5g} Hz, from {source}{arrival}.")
            return measured
        if stated:
            notes.append(f"Rate: {stated:g} Hz, as the file says.")
            return stated
        raise InputError(_no_rate(column, timed, flag))


def _source(timed: _Timed) -> str:
    if not timed.clock:
        return "the rows"
    column = timed.clock.column
    if column.stamps:
        return f"the clock times in {column.label}" if column.name else "the clock times"
    return f"the timestamps in {column.label} ({_UNIT_NAMES.get(timed.unit or 0, 'no unit')})"


def _no_rate(column: Column, timed: _Timed, flag: str) -> str:
    values = column.sample(4096)
    if content.like_heart_rates(values):
        if names.kind(column.name) == "rate":
            return content.not_a_waveform(column.label)
        return (
            f"it does not say its sample rate, so give that with {flag}, unless {column.label} holds the "
            "heart rates that it seems to, which are not a waveform and cannot be analysed"
        )
    if timed.clock:
        what = "only counts up by one" if timed.clock.counter else "fits no unit of time"
        return f"{timed.clock.column.label} {what}, so the sample rate is unknown: give it with {flag}"
    return f"it has no usable timestamps and does not say its sample rate: give that with {flag}"


def _rounded(fs: float, precision: float) -> float:
    """The whole number that the stamps cannot tell from `fs`, if there is one."""
    return float(round(fs)) if abs(round(fs) - fs) <= min(precision, 0.005) * fs else fs


def _lost(timed: _Timed, fs: float, notes: list[str], warnings: list[str]) -> NDArray[np.int64]:
    """How many samples to put into each gap."""
    measured = timed.timing
    lost = measured.gap_samples.copy()
    jumps = (lost < 0) | (lost > _LONGEST_GAPS_S * min(fs, 1000))
    if lost[~jumps].sum() > _LONGEST_GAPS_S * min(fs, 1000):
        raise InputError(f"{_source(timed)} show over a day of gaps: split the file, or give --time none")
    if jumps.any():
        warnings.append(
            f"The clock restarts or is set {plural(int(jumps.sum()), 'time')}; "
            f"each counts as a gap of {_BREAK_S:g} s, so later times may be off."
        )
    if (real := lost[~jumps]).size:
        bridged = int((real <= mending.BRIDGED).sum())
        notes.append(
            f"Lost: {plural(int(real.sum()), 'sample')} ({real.sum() / fs:.2f} s) "
            f"in {plural(len(real), 'gap')}"
            + (f", {bridged:,} of them short enough to bridge." if bridged else ".")
        )
    stray_s = measured.stray / measured.period / fs
    span_s = 0 if not timed.clock else timed.clock.column.cells.size / fs
    if timed.fs and stray_s > max(1.0, 0.005 * span_s):
        warnings.append(f"The rate is uneven: samples lie as much as {stray_s:.1f} s from their timestamps.")
    lost[jumps] = max(round(_BREAK_S * min(fs, 1000)), mending.BRIDGED + 1)
    return lost.astype(np.int64)
