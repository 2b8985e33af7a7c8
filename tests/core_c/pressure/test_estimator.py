"""What a user sees of the estimator, through the whole engine, on a synthetic person."""

import numpy as np
import pytest

import uncuff
from uncuff import Withheld
from uncuff_sim.person import Person

FS = 125
CUFF = [(30, 120, 80)]


@pytest.fixture(scope="module")
def rise():
    """PPG and ECG of a pressure that climbs 40 mmHg between 60 and 120 s."""
    person = Person(200, sbp=[(60, 120), (120, 160)], dbp=[(60, 80), (120, 95)], hr_bpm=[(60, 70), (120, 85)])
    times = person.times(FS)
    return person.ppg(times)[0], person.ecg(times)


def run(ppg, ecg=None, **options):
    return uncuff.analyze(ppg, FS, ecg=ecg, inverted=True, **{"cuff": CUFF} | options)


def late(result, field="sbp"):
    return np.nanmedian(result.beats[field][result.beats["time_s"] > 160])


def test_pulse_alone_follows_a_rise_and_an_ecg_follows_it_further(rise):
    assert 125 < late(run(rise[0])) < late(run(*rise)) - 4 < 160


def test_map_and_its_sd_lie_a_third_of_the_way_from_dbp_to_sbp(rise):
    beats = run(*rise).beats
    for suffix in ("", "_sd"):
        expected = (beats["sbp" + suffix] + 2 * beats["dbp" + suffix]) / 3
        assert beats["map" + suffix] == pytest.approx(expected, abs=0.08, nan_ok=True)


def test_pressure_is_given_on_exactly_the_good_beats_after_the_reading(rise):
    ppg = rise[0].astype(float)
    ppg[100 * FS : 101 * FS] = np.nan
    beats = run(ppg).beats
    expected = np.where(beats["good"], Withheld.GIVEN, Withheld.UNRELIABLE)
    expected[beats["reported_s"] < 30] = Withheld.UNCALIBRATED
    assert (beats["withheld"] == expected).all()
    assert (np.isfinite(beats["sbp"]) == (expected == Withheld.GIVEN)).all()
    assert (expected == Withheld.UNRELIABLE).any()


def test_the_estimate_carries_on_when_the_ecg_goes_and_comes(rise):
    ppg, ecg = rise
    t = np.arange(len(ecg)) / FS
    assert late(run(ppg, np.where(t < 100, ecg, np.nan))) == pytest.approx(late(run(ppg)), abs=0.2)
    for lost in (t < 45, (t > 80) & (t < 130)):
        assert late(run(ppg, np.where(lost, np.nan, ecg))) == pytest.approx(late(run(ppg, ecg)), abs=0.5)


def test_neither_gain_nor_a_fixed_delay_matters(rise):
    ppg, ecg = rise
    usual = late(run(ppg, ecg))
    assert late(run(8 * ppg, ecg)) == pytest.approx(usual, abs=0.3)
    assert late(run(ppg * np.where(np.arange(len(ppg)) > 140 * FS, 3, 1), ecg)) == pytest.approx(
        usual, abs=0.5
    )
    assert late(run(ppg, np.roll(ecg, -FS // 4))) == pytest.approx(usual, abs=0.3)


@pytest.mark.parametrize("model", ["transit", "rate"])
def test_a_papers_model_finds_the_rise_from_two_readings(rise, model):
    assert late(run(*rise, cuff=[*CUFF, (150, 160, 95)], model=model)) == pytest.approx(160, abs=3)


def test_the_transit_model_is_withheld_without_an_ecg(rise):
    beats = run(rise[0], np.zeros(len(rise[0])), model="transit").beats
    assert (beats["withheld"][beats["time_s"] > 30] == Withheld.UNRELIABLE).all()


def test_a_calibration_carries_to_another_recording_until_it_expires(rise):
    saved = run(rise[0][: 40 * FS]).calibration
    assert late(run(rise[0], cuff=[], calibration=saved, calibration_age_s=0)) == pytest.approx(
        late(run(rise[0])), abs=0.5
    )
    beats = run(rise[0], cuff=[], calibration=saved, calibration_age_s=48 * 3600 - 110).beats
    expired = beats["withheld"] == Withheld.EXPIRED  # the reading was 10 s old when saved
    assert beats["reported_s"][~expired].max() < 101 and beats["reported_s"][expired].min() > 99
    assert late(run(rise[0], cuff=[(150, 160, 95)], calibration=saved, calibration_age_s=1e7)) > 150


def test_undo_leaves_no_trace_of_the_reading(rise):
    monitors = [uncuff.Monitor(FS, inverted=True) for _ in range(2)]
    for monitor in monitors:
        monitor.cuff(120, 80, at_s=30)
        monitor.push(rise[0][: 90 * FS])
    monitors[0].cuff(150, 90)
    monitors[0].undo_cuff()
    undone, untouched = (monitor.push(rise[0][90 * FS :]) for monitor in monitors)
    assert undone.tobytes() == untouched.tobytes()
    assert monitors[0].calibration == monitors[1].calibration


def test_a_reading_needs_recent_good_beats(rise):
    ppg = rise[0].astype(float)
    ppg[60 * FS : 100 * FS] = np.nan
    cuff = [(2.0, 120.0, 80.0), (30.0, 120.0, 80.0), (70.0, 120.0, 80.0), (80.0, 120.0, 80.0)]
    assert run(ppg, cuff=cuff).unused_cuff == [cuff[0], cuff[3]]
