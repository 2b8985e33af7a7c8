"""Whole recordings through the public API, beside the libraries that people use for the same job."""

import tracemalloc

import neurokit2
import numpy as np
import pytest
import sleepecg

import uncuff
from uncuff_sim.person import Person

PPG_HZ, ECG_HZ = 125, 360
PERSON = Person(3600, hr_bpm=[(0, 60), (1800, 110), (3600, 60)])
CUFF = [(30, 120, 80)]


@pytest.fixture(scope="module")
def ppg():
    """An hour in floats that rise in systole, which every library takes as it is."""
    return -PERSON.ppg(PERSON.times(PPG_HZ))[0].astype(float)


@pytest.fixture(scope="module")
def ecg():
    return PERSON.ecg(PERSON.times(ECG_HZ)) / 900.0


def neurokit_peaks(ppg):
    cleaned = neurokit2.ppg_clean(ppg, sampling_rate=PPG_HZ)
    return neurokit2.ppg_findpeaks(cleaned, sampling_rate=PPG_HZ)["PPG_Peaks"]


PPG_PEERS = {
    "uncuff analyze": lambda ppg: uncuff.analyze(ppg, PPG_HZ, cuff=CUFF).beats,
    "NeuroKit2 ppg_clean + ppg_findpeaks": neurokit_peaks,
}
ECG_PEERS = {
    "uncuff detect_r_peaks": lambda ecg: uncuff.detect_r_peaks(ecg, ECG_HZ),
    "SleepECG detect_heartbeats": lambda ecg: sleepecg.detect_heartbeats(ecg, ECG_HZ),
}


def time_finding(benchmark, find, samples):
    beats = benchmark.pedantic(find, (samples,), rounds=25, warmup_rounds=2)
    assert len(beats) == pytest.approx(len(PERSON.r_peaks), rel=0.01)
    benchmark.extra_info["samples"] = len(samples)


@pytest.mark.benchmark(group="PPG")
@pytest.mark.parametrize("name", PPG_PEERS)
def test_an_hour_of_ppg(benchmark, name, ppg):
    time_finding(benchmark, PPG_PEERS[name], ppg)


@pytest.mark.benchmark(group="ECG")
@pytest.mark.parametrize("name", ECG_PEERS)
def test_an_hour_of_ecg(benchmark, name, ecg):
    time_finding(benchmark, ECG_PEERS[name], ecg)


def monitor_peak_bytes(samples):
    """The most that Python and NumPy hold while a Monitor takes the samples 10 s at a time."""
    tracemalloc.start()
    monitor = uncuff.Monitor(PPG_HZ)
    for start in range(0, len(samples), 10 * PPG_HZ):
        monitor.push(samples[start : start + 10 * PPG_HZ])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


@pytest.mark.benchmark(group="length")
@pytest.mark.parametrize("hours", [2.4, 24])
def test_length(benchmark, hours, ppg):
    samples = np.resize(ppg[: round(0.8 * 3600 * PPG_HZ)], round(hours * 3600 * PPG_HZ)).astype(np.int32)
    result = benchmark.pedantic(uncuff.analyze, (samples, PPG_HZ), {"cuff": CUFF}, rounds=9, warmup_rounds=1)
    benchmark.extra_info.update(beats=len(result.beats), monitor_bytes=monitor_peak_bytes(samples))
