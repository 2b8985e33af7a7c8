"""The MAX30102 pulse oximeter on an I2C bus. Once started, it allocates only when the bus fails."""

from time import sleep_us

from machine import I2C, Pin

from uncuff_ref.types import const

DEPTH = const(32)
FULL_SCALE = const(0x3FFFF)
RESET = const(-1)
UNANSWERED = const(-2)

_ADDRESS = const(0x57)
_STATUS = const(0x00)
_ENABLE = const(0x02)
_WRITE_POINTER = const(0x04)
_OVERFLOW = const(0x05)
_READ_POINTER = const(0x06)
_DATA = const(0x07)
_FIFO_CONFIG = const(0x08)
_MODE = const(0x09)
_CONFIG = const(0x0A)
_CURRENTS = const(0x0C)
_PART_ID = const(0xFF)
_FULL = const(0x80)


class Max30102:
    """When the bus fails, waiting() and read() say so in their results, and the rest raise OSError.

    `swapped` is for clones whose LEDs changed places.
    """

    def __init__(self, bus: int, sda: int, scl: int, swapped: bool = False) -> None:
        self._bus = bus
        self._sda = sda
        self._scl = scl
        self._red = 1 if swapped else 0  # which of the chip's two slots is red
        self._head = bytearray(_DATA)  # every register before the data
        self._byte = bytearray(1)
        self._data = bytearray(6 * DEPTH)
        # A transfer is as long as its buffer, and slicing allocates.
        whole = memoryview(self._data)
        self._bursts = [whole[: 6 * (count + 1)] for count in range(DEPTH)]
        self.period_us = self.delay_us = 0
        self.free_bus()

    def free_bus(self) -> None:
        """Lets a chip that was cut off in mid-byte, and holds SDA low, finish that byte."""
        sda = Pin(self._sda, Pin.IN, Pin.PULL_UP)
        scl = Pin(self._scl, Pin.OPEN_DRAIN, Pin.PULL_UP, value=1)
        for _ in range(9):
            if sda.value():
                break
            for level in range(2):
                scl.value(level)
                sleep_us(5)
        self._i2c = I2C(self._bus, sda=sda, scl=scl, freq=400_000)

    def _read(self, register: int, buffer: "bytearray | memoryview") -> None:
        self._i2c.readfrom_mem_into(_ADDRESS, register, buffer)

    def _get(self, register: int) -> int:
        self._read(register, self._byte)
        return self._byte[0]

    def _set(self, register: int, value: int) -> None:
        self._byte[0] = value
        self._i2c.writeto_mem(_ADDRESS, register, self._byte)

    def recognised(self) -> bool:
        return self._get(_PART_ID) == 0x15

    def start(self, rate_hz: int, red: int, infrared: int) -> None:
        """Resets the chip and samples at 50, 100, 200 or 400 Hz, with these LED currents.

        Sets `period_us` to what the chip really took, and `delay_us` to the age of a sample when it
        enters the FIFO.
        """
        self._set(_MODE, 0x40)
        sleep_us(1000)
        if self._get(_MODE) & 0x40:
            raise OSError("still in reset")
        averaging = 0
        while rate_hz << averaging < 400:
            averaging += 1
        self._set(_FIFO_CONFIG, averaging << 5)  # when full, keep the old samples and raise the flag
        self._set(_ENABLE, _FULL)
        self._set(_CONFIG, 0x2F)  # 4096 nA, 400 conversions a second, 18 bits
        self.set_currents(red, infrared)
        for register in range(_WRITE_POINTER, _DATA):
            self._set(register, 0)
        self._set(_MODE, 3)
        # The chip lowers a rate that it cannot hold, and says so only here.
        conversion_us = 20_000 >> (self._get(_CONFIG) >> 2 & 7)
        self.period_us = conversion_us << min(self._get(_FIFO_CONFIG) >> 5, 5)
        self.delay_us = (self.period_us - conversion_us) >> 1

    def stop(self) -> None:
        self._set(_MODE, 0x80)

    def set_currents(self, red: int, infrared: int) -> None:
        """In steps of 0.2 mA, up to 255."""
        self._set(_CURRENTS + self._red, red)
        self._set(_CURRENTS + 1 - self._red, infrared)

    def waiting(self) -> int:
        """The count of unread samples, RESET after a brown-out, or UNANSWERED. At DEPTH some are lost."""
        head = self._head
        if not self._fill(_STATUS, head):
            return UNANSWERED
        # The power-ready flag would be missed if the read that cleared it failed. A lost setting stays lost.
        if head[_ENABLE] != _FULL:
            return RESET
        count = (head[_WRITE_POINTER] - head[_READ_POINTER]) & (DEPTH - 1)
        return DEPTH if count == 0 and (head[_OVERFLOW] or head[_STATUS] & _FULL) else count

    def read(self, count: int) -> bool:
        """Fetches the `count` samples that waiting() just found, in one burst. False after three failures."""
        # A nearly full FIFO may lap the pointer before a second try.
        return self._burst(count) or (count <= DEPTH >> 1 and (self._again(count) or self._again(count)))

    def _burst(self, count: int) -> bool:
        return self._fill(_DATA, self._bursts[count - 1])

    def _fill(self, register: int, buffer: "bytearray | memoryview") -> bool:
        try:
            self._read(register, buffer)
        except OSError:
            return False
        return True

    def _again(self, count: int) -> bool:
        try:
            self._set(_READ_POINTER, self._head[_READ_POINTER])
        except OSError:
            return False
        return self._burst(count)

    def red(self, index: int) -> int:
        data = self._data
        at = 6 * index + 3 * self._red
        return (data[at] & 3) << 16 | data[at + 1] << 8 | data[at + 2]

    def infrared(self, index: int) -> int:
        data = self._data
        at = 6 * index + 3 - 3 * self._red
        return (data[at] & 3) << 16 | data[at + 1] << 8 | data[at + 2]
