import numpy as np
import pytest
import wfdb
from scipy import signal

from support import needs
from support.ecg import rhythm, waves
from uncuff._errors import InputError
from uncuff._transit import transit_times


def signals(fs, lag, seconds=30):
    times, peaks = np.arange(seconds * fs) / fs, rhythm(seconds)
    return waves(peaks, times), waves(peaks + lag, times, ((0.0, 0.07, 1.0), (0.3, 0.08, 0.35)))


def vertices(wave, tops):
    up, down = wave[tops] - wave[tops - 1], wave[tops] - wave[tops + 1]
    return tops + 0.5 * (up - down) / np.maximum(up + down, 1e-9)


@pytest.mark.parametrize("fs", [100, 250, 1000])
@pytest.mark.parametrize("lag", [0.2, 0.43])
def test_sparsified_median_is_within_one_percent_of_the_truth(fs, lag):
    assert np.median(transit_times(*signals(fs, lag), fs)[1]) == pytest.approx(lag, rel=0.01)


@pytest.mark.parametrize(("sparse", "within"), [(True, 0.001), (False, 0.004)])
def test_a_step_in_the_lag_is_followed(sparse, within):
    (ecg, early), (_, late) = signals(250, 0.45), signals(250, 0.48)
    times, found = transit_times(ecg, np.concatenate([early[:3750], late[3750:]]), 250, sparse=sparse)
    assert np.median(found[times > 20]) - np.median(found[times < 10]) == pytest.approx(0.03, abs=within)


@pytest.mark.parametrize("name", ["kern/kern", "bp-uci/p1_0002", "bp-uci/p1_0117"])
def test_median_is_within_one_percent_of_direct_timing_on_recordings(name):
    record = wfdb.rdrecord(str(needs.data(name)), channel_names=["II", "PLETH"])
    ecg, ppg = record.p_signal.T
    r, tops = (signal.find_peaks(x, distance=50, prominence=0.5 * np.ptp(x[:1000]))[0] for x in (ecg, ppg))
    r, tops = vertices(ecg, r), vertices(ppg, tops)
    direct = np.median(tops - r[np.searchsorted(r, tops - 50) - 1]) / record.fs
    found = transit_times(ecg, ppg, record.fs, lags_s=(0.4, 0.9))[1]
    assert np.nanmedian(found) == pytest.approx(direct, rel=0.01)


@pytest.mark.parametrize("sparse", [True, False])
def test_both_engines_agree_on_a_recording(sparse):
    record = wfdb.rdrecord(str(needs.data("kern/kern")), channel_names=["II", "PLETH"], sampto=2500)
    ours, theirs = (
        transit_times(*record.p_signal.T, 125, sparse=sparse, lags_s=(0.4, 0.9), engine=engine)[1]
        for engine in ("c", "ref")
    )
    assert ours.tolist() == theirs.tolist()


def test_only_windows_that_touch_a_gap_are_lost():
    ecg, ppg = signals(250, 0.3)
    ppg[3750] = np.nan
    times, found = transit_times(ecg, ppg, 250)
    assert np.isnan(found[abs(times - 15) < 2.5]).all()
    assert np.isfinite(found[abs(times - 15) > 3]).all()


def test_flat_or_short_signals_give_nothing():
    assert np.isnan(transit_times(np.zeros(2000), np.ones(2000), 100)[1]).all()
    assert len(transit_times([], [], 100)[1]) == 0


@pytest.mark.parametrize(
    ("ppg", "fs", "lags", "cause"),
    [([0], 100, (0, 1), "equally long"), ([0, 0], 50, (0, 1), "sample rate"), ([0, 0], 100, (1, 0), "lags")],
)
def test_bad_input_is_named(ppg, fs, lags, cause):
    with pytest.raises(InputError, match=cause):
        transit_times([0, 0], ppg, fs, lags_s=lags)
