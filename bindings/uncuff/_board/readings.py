"""What a board's lines say right now, in a person's units. A value that has gone stale is absent."""

import math
import statistics
from collections import deque
from typing import NamedTuple

from uncuff_ref import types
from uncuff_ref.types import NONE

from .messages import SENSOR_FAULTS, Banner, BoardBeat, Line

TRACE_S = 6
_FRESH_S = 6  # three beats at the slowest rate
_Z95 = 1.96

_FLAGS = {
    types.NO_CONTACT: "no finger",
    types.GAP: "samples lost",
    types.CLIPPED: "too bright: the signal is clipped",
    types.NOISE: "no steady pulse: hold still",
    types.ODD_SHAPE: "odd pulse shape",
    types.IRREGULAR: "irregular rhythm",
}
_WITHHELD = {
    types.UNCALIBRATED: "no cuff reading",
    types.EXPIRED: "cuff reading due",
}


class Pressure(NamedTuple):
    """In mmHg, with its standard deviation."""

    value: float
    sd: float

    @property
    def interval(self) -> str:
        return f"{self.value - _Z95 * self.sd:.0f} to {self.value + _Z95 * self.sd:.0f}"


class Snapshot(NamedTuple):
    signal: str
    good: bool = False
    hr_bpm: float | None = None
    spo2: float | None = None
    pat_ms: float | None = None
    sbp: Pressure | None = None
    dbp: Pressure | None = None
    withheld: str = ""  # why there is no pressure, where the signal does not explain it
    pulse: tuple[float, ...] = ()  # the last TRACE_S seconds, rising in systole; NaN where lost
    ecg: tuple[float, ...] = ()


def _trace(rate_uhz: int) -> deque[float]:
    length = TRACE_S * min(max(rate_uhz, 0), 10**9) // 10**6
    return deque([math.nan] * length, length)


class Readings:
    """Follows one live stream, from its banner on. `now` is in seconds, on any steady clock."""

    def __init__(self, banner: Banner) -> None:
        self._sign = -1 if banner.inverted else 1
        self._sensor = banner.sensor
        self._flags: int | None = None
        self._lead_off = False
        self._beats: deque[tuple[float, types.Beat]] = deque(maxlen=32)
        self._pulse = _trace(banner.ppg_rate_uhz)
        self._ecg = _trace(banner.ecg_rate_uhz)

    def add(self, line: Line, now: float) -> None:
        if line.name == "ppg":
            self._pulse.extend(math.nan if v == NONE else self._sign * v for v in line.fields[1::2])
        elif line.name == "ecg":
            self._ecg.extend(math.nan if v == NONE else v for v in line.fields[1:])
        elif line.name == "beat":
            self._beats.append((now, BoardBeat.of(line).named()))
        elif line.name == "state" and len(line.fields) >= 3:
            self._flags, self._sensor = line.fields[:2]
            self._lead_off = bool(line.fields[2])
            if self._flags & types.NO_CONTACT or self._sensor in SENSOR_FAULTS:
                self._beats.clear()

    def snapshot(self, now: float) -> Snapshot:
        fresh = [beat for at, beat in self._beats if now - at <= _FRESH_S]
        sound = [beat for beat in fresh if not beat.flags & ~types.IRREGULAR]
        signal = self._trouble(bool(sound))
        withheld = _WITHHELD.get(fresh[-1].withheld, "") if fresh else ""
        given = [] if withheld else [beat for beat in fresh if beat.sbp != NONE]
        if sound and not given and not withheld:
            withheld = "unreliable now"
        return Snapshot(
            signal=(signal or "good") + ("; ECG lead off" if self._lead_off else ""),
            good=not signal and not self._lead_off,
            hr_bpm=_median([beat.rate for beat in sound], 0.1),
            spo2=_median([beat.spo2 for beat in sound], 0.1),
            pat_ms=_median([beat.pat for beat in sound], 1000 / types.SECOND),
            sbp=Pressure(given[-1].sbp / 10, given[-1].sbp_sd / 10) if given else None,
            dbp=Pressure(given[-1].dbp / 10, given[-1].dbp_sd / 10) if given else None,
            withheld=withheld,
            pulse=tuple(self._pulse),
            ecg=tuple(self._ecg),
        )

    def _trouble(self, beating: bool) -> str:
        if self._sensor in SENSOR_FAULTS:
            return SENSOR_FAULTS[self._sensor]
        flagged = next((words for flag, words in _FLAGS.items() if (self._flags or 0) & flag), "")
        return flagged or ("" if beating else "looking for a pulse")


def _median(values: list[int], unit: float) -> float | None:
    measured = [value for value in values if value != NONE]
    return statistics.median(measured) * unit if measured else None
