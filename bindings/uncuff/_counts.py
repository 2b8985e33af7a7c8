"""Turns users' arrays into the ADC counts that the engine takes."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from uncuff_ref.types import SAMPLE_MAX

from ._core import ffi, lib
from ._errors import InputError

Counts = NDArray[np.int32]

SCALE_PIECES = 32
SCALE_PIECE = 256


def as_samples(samples: ArrayLike, name: str) -> NDArray[Any]:
    """A one-dimensional array of real numbers, in which masked values have become NaN."""
    try:
        array = np.asarray(samples)
    except ValueError:
        raise InputError(f"{name} must be one row of samples, but its rows differ in length") from None
    if array.dtype.kind not in "iuf":
        raise InputError(f"{name} must hold integers or floats, not dtype {array.dtype}")
    if array.ndim != 1:
        raise InputError(f"{name} must be one-dimensional, not of shape {array.shape}")
    mask = getattr(samples, "_mask", False)
    return np.where(mask, np.nan, array) if np.any(mask) else array


def excerpts(samples: NDArray[Any], size: int, count: int) -> list[NDArray[Any]]:
    """Up to `count` evenly spread pieces of `size` samples, so that a long file is not read whole."""
    count = min(count, -(-len(samples) // size))
    starts = np.linspace(0, max(len(samples) - size, 0), count).astype(int)
    return [samples[start : start + size] for start in starts]


def scale_for(samples: ArrayLike) -> float:
    """Counts for each unit of the samples: 1 when they are counts already, else a power of two.

    It leaves room for values four times beyond all but the rarest, so one wild value costs no precision.
    """
    array = as_samples(samples, "the signal")
    if array.dtype.kind != "f" or not len(array):
        return 1.0
    known = np.concatenate(excerpts(array, SCALE_PIECE, SCALE_PIECES))
    known = known[np.isfinite(known)]
    if not len(known) or known.min() == known.max():  # the signal lies between the pieces, if anywhere
        known = array[np.isfinite(array) & (array != 0)]
    sizes = np.abs(known[known != 0])
    if not len(sizes) or (sizes.max() <= SAMPLE_MAX and np.array_equal(sizes, np.rint(sizes))):
        return 1.0
    rank = len(sizes) - 1 - len(sizes) // 1000
    return math.ldexp(1, min(22 - math.frexp(np.partition(sizes, rank)[rank])[1], 1000))


def to_counts(samples: ArrayLike, scale: float | None, name: str) -> Counts:
    """The samples times `scale`, with NaN and infinity lost. Without a scale they must be counts already."""
    array = as_samples(samples, name)
    if array.dtype.kind != "f" and scale in (None, 1):
        if len(array) and not -SAMPLE_MAX <= int(array.min()) <= int(array.max()) <= SAMPLE_MAX:
            worst = max(int(array.min()), int(array.max()), key=abs)
            raise InputError(f"{name} has a count of {worst}, beyond 24 bits: pass floats to have it scaled")
        return np.ascontiguousarray(array, np.int32)
    floats, counts = np.ascontiguousarray(array, np.float64), np.empty(len(array), np.int32)
    if scale is None and not np.array_equal(floats, np.rint(floats), equal_nan=True):
        raise InputError(f"{name} is not in whole counts: give {name}_scale, the counts in one of its units")
    lib.ucf_glue_counts(
        ffi.from_buffer("double[]", floats), len(floats), scale or 1, ffi.from_buffer("int32_t[]", counts)
    )
    return counts
