"""Finding and opening a board's serial port."""

import errno
import os
from typing import Any

import serial
from serial.tools import list_ports

from .._errors import InputError

BAUD = 115200

# USB vendor numbers of the boards, and of the USB-to-serial chips that they carry.
_VENDORS = {
    0x0403,  # FTDI
    0x0D28,  # Arm DAPLink, on the micro:bit
    0x10C4,  # Silicon Labs CP210x
    0x1A86,  # WCH CH340
    0x2341,  # Arduino
    0x239A,  # Adafruit
    0x2E8A,  # Raspberry Pi
    0x303A,  # Espressif
    0xF055,  # MicroPython
}


class Disconnected(InputError):
    """The port is not there, or no longer."""


def find_port(given: str | None = None) -> str:
    """`given`, or else the one port that looks like a board. It opens none, and never picks among several."""
    if given:
        return given
    usb = sorted(
        (port for port in list_ports.comports() if port.vid is not None), key=lambda port: port.device
    )
    boards = [port for port in usb if port.vid in _VENDORS]
    if len(boards) == 1:
        return str(boards[0].device)
    if not usb:
        raise Disconnected(
            "no board found: plug it in with a USB cable that carries data, or name its port with --port"
        )
    listed = ", ".join(f"{port.device} ({port.description})" for port in boards or usb)
    problem = "several boards are plugged in" if boards else "no port looks like a board"
    raise InputError(f"{problem}; choose one with --port: {listed}")


def usb_serial_number(name: str) -> str | None:
    """What identifies the board on a port, even when it comes back under another name."""
    device = os.path.realpath(name) if os.path.exists(name) else name
    return next((port.serial_number for port in list_ports.comports() if port.device == device), None)


def port_of(serial_number: str | None) -> str | None:
    """The port of the one board with this USB serial number, if it is plugged in."""
    names = [port.device for port in list_ports.comports() if port.serial_number == serial_number]
    return names[0] if serial_number and len(names) == 1 else None


def open_port(name: str) -> Any:
    try:
        return serial.Serial(name, BAUD, timeout=0.1, write_timeout=5, exclusive=True)
    except (OSError, ValueError) as error:
        number = getattr(error, "errno", None)
        if number == errno.EACCES:
            raise InputError(
                f"no permission to open {name}: on Linux, join the group that owns it (dialout or uucp)"
            ) from error
        if number in (errno.EBUSY, errno.EAGAIN):
            raise InputError(f"{name} is in use: close the program that has it open") from error
        if number == errno.ENOENT:
            raise Disconnected(f"there is no port {name}") from error
        raise Disconnected(f"cannot use {name} as a serial port: {error}") from error
