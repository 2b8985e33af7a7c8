"""Decides which way up a recorded PPG is."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from uncuff_ref.types import NONE

from ._counts import as_samples, excerpts, scale_for, to_counts
from ._stages import condition_counts

VOTE_PIECE_S = 4
VOTE_PIECES = 30
# A clear pulse votes about 1.2. Within this, raw light is told by being a small ripple on a high level.
_DOUBT = 0.35


def _skewness(rows: NDArray[np.float64]) -> float:
    """Averaged over the rows that move, each limited to +-1 so that no artefact decides."""
    rows = rows - rows.mean(axis=1, keepdims=True)
    squares = rows * rows
    power = squares.mean(axis=1)
    moving = power > 0
    each = (squares * rows).mean(axis=1)[moving] / power[moving] ** 1.5
    return float(np.clip(each, -1, 1).sum() / max(len(each), 1))


def is_inverted(samples: ArrayLike, fs: float) -> bool:
    """True for a pulse that falls faster than it rises and has sharp troughs. Reads two minutes at most."""
    array = as_samples(samples, "ppg")
    if not len(array):
        return False
    pieces = np.concatenate(excerpts(array, round(VOTE_PIECE_S * fs), VOTE_PIECES))
    if pieces.dtype.kind != "f":
        pieces = np.where(pieces == NONE, np.nan, pieces)
    levels = condition_counts(to_counts(pieces, scale_for(pieces), "ppg"), fs, False).astype(float)
    size = min(50 * VOTE_PIECE_S, len(levels))
    if size < 50:
        return False
    # The ends of each piece hold the jump to the next.
    waves = levels[: len(levels) // size * size].reshape(-1, size)[:, 6:-6]
    vote = _skewness(np.diff(waves)) + _skewness(2 * waves[:, 8:-8] - waves[:, 16:] - waves[:, :-16]) / 2
    like_light = np.mean(10 * np.ptp(waves, axis=1) < waves.min(axis=1)) > 0.5
    return vote < (_DOUBT if like_light else -_DOUBT)
