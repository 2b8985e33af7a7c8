"""The file that carries a person's calibration from one recording to the next."""

from collections.abc import Collection
from pathlib import Path

from uncuff_ref import calibration
from uncuff_ref.estimator import Estimator
from uncuff_ref.types import MODEL_FUSED

from .._atomic import replacing
from .._errors import InputError
from .._monitor import Monitor

_LARGEST = 1 << 16  # bytes, far more than any version needs

Entry = tuple[int, ...]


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


def _opened(blob: bytes) -> Estimator:
    """`blob` comes from `load` or a Monitor, so it is whole."""
    estimator = Estimator(MODEL_FUSED)
    calibration.load(estimator, blob, 0)
    return estimator


def readings(blob: bytes) -> list[Entry]:
    """Each reading's pressures and the pulse that it is tied to, without its age."""
    return [tuple(reading.value) for reading in _opened(blob).readings]


def without(blob: bytes, unwanted: Collection[Entry]) -> bytes:
    """The calibration less some of its `readings`."""
    estimator = _opened(blob)
    estimator.readings = [reading for reading in estimator.readings if tuple(reading.value) not in unwanted]
    return calibration.save(estimator)


def save(path: Path, blob: bytes) -> None:
    with replacing(path) as file:
        file.write(blob)
