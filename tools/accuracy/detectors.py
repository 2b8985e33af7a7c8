"""Beat detectors, each from (samples, rate) to seconds. The peers run with their default settings."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

import uncuff

from .matching import Floats

Detector = Callable[[Floats, float], Floats]


def _bridged(samples: Floats) -> Floats:
    """The peers take no lost samples, so gaps are joined by straight lines."""
    known = np.flatnonzero(np.isfinite(samples))
    return np.asarray(np.interp(np.arange(len(samples)), known, samples[known]))


def _seconds(indices: ArrayLike, fs: float) -> Floats:
    return np.asarray(indices, np.float64) / fs


def pulses(ppg: Floats, fs: float) -> Floats:
    return np.asarray(uncuff.analyze(ppg, fs).beats["time_s"])


def _neurokit_pulses(method: str, ppg: Floats, fs: float) -> Floats:
    import neurokit2

    clean = neurokit2.ppg_clean(_bridged(ppg), sampling_rate=fs)
    return _seconds(neurokit2.ppg_findpeaks(clean, sampling_rate=fs, method=method)["PPG_Peaks"], fs)


def _heartpy(ppg: Floats, fs: float) -> Floats:
    import heartpy

    # Its manual asks for a band-pass first. Its own rejection of peaks would lower its score.
    clean = heartpy.filter_signal(_bridged(ppg), [0.7, 3.5], fs, order=3, filtertype="bandpass")
    try:
        return _seconds(heartpy.process(clean, fs)[0]["peaklist"], fs)
    except heartpy.exceptions.BadSignalWarning:
        return np.empty(0)


def xqrs(ecg: Floats, fs: float) -> Floats:
    from wfdb import processing

    return _seconds(processing.xqrs_detect(_bridged(ecg), fs, verbose=False), fs)


def sleepecg(ecg: Floats, fs: float) -> Floats:
    from sleepecg.heartbeats import detect_heartbeats

    return _seconds(detect_heartbeats(_bridged(ecg), fs), fs)


def _neurokit_r_peaks(ecg: Floats, fs: float) -> Floats:
    import neurokit2

    clean = neurokit2.ecg_clean(_bridged(ecg), sampling_rate=fs)
    return _seconds(neurokit2.ecg_findpeaks(clean, sampling_rate=fs)["ECG_R_Peaks"], fs)


PPG: dict[str, Detector] = {
    "uncuff": pulses,
    "NeuroKit2, Elgendi": partial(_neurokit_pulses, "elgendi"),
    "NeuroKit2, MSPTDfast": partial(_neurokit_pulses, "charlton"),
    "HeartPy": _heartpy,
}
ECG: dict[str, Detector] = {
    "uncuff": uncuff.detect_r_peaks,
    "WFDB xqrs": xqrs,
    "SleepECG": sleepecg,
    "NeuroKit2": _neurokit_r_peaks,
}
