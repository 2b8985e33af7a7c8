"""What goes wrong in a run, and when."""

from collections.abc import Sequence
from dataclasses import dataclass

Spans = Sequence[tuple[float, float]]
"""(start, length) in seconds."""

SPANS = {
    "finger_off": "the sensor sees open air",
    "motion": "movement of 0.5 to 5 Hz swamps the pulse and shakes the ECG",
    "stall": "the microcontroller stands still, interrupts included",
    "unread": "the computer stops reading the serial port",
    "i2c_errors": "half of all transfers break off, and some leave the bus stuck",
    "brown_out": "the sensor has no power, and comes back reset",
    "lead_off": "an ECG electrode is off",
}
"""What happens during each fault that has a start and a length."""


@dataclass(frozen=True)
class Faults:
    finger_off: Spans = ()
    motion: Spans = ()
    stall: Spans = ()
    unread: Spans = ()
    i2c_errors: Spans = ()
    brown_out: Spans = ()
    lead_off: Spans = ()
    power_cut: int | None = None  # the board loses power once, after this many steps of writing to flash
    clock_error: float = 0.0  # 0.015 makes the sensor's clock 1.5 % fast
    swapped_leds: bool = False  # the sensor is a clone whose LEDs changed places


def depth(spans: Spans, seconds: float) -> float:
    """How far `seconds` lies inside a span, from its nearer end. Not above 0 outside them all."""
    inside = 0.0
    for start, length in spans:
        inside = max(inside, min(seconds - start, start + length - seconds))
    return inside
