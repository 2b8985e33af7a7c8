"""A Pico or an ESP32 with a MAX30102 and an AD8232, as the requests of guest.py see it."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from .bus import Bus
from .clock import Clock, PowerOff
from .faults import Faults, depth
from .flash import Flash
from .hosts import Host
from .max30102 import Max30102
from .patient import Patient, disturbed


class Wiring(NamedTuple):
    """GPIO numbers, under the names of the firmware's settings."""

    sda: int
    scl: int
    ecg: int
    lead_off: list[int]


WIRING = {"rp2": Wiring(4, 5, 26, [14, 15]), "esp32": Wiring(21, 22, 34, [32, 33])}


class Cost(NamedTuple):
    """The processor's time for each sample and each beat, in microseconds."""

    ppg: int = 0
    ecg: int = 0
    beat: int = 0


_FREE = Cost()
_NO_FAULTS = Faults()
_TICKS = 1 << 30
_SENSOR_NOISE = 6.0
_BLOCKED_US = 500_000
_DARK_US = 1_000_000


class Board:
    """`files` is its flash, and is changed in place. `starts` lists the seconds at which it was powered."""

    def __init__(
        self,
        patient: Patient,
        host: Host,
        files: dict[str, bytes],
        faults: Faults = _NO_FAULTS,
        platform: str = "rp2",
        cost: Cost = _FREE,
        seed: int = 0,
    ) -> None:
        self.platform = platform
        self.starts: list[float] = []
        self.clock = Clock(patient.seconds, faults.stall)
        self.flash = Flash(files, self.clock, faults.power_cut)
        self._wiring = WIRING[platform]
        self._host = host
        self._faults = faults
        self._cost = cost
        body = disturbed(patient, faults, seed)
        assert body.ecg
        self._voltage = body.ecg
        chip = Max30102(
            lambda seconds: (body.red(seconds), body.infrared(seconds)),
            faults.clock_error,
            faults.swapped_leds,
            _SENSOR_NOISE,
            seed,
        )
        self.bus = Bus(chip, self._wiring[:2], self.clock, faults, seed)
        self._received = bytearray()
        self._owed_us = 0
        self._powered = self._full_range = False
        self.requests: tuple[Callable[[int, int, Any], int | None], ...] = (
            self._sleep,
            self._poll,
            lambda *_: self._received.pop(0),
            self._send,
            self._pin,
            self.bus.open,
            self._i2c_read,
            self.bus.write,
            self._adc_range,
            self._adc_read,
            lambda period_ms, *_: self.clock.set_timer(1000 * period_ms),
            self.flash.open,
            self.flash.read,
            self.flash.write,
            self.flash.rename,
        )

    @property
    def seconds(self) -> float:
        """How long the run has lasted."""
        return min(self.clock.now, self.clock.end) / 1e6

    def power_on(self) -> bool:
        """False when the run is over. After a power cut, the board is dark for a second."""
        self.clock.set_timer(0)
        self.clock.now += _DARK_US if self.starts else 0
        if self.clock.now >= self.clock.end:
            return False
        self.starts.append(self.clock.now / 1e6)
        self.bus.chip.power_on()
        self._received.clear()
        self._full_range = self.platform == "rp2"
        self._powered = True
        return True

    def ticks(self) -> tuple[int, int]:
        """ticks_us() and ticks_ms(). Both wrap within the first 20 s, so that every run meets a wrap."""
        now = self.clock.now
        return (now - 12_000_000) % _TICKS, (now // 1000 - 17_000) % _TICKS

    def call(self, number: int, first: int, second: int, data: Any) -> int:
        if not self._powered:  # the firmware's `finally` blocks must reach no hardware
            raise PowerOff
        try:
            return self.requests[number](first, second, data) or 0
        except PowerOff:
            self._powered = False
            raise

    def _work(self) -> None:
        owed, self._owed_us = self._owed_us, 0
        self.clock.wait(owed)

    def _sleep(self, us: int, *_: object) -> None:
        self._work()
        self.clock.wait(us)
        self._host.keep_pace(self.clock.now / 1e6)

    def _unread(self) -> bool:
        return depth(self._faults.unread, self.clock.now / 1e6) > 0

    def _poll(self, output: int, timeout_ms: int, _: bytes) -> int:
        if output:
            ready = not self._unread()
        else:
            self._work()
            if not self._received:
                self._received += self._host.send(self.clock.now / 1e6 + timeout_ms / 1e3)
            ready = bool(self._received)
        if not ready:
            self.clock.wait(1000 * timeout_ms)
        return int(ready)

    def _send(self, start: int, size: int, data: bytes) -> None:
        part = bytes(data[start : start + size])
        if part.startswith(b"$beat"):
            self._owed_us += self._cost.beat
        if self._unread():
            self.clock.wait(_BLOCKED_US)
        else:
            self._host.receive(self.clock.now / 1e6, part)

    def _pin(self, number: int, level: int, _: bytes) -> int:
        if number == self._wiring.lead_off[0]:
            return int(math.isnan(self._voltage(self.clock.now / 1e6)))
        if number == self._wiring.scl and level == 0:
            self.bus.stuck = max(self.bus.stuck - 1, 0)
        return int(number == self._wiring.sda and not self.bus.stuck)

    def _i2c_read(self, address: int, register: int, data: bytearray) -> None:
        self.bus.read(address, register, data)
        if register == 7:
            self._owed_us += self._cost.ppg * len(data) // 6

    def _adc_range(self, choice: int, *_: object) -> None:
        self._full_range = choice == 3

    def _adc_read(self, pin: int, *_: object) -> int:
        counts = self._voltage(self.clock.now / 1e6) if pin == self._wiring.ecg else 0.0
        if not self._full_range:  # an ESP32's range ends at 1.1 V of 3.3 V until it is told otherwise
            counts *= 3
        self._owed_us += self._cost.ecg
        self.clock.now += 20
        return (4095 if math.isnan(counts) else min(max(round(counts), 0), 4095)) << 4
