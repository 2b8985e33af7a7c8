"""Drives the R-peak detector and the pairing of the C core, and makes ECGs whose R peaks are known."""

import numpy as np
from uncuff._core import ffi, lib

from uncuff_ref.types import NONE, SECOND, TIME_MASK

# Offset from the R peak in seconds, width in seconds, and height.
QRS = ((-0.025, 0.008, -0.12), (0.0, 0.010, 1.0), (0.028, 0.009, -0.22))
P_AND_T = ((-0.16, 0.022, 0.12), (0.24, 0.045, 0.28))


def rhythm(seconds, bpm=75, spread=0.03, seed=0):
    """R times from about 0.5 s until shortly before `seconds`."""
    steps = 60 / bpm * (1 + spread * np.random.default_rng(seed).uniform(-1, 1, int(seconds * bpm / 30)))
    times = 0.5 + np.cumsum(steps) - steps[0]
    return times[times < seconds - 0.4]


def waves(peaks, times, shapes=QRS + P_AND_T):
    """A sum of bell curves for each peak. A height may be an array, one for each peak."""
    total = np.zeros(len(times))
    following = np.searchsorted(peaks, times)
    for beat in (following - 2, following - 1, following):
        real = (beat >= 0) & (beat < len(peaks))
        beat = np.clip(beat, 0, len(peaks) - 1)
        for offset, width, height in shapes:
            bell = np.exp(-0.5 * ((times - peaks[beat] - offset) / width) ** 2)
            total += real * np.broadcast_to(height, len(peaks))[beat] * bell
    return total


def counts(wave):
    return np.where(np.isnan(wave), NONE, np.round(wave)).astype(np.int32)


def detector(fs):
    state = ffi.new("ucf_rpeak *")
    lib.ucf_rpeak_init(state, round(fs * 1e6))
    return state


def push(state, samples):
    """Engine times of the R peaks in a block, and the samples that confirmed them."""
    times, at = np.zeros((2, len(samples) // 12 + 8), np.int32)
    arrays = [ffi.from_buffer("int32_t[]", array) for array in (samples, times, at)]
    found = lib.ucf_glue_r_peaks(state, arrays[0], len(samples), *arrays[1:])
    return times[:found], at[:found]


def detect(wave, fs):
    return push(detector(fs), counts(wave))[0] / SECOND


def pairing_events(r_peaks, upstrokes, start_s=0.0):
    """(R time, None) and (upstroke time, interval) in the order in which an engine meets them."""
    r_times, times = (np.round((np.asarray(t) + start_s) * SECOND).astype(int) for t in (r_peaks, upstrokes))
    events = [(int(time), int(time), None) for time in r_times]
    intervals = [NONE, *np.diff(times).tolist()]
    events += [
        (int(time) + SECOND * 3 // 5, int(time), gap) for time, gap in zip(times, intervals, strict=True)
    ]
    return [(time & TIME_MASK, interval) for _, time, interval in sorted(events, key=lambda event: event[0])]


def pair(r_peaks, upstrokes, flags=0, start_s=0.0):
    """The arrival time of each upstroke in seconds, or NaN."""
    state, beat, found = ffi.new("ucf_arrival *"), ffi.new("ucf_beat *"), []
    lib.ucf_arrival_init(state)
    flags = np.broadcast_to(flags, len(upstrokes))
    for time, interval in pairing_events(r_peaks, upstrokes, start_s):
        if interval is None:
            lib.ucf_arrival_add(state, time)
        else:
            beat.time, beat.interval, beat.flags = time, interval, int(flags[len(found)])
            found.append(lib.ucf_arrival_pair(state, beat))
    return np.where(np.equal(found, NONE), np.nan, np.divide(found, SECOND))
