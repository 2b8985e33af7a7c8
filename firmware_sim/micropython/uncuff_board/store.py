"""The calibration in flash, and its age on a board that has no clock."""

import os
from binascii import crc32

from uncuff_ref.types import NONE, OK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from uncuff_ref.engine import Engine

FILE = "/uncuff.cal"
_DRAFT = "/uncuff.new"
_STAMP = "/uncuff.age"


def _read(path: str) -> "bytes | None":
    try:
        with open(path, "rb") as file:
            data: bytes = file.read(1024)  # more than any calibration, and little enough for the heap
            return data
    except OSError:
        return None


def _write(path: str, data: bytes) -> None:
    with open(path, "wb") as file:
        file.write(data)


def _stamp(minute: int, blob: bytes) -> bytes:
    """The checksum ties the time to one calibration, and shows up a stamp that was cut short."""
    return (str(minute) + " " + str(crc32(blob)) + "\n").encode()


class Store:
    """A calibration is written beside the old one and renamed over it, so a power cut leaves one whole.

    Beside it stands the Unix minute of the save, once a host has told the time. After a restart the age
    is unknown until a host tells the time again.
    """

    def __init__(self, engine: "Engine") -> None:
        self.uptime_s = 0  # the firmware counts it
        self._engine = engine
        self._saved_s = NONE  # the uptime at the last save; -1 when that failed
        self._minute = NONE  # the host's time at the uptime _told_s
        self._told_s = 0

    def restore(self) -> bool:
        """Gives the engine the stored calibration. False when there is one and it is unusable."""
        blob = _read(FILE)
        if blob is not None:
            return self._engine.load_calibration(blob, NONE) == OK
        # FAT renames in two steps, and a cut between them leaves only the draft.
        blob = _read(_DRAFT)
        if blob and self._engine.load_calibration(blob, NONE) == OK:
            try:
                os.rename(_DRAFT, FILE)
            except OSError:
                pass  # it is in use, and will be found again
        return True

    def save(self, blob: bytes) -> bool:
        self._saved_s = self.uptime_s
        try:
            _write(_DRAFT, blob)
            os.rename(_DRAFT, FILE)
        except OSError:
            self._saved_s = -1
            return False
        if self._minute != NONE:
            self._date(blob)
        return True

    def tell_time(self, minute: int) -> None:
        first = self._minute == NONE
        self._minute = minute
        self._told_s = self.uptime_s
        blob = _read(FILE) if first else None
        if not blob:
            return
        if self._saved_s >= 0:
            self._date(blob)
        elif self._saved_s == NONE:
            stamp = _read(_STAMP) or b""
            digits = stamp.split(b" ")[0]
            if digits.isdigit() and stamp == _stamp(int(digits), blob) and int(digits) <= minute:
                self._engine.load_calibration(blob, min(minute - int(digits), 1 << 23) * 60)

    def _date(self, blob: bytes) -> None:
        try:
            _write(_STAMP, _stamp(self._minute + (self._saved_s - self._told_s) // 60, blob))
        except OSError:
            pass  # costs only the knowledge of the age
