"""A person's calibration as bytes. docs/calibration.md gives the layout."""

import struct
from binascii import crc32

from . import types
from .estimator import Estimator
from .reading import OLDEST, READINGS, Reading, possible
from .types import const

BLOB_SIZE = 300

_MAGIC = b"UCFC"
_VERSION = const(1)
_HEADER = const(8)
_READING = "<I16h"
_STRIDE = const(36)
_SUMMED = const(296)
_UNKNOWN_S = const(14400)  # the age that a load of unknown delay adds


def _checksum(blob: bytes) -> bytes:
    return struct.pack("<I", crc32(blob[:_SUMMED]))


def save(estimator: Estimator) -> bytes:
    blob = _MAGIC + bytes([_VERSION, len(estimator.readings)]) + bytes(_HEADER - 6)
    for reading in estimator.readings:
        blob += struct.pack(_READING, reading.age, *reading.value)
    blob += bytes(_SUMMED - len(blob))
    return blob + _checksum(blob)


def load(estimator: Estimator, blob: bytes, elapsed_s: int) -> int:
    """`elapsed_s`: seconds since the save, or NONE when unknown."""
    if blob[:4] != _MAGIC[: len(blob)]:
        return types.BLOB_FOREIGN
    if len(blob) > 4 and blob[4] > _VERSION:
        return types.BLOB_VERSION
    if len(blob) < BLOB_SIZE:
        return types.BLOB_TRUNCATED
    if blob[_SUMMED:] != _checksum(blob) or blob[4] != _VERSION or blob[5] > READINGS:
        return types.BLOB_CORRUPT
    readings = []
    for i in range(blob[5]):
        words = struct.unpack_from(_READING, blob, _HEADER + _STRIDE * i)
        if words[0] > OLDEST or not possible(words[-2], words[-1]):
            return types.BLOB_CORRUPT
        readings.append(
            Reading(min(words[0] + (_UNKNOWN_S if elapsed_s < 0 else elapsed_s), OLDEST), words[1:])
        )
    estimator.readings = readings
    estimator.refit()
    return types.OK
