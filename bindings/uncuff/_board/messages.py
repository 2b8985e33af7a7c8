"""What a board's lines mean (docs/protocol.md)."""

from dataclasses import dataclass, fields
from typing import NamedTuple

from uncuff_ref import session, types

from .._errors import InputError

BEAT_FIELDS = len(types.Beat().record())
NUMBER_MASK = (1 << 28) - 1

_FIRMWARES = {1: "MicroPython", 2: "MicroPython with the native engine", 3: "Arduino", 4: "bare metal"}

SENSOR_FAULTS = {
    session.SENSOR_SILENT: "the sensor does not answer: check its wires",
    session.SENSOR_FOREIGN: "the sensor is not a MAX30102",
    session.SENSOR_NONE: "this firmware reads no sensor",
}

_REFUSALS = {
    types.BAD_PPG_RATE: "the PPG rate is outside 20 to 1000 Hz",
    types.BAD_ECG_RATE: "the ECG rate is outside 100 to 1000 Hz",
    types.BAD_SETTING: "a setting is out of range",
    types.BAD_CUFF: "no living person has that pressure",
    types.NO_SIGNAL: "the last 10 s held too few good beats",
    types.NOTHING_TO_UNDO: "there is no reading to take back",
    types.BLOB_TRUNCATED: "the calibration is cut short",
    types.BLOB_FOREIGN: "that is not a calibration",
    types.BLOB_VERSION: "the calibration was written by a later release",
    types.BLOB_CORRUPT: "the calibration is corrupt",
    session.UNKNOWN_COMMAND: "its firmware does not know that command",
    session.BAD_FIELD: "a value is out of range",
    session.NOT_REPLAYING: "it left the replay, perhaps because it restarted",
    session.NOT_STORED: "it could not store the calibration, which will not outlast a power cut",
}


class Line(NamedTuple):
    """A line that passed its checksum, or a note for a person: that has the name "#" and `text`."""

    name: str
    fields: tuple[int, ...] = ()
    text: str = ""


class Refused(InputError):
    """The board answered a command with a status other than success."""

    def __init__(self, command: str, status: int) -> None:
        self.status = status
        self.reason = _REFUSALS.get(status, f"status {status}")
        super().__init__(f"the board refused `{command}`: {self.reason}")


@dataclass(frozen=True)
class Banner:
    version: int
    firmware: int
    sensor: int
    replaying: int
    ppg_rate_uhz: int
    ecg_rate_uhz: int
    inverted: int
    clock_hz: int
    blob_size: int

    @classmethod
    def of(cls, line: Line) -> "Banner":
        known = len(fields(cls))
        if len(line.fields) < known or line.fields[0] != session.VERSION:
            version = line.fields[0] if line.fields else "unknown"
            raise InputError(
                f"the board speaks protocol version {version} and this uncuff version {session.VERSION}: "
                "install the same release on both"
            )
        return cls(*line.fields[:known])

    @property
    def firmware_name(self) -> str:
        return _FIRMWARES.get(self.firmware, f"firmware {self.firmware}")


class BoardBeat(NamedTuple):
    number: int
    ticks: int
    record: tuple[int, ...]  # ucf_beat, without the fields of later releases

    @classmethod
    def of(cls, line: Line) -> "BoardBeat":
        """Fields that an earlier release did not send are NONE."""
        number, ticks, *record = (*line.fields, *[types.NONE] * (2 + BEAT_FIELDS))
        return cls(number, ticks, tuple(record[:BEAT_FIELDS]))

    def named(self) -> types.Beat:
        beat = types.Beat()
        values = iter(self.record)
        for name, blank in vars(beat).items():  # Beat sets its fields in the record's order
            setattr(beat, name, [next(values) for _ in blank] if isinstance(blank, list) else next(values))
        return beat
