import json

import numpy as np
import pytest
import wfdb
from scipy import signal
from uncuff._core import lib

from support import needs
from support.ecg import P_AND_T, QRS, counts, detect, detector, push, rhythm, waves
from uncuff_ref.fixed import since
from uncuff_ref.types import NONE, SECOND, TIME_MASK

FS = 250
TIMES = np.arange(60 * FS) / FS
PEAKS = rhythm(60)
ECG = 1000 * waves(PEAKS, TIMES)


def noise(n, seed=1):
    return np.random.default_rng(seed).normal(size=n)


def between(times, start, end):
    return times[(times > start) & (times < end)]


def assert_found(found, truth, within=0.002):
    assert len(found) == len(truth)
    assert np.abs(found - truth).max() < within


@pytest.mark.parametrize("fs", [100, 101.3, 125, 199.999, 250, 360, 512, 999.7, 1000])
@pytest.mark.parametrize("height", [900, -900, 16_000_000])
def test_times_are_unbiased_and_steady_at_any_rate_polarity_and_height(fs, height):
    wave = height * waves(PEAKS, np.arange(60 * fs) / fs, ((0.0, 0.012, 1.0), *P_AND_T))
    error = detect(wave, fs) - PEAKS
    assert abs(error.mean()) < 0.0001
    assert error.std() < 0.0003


@pytest.mark.parametrize("fs", [100, 250, 1000])
@pytest.mark.parametrize("offset", [0, 16_000_000])
def test_twenty_counts_are_enough_on_any_offset(fs, offset):
    assert_found(detect(offset + 20 * waves(PEAKS, np.arange(60 * fs) / fs), fs), PEAKS)


@pytest.mark.parametrize("bpm", [30, 50, 120, 180, 240])
def test_every_heart_rate(bpm):
    peaks, pace = rhythm(60, bpm), min(75 / bpm, 1.3) ** 0.6
    shapes = QRS + tuple((offset * pace, width * pace, height) for offset, width, height in P_AND_T)
    assert_found(detect(1000 * waves(peaks, TIMES, shapes) + 10 * noise(len(TIMES)), FS), peaks)


@pytest.mark.parametrize("fs", [100, 200, 250, 360, 1000])
@pytest.mark.parametrize("mains", [49.9, 60.1])
def test_mains_as_high_as_the_r_wave_on_a_wandering_baseline(fs, mains):
    times = np.arange(60 * fs) / fs
    wave = waves(PEAKS, times) + np.sin(2 * np.pi * mains * times) + 5 * np.sin(2 * np.pi * 0.3 * times)
    assert_found(detect(1000 * wave, fs), PEAKS)


def test_t_waves_taller_than_the_r_wave_are_not_beats():
    assert_found(detect(1000 * waves(PEAKS, TIMES, (*QRS, (0.28, 0.045, 1.3))), FS), PEAKS)


def test_timing_does_not_hop_when_r_and_s_take_turns_at_being_larger():
    depth = -1 - 0.25 * np.sin(2 * np.pi * 0.25 * PEAKS)
    error = detect(1000 * waves(PEAKS, TIMES, ((0.0, 0.01, 1.0), (0.035, 0.01, depth))), FS) - PEAKS
    assert np.ptp(error[8:]) < 0.002


def test_timing_follows_leads_that_are_swapped():
    found = detect(ECG * np.where(PEAKS[30] + 0.5 < TIMES, -1, 1), FS)
    assert_found(found, PEAKS, within=0.035)
    assert_found(found[48:], PEAKS[48:])


def test_a_peak_is_confirmed_within_a_third_of_a_second():
    times, at = push(detector(FS), counts(ECG))
    assert len(times) == len(PEAKS)
    assert (at / FS - times / SECOND).max() < 0.3


def test_finish_gives_the_peak_in_hand_once():
    state = detector(FS)
    assert len(push(state, counts(ECG[PEAKS[10] + 0.08 > TIMES]))[0]) == 10
    assert lib.ucf_rpeak_finish(state) / SECOND == pytest.approx(PEAKS[10], abs=0.002)
    assert lib.ucf_rpeak_finish(state) == NONE


@pytest.mark.parametrize("gain", [1 / 30, 1 / 8, 8, 30])
def test_recovers_from_a_gain_step_within_five_seconds(gain):
    found = detect(30 * ECG * np.where(TIMES > 30, gain, 1), FS)
    assert_found(between(found, 35, 60), between(PEAKS, 35, 60))


