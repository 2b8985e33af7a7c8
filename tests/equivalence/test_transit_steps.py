"""Ghosh's steps: C and the reference agree on any input, and both follow SciPy's floats."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage, signal, stats
from uncuff._core import ffi, lib

from uncuff_ref import transit
from uncuff_ref.types import NONE, SAMPLE_MAX

KNOWN = st.integers(-3, 3) | st.integers(-SAMPLE_MAX, SAMPLE_MAX) | st.sampled_from([2**31 - 1, -(2**31)])
WAVE = np.cumsum(np.random.default_rng(0).integers(-100_000, 100_001, 700)).tolist()


def native(step, values, setting):
    out = ffi.new("int32_t[]", len(values))
    getattr(lib, f"ucf_transit_{step}")(values, out, len(values), setting)
    return list(out)


def correlate(ecg, ppg, sparse):
    sums = ffi.new("int64_t[]", len(ecg) - len(ppg) + 1)
    return lib.ucf_transit_correlate(ecg, ppg, len(ppg), len(sums), sparse, sums), list(sums)


@pytest.mark.parametrize("step", ["smooth", "sparsify", "median"])
@given(
    st.lists(KNOWN, max_size=40) | st.lists(KNOWN | st.just(NONE), max_size=40),
    st.integers(-1, 6) | st.integers(0, 600) | st.sampled_from([2**31 - 1, -(2**31)]),
)
def test_filters_agree(step, values, setting):
    assert native(step, values, setting) == getattr(transit, step)(values, setting)


@given(st.lists(KNOWN, max_size=20), st.integers(0, 12), st.booleans(), st.data())
def test_correlation_agrees(ppg, lags, sparse, data):
    size = max(len(ppg) + lags - 1, len(ppg) - 1, 0)
    ecg = data.draw(st.lists(KNOWN, min_size=size, max_size=size))
    sums = [0] * (size - len(ppg) + 1)
    assert correlate(ecg, ppg, sparse) == (transit.correlate(ecg, ppg, sparse, sums), sums)


def test_a_lost_sample_gives_no_lag():
    for ecg, ppg in (([0, 0, 9, 0, NONE], [0, 1, 0]), ([0, 0, 9, 0, 0], [NONE, 1, 0])):
        assert correlate(ecg, ppg, True)[0] == transit.correlate(ecg, ppg, True, [0] * 3) == NONE
    assert correlate([0, 0, 9, 0, 0], [0, 1, 0], True)[0] == 256


@pytest.mark.parametrize("order", [0, 1, 5, 18, 288, 512])
def test_smoothing_is_within_a_ten_thousandth_of_the_range(order):
    kernel = stats.binom.pmf(np.arange(2 * order + 1), 2 * order, 0.5)
    exact = ndimage.convolve1d(np.array(WAVE, float), kernel, mode="nearest")
    assert np.abs(np.divide(native("smooth", WAVE, order), 16) - exact).max() < 1e-4 * np.ptp(WAVE)


def test_the_kernel_is_a_gaussian():
    exact = ndimage.gaussian_filter1d(np.array(WAVE, float), 3, mode="nearest")
    assert np.abs(np.divide(native("smooth", WAVE, 18), 16) - exact).max() < 1e-3 * np.ptp(WAVE)


def test_sparsifying_keeps_the_moving_maxima():
    high, low = ndimage.maximum_filter1d(WAVE, 21), ndimage.minimum_filter1d(WAVE, 21)
    exact = np.where(high == WAVE, (high - low) // 2, 0)[10:-10]
    assert exact.any()
    assert native("sparsify", WAVE, 10) == [0] * 10 + exact.tolist() + [0] * 10


def test_the_median_is_scipys():
    assert native("median", WAVE, 3)[3:-3] == ndimage.median_filter(WAVE, 7)[3:-3].tolist()


@pytest.mark.parametrize("sparse", [True, False])
def test_the_lag_is_within_a_fiftieth_of_a_sample(sparse):
    beat = np.arange(700) * 2 * np.pi / 97.3
    ecg, ppg = (
        np.round(1e7 * np.exp(k * np.cos(beat - lag) - k)).astype(int) for k, lag in ((30, 0), (2, 2))
    )
    ppg = np.array(native("sparsify", ppg.tolist(), 30) if sparse else ppg)[79:]
    sums = signal.correlate(ecg.astype(float), ppg - (0.0 if sparse else ppg.mean()), "valid")[::-1]
    best = sums.argmax()
    up, down = sums[best] - sums[best - 1], sums[best] - sums[best + 1]
    lag = correlate(ecg.tolist(), ppg.tolist(), sparse)[0] / 256
    assert lag == pytest.approx(best + 0.5 * (up - down) / (up + down), abs=0.02)
