"""Which column is which."""

import numpy as np
import pytest

from support.files import heart, light, read_text
from uncuff import InputError

IR, RED = light(250)
ECG = heart()
NOISE = np.random.default_rng(5).normal(0, 50, len(IR)).round()
DRIFT = np.cumsum(NOISE)
BREATH = (500 * np.sin(np.arange(len(IR)) / 160) + NOISE / 20).round()
RATES = (75 + DRIFT / DRIFT.std() * 4).round()


def table(folder, header, *columns, fs=250, **options):
    lines = [",".join(f"{value:g}" for value in row) for row in zip(*columns, strict=True)]
    return read_text(folder, [header, *lines], fs=fs, **options)


def test_unnamed_columns_are_told_by_their_shape(tmp_path):
    found = table(tmp_path, "", NOISE, ECG, DRIFT, IR - 117_000, RED, IR, BREATH, np.zeros(len(IR)))
    np.testing.assert_array_equal(found.ppg, IR)
    np.testing.assert_array_equal(found.ecg, ECG)
    assert found.red is None  # nothing says which colour it is, and SpO2 from the wrong one would mislead


@pytest.mark.parametrize("header", ["", "a,b", "ppg1,ppg2"])
def test_two_different_pulses_are_left_to_the_user(tmp_path, header):
    other = light(250, 20, 95)[0]
    with pytest.raises(InputError, match="could each be the PPG: choose one with --ppg"):
        table(tmp_path, header, IR, other)
    np.testing.assert_array_equal(table(tmp_path, header, IR, other, ppg="2").ppg, other)


def test_flags_name_columns_loosely_and_turn_them_off(tmp_path):
    header = "Left (mV),IR,Chest"
    found = table(tmp_path, header, RED, IR, ECG, ppg="left", ecg="none", red="IR")
    np.testing.assert_array_equal(found.ppg, RED)
    np.testing.assert_array_equal(found.red, IR)
    assert found.ecg is None
    with pytest.raises(InputError, match=r"--ppg 'right' is not among .*'Left \(mV\)', 'IR', 'Chest'"):
        table(tmp_path, header, RED, IR, ECG, ppg="right")
    with pytest.raises(InputError, match="--ppg and --red both name 'IR'"):
        table(tmp_path, header, RED, IR, ECG, ppg="2", red="ir")
    with pytest.raises(InputError, match="--time 'IR' does not move"):
        table(tmp_path, header, RED, IR, ECG, time="IR")


def test_a_dead_channel_gives_way(tmp_path):
    np.testing.assert_array_equal(table(tmp_path, "ir,red", 0 * IR, RED).ppg, RED)


def test_a_waveform_may_be_called_hr(tmp_path):
    small = (IR - 116_000) // 12
    np.testing.assert_array_equal(table(tmp_path, "hr", small).ppg, small)


@pytest.mark.parametrize("header", ["time,bpm", "time,pulse", "Time (s),Heart Rate", ""])
@pytest.mark.parametrize("step", [0.8, 1, 5])
def test_heart_rates_are_not_a_waveform(tmp_path, header, step):
    with pytest.raises(InputError, match="not a waveform"):
        table(tmp_path, header, np.arange(600) * step, RATES[:600], fs=None)


@pytest.mark.parametrize("fs", [None, 100])
def test_nor_are_they_without_times(tmp_path, fs):
    with pytest.raises(InputError, match="'HR' is a series of heart rates, not a waveform"):
        table(tmp_path, "HR,SpO2", RATES, 97 + RATES % 2, fs=fs)


def test_a_file_of_other_signals_says_so(tmp_path):
    with pytest.raises(InputError, match=r"none of 'ECG', 'resp' looks like a PPG.*--ppg"):
        table(tmp_path, "ECG,resp", ECG, BREATH)


def test_a_slow_ecg_is_left_out_unless_it_was_asked_for(tmp_path):
    found = table(tmp_path, "ir,ecg", IR[::5], ECG[::5], fs=50)
    assert found.ecg is None
    assert "The ECG is left out: 'ecg' is sampled at 50 Hz, and needs 100 Hz." in found.notes
    with pytest.raises(InputError, match="needs 100 Hz"):
        table(tmp_path, "ir,ecg", IR[::5], ECG[::5], fs=50, ecg="ecg")


@pytest.mark.parametrize("fs", [0, -1, 5, 1e6, float("nan")])
def test_an_impossible_rate_is_named(tmp_path, fs):
    with pytest.raises(InputError, match=r"--fs .* is not a sample rate between 20 and 1000 Hz"):
        table(tmp_path, "ir", IR[:99], fs=fs)
