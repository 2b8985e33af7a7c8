import pytest

from support.simulation import simulate
from uncuff_board.settings import Settings
from uncuff_sim.person import Person


@pytest.mark.parametrize(
    ("values", "complaint"),
    [
        ({"sda": "4"}, "sda must be a GPIO number"),
        ({"sda": True}, "sda must be a GPIO number"),
        ({"sda": 5, "scl": 4}, "one I2C bus"),
        ({"sda": 4, "scl": 7}, "one I2C bus"),
        ({"ecg": 3}, "ADC pin"),
        ({"lead_off": [14]}, "needs an ecg pin"),
        ({"ecg": 26, "lead_off": 14}, "a list"),
        ({"ecg": 26, "lead_off": [4]}, "pin 4 is used twice"),
        ({"ppg_hz": 60}, "ppg_hz must be one of"),
        ({"ecg_hz": 250.0}, "ecg_hz must be one of"),
        ({"swap_leds": "yes"}, "true or false"),
        ({"model": "best"}, "model must be one of"),
        ({"height_cm": 1.8}, "from 50 to 250"),
        ({"height_cm": float("nan")}, "from 50 to 250"),
        ({"spo2_curve": [110, -25]}, "three numbers"),
        ({"spo2_curve": [110.5, -25, 0]}, "whole numbers"),
        ({"sdl": 4}, "unknown setting sdl"),
    ],
)
def test_a_bad_setting_is_named(values, complaint):
    with pytest.raises(ValueError, match=complaint):
        Settings(values)


def test_a_pico_takes_its_bus_from_the_pins():
    assert [Settings({"sda": sda, "scl": sda + 1}).bus for sda in (0, 2, 4, 26)] == [0, 1, 0, 1]


@pytest.mark.parametrize(
    ("text", "note"),
    [(b'{"sda": ', "/uncuff.json is not a JSON object"), (b'{"rate": 1}', "unknown setting rate")],
)
def test_a_board_with_bad_settings_keeps_saying_so(text, note):
    run = simulate(Person(5), files={"/uncuff.json": text})
    assert [line.text for _, line in run.lines] == [f"bad settings: {note}"] * 3
