"""The R-peak detector on a whole ECG."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from uncuff_ref import types
from uncuff_ref.rpeak import RPeak

from ._analyze import recorded
from ._beats import unwrapped
from ._core import ffi, lib
from ._counts import scale_for, to_counts
from ._engines import Name, check_name, pointer
from ._settings import ecg_rate_uhz

_BLOCK = 1 << 16  # small enough to stay in the processor's cache between scaling and detection


def detect_r_peaks(ecg: ArrayLike, fs: float, engine: Name = "c") -> NDArray[np.float64]:
    """The times of an ECG's R peaks in seconds, to a fraction of a sample.

    `fs` is 100 to 1000 Hz. The ECG may have either polarity and any unit, and NaN is a lost sample.
    """
    check_name(engine)
    samples, rate = recorded(ecg, "ecg"), ecg_rate_uhz(fs)
    scale = scale_for(samples)
    found: list[int] = []
    at_sample: list[int] = []
    if engine == "ref":
        detector = RPeak(rate)
        for i, sample in enumerate(to_counts(samples, scale, "ecg").tolist()):
            if (time := detector.push(sample)) != types.NONE:
                found.append(time)
                at_sample.append(i)
        last = detector.finish()
    else:
        state = ffi.new("ucf_rpeak *")
        lib.ucf_rpeak_init(state, rate)
        times, at = np.empty((2, 8 * (_BLOCK // 100 + 2)), np.int32)
        for start in range(0, len(samples), _BLOCK):
            block = to_counts(samples[start : start + _BLOCK], scale, "ecg")
            count = lib.ucf_glue_r_peaks(state, pointer(block), len(block), pointer(times), pointer(at))
            found += times[:count].tolist()
            at_sample += (at[:count].astype(np.int64) + start).tolist()
        last = lib.ucf_rpeak_finish(state)
    if last != types.NONE:
        found.append(last)
        at_sample.append(len(samples))
    return unwrapped(np.array(found), np.array(at_sample) * 1e6 / rate)
