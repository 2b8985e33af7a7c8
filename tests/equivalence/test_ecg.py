"""The R-peak detector and the pairing: C and the reference agree on outputs and on their whole state."""

import numpy as np
import pytest
import wfdb
from hypothesis import given, settings
from hypothesis import strategies as st
from uncuff._core import ffi, lib

from support import micropython, needs
from support.ecg import counts, detector, pairing_events, push, rhythm, waves
from support.twins import assert_same
from uncuff_ref.arrival import Arrival
from uncuff_ref.fixed import LIMIT
from uncuff_ref.rpeak import RPeak
from uncuff_ref.types import NONE, SAMPLE_MAX, SECOND, TIME_MASK, Beat

RATES = st.sampled_from([100.0, 1000.0, 199.999999]) | st.floats(100, 1000)
SAMPLES = st.sampled_from([NONE, 0, SAMPLE_MAX, -SAMPLE_MAX, 2**31 - 1, -(2**31)]) | st.integers(-5000, 5000)


def run_detectors(samples, fs, every, start=None):
    native, reference, found = detector(fs), RPeak(round(fs * 1e6)), 0
    if start is not None:
        native.time = reference.time = start
    for index, sample in enumerate(samples):
        time = reference.push(sample)
        assert lib.ucf_rpeak_push(native, sample) == time, f"sample {index}"
        found += time != NONE
        if index % every == 0:
            assert_same(native, reference, f"after sample {index}")
            assert max(abs(reference.area), abs(reference.carry), 3 * reference.noise) <= LIMIT
    assert lib.ucf_rpeak_finish(native) == reference.finish()
    assert_same(native, reference, "at the end")
    return found


@pytest.mark.parametrize("name", ["kern/kern", "qrs-mitdb/108", "qrs-mitdb/203", "pulse-alarms/v492s"])
def test_detector_on_recordings(name):
    record = wfdb.rdrecord(str(needs.data(name)), sampto=50_000)
    lead = record.sig_name.index("II") if record.n_sig > 1 else 0
    assert run_detectors(counts(3000 * record.p_signal[:, lead]).tolist(), record.fs, every=23) > 100


@settings(max_examples=60)
@given(RATES, st.lists(st.tuples(SAMPLES, st.integers(1, 40)), min_size=10, max_size=60))
def test_detector_on_extremes_and_gaps(fs, runs):
    run_detectors([sample for sample, count in runs for _ in range(count)], fs, every=3)


@settings(max_examples=25)
@given(RATES, st.integers(0, 999))
def test_detector_on_a_troubled_ecg_across_the_wrap(fs, seed):
    random, times = np.random.default_rng(seed), np.arange(20 * fs) / fs
    part = (times / 2.5).astype(int)
    gain = random.choice([-1, 1], 9) * 10 ** random.uniform(1, 7.3, 9)
    wave = waves(rhythm(20, 140, 0.3, seed), times) + random.choice([0, 0.1], 9)[part] * random.normal(
        size=len(times)
    )
    wave[abs(times - random.uniform(0, 20)) < random.uniform(0, 1)] = np.nan
    run_detectors(counts(wave * gain[part]).tolist(), fs, every=37, start=TIME_MASK - 5 * SECOND)


def test_blocks_of_any_size_give_the_same_peaks():
    samples = counts(1000 * waves(rhythm(30), np.arange(30 * 360) / 360))
    state, edges = detector(360), np.sort(np.random.default_rng(0).integers(0, len(samples), 300))
    pieces = [push(state, block)[0] for block in np.split(samples, edges)]
    assert np.concatenate(pieces).tolist() == push(detector(360), samples)[0].tolist() != []


def run_pairings(events, flags):
    native, reference, beats = ffi.new("ucf_arrival *"), Arrival(), (ffi.new("ucf_beat *"), Beat())
    lib.ucf_arrival_init(native)
    for index, ((time, interval), flag) in enumerate(zip(events, flags, strict=True)):
        if interval is None:
            lib.ucf_arrival_add(native, time)
            reference.add(time)
        else:
            for beat in beats:
                beat.time, beat.interval, beat.flags = time, interval, int(flag)
            assert lib.ucf_arrival_pair(native, beats[0]) == reference.pair(beats[1])
            assert lib.ucf_arrival_before(native, time) == reference.before(time)
            assert lib.ucf_arrival_after(native, time) == reference.after(time)
        assert_same(native, reference, f"after event {index}")


@settings(max_examples=60)
@given(st.integers(30, 240), st.floats(0, 0.4), st.floats(0, 1.5), st.integers(0, 999))
def test_pairing_on_faulty_rhythms_across_the_wrap(bpm, spread, lag, seed):
    random, peaks = np.random.default_rng(seed), rhythm(60, bpm, spread, seed)
    pulses = np.sort(peaks + lag + 0.15 * (peaks > 45) + random.normal(0, 0.004, len(peaks)))
    kept = random.random((2, len(peaks))) > 0.05
    events = pairing_events(peaks[kept[0]], pulses[kept[1]], TIME_MASK / SECOND - 20)
    run_pairings(events, random.integers(0, 64, len(events)) * (random.random(len(events)) < 0.1))


@given(
    st.lists(st.tuples(st.integers(0, 30_000) | st.integers(0, TIME_MASK), st.none() | st.integers(0, 2**27)))
)
def test_pairing_on_times_in_any_order(events):
    run_pairings(events, [0] * len(events))


BOARD = """
import gc
from array import array
from uncuff_ref.rpeak import RPeak

def run():
    samples, detector, found = array("i", open("ecg.bin", "rb").read()), RPeak(%d), array("i", [0] * 200)
    count, before = 0, gc.mem_alloc()
    for sample in samples:
        found[count] = detector.push(sample)
        count += found[count] >= 0
    print(gc.mem_alloc() - before, *found[:count])

run()
"""


@pytest.mark.parametrize(("fs", "height"), [(250, 900), (100, SAMPLE_MAX), (1000, SAMPLE_MAX)])
def test_a_31_bit_micropython_finds_the_same_peaks_and_allocates_nothing(fs, height):
    times = np.arange(15 * fs) / fs
    wave = waves(rhythm(15), times) + (times > 12) * np.random.default_rng(0).choice([-2, 2], len(times))
    samples = counts(np.where(abs(times - 7) < 0.5, np.nan, height * wave))
    printed = micropython.run(
        "wasm", BOARD % (fs * 10**6), files={"ecg.bin": samples.astype("<i4").tobytes()}
    )
    allocated, *found = map(int, printed.split())
    assert len(found) > 10
    assert found == push(detector(fs), samples)[0].tolist()
    assert allocated == 0
