"""Decides which way up a recorded PPG is."""

import numpy as np
from numpy.typing import ArrayLike

from uncuff_ref.types import NONE

from ._counts import as_samples, excerpts, scale_for, to_counts
from ._stages import condition_counts

_PIECE_S = 4
_PIECES = 30
# A pulse's slope has a skewness near 1. Below this, a small ripple on a high level is taken for raw light.
_DOUBT = 0.1


def is_inverted(samples: ArrayLike, fs: float) -> bool:
    """True when the pulse falls faster than it rises, as raw light does. Reads two minutes at most."""
    array = as_samples(samples, "ppg")
    if not len(array):
        return False
    pieces = np.concatenate(excerpts(array, round(_PIECE_S * fs), _PIECES))
    if pieces.dtype.kind != "f":
        pieces = np.where(pieces == NONE, np.nan, pieces)
    levels = condition_counts(to_counts(pieces, scale_for(pieces), "ppg"), fs, False).astype(float)
    size = min(50 * _PIECE_S, len(levels))
    if size < 25:
        return False
    # The ends of each piece hold the jump to the next.
    waves = levels[: len(levels) // size * size].reshape(-1, size)[:, 6:-6]
    slopes = np.diff(waves)
    slopes -= slopes.mean(axis=1, keepdims=True)
    squares = slopes * slopes
    power = squares.mean(axis=1)
    moving = power > 0
    if not moving.any():
        return False
    skewness = (squares * slopes).mean(axis=1)[moving] / power[moving] ** 1.5
    vote = float(np.clip(skewness, -1, 1).mean())
    like_light = np.mean(5 * np.ptp(waves, axis=1) < waves.min(axis=1)) > 0.5
    return vote < (_DOUBT if like_light else 0)
