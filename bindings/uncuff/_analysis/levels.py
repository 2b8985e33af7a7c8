"""Scale and polarity of a recording that is never in memory whole, from the excerpts `analyze` would use."""

import numpy as np

from .._counts import SCALE_PIECE, SCALE_PIECES, scale_for
from .._polarity import VOTE_PIECE_S, VOTE_PIECES, is_inverted
from .._readers.source import Signal


def scale(*signals: Signal | None) -> float:
    """Counts for each unit, the same for all the signals."""
    scales = []
    for signal in filter(None, signals):
        excerpt = np.concatenate(signal.samples.spread(SCALE_PIECES, SCALE_PIECE))
        known = excerpt[np.isfinite(excerpt)]
        if not len(known) or known.min() == known.max():  # the signal lies between the pieces, if anywhere
            excerpt = np.concatenate([block[::16] for _, block in signal.samples.blocks()])
        scales.append(1.0 if signal.counts else scale_for(excerpt))
    return min(scales, default=1.0)


def inverted(ppg: Signal) -> bool:
    return is_inverted(np.concatenate(ppg.samples.spread(VOTE_PIECES, round(VOTE_PIECE_S * ppg.fs))), ppg.fs)
