"""What the monitor shows for a board's lines."""

import math

import pytest

from uncuff._board import braille
from uncuff._board.messages import Banner, Line
from uncuff._board.plain import describe
from uncuff._board.readings import Readings
from uncuff_ref import types

GOOD = {"flags": 0, "rate": 720, "spo2": 971, "pat": 3200, "withheld": types.GIVEN}
PRESSURE = {"sbp": 1200, "dbp": 800, "sbp_sd": 51, "dbp_sd": 31}


def beat(**fields):
    made = types.Beat()
    vars(made).update(GOOD | fields)
    return Line("beat", (0, types.NONE, *made.record()))


def state(flags=0, sensor=0, lead_off=0):
    return Line("state", (flags, sensor, lead_off, 0))


def shown(*lines, later=0):
    readings = Readings(Banner(1, 1, 0, 0, 10**8, 0, 1, 10**6, 320))
    for line in lines:
        readings.add(line, 0)
    return readings.snapshot(later)


def test_a_good_beat():
    assert describe(shown(beat(**PRESSURE), state())) == (
        "72 bpm, SpO2 97%, arrival 250 ms, 120/80 mmHg (95%: 110 to 130 over 74 to 86), signal: good"
    )


@pytest.mark.parametrize(
    ("last", "later", "text"),
    [
        (state(), 7, "signal: looking for a pulse"),
        (state(types.NO_CONTACT | types.NOISE), 0, "signal: no finger"),
        (state(sensor=1), 0, "signal: the sensor does not answer: check its wires"),
    ],
)
def test_no_number_outlives_the_pulse(last, later, text):
    assert describe(shown(beat(**PRESSURE), last, later=later)) == text


def test_a_withheld_pressure_says_why():
    assert "pressure: cuff reading due" in describe(shown(beat(**PRESSURE), beat(withheld=types.EXPIRED)))
    assert "pressure: no cuff reading" in describe(shown(beat(withheld=types.UNCALIBRATED)))
    assert "pressure: unreliable now" in describe(shown(beat(withheld=types.UNRELIABLE)))


def test_noise_gives_no_rate_but_an_irregular_rhythm_does():
    assert shown(beat(flags=types.NOISE)).hr_bpm is None
    assert shown(beat(flags=types.IRREGULAR)).hr_bpm == 72


def test_lead_off():
    assert shown(beat(), state(lead_off=1))[:2] == ("good; ECG lead off", False)


def test_raw_light_is_drawn_rising_in_systole():
    assert shown(Line("ppg", (0, 100, 7, 90, 7))).pulse[-2:] == (-100, -90)


def test_a_trace_keeps_a_one_sample_peak_and_shows_a_gap():
    rows = braille.draw([0] * 237 + [1] + [0] * 262 + [math.nan] * 500, 10, 3)
    assert [index for index, cell in enumerate(rows[0]) if cell != " "] == [2]
    assert " " not in rows[2][:5] and rows[2][5:] == " " * 5
