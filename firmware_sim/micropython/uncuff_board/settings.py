"""The board's wiring and options. This module also runs on a host, to check them before they are copied."""

import json

FILE = "/uncuff.json"

_MODELS = ("fused", "transit", "phase", "sections", "rate")


def _pin(name: str, value: object) -> int:
    if type(value) is not int or not 0 <= value <= 54:
        raise ValueError(name + " must be a GPIO number")
    return value


def _rate(name: str, value: object, choices: tuple[int, ...]) -> int:
    if value is None:
        return 0
    if type(value) is not int or value not in choices:
        raise ValueError(name + " must be one of " + str(choices))
    return value


class Settings:
    """Raises ValueError that names the setting at fault. A rate of 0 is the board's choice."""

    def __init__(self, values: "dict[str, object]", platform: str = "rp2") -> None:
        left = {name: value for name, value in values.items() if value is not None}
        self._read_pins(left, platform)
        self.ppg_hz = _rate("ppg_hz", left.pop("ppg_hz", None), (50, 100, 200))
        self.ecg_hz = _rate("ecg_hz", left.pop("ecg_hz", None), (125, 250, 500))

        swap = left.pop("swap_leds", False)
        if not isinstance(swap, bool):
            raise ValueError("swap_leds must be true or false")
        self.swap_leds = swap

        model = left.pop("model", "fused")
        if model not in _MODELS:
            raise ValueError("model must be one of " + str(_MODELS))
        self.model = _MODELS.index(model)

        height = left.pop("height_cm", 0)
        if not isinstance(height, (int, float)) or not (height == 0 or 50 <= height <= 250):
            raise ValueError("height_cm must be from 50 to 250")
        self.height_mm = round(height * 10)

        curve = left.pop("spo2_curve", [])
        if not isinstance(curve, list) or len(curve) not in (0, 3):
            raise ValueError("spo2_curve must be three numbers")
        for term in curve:
            if type(term) is not int or abs(term) > 10000:
                raise ValueError("spo2_curve takes whole numbers within +-10000")
        self.spo2_curve: list[int] = curve

        if left:
            raise ValueError("unknown setting " + min(left))

    def _read_pins(self, left: "dict[str, object]", platform: str) -> None:
        pico = platform == "rp2"
        self.sda = _pin("sda", left.pop("sda", 4 if pico else 21))
        self.scl = _pin("scl", left.pop("scl", 5 if pico else 22))
        # A Pico's GPIOs go SDA0, SCL0, SDA1, SCL1 and round again. An ESP32 routes any pin to bus 0.
        self.bus = self.sda >> 1 & 1 if pico else 0
        if pico and (self.sda & 1 or self.scl & 3 != (self.sda & 3) + 1):
            raise ValueError("sda and scl must belong to one I2C bus, such as 4 and 5")

        self.ecg = _pin("ecg", left.pop("ecg")) if "ecg" in left else None
        if pico and self.ecg is not None and not (26 <= self.ecg <= 29 or 40 <= self.ecg <= 47):
            raise ValueError("ecg must be an ADC pin: 26, 27 or 28 on a Pico")
        lead_off = left.pop("lead_off", [])
        if not isinstance(lead_off, list) or len(lead_off) > 2:
            raise ValueError("lead_off must be a list of up to two pins")
        if lead_off and self.ecg is None:
            raise ValueError("lead_off needs an ecg pin")
        self.lead_off = [_pin("lead_off", pin) for pin in lead_off]

        pins = [self.sda, self.scl, self.ecg] + self.lead_off
        for pin in pins:
            if pins.count(pin) > 1:
                raise ValueError("pin " + str(pin) + " is used twice")


def load(platform: str) -> Settings:
    """The settings in FILE, or the defaults when there is none."""
    try:
        with open(FILE, "rb") as file:
            text = file.read()
    except OSError:
        text = b"{}"
    try:
        values = json.loads(text)
    except ValueError:
        values = None
    if not isinstance(values, dict):
        raise ValueError(FILE + " is not a JSON object")
    return Settings(values, platform)
