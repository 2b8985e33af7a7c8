"""A MAX30102 as its registers show it, after the data sheet (Rev 1)."""

import math
import random
from collections.abc import Callable

ADDRESS = 0x57
FULL_SCALE = (1 << 18) - 1
REFERENCE_CURRENT = 0x24  # 7.2 mA, at which `light` is given

_STATUS, _STATUS_2, _ENABLE = 0x00, 0x01, 0x02
_WRITE_POINTER, _OVERFLOW, _READ_POINTER, _DATA = 0x04, 0x05, 0x06, 0x07
_FIFO_CONFIG, _MODE, _CONFIG, _RED_CURRENT, _IR_CURRENT = 0x08, 0x09, 0x0A, 0x0C, 0x0D
_SLOTS, _PART_ID = 0x11, 0xFF
_ALMOST_FULL, _SAMPLE_READY, _POWER_READY = 0x80, 0x40, 0x01
_DEPTH = 32
_RATES_HZ = (50, 100, 200, 400, 800, 1000, 1600, 3200)
# The highest index into _RATES_HZ for each pulse width, with one LED and with two.
_FASTEST = {1: (7, 6, 6, 5), 2: (6, 5, 4, 3)}


class Max30102:
    """Call `advance` with the time before each bus transfer, then `read` or `write`.

    `light(seconds)` gives the (red, infrared) counts that the chip would report at REFERENCE_CURRENT
    in the 4096 nA range. A `clock_error` of 0.015 makes the chip sample 1.5 % fast. `swapped` makes
    it one of the clones whose two LEDs changed places. `noise` is one conversion's, in counts RMS.
    """

    def __init__(
        self,
        light: Callable[[float], tuple[float, float]],
        clock_error: float = 0.0,
        swapped: bool = False,
        noise: float = 0.0,
        seed: int = 0,
    ) -> None:
        self._light = light
        self._speed = 1 + clock_error
        self._swapped = swapped
        self._noise = noise
        self._random = random.Random(seed)
        self._now_us = 0.0
        self.power_on()

    def power_on(self) -> None:
        """What a brown-out ends with: every register at its default, and the power-ready flag set."""
        self._reset()
        self.registers[_STATUS] = _POWER_READY

    def _reset(self) -> None:
        self.registers = bytearray(256)
        self.registers[_PART_ID] = 0x15
        self._fifo = [bytes(6)] * _DEPTH
        self._unread = 0
        self._byte = 0  # how far into the oldest sample a burst has read
        self._leds: list[int] = []  # 0 for red and 1 for infrared, in the order of the FIFO
        self._next_us = math.inf

    def advance(self, now_us: float) -> None:
        """Take every sample that is due by `now_us`."""
        while self._next_us <= now_us:
            self._take_sample()
            self._next_us += self._period_us
        self._now_us = now_us

    def read(self, register: int, count: int) -> bytes:
        """A burst read. The address moves on after each byte, except at the FIFO's data register."""
        data = bytearray()
        while len(data) < count:
            if register == _DATA:
                data += self._pop(count - len(data))
                continue
            data.append(self.registers[register])
            if register <= _STATUS_2:
                self.registers[register] = 0
            register = min(register + 1, _PART_ID)
        return bytes(data)

    def write(self, register: int, data: bytes) -> None:
        """A burst write."""
        for value in data:
            if register == _MODE and value & 0x40:
                self._reset()
            elif _WRITE_POINTER <= register <= _READ_POINTER:
                self._move_pointer(register, value % _DEPTH)
            elif register > _STATUS_2 and register not in (_DATA, _PART_ID):
                self.registers[register] = value
                if register in (_FIFO_CONFIG, _MODE, _CONFIG, _SLOTS):
                    self._restart()
            if register != _DATA:
                register = min(register + 1, _PART_ID)

    def _move_pointer(self, register: int, value: int) -> None:
        self.registers[register] = value
        if register != _OVERFLOW:
            self._unread = (self.registers[_WRITE_POINTER] - self.registers[_READ_POINTER]) % _DEPTH
            self._byte = 0

    def _restart(self) -> None:
        mode, config = self.registers[_MODE], self.registers[_CONFIG]
        slots = (self.registers[_SLOTS] & 7, self.registers[_SLOTS] >> 4 & 7)
        self._leds = {2: [0], 3: [0, 1], 7: [slot - 1 for slot in slots if slot in (1, 2)]}.get(mode & 7, [])
        if not self._leds or mode & 0x80:
            self._next_us = math.inf
            return
        rate = min(config >> 2 & 7, _FASTEST[len(self._leds)][config & 3])
        self.registers[_CONFIG] = config & 0xE3 | rate << 2
        averaged = 1 << min(self.registers[_FIFO_CONFIG] >> 5, 5)
        conversion_us = 1e6 / (_RATES_HZ[rate] * self._speed)
        self._period_us = averaged * conversion_us
        self._middle_us = (averaged - 1) * conversion_us / 2
        self._sample_noise = self._noise / math.sqrt(averaged)
        self._next_us = self._now_us + self._period_us

    def _take_sample(self) -> None:
        registers = self.registers
        if self._unread == _DEPTH:
            registers[_OVERFLOW] = min(registers[_OVERFLOW] + 1, 31)
            if not registers[_FIFO_CONFIG] & 0x10:
                return
            self._drop_oldest()
        self._fifo[registers[_WRITE_POINTER]] = self._convert()
        registers[_WRITE_POINTER] = (registers[_WRITE_POINTER] + 1) % _DEPTH
        self._unread += 1
        almost_full = self._unread == _DEPTH - (registers[_FIFO_CONFIG] & 15)
        registers[_STATUS] |= (_SAMPLE_READY | _ALMOST_FULL * almost_full) & registers[_ENABLE]

    def _convert(self) -> bytes:
        """One FIFO entry. The mean of the averaged conversions is taken as the light at their middle."""
        light = self._light((self._next_us - self._middle_us) / 1e6)
        config = self.registers[_CONFIG]
        gain = 2 / (1 << (config >> 5 & 3)) / REFERENCE_CURRENT
        unused_bits = 3 - (config & 3)
        entry = b""
        for led in self._leds:
            counts = light[led ^ self._swapped] * self.registers[_RED_CURRENT + led] * gain
            if self._noise:
                counts += self._random.gauss(0, self._sample_noise)
            entry += (min(max(round(counts), 0), FULL_SCALE) >> unused_bits << unused_bits).to_bytes(3, "big")
        return entry

    def _pop(self, limit: int) -> bytes:
        """Up to `limit` bytes of the oldest sample. An empty FIFO gives stale bytes and stays empty."""
        entry = self._fifo[self.registers[_READ_POINTER]]
        data = entry[self._byte : self._byte + limit]
        self._byte += len(data)
        self.registers[_STATUS] &= ~_SAMPLE_READY
        if self._byte == len(entry):
            self._byte = 0
            if self._unread:
                self._drop_oldest()
                self.registers[_OVERFLOW] = 0
        return data

    def _drop_oldest(self) -> None:
        self.registers[_READ_POINTER] = (self.registers[_READ_POINTER] + 1) % _DEPTH
        self._unread -= 1
        self._byte = 0
