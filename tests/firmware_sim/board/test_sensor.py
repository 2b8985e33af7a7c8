"""The driver: LED current, clones, and a sensor that is absent or foreign."""

import numpy as np
import pytest

from support.simulation import RAW, simulate
from uncuff_ref import session
from uncuff_sim import cpython
from uncuff_sim.person import Person


@pytest.mark.parametrize("light", [15_000, 120_000, 300_000, 1_500_000])
def test_the_led_current_suits_any_finger(light):
    run = simulate(Person(14, light=light), send=[RAW])
    _, values = run.raw("ppg")
    assert values[-1000:].min() > 40_000
    assert values[-1000:].max() < 235_000
    assert run.good["reported_s"][0] < 7
    assert np.nanmedian(run.good["spo2"]) == pytest.approx(97, abs=1)


def test_the_leds_dim_again_when_the_finger_leaves():
    run = simulate(Person(8, light=15_000), finger_off=[(5, 9)])
    assert run.board.bus.chip.registers[0x0C:0x0E] == b"\x24\x24"


def test_no_finger_gives_no_beats():
    assert not len(simulate(Person(20), finger_off=[(-1, 30)]).beats)


@pytest.mark.parametrize(("swapped", "told"), [(False, False), (True, True), (True, False)])
def test_spo2_is_right_only_when_swapped_leds_are_declared(swapped, told):
    run = simulate(Person(12, spo2=94), settings={"swap_leds": told}, swapped_leds=swapped)
    assert (abs(np.nanmedian(run.good["spo2"]) - 94) < 1) == (swapped == told)


def test_the_spo2_curve_can_be_replaced():
    run = simulate(Person(12, spo2=90), settings={"spo2_curve": [1000, -200, 0]})
    assert np.nanmedian(run.good["spo2"]) == pytest.approx(84, abs=1)  # the ratio is 0.8


def test_a_sensor_on_other_pins_is_reported_silent():
    run = simulate(Person(3), settings={"sda": 8, "scl": 9})
    assert run.transcript.banner.sensor == session.SENSOR_SILENT
    assert {fields[1] for _, fields in run.said("state")} == {session.SENSOR_SILENT}


@pytest.mark.parametrize(
    ("settings", "part_id", "printed"),
    [
        ({}, 0x15, "ok"),
        ({}, 0x11, "the chip at I2C address 0x57 is not a MAX30102"),
        ({"sda": 8, "scl": 9}, 0x15, "no sensor answers with SDA on GPIO 8 and SCL on GPIO 9"),
        ({"ecg": 45}, 0x15, "bad settings: invalid pin"),
    ],
)
def test_the_probe_says_what_is_wrong(settings, part_id, printed, capsys):
    def probe(board):
        board.power_on()
        board.bus.chip.registers[0xFF] = part_id
        cpython.Interpreter(board).module("firmware").probe()

    simulate(Person(3), settings=settings, runner=probe)
    assert capsys.readouterr().out == printed + "\n"
