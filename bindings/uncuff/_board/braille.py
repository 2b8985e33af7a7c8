"""A waveform as rows of Braille characters, each two dots wide and four high."""

from collections.abc import Sequence

import numpy as np

_DOTS = np.array([[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]])
_BLANK = 0x2800


def draw(values: Sequence[float], width: int, height: int) -> list[str]:
    """Fills the height. A column spans all of its samples, so no R peak falls between two. NaN is a gap."""
    samples = np.asarray(values, float)
    if width < 1 or height < 1 or len(samples) < 2 or np.isnan(samples).all():
        return [" " * width] * height
    top, bottom = np.nanmax(samples), np.nanmin(samples)
    share = (top - samples) / (top - bottom) if top > bottom else samples - top + 0.5
    depth = share * (4 * height - 1)
    edges = np.linspace(0, len(depth) - 1, 2 * width + 1)
    at_edges = np.interp(edges, np.arange(len(depth)), depth)
    first = np.ceil(edges[:-1]).astype(int)
    inside = first < np.append(first[1:], len(depth))  # the columns that hold a sample
    low = np.minimum(at_edges[:-1], at_edges[1:])
    high = np.maximum(at_edges[:-1], at_edges[1:])
    low = np.where(inside, np.minimum(low, np.minimum.reduceat(depth, first)), low)
    high = np.where(inside, np.maximum(high, np.maximum.reduceat(depth, first)), high)
    rows = np.arange(4 * height)[:, None]
    lit = (rows >= np.round(low)) & (rows <= np.round(high))
    cells = (lit.reshape(height, 4, width, 2) * _DOTS[None, :, None, :]).sum(axis=(1, 3))
    return ["".join(chr(_BLANK + cell) if cell else " " for cell in row) for row in cells.tolist()]
