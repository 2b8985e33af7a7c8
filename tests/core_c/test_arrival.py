import numpy as np
import pytest
from uncuff._core import ffi, lib

from support.ecg import pair, rhythm
from uncuff_ref.types import NOISE, NONE, SECOND, TIME_MASK

WRAP_S = (TIME_MASK + 1) / SECOND


def jitter(peaks, size=0.002):
    return np.random.default_rng(5).normal(0, size, len(peaks))


def assert_right(found, truth):
    """Every arrival time is given, and exact but for the rounding of two times."""
    assert np.abs(found - truth).max() <= 1 / SECOND


@pytest.mark.parametrize("bpm", [35, 75, 120])
@pytest.mark.parametrize("lag", [0.1, 0.25, 0.4, 0.53])
def test_a_board_or_monitor_is_paired_from_the_sixth_beat_even_in_a_paced_rhythm(bpm, lag):
    peaks = rhythm(120, bpm, spread=0)
    truth = lag + jitter(peaks)
    found = pair(peaks, peaks + truth)
    assert np.isnan(found[:5]).all()
    assert_right(found[5:], truth[5:])


@pytest.mark.parametrize("bpm", [50, 75, 120, 180])
@pytest.mark.parametrize("lag", [0.1, 0.55, 0.9, 1.2])
def test_intervals_pick_the_beat_whatever_the_delay(bpm, lag):
    peaks = rhythm(120, bpm, spread=0.06)
    truth = lag + jitter(peaks)
    assert_right(pair(peaks, peaks + truth)[35:], truth[35:])


def test_an_irregular_rhythm_never_gets_a_wrong_pairing():
    peaks = rhythm(120, 110, spread=0.4)
    found = pair(peaks, peaks + 1.15)
    assert np.nanmax(np.abs(found - 1.15)) < 0.001
    assert np.isfinite(found[30:]).all()


def test_stays_locked_while_the_interval_shrinks_through_the_lag():
    peaks = np.cumsum(np.concatenate([np.linspace(1.0, 0.3, 400), np.linspace(0.3, 1.0, 400)]))
    truth = np.interp(peaks, peaks[[0, 400, -1]], [0.6, 0.5, 0.6]) + jitter(peaks)
    assert_right(pair(peaks, peaks + truth)[5:], truth[5:])


def test_a_change_of_pairing_is_never_silent():
    peaks = np.concatenate([rhythm(60, spread=0), 60 + rhythm(60, spread=0.08)])
    found = pair(peaks, peaks + 1.1)
    given = np.flatnonzero(np.isfinite(found))
    (hop,) = np.flatnonzero(np.abs(np.diff(found[given])) > 0.2)
    assert given[hop + 1] - given[hop] > 5
    assert_right(found[-40:], 1.1)


def test_a_missed_r_peak_costs_only_its_own_beat():
    peaks = rhythm(60, 130)
    found = pair(np.delete(peaks, 50), peaks + 0.25)
    assert np.flatnonzero(np.isnan(found[5:])).tolist() == [45]


def test_false_r_peaks_and_beats_with_no_pulse_change_nothing():
    peaks = rhythm(60)
    found = pair(np.sort(np.concatenate([peaks, peaks[10::4] + 0.3])), np.delete(peaks, [20, 41]) + 0.55)
    assert_right(found[5:], 0.55)


def test_the_lock_outlasts_a_lead_off():
    peaks = rhythm(120)
    found = pair(peaks[(peaks < 30) | (peaks > 90)], peaks + 0.25)
    assert np.isnan(found[(peaks > 30) & (peaks < 90)]).all()
    assert_right(found[peaks > 90], 0.25)


def test_the_lock_outlasts_motion():
    peaks = rhythm(120)
    moving = (peaks > 30) & (peaks < 90)
    found = pair(peaks, peaks + 0.25 + moving * jitter(peaks, 0.15), flags=moving * NOISE)
    assert_right(found[peaks > 90], 0.25)


def test_a_lasting_step_in_the_lag_is_found_again():
    peaks = rhythm(120)
    found = pair(peaks, peaks + np.where(peaks < 60, 0.25, 0.4))
    assert_right(found[peaks > 80], 0.4)


def test_the_wrap_of_the_clock_changes_nothing():
    peaks = rhythm(60)
    assert_right(pair(peaks, peaks + 0.55, start_s=WRAP_S - 30)[5:], 0.55)


def test_r_peaks_from_one_wrap_ago_are_not_paired():
    peaks = rhythm(30)
    later = np.concatenate([peaks + 0.25, peaks + 100, peaks + WRAP_S + 0.25])
    assert np.isnan(pair(peaks, later)[len(peaks) :]).all()


def test_before_and_after():
    state = ffi.new("ucf_arrival *")
    lib.ucf_arrival_init(state)
    assert lib.ucf_arrival_before(state, 5) == lib.ucf_arrival_after(state, 5) == NONE
    old = TIME_MASK - 100
    for time in (old, 9000):
        lib.ucf_arrival_add(state, time)
    asked = (old - 1, old, 0, 9000)
    assert [lib.ucf_arrival_before(state, time) for time in asked] == [NONE, old, old, 9000]
    assert [lib.ucf_arrival_after(state, time) for time in asked] == [old, 9000, 9000, NONE]
