"""`analyze` and `detect_r_peaks` as a caller meets them."""

import numpy as np
import pytest

import uncuff
from support.pulses import errors, wave
from uncuff import InputError, Withheld
from uncuff_sim.person import Person

PERSON = Person(60)
PPG, RED = PERSON.ppg(PERSON.times(100))
ECG = PERSON.ecg(PERSON.times(250))


def test_the_main_job():
    result = uncuff.analyze(PPG, 100, ECG, RED, [(20, 131, 84)], 175, ecg_fs=250)
    beats = result.beats[result.beats["good"]]
    assert result.inverted and not result.unused_cuff
    assert np.median(beats["hr_bpm"]) == pytest.approx(75, abs=1)
    assert np.nanmedian(beats["pat_ms"]) == pytest.approx(260, abs=6)
    assert (
        np.nanmedian(beats["pat_foot_ms"])
        < np.nanmedian(beats["pat_ms"])
        < np.nanmedian(beats["pat_peak_ms"])
    )
    assert (beats["foot_s"] < beats["time_s"]).all() and (beats["time_s"] < beats["peak_s"]).all()
    before = beats["reported_s"] < 20
    assert np.isnan(beats["sbp"][before]).all() and (beats["withheld"][before] == Withheld.UNCALIBRATED).all()
    assert np.abs(beats["sbp"][~before] - 131).max() < 4
    assert np.abs(beats["dbp"][~before] - 84).max() < 4


def test_what_was_not_given_is_not_measured():
    beats = uncuff.analyze(PPG, 100).beats
    for field in ("pat_ms", "spo2", "pressure_index", "sbp", "map_sd"):
        assert np.isnan(beats[field]).all()


@pytest.mark.parametrize(
    "form", [list, np.uint32, np.int64, np.float32, lambda x: np.repeat(x, 2)[::2], lambda x: x.astype(">i4")]
)
def test_counts_in_any_form_reach_the_engine_unchanged(form):
    assert uncuff.analyze(form(PPG), 100).beats.tobytes() == uncuff.analyze(PPG, 100).beats.tobytes()


@pytest.mark.parametrize("unit", [1e-30, 3.3 / 2**18, 1e3, 1e30])
@pytest.mark.parametrize("wild", [False, True])
def test_floats_in_any_unit(unit, wild):
    ppg = PPG * unit
    ppg[0] *= 1e9 if wild else 1
    beats = uncuff.analyze(ppg, 100).beats
    assert beats["good"].sum() > 65
    assert np.abs(errors(beats["time_s"][beats["good"]], PERSON.upstrokes)).max() < 0.008


@pytest.mark.parametrize("lost", [np.nan, np.inf, np.ma.masked])
def test_lost_samples(lost):
    ppg = np.ma.array(PPG, dtype=float)
    ppg[3000:3050] = lost
    beats = uncuff.analyze(ppg, 100).beats
    assert (beats["flags"][np.abs(beats["time_s"] - 30.2) < 0.9] & uncuff.Flag.GAP).all()


@pytest.mark.parametrize("ppg", [[5], [np.nan] * 500, np.zeros(5000)])
def test_no_pulse_is_no_error(ppg):
    assert len(uncuff.analyze(ppg, 100).beats) == 0


def test_a_narrow_band_passed_pulse_is_upright():
    """Hobby sensors ring: the fall into the undershoot is steeper than the rise."""
    times = np.arange(3000) / 100
    pulse = wave(np.arange(0.5, 30), times, echo=0)
    ringing = np.round(512 + 300 * (pulse - 0.5 * np.roll(pulse, 12) + 0.25 * np.roll(pulse, 36)))
    assert not uncuff.analyze(ringing, 100).inverted


def test_a_reading_that_cannot_be_used_is_returned():
    result = uncuff.analyze(PPG, 100, cuff=np.array([(400, 120, 80), (1, 121, 81), (60, 122, 82)]))
    assert result.unused_cuff == [(1, 121, 81), (400, 120, 80)]
    later = uncuff.analyze(PPG, 100, calibration=result.calibration, calibration_age_s=60).beats
    assert np.nanmedian(later["sbp"]) == pytest.approx(122, abs=3)


