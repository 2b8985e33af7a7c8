"""The I2C bus with the sensor on it, and the faults of both."""

import errno
import random

from .clock import Clock
from .faults import Faults, depth
from .max30102 import ADDRESS, Max30102


class Bus:
    def __init__(
        self, chip: Max30102, pins: tuple[int, int], clock: Clock, faults: Faults, seed: int
    ) -> None:
        self.chip = chip
        self.stuck = 0  # clock pulses until the chip lets go of SDA
        self._pins = pins
        self._clock = clock
        self._faults = faults
        self._random = random.Random(seed)
        self._brown_outs = sorted((start for start, _ in faults.brown_out), reverse=True)
        self._wired = False
        self._byte_us = 0.0

    def open(self, pins: int, frequency_hz: int, _: bytes) -> None:
        self._wired = divmod(pins, 256) == self._pins
        self._byte_us = 9e6 / frequency_hz

    def _begin(self, address: int, size: int) -> int:
        """How many bytes will get through, or -1."""
        seconds = self._clock.now / 1e6
        while self._brown_outs and self._brown_outs[-1] <= seconds:
            self._brown_outs.pop()
            self.chip.power_on()
            self.stuck = 0
        self.chip.advance(self._clock.now)
        if not self._wired or address != ADDRESS or self.stuck or depth(self._faults.brown_out, seconds):
            return -1
        if depth(self._faults.i2c_errors, seconds) and self._random.random() < 0.5:
            if self._random.random() < 0.05:
                self.stuck = self._random.randint(1, 8)
            return self._random.randrange(size)
        return size

    def _end(self, passed: int, size: int) -> None:
        self._clock.wait(round((passed + 3) * self._byte_us))
        if passed < size:
            raise OSError(errno.EIO, "I2C")

    def read(self, address: int, register: int, data: bytearray) -> None:
        passed = self._begin(address, len(data))
        if passed > 0:
            data[:passed] = self.chip.read(register, passed)
        self._end(passed, len(data))

    def write(self, address: int, register: int, data: bytes) -> None:
        passed = self._begin(address, len(data))
        self.chip.write(register, data[: max(passed, 0)])
        self._end(passed, len(data))
