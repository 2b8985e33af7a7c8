"""What the firmware gets in place of `machine`, `time`, `select`, `sys`, `os` and `open`.

Each method hands a numbered request to board.Board. This file runs on CPython and on MicroPython. Like the
modules that it stands for, it allocates nothing once their objects are made.
"""


def const(value: int) -> int:
    """MicroPython compiles each use away. That of uncuff_ref would count as the firmware's heap."""
    return value


TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

# Indexes into Board.requests.
_SLEEP = const(0)
_POLL = const(1)
_RECEIVE = const(2)
_SEND = const(3)
_PIN = const(4)
_I2C_OPEN = const(5)
_I2C_READ = const(6)
_I2C_WRITE = const(7)
_ADC_RANGE = const(8)
_ADC_READ = const(9)
_TIMER = const(10)
_FILE_OPEN = const(11)
_FILE_READ = const(12)
_FILE_WRITE = const(13)
_RENAME = const(14)

_MASK = const(0x3FFFFFFF)


def _unconnected(number: int, first: int, second: int, data: "Any") -> int:
    raise RuntimeError("no board is connected")


# Whoever starts the firmware sets these three, and keeps `ticks` (microseconds, milliseconds) current.
platform = ""
modules: "dict[str, Any]" = {}
call = _unconnected
ticks: list[int] = [0, 0]

timer: "Timer | None" = None  # the one that is running
POLLIN = 1
POLLOUT = 4


def ticks_us() -> int:
    return ticks[0]


def ticks_ms() -> int:
    return ticks[1]


def ticks_add(start: int, delta: int) -> int:
    return start - (_MASK - (delta & _MASK)) - 1 & _MASK  # never passes 2^30 on the way


def ticks_diff(end: int, start: int) -> int:
    ahead = end - start & _MASK
    return ahead if ahead <= _MASK >> 1 else ahead - _MASK - 1


def sleep_us(us: int) -> None:
    call(_SLEEP, us, 0, b"")


def sleep_ms(ms: int) -> None:
    sleep_us(1000 * ms)


class Pin:
    IN = 0
    OPEN_DRAIN = 2
    PULL_UP = 1

    def __init__(self, number: int, mode: int = -1, pull: int = -1, value: int = -1) -> None:
        self.number = number
        if number > (29 if platform == "rp2" else 39):
            raise ValueError("invalid pin")
        self.value(value)

    def value(self, level: int = -1) -> int:
        return call(_PIN, self.number, level, b"")


class I2C:
    def __init__(self, bus: int, sda: Pin, scl: Pin, freq: int) -> None:
        call(_I2C_OPEN, sda.number << 8 | scl.number, freq, b"")

    def readfrom_mem_into(self, address: int, register: int, data: bytearray) -> None:
        call(_I2C_READ, address, register, data)

    def writeto_mem(self, address: int, register: int, data: bytearray) -> None:
        call(_I2C_WRITE, address, register, data)


class ADC:
    ATTN_11DB = 3

    def __init__(self, pin: Pin) -> None:
        self.pin = pin

    def atten(self, choice: int) -> None:
        call(_ADC_RANGE, choice, 0, b"")

    def read_u16(self) -> int:
        return call(_ADC_READ, self.pin.number, 0, b"")


class Timer:
    def __init__(self, number: int) -> None:
        if (number < 0) != (platform == "rp2"):
            raise ValueError("invalid Timer number")

    def init(self, period: int, callback: "Callable[[Timer], None]", hard: bool = False) -> None:
        global timer
        if hard and platform != "rp2":
            raise TypeError("extra keyword arguments given")
        self.callback = callback
        self.hard = hard
        timer = self
        call(_TIMER, period, 0, b"")

    def deinit(self) -> None:
        call(_TIMER, 0, 0, b"")


class _Serial:
    """sys.stdin, sys.stdout and a poll object for either."""

    def __init__(self) -> None:
        self.buffer = self

    def register(self, stream: object, event: int) -> None:
        self.event = event

    def ipoll(self, timeout_ms: int) -> tuple[int, ...]:
        return (1,) if call(_POLL, self.event == POLLOUT, timeout_ms, b"") else ()

    def readinto(self, data: bytearray) -> None:
        data[0] = call(_RECEIVE, 0, 0, b"")

    def write(self, data: bytes, start: int, size: int) -> None:
        call(_SEND, start, size, data)


poll = _Serial
stdin = stdout = _Serial()


class File:
    """`open`, for the modes "rb" and "wb"."""

    def __init__(self, path: str, mode: str) -> None:
        self.at = 0
        self.handle = call(_FILE_OPEN, mode == "wb", 0, path.encode())

    def __enter__(self) -> "File":
        return self

    def __exit__(self, *_: object) -> None:
        pass

    def read(self, size: int = 1024) -> bytes:
        data = bytearray(size)
        size = call(_FILE_READ, self.handle, self.at, data)
        self.at += size
        return bytes(memoryview(data)[:size])

    def write(self, data: bytes) -> None:
        call(_FILE_WRITE, self.handle, 0, data)


def rename(old: str, new: str) -> None:
    call(_RENAME, len(old.encode()), 0, (old + new).encode())
