"""Drives the C estimator without an engine: calibrations built by hand, and features set directly."""

import struct
import zlib

import numpy as np
from uncuff._core import ffi, lib

from uncuff_ref import reading, types
from uncuff_ref.weights import SCALE

# A resting pulse, in the order and units of docs/calibration.md.
RESTING = np.array([4400, 2000, 2900, 5760, 900, 3600, 700, 18500, 2900, 4000, 3100, 1700, 700, 3300])
STEP = np.r_[128, 100, 2**18 / np.array(SCALE)]
PRESSURES = ("sbp", "dbp", "map", "sbp_sd", "dbp_sd", "map_sd")


def moved(**changes):
    """RESTING with the named features changed, or absent for None."""
    features = RESTING.copy()
    for name, change in changes.items():
        index = getattr(reading, name.upper())
        features[index] = reading.ABSENT if change is None else features[index] + round(change)
    return features


def sealed(body):
    return body + struct.pack("<I", zlib.crc32(body))


def blob(*readings):
    """A calibration of (age in s, SBP, DBP in mmHg, features), newest first, as the manual lays it out."""
    body = b"UCFC" + bytes([1, len(readings), 0, 0])
    for age, sbp, dbp, features in readings:
        body += struct.pack("<I16h", age, *map(int, features), round(10 * sbp), round(10 * dbp))
    return sealed(body.ljust(296, b"\0"))


class Native:
    def __init__(self, model=types.MODEL_FUSED, *readings):
        self.state = ffi.new("ucf_estimator *")
        lib.ucf_estimator_init(self.state, model)
        if readings:
            assert self.load(blob(*readings)) == types.OK

    def load(self, data, elapsed_s=0):
        return lib.ucf_calibration_load(self.state, data, len(data), elapsed_s)

    def save(self):
        data = ffi.new("uint8_t[]", lib.UCF_BLOB_SIZE)
        lib.ucf_calibration_save(self.state, data)
        return bytes(data)

    def wait(self, seconds):
        for _ in range(seconds):
            lib.ucf_estimator_second(self.state)

    def beat(self, fields, points, harmonics):
        beat = ffi.new("ucf_beat *", fields)
        shape = ffi.new("ucf_shape *", {"point": points})
        lib.ucf_estimator_beat(self.state, beat, shape, ffi.new("ucf_harmonics *", {"amplitude": harmonics}))
        return beat

    def at(self, features):
        """The fused SBP and DBP for these features, and their SDs, in mmHg."""
        pressure, variance = ffi.new("int32_t[2]"), ffi.new("int32_t[2]")
        self.state.features.now = [int(value) for value in features]
        self.state.features.beats = [8] * reading.FEATURES
        fusion, held = (ffi.addressof(self.state, name) for name in ("fusion", "features"))
        lib.ucf_fusion_at(fusion, held, self.state.readings[0].age, pressure, variance)
        return np.array(list(pressure)) / 10, np.sqrt(list(variance)) / 10

    def line(self, features):
        """SBP and DBP in mmHg by the paper's model, or NaN."""
        values = [int(value) for value in features]
        found = np.array([lib.ucf_regression_at(self.state.line + p, values) for p in range(2)])
        return np.where(found == types.NONE, np.nan, found / 10)


def pulse(notch=0.3):
    """The 32 points of a beat with a second wave of that height."""
    j = np.arange(32)
    wave = np.exp(-0.5 * ((j - 6) / 2.5) ** 2) + notch * np.exp(-0.5 * ((j - 16) / 3.5) ** 2)
    return np.round(4095 * (wave - wave[0]) / np.ptp(wave)).astype(int).tolist()


def good_beat(**changes):
    fields = {"flags": 0, "rate": 720, "foot": 900, "peak": 1100, "period": 10667, "width": 3600}
    fields |= {"slope": 900, "likeness": 4090, "pat": 3300, "phase_shift": 8000, "section_ratio": 2900}
    return fields | changes