def test_the_past_does_not_depend_on_the_future():
    whole, early = (
        uncuff.analyze(PPG[:n], 100, ECG[: n * 5 // 2], cuff=cuff, inverted=True, ecg_fs=250).beats
        for n, cuff in ((6000, [(20, 120, 80), (41, 150, 90)]), (4000, [(20, 120, 80)]))
    )
    assert whole[whole["reported_s"] < 40].tobytes() == early[early["reported_s"] < 40].tobytes()


def test_times_go_on_past_the_wrap_of_the_engines_clock():
    times = np.arange(6 * 3600 * 25) / 25
    ppg = np.tile(wave(np.arange(-1.5, 2), times[:25]), 6 * 3600)
    beats = uncuff.analyze(ppg, 25).beats[3:-1]
    np.testing.assert_allclose(np.diff(beats["time_s"]), 1, atol=1e-3)
    assert beats["time_s"][-1] > 21_590 and beats["good"].all()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"fs": 10}, "sample rate must be 20 to 1000 Hz, not 10"),
        ({"fs": float("nan")}, "sample rate"),
        ({"fs": "100"}, "must be a number"),
        ({"ppg": []}, "ppg is empty"),
        ({"ppg": np.zeros((100, 2))}, r"shape \(100, 2\)"),
        ({"ppg": [[1], [1, 2]]}, "differ in length"),
        ({"ppg": PPG + 0j}, "dtype complex128"),
        ({"ppg": ["a"]}, "dtype <U1"),
        ({"ppg": PPG * 1000}, "beyond 24 bits"),
        ({"ecg": ECG}, "ecg lasts 150 s at 100 Hz"),
        ({"ecg": ECG, "ecg_fs": 50}, "ECG's sample rate must be 100 to 1000"),
        ({"red": RED[1:]}, "red has 5999 samples"),
        ({"cuff": [(30, 80, 120)]}, "80/120 mmHg is impossible: SBP comes first"),
        ({"cuff": [(30, 900, 80)]}, "900/80 mmHg is impossible"),
        ({"cuff": [(-1, 120, 80)]}, "time of a cuff reading"),
        ({"cuff": (30, 120, 80)}, r"list of \(t_s, sbp, dbp\)"),
        ({"height_cm": 1.8}, "height must be 50 to 250 cm"),
        ({"inverted": "yes"}, "inverted must be"),
        ({"engine": "rust"}, "engine must be"),
        ({"model": "magic"}, "one of fused"),
        ({"batch": 99}, "batch"),
        ({"spo2_curve": [1]}, "2 or 3 terms"),
        ({"calibration": b"hello" * 64}, "not an uncuff calibration"),
        ({"calibration": "me.cal"}, "must be bytes"),
    ],
)
def test_bad_input_is_named(change, words):
    with pytest.raises(InputError, match=words):
        uncuff.analyze(**{"ppg": PPG, "fs": 100, **change})


def test_a_misspelt_setting_is_named():
    with pytest.raises(TypeError, match="bacth"):
        uncuff.analyze(PPG, 100, bacth=4)


@pytest.mark.parametrize("engine", ["c", "ref"])
def test_r_peaks(engine):
    person = Person(280)
    found = uncuff.detect_r_peaks(person.ecg(person.times(250)) / -1000, 250, engine)
    assert len(found) >= ((person.r_peaks > 1) & (person.r_peaks < 279)).sum()
    assert np.abs(errors(found[1:-1], person.r_peaks)).max() < 0.002


@pytest.mark.parametrize(("ecg", "fs", "words"), [([], 250, "ecg is empty"), (ECG, 60, "100 to 1000 Hz")])
def test_bad_ecg_is_named(ecg, fs, words):
    with pytest.raises(InputError, match=words):
        uncuff.detect_r_peaks(ecg, fs)
