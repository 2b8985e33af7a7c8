"""A long signal, thinned and compressed as it arrives, so that a day of it fits a page."""

import base64
import zlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

# Samples are kept as bytes: LEVELS steps between the lowest and highest of their frame, or LOST.
FRAME = 128
LEVELS = 254
LOST = 255
_FRAMES_AT_ONCE = 64
_LARGEST = float(np.finfo(np.float32).max)


def _text(compressed: bytes | bytearray) -> str:
    return base64.b64encode(compressed).decode("ascii")


def packed(values: ArrayLike, dtype: str) -> str:
    """An array as text that series.js unpacks. `dtype` must be little-endian."""
    return _text(zlib.compress(np.asarray(values, dtype).tobytes()))


class Trace:
    """Averages each run of samples, down to no less than `least_hz`. Blocks of any size give one result."""

    def __init__(self, fs: float, least_hz: float) -> None:
        self._run = max(1, int(fs / least_hz))
        self.fs = fs / self._run
        self.start_s = (self._run - 1) / 2 / fs
        self.samples_in = 0
        self._waiting = np.empty(_FRAMES_AT_ONCE * FRAME * self._run)
        self._bounds = bytearray()
        self._steps = bytearray()
        self._compressor = zlib.compressobj(strategy=zlib.Z_RLE)

    def add(self, samples: ArrayLike) -> None:
        rest = np.asarray(samples)
        while len(rest):
            place = self.samples_in % len(self._waiting)
            part, rest = np.split(rest, [len(self._waiting) - place])
            self._waiting[place : place + len(part)] = part
            self.samples_in += len(part)
            if self.samples_in % len(self._waiting) == 0:
                bounds, steps = self._encode(self._waiting)
                self._bounds += bounds
                self._steps += self._compressor.compress(steps)

    def _encode(self, samples: NDArray[np.float64]) -> tuple[bytes, bytes]:
        """Each frame's lowest and highest value, and the steps from byte to byte, which compress well."""
        size = FRAME * self._run
        padded = np.pad(samples, (0, -len(samples) % size), constant_values=np.nan)
        padded[~(np.abs(padded) <= _LARGEST)] = np.nan
        frames = padded.reshape(-1, FRAME, self._run).mean(axis=2)
        low, high = (
            np.fmin.reduce(frames, axis=1, keepdims=True),
            np.fmax.reduce(frames, axis=1, keepdims=True),
        )
        levels = np.round((frames - low) / np.where(high > low, high - low, 1) * LEVELS)
        codes = np.nan_to_num(levels, nan=LOST).astype(np.uint8)
        return np.hstack([low, high]).astype("<f4").tobytes(), np.diff(codes, prepend=np.uint8(0)).tobytes()

    def _whole(self) -> tuple[NDArray[np.float32], bytearray]:
        bounds, steps = self._encode(self._waiting[: self.samples_in % len(self._waiting)])
        compressor = self._compressor.copy()
        return (
            np.frombuffer(self._bounds + bounds, "<f4").reshape(-1, 2),
            self._steps + compressor.compress(steps) + compressor.flush(),
        )

    def excerpts(self, spans_s: ArrayLike) -> list[tuple[float, NDArray[np.float64]]]:
        """The whole frames around each (start, end), with the time of their first sample."""
        bounds, compressed = self._whole()
        steps = np.frombuffer(zlib.decompress(compressed), np.uint8).reshape(-1, FRAME)
        found = []
        for first, last in np.maximum((np.asarray(spans_s) - self.start_s) * self.fs // FRAME, 0).astype(int):
            codes = np.cumsum(steps[first : last + 1], axis=1, dtype=np.uint8)
            low, high = np.hsplit(bounds[first : last + 1].astype(float), 2)
            values = np.where(codes == LOST, np.nan, low + (high - low) * codes / LEVELS)
            found.append((self.start_s + first * FRAME / self.fs, values.ravel()))
        return found

    def data(self) -> dict[str, Any]:
        """What series.js needs to draw the signal."""
        bounds, steps = self._whole()
        return {
            "fs": self.fs,
            "start": self.start_s,
            "frame": FRAME,
            "levels": LEVELS,
            "bounds": packed(bounds, "<f4"),
            "steps": _text(steps),
        }