def test_a_huge_artefact_costs_no_later_beat():
    found = detect(ECG + 1e6 * noise(len(TIMES)) * (abs(TIMES - 30) < 0.2), FS)
    assert_found(between(found, 31.5, 60), between(PEAKS, 31.5, 60))


@pytest.mark.parametrize("length", [0.05, 0.5, 10])
def test_a_gap_makes_no_peak_and_mistimes_none_wherever_it_falls(length):
    for start in np.arange(20, 20.8, 0.013):
        wave = np.where(start > TIMES, ECG, np.where(start + length > TIMES, np.nan, ECG + 50_000))
        found = detect(wave, FS)
        assert np.abs(found[:, None] - PEAKS).min(axis=1).max() < 0.002
        assert len(found) >= len(PEAKS) - len(between(PEAKS, start - 0.15, start + length + 0.15))


def test_single_lost_samples_are_bridged():
    assert_found(detect(np.where(noise(len(TIMES)) > 2, np.nan, ECG), FS), PEAKS, within=0.003)


@pytest.mark.parametrize(
    "wave",
    [0 * TIMES, np.nan * TIMES, 100 * TIMES, noise(len(TIMES)) > 3, 5000 * np.sin(2 * np.pi * 60 * TIMES)],
    ids=["flat", "lost", "ramp", "flicker", "mains"],
)
def test_no_peaks_without_a_heart(wave):
    assert len(detect(2048.0 + wave, FS)) == 0


def test_ten_minutes_of_noise_give_next_to_no_peaks():
    assert len(detect(500 * noise(600 * FS), FS)) <= 10


def test_peaks_stop_when_the_heart_does():
    found = detect(1000 * waves(PEAKS[PEAKS < 20], TIMES) + 10 * noise(len(TIMES)), FS)
    assert_found(found, PEAKS[PEAKS < 20])


def test_the_clock_neither_drifts_nor_trips_over_its_wrap_in_seven_hours():
    fs, samples = 100.123457, 2_600_000
    state, times = detector(fs), (samples + np.arange(2000)) / fs
    push(state, np.zeros(samples, np.int32))
    peaks = times[0] + rhythm(19)
    found = push(state, counts(1000 * waves(peaks, times, QRS[1:2])))[0]
    error = [since(int(a), round(b * SECOND) & TIME_MASK) for a, b in zip(found, peaks, strict=True)]
    assert abs(np.mean(error)) < 0.0002 * SECOND


def float_times(wave, fs, near):
    """The same filter and parabola in floats, at the highest step near each given time."""
    area = np.concatenate([[0], np.cumsum(wave)])
    steps = np.diff(np.interp(np.arange(0, len(wave), fs / 100), np.arange(len(area)), area))
    kernel = signal.convolve(signal.convolve([1, 1], [1, 13 / 8, 1]), [-1, 1, 1, -1])
    bend = signal.convolve(steps, kernel, "same")
    top = np.round(near * 100).astype(int) - 2
    top += bend[top[:, None] + np.arange(4)].argmax(axis=1)
    up, down = bend[top] - bend[top - 1], bend[top] - bend[top + 1]
    return (top + 0.5 + 0.5 * (up - down) / (up + down)) / 100 - 0.5 / fs


@pytest.mark.parametrize(("name", "gain"), [("kern/kern", 2000), ("qrs-mitdb/101", 200)])
def test_fixed_point_is_within_a_fifth_of_a_millisecond_of_floats(name, gain):
    record = wfdb.rdrecord(str(needs.data(name)), sampto=30_000)
    wave = np.round(gain * record.p_signal[:, 1 if record.n_sig > 1 else 0])
    found = detect(wave, record.fs)[1:]
    assert len(found) > 80
    assert np.abs(found - float_times(wave, record.fs, found)).max() < 0.0002


def test_mit_bih_f1():
    folder, hits, total = needs.data("qrs-mitdb"), 0, 0
    for name, reference in json.loads((folder / "reference.json").read_text()).items():
        record = wfdb.rdrecord(str(folder / name))
        found, truth = detect(1000 * record.p_signal[:, 0], record.fs), np.array(reference["beats"])
        for start, end in reference["spans"]:
            ours, theirs = between(found, start, end), between(truth, start, end)
            hits += (np.searchsorted(ours, theirs + 0.15) > np.searchsorted(ours, theirs - 0.15)).sum()
            total += len(ours) + len(theirs)
    assert 200 * hits / total > 99.7
