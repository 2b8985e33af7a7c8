"""What the firmware needs only once. It unloads this module and `settings` afterwards, to free their heap."""

import sys
from time import sleep_ms

from uncuff_ref.types import Config

from .console import Console
from .ecg import Ecg
from .leds import CONTACT_LEVEL
from .max30102 import FULL_SCALE, Max30102
from .ppg import Ppg
from .settings import load


def parts() -> "tuple[Config, Ppg, Ecg | None]":
    """The engine's configuration and the two streams. A rate of 0 is the firmware's to choose.

    With bad settings it never returns: it keeps saying what is wrong, as nobody may be listening yet.
    """
    try:
        settings = load(sys.platform)
        pulse = Ppg(Max30102(settings.bus, settings.sda, settings.scl, settings.swap_leds))
        heart = None if settings.ecg is None else Ecg(settings.ecg, settings.lead_off)
    except ValueError as error:
        console = Console()
        while True:
            console.say("bad settings: " + str(error))
            sleep_ms(2000)
    config = Config()
    config.ppg_rate_uhz = settings.ppg_hz * 1_000_000
    config.ecg_rate_uhz = settings.ecg_hz * 1_000_000
    config.inverted = 1
    config.contact_level = CONTACT_LEVEL
    config.full_scale = FULL_SCALE
    config.model = settings.model
    config.height_mm = settings.height_mm
    config.spo2_curve = settings.spo2_curve or config.spo2_curve
    return config, pulse, heart


def check() -> str:
    """`ok` when the settings are usable and the sensor answers, or else what is wrong."""
    try:
        settings = load(sys.platform)
        if settings.ecg is not None:
            Ecg(settings.ecg, settings.lead_off)
        known = Max30102(settings.bus, settings.sda, settings.scl).recognised()
    except ValueError as error:
        return "bad settings: " + str(error)
    except OSError:
        return f"no sensor answers with SDA on GPIO {settings.sda} and SCL on GPIO {settings.scl}"
    return "ok" if known else "the chip at I2C address 0x57 is not a MAX30102"
