"""The streaming interface: samples in as they arrive, beats out as they complete."""

from __future__ import annotations

import bisect
import math
from collections.abc import Sized
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from uncuff_ref import types

from . import _cuff, _engines
from ._beats import Beats, Flag, from_records, joined
from ._counts import Counts, to_counts
from ._errors import InputError
from ._settings import Settings, configure, number

if TYPE_CHECKING:
    from typing_extensions import Unpack

_BLOCK = 1 << 20  # samples in one call of the core


def _lost(count: int) -> Counts:
    return np.full(max(count, 0), types.NONE, np.int32)


def _joined(held: Counts, new: Counts) -> Counts:
    return np.concatenate([held, new]) if len(held) else new


def check_red(red: Sized, ppg: Sized) -> None:
    if len(red) != len(ppg):
        raise InputError(f"red has {len(red)} samples and ppg has {len(ppg)}: they must be equal")


class Monitor:
    """Beats from a stream of samples, in constant memory. How the stream is cut up never changes them.

    `fs` and `ecg_fs` are in Hz, and both streams start at time 0. `inverted` is True for raw light, which
    falls in systole. Samples are ADC counts, with NaN for a lost one; for other units give `ppg_scale` and
    `ecg_scale`, the counts in one unit. The other arguments are those of `analyze`.
    Use one Monitor from one thread at a time.
    """

    def __init__(
        self,
        fs: float,
        *,
        ecg_fs: float | None = None,
        inverted: bool = False,
        ppg_scale: float | None = None,
        ecg_scale: float | None = None,
        height_cm: float | None = None,
        model: str = "fused",
        calibration: bytes | None = None,
        calibration_age_s: float | None = None,
        engine: _engines.Name = "c",
        **settings: Unpack[Settings],
    ) -> None:
        for name, scale in (("ppg_scale", ppg_scale), ("ecg_scale", ecg_scale)):
            if scale is not None:
                number(scale, name, 1e-305, 1e305)
        self._ppg_scale, self._ecg_scale = ppg_scale, ecg_scale
        self._config = configure(fs, ecg_fs, inverted, height_cm, model, ppg_scale or 1, settings)
        self._engine = _engines.create(engine, self._config)
        if calibration is not None:
            _cuff.load(self._engine, calibration, calibration_age_s)
        self._ppg = self._red = self._ecg = _lost(0)  # samples that wait for the other stream
        self._pushed = 0  # PPG samples that the engine has taken
        self._queue: list[tuple[float, float, float]] = []
        self._unused: list[tuple[float, float, float]] = []

    @property
    def time_s(self) -> float:
        """The length of the PPG pushed so far."""
        return self._seconds(self._pushed + len(self._ppg))

    @property
    def signal(self) -> Flag:
        """What is wrong with the signal now; 0 while good beats are coming."""
        return Flag(self._engine.signal())

    @property
    def calibration(self) -> bytes:
        """What the cuff readings have taught, to pass to a later Monitor or `analyze`, or to a board."""
        return bytes(self._engine.save_calibration())

    @property
    def unused_cuff(self) -> list[tuple[float, float, float]]:
        """Queued readings (t_s, sbp, dbp) that had too few good beats before them, or came after the end."""
        return list(self._unused)

    def push(self, ppg: ArrayLike, ecg: ArrayLike | None = None, red: ArrayLike | None = None) -> Beats:
        """Take the next samples and return the beats that they complete.

        `red` goes sample for sample with `ppg`. `ecg` may be longer or shorter: the PPG waits for it.
        With `ecg=None` it does not, and the ECG of that time counts as lost.
        """
        pulse = to_counts(ppg, self._ppg_scale, "ppg")
        colour = _lost(0) if red is None else to_counts(red, self._ppg_scale, "red")
        if red is not None:
            check_red(colour, pulse)
        if ecg is not None:
            if not self._config.ecg_rate_uhz:
                raise InputError("an ECG was pushed, but the Monitor was made without ecg_fs")
            self._ecg = _joined(self._ecg, to_counts(ecg, self._ecg_scale, "ecg"))
        if len(colour):
            self._red = _joined(_joined(self._red, _lost(len(self._ppg) - len(self._red))), colour)
        self._ppg = _joined(self._ppg, pulse)
        return self._run(wait=ecg is not None)

    def finish(self) -> Beats:
        """End the recording, and return the beats still held. The last is flagged as cut by a gap."""
        beats = self._run(wait=False)
        self._unused += self._queue
        self._queue = []
        held = []
        while self._engine.finish():
            held.append(self._engine.record())
        return joined([beats, from_records(held, self.time_s)])

    def cuff(self, sbp: float, dbp: float, at_s: float | None = None) -> None:
        """Calibrate with a cuff reading in mmHg, which describes the 10 s before it.

        It takes effect now, or is queued until the stream reaches `at_s`.
        """
        reading = _cuff.tenths(sbp, dbp)
        if at_s is None:
            if self._engine.cuff(*reading) != types.OK:
                raise InputError("too few good beats in the last 10 s to tie a cuff reading to")
            return
        at_s = number(at_s, "the time of a cuff reading", 0, 1e12, "s")
        if self._samples_before(at_s) < self._pushed:
            raise InputError(f"the cuff reading at {at_s:g} s is past: the stream is at {self.time_s:g} s")
        bisect.insort(self._queue, (at_s, float(sbp), float(dbp)), key=lambda queued: queued[0])
        self._take_due_readings()

    def undo_cuff(self) -> None:
        """Take back the last reading that took effect."""
        if self._engine.undo_cuff() != types.OK:
            raise InputError("there is no cuff reading to take back")

    def _seconds(self, samples: int) -> float:
        return samples * 1e6 / self._config.ppg_rate_uhz

    def _samples_before(self, time_s: float) -> int:
        return math.ceil(time_s * self._config.ppg_rate_uhz / 1e6 - 1e-6)

    def _ecg_due(self, samples: int) -> int:
        """How many ECG samples are no later than the last of that many PPG samples."""
        if not samples or not self._config.ecg_rate_uhz:
            return 0
        return (samples - 1) * self._config.ecg_rate_uhz // self._config.ppg_rate_uhz + 1

    def _take_due_readings(self) -> None:
        while self._queue and self._samples_before(self._queue[0][0]) <= self._pushed:
            reading = self._queue.pop(0)
            if self._engine.cuff(*_cuff.tenths(*reading[1:])) != types.OK:
                self._unused.append(reading)

    def _run(self, wait: bool) -> Beats:
        stop = self._pushed + len(self._ppg)
        arrived = self._ecg_due(self._pushed) + len(self._ecg)
        if wait:
            stop = min(stop, -(-arrived * self._config.ppg_rate_uhz // self._config.ecg_rate_uhz))
        else:
            self._ecg = _joined(self._ecg, _lost(self._ecg_due(stop) - arrived))
        records, at_sample = [], []
        while self._pushed < stop:
            until = min(stop, self._pushed + _BLOCK)
            if self._queue:
                until = min(until, self._samples_before(self._queue[0][0]))
            start = self._pushed
            found, at = self._advance(until - start)
            records.append(found)
            at_sample.append(at.astype(np.int64) + start)
            self._take_due_readings()
        # What waits may be a view of the caller's buffer, which the caller is free to refill.
        self._ppg, self._red, self._ecg = self._ppg.copy(), self._red.copy(), self._ecg.copy()
        if not records:
            return from_records([])
        return from_records(
            np.concatenate(records), np.concatenate(at_sample) * 1e6 / self._config.ppg_rate_uhz
        )

    def _advance(self, count: int) -> tuple[Counts, Counts]:
        config, taken = self._config, self._ecg_due(self._pushed)
        due = self._ecg_due(self._pushed + count) - taken
        lead = self._pushed * config.ecg_rate_uhz - taken * config.ppg_rate_uhz
        red = self._red[:count] if len(self._red) else None
        if red is not None and len(red) < count:
            red = _joined(red, _lost(count - len(red)))
        found = _engines.stream(self._engine, config, self._ppg[:count], red, self._ecg[:due], lead)
        self._ppg, self._red, self._ecg = self._ppg[count:], self._red[count:], self._ecg[due:]
        self._pushed += count
        return found
