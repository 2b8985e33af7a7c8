"""An Arduino Mega under simavr, with the methods of a serial port.

The chip runs only while the host waits for it, so a run does not depend on how busy the host is.
"""

import ctypes
from enum import IntEnum
from pathlib import Path

from .._errors import InputError
from .toolchain import TREE, run

HERTZ = 16_000_000
_SLICE = HERTZ // 1000
_EEPROM_SIZE = 4096
_WORLD = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_int, ctypes.c_int)


class Event(IntEnum):
    """What the chip does to the world, as firmware_sim/simavr/mega.c numbers it."""

    SERIAL_BYTE = 0
    BUS_START_WRITE = 1
    BUS_START_READ = 2
    BUS_WRITE = 3
    BUS_READ = 4
    BUS_STOP = 5


def _load_simavr(folder: Path) -> ctypes.CDLL:
    path = folder / "mega.so"
    if not path.exists():
        try:
            run("cc", "-O2", "-shared", "-fPIC", TREE / "firmware_sim/simavr/mega.c", "-lsimavr", "-o", path)
        except InputError as error:
            raise InputError(
                f"the AVR needs the simavr library (on Debian or Ubuntu: apt install libsimavr-dev); {error}"
            ) from None
    library = ctypes.CDLL(str(path))
    library.mega_open.restype = ctypes.c_void_p
    library.mega_cycles.restype = ctypes.c_uint64
    library.mega_eeprom.restype = ctypes.POINTER(ctypes.c_uint8 * _EEPROM_SIZE)
    return library


class Mega:
    def __init__(self, elf: Path) -> None:
        self.timeout = 1.0  # seconds on the chip's clock
        self._received = bytearray()
        self._unsent = b""
        self._simavr = _load_simavr(elf.parent)
        image = elf.with_suffix(".bin")
        run("avr-objcopy", "-O", "binary", "-j", ".text", "-j", ".data", elf, image)
        flash = image.read_bytes()
        self._escaped: BaseException | None = None
        self._world = _WORLD(self._on_event)
        self._chip = ctypes.c_void_p(self._simavr.mega_open(flash, len(flash), self._world))
        if not self._chip:
            raise InputError(f"simavr cannot load {elf.name} into an ATmega2560")
        self.eeprom = self._simavr.mega_eeprom(self._chip).contents

    def _on_event(self, event: int, value: int) -> int:
        try:
            if event != Event.SERIAL_BYTE:
                return self.on_bus(Event(event), value)
            self._received.append(value)
        except BaseException as error:  # ctypes would print it and carry on
            self._escaped = error
        return 0

    def on_bus(self, event: Event, value: int) -> int:
        """Nothing answers on the I2C bus, unless a subclass does."""
        return 0

    @property
    def seconds(self) -> float:
        return int(self._simavr.mega_cycles(self._chip)) / HERTZ

    def _step(self) -> None:
        sent = self._simavr.mega_run(self._chip, _SLICE, self._unsent, len(self._unsent))
        if self._escaped:
            raise self._escaped
        if sent < 0:
            raise InputError(f"the emulated AVR crashed after {self.seconds:.3f} s")
        self._unsent = self._unsent[sent:]

    @property
    def in_waiting(self) -> int:
        return len(self._received)

    def read(self, size: int = 1) -> bytes:
        deadline = self.seconds + self.timeout
        while len(self._received) < size and self.seconds < deadline:
            self._step()
        data = bytes(self._received[:size])
        del self._received[:size]
        return data

    def write(self, data: bytes) -> int:
        self._unsent += data
        return len(data)

    def close(self) -> None:
        if self._chip:
            self.eeprom = bytes(self.eeprom)
            self._simavr.mega_close(self._chip)
            self._chip = ctypes.c_void_p()
