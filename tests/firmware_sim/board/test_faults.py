"""After any fault no wrong beat is marked good, and good beats resume within 5 s of its end."""

import numpy as np
import pytest

from support.simulation import RAW, simulate
from uncuff_ref import session, types
from uncuff_sim.person import Person

START_S = 10.0
FAULTS = [
    ("stall", 0.1),
    ("stall", 0.5),
    ("stall", 3),
    ("stall", 12),
    ("finger_off", 0.3),
    ("finger_off", 4),
    ("motion", 4),
    ("unread", 4),
    ("i2c_errors", 0.2),
    ("i2c_errors", 4),
    ("brown_out", 0.005),
    ("brown_out", 2),
    ("lead_off", 3),
]


def wrong_beats(person, beats):
    """The beats that disagree with the truth in time, interval, arrival time or SpO2."""
    nearest = np.abs(beats["time_s"][:, None] - person.upstrokes).argmin(axis=1)
    upstrokes = person.upstrokes[nearest]
    return beats[
        (np.abs(beats["time_s"] - upstrokes) > 0.03)
        | (np.abs(beats["interval_ms"] - 1000 * (upstrokes - person.upstrokes[nearest - 1])) > 30)
        | (np.abs(beats["pat_ms"] - 1000 * (upstrokes - person.r_peaks[nearest])) > 20)
        | (np.abs(beats["spo2"] - person.spo2) > 3)
    ]


@pytest.mark.parametrize(("hr_bpm", "delay_s"), [(55, 0.0), (75, 0.37), (120, 0.61)])
@pytest.mark.parametrize(("fault", "length_s"), FAULTS)
def test_no_wrong_beat_is_good_and_good_beats_resume(fault, length_s, hr_bpm, delay_s):
    end_s = START_S + delay_s + length_s
    person = Person(end_s + (12 if length_s > 10 else 10), hr_bpm=hr_bpm, seed=hr_bpm)
    spans = {fault: [(START_S + delay_s, length_s)]}
    good = simulate(person, ecg=True, board={"seed": hr_bpm}, **spans).good

    assert not len(wrong_beats(person, good))
    after = good[good["time_s"] > end_s]
    assert after["reported_s"][0] < end_s + 5
    assert np.isfinite(after["pat_ms"][-1])
    expected = np.sum((person.upstrokes > end_s + 5) & (person.upstrokes < end_s + 8))
    assert np.sum((after["time_s"] > end_s + 4.97) & (after["time_s"] < end_s + 8.03)) >= expected


def test_a_stall_shorter_than_the_fifo_loses_nothing():
    _, values = simulate(Person(6), send=[RAW], stall=[(3, 0.25)]).raw("ppg")
    assert np.isfinite(values[5:]).all()


@pytest.mark.parametrize("length_s", [0.5, 3])
def test_an_overflow_is_a_gap_of_its_true_length(length_s):
    person = Person(10, noise=0)
    numbers, values = simulate(person, send=[RAW], stall=[(3, length_s)]).raw("ppg")
    lost = np.isnan(values[:, 0]) & (numbers > 5)
    assert lost.sum() == pytest.approx(100 * length_s - 32, abs=5)
    after = numbers > numbers[lost].max() + 100
    assert np.abs(values[after, 0] - person.ppg(numbers[after] / 100)[0]).max() < 80  # of a pulse of 1800


@pytest.mark.parametrize(
    ("fault", "field", "shown"),
    [("finger_off", 0, types.NO_CONTACT), ("brown_out", 1, session.SENSOR_SILENT), ("lead_off", 2, 1)],
)
def test_the_state_line_names_the_fault_while_it_lasts(fault, field, shown):
    states = simulate(Person(14), ecg=True, **{fault: [(5.5, 3)]}).said("state")
    assert [round(at) for at, fields in states if fields[field] & shown and at > 1.5][:3] == [6, 7, 8]
    assert not states[-1][1][field]


def test_an_electrode_off_is_noticed_without_the_lead_off_pins():
    run = simulate(Person(9), settings={"ecg": 26}, lead_off=[(3.5, 3)])
    assert [round(at) for at, fields in run.said("state") if fields[2]] == [4, 5, 6]


def test_a_host_that_stops_reading_costs_no_samples():
    run = simulate(Person(20), send=[RAW], unread=[(8, 5)])
    assert run.beats["good"][run.beats["time_s"] > 8].all()
    numbers = [fields[0] for _, fields in run.said("beat")]
    assert max(np.diff(numbers)) >= 6  # the beats were found, though nobody heard them
