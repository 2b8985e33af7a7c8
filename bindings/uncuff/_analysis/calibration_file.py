"""The file that carries a person's calibration from one recording to the next."""

from pathlib import Path

from .._atomic import replacing
from .._errors import InputError
from .._monitor import Monitor

_LARGEST = 1 << 16  # bytes, far more than any version needs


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


def save(path: Path, blob: bytes) -> None:
    with replacing(path) as file:
        file.write(blob)
