"""A person's calibration as bytes."""

from . import types
from .estimator import Estimator

BLOB_SIZE = 320


def save(estimator: Estimator) -> bytes:
    blob = bytearray(BLOB_SIZE)
    blob[0] = 85
    for i, word in enumerate(estimator.reading + [estimator.age >> 1]):
        blob[2 + 2 * i] = word & 255
        blob[3 + 2 * i] = (word >> 8) & 255
    blob[-1] = sum(blob) & 255
    return bytes(blob)


def load(estimator: Estimator, blob: bytes, elapsed_s: int) -> int:
    if blob and blob[0] != 85:
        return types.BLOB_FOREIGN
    if len(blob) < BLOB_SIZE:
        return types.BLOB_TRUNCATED
    if len(blob) > BLOB_SIZE or blob[-1] != sum(blob[:-1]) & 255:
        return types.BLOB_CORRUPT
    words = [blob[2 + 2 * i] + 256 * blob[3 + 2 * i] for i in range(4)]
    estimator.reading, estimator.earlier = words[:3], [0, 0, 0]
    estimator.age = 2 * words[3] + (14400 if elapsed_s < 0 else min(elapsed_s, 86400))
    return types.OK
