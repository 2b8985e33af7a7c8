"""The file that carries a person's calibration from one recording to the next."""

import zlib
from collections.abc import Collection
from pathlib import Path

from .._atomic import replacing
from .._errors import InputError
from .._monitor import Monitor

_LARGEST = 1 << 16  # bytes, far more than any version needs
_COUNT, _FIRST, _READING, _AGE, _CRC = 5, 8, 36, 4, 4  # offsets and sizes in version 1


def load(path: Path, *, undo: int = 0) -> bytes | None:
    """The calibration without its last `undo` readings, or None if there is no such file yet."""
    try:
        with path.open("rb") as file:
            blob = file.read(_LARGEST)
        monitor = Monitor(100, calibration=blob, calibration_age_s=0)
        for _ in range(undo):
            monitor.undo_cuff()
    except FileNotFoundError:
        return None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from error
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    return monitor.calibration if undo else blob


def _entries(blob: bytes) -> list[bytes]:
    return [blob[_FIRST + index * _READING :][:_READING] for index in range(blob[_COUNT])]


def readings(blob: bytes) -> list[bytes]:
    """Each reading's pressures and the pulse that it is tied to, without its age."""
    return [entry[_AGE:] for entry in _entries(blob)]


def without(blob: bytes, unwanted: Collection[bytes]) -> bytes:
    """The calibration less some of its `readings`."""
    kept = [entry for entry in _entries(blob) if entry[_AGE:] not in unwanted]
    body = blob[:_COUNT] + bytes([len(kept)]) + blob[_COUNT + 1 : _FIRST] + b"".join(kept)
    body = body.ljust(len(blob) - _CRC, b"\0")
    return body + zlib.crc32(body).to_bytes(_CRC, "little")


def save(path: Path, blob: bytes) -> None:
    with replacing(path) as file:
        file.write(blob)
