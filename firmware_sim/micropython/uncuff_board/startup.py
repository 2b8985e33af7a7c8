"""What the firmware needs only once. It unloads this module afterwards, to free its heap."""

import sys
from time import sleep_ms

from .leds import CONTACT_LEVEL
from .max30102 import FULL_SCALE
from .settings import load

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from uncuff_ref.types import Config

    from .console import Console
    from .ecg import Ecg
    from .max30102 import Max30102
    from .settings import Settings

    Connect = Callable[[Settings], tuple[Max30102, Ecg | None]]


def prepare(config: "Config", connect: "Connect", console: "Console") -> "tuple[Max30102, Ecg | None]":
    """Fills in `config`, where a rate of 0 is the firmware's to choose, and returns the two sensors.

    With bad settings it never returns: it keeps saying what is wrong, as nobody may be listening yet.
    """
    try:
        settings = load(sys.platform)
        sensor, heart = connect(settings)
    except ValueError as error:
        while True:
            console.say("bad settings: " + str(error))
            sleep_ms(2000)
    config.ppg_rate_uhz = settings.ppg_hz * 1_000_000
    config.ecg_rate_uhz = settings.ecg_hz * 1_000_000
    config.inverted = 1
    config.contact_level = CONTACT_LEVEL
    config.full_scale = FULL_SCALE
    config.model = settings.model
    config.height_mm = settings.height_mm
    config.spo2_curve = settings.spo2_curve or config.spo2_curve
    return sensor, heart


def check(connect: "Connect") -> str:
    """`ok` when the settings are usable and the sensor answers, or else what is wrong."""
    try:
        settings = load(sys.platform)
        known = connect(settings)[0].recognised()
    except ValueError as error:
        return "bad settings: " + str(error)
    except OSError:
        return f"no sensor answers with SDA on GPIO {settings.sda} and SCL on GPIO {settings.scl}"
    return "ok" if known else "the chip at I2C address 0x57 is not a MAX30102"
