"""The lines of the serial protocol (docs/protocol.md). Reading and writing them allocates nothing."""

from array import array

from .types import NONE, const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

# What Reader.push() returns.
PENDING = 0
CHECKED = 1  # a whole line with the right checksum
TYPED = 2  # a name and numbers with no `$` and no checksum, as a person types them
DAMAGED = 3
TEXT = 4  # any other line with no `$`, except a comment

_IDLE = const(0)
_NAME = const(1)
_FIELD = const(2)
_SUM = const(3)
_BROKEN = const(4)
_COMMENT = const(5)


def pack(name: bytes) -> int:
    """A name as Reader.name holds it: five bits a letter."""
    packed = 0
    for letter in name:
        packed = packed << 5 | letter & 31
    return packed


def _crc(crc: int, byte: int) -> int:
    """One byte of CRC-16/CCITT (polynomial 0x1021), with no table."""
    x = crc >> 8 ^ byte
    x ^= x >> 4
    return (crc << 8 ^ x << 12 ^ x << 5 ^ x) & 0xFFFF


class Reader:
    """Turns bytes into a `name` and `count` `fields`. Fields beyond `capacity` are checked and dropped."""

    def __init__(self, capacity: int = 20) -> None:
        self.fields = array("i", [0] * capacity)
        self.state = self.checked = self.name = self.count = self.crc = 0
        self.value = self.digits = self.negative = 0

    def push(self, byte: int) -> int:
        state = self.state
        if byte == 36:  # $
            cut = DAMAGED if state != _IDLE and self.checked else PENDING
            self._begin(1)
            return cut
        if byte == 10 or byte == 13:
            return self._end()
        if state == _IDLE:
            self._begin(0)
            state = self.state = _COMMENT if byte == 35 else _NAME  # '#'
        if state == _SUM:
            self._sum(byte)
        elif state < _SUM:
            self._body(byte)
        return PENDING

    def _begin(self, checked: int) -> None:
        self.state = _NAME
        self.checked = checked
        self.crc = 0xFFFF
        self.name = self.count = self.value = self.digits = self.negative = 0

    def _close_field(self) -> None:
        if (self.digits or self.negative) and self.count < len(self.fields):
            value = -self.value if self.negative else self.value
            self.fields[self.count] = value if self.digits else NONE
            self.count += 1
        self.value = self.digits = self.negative = 0

    def _body(self, byte: int) -> None:
        if byte == 42 and self.checked:  # *
            self._close_field()
            self.state = _SUM
            return
        self.crc = _crc(self.crc, byte)
        if byte == 32 or (byte == 47 and not self.checked):  # space, /
            self._close_field()
            if self.name:
                self.state = _FIELD
        elif self.state == _NAME:
            if 97 <= byte | 32 <= 122 and self.name < 1 << 25:
                self.name = self.name << 5 | byte & 31
            else:
                self.state = _BROKEN
        elif 48 <= byte <= 57 and self.value <= (107374182 if byte <= 51 else 107374181):  # below 2^30
            self.value = self.value * 10 + (byte - 48)
            self.digits = 1
        elif byte == 45 and not (self.digits or self.negative):  # -
            self.negative = 1
        else:
            self.state = _BROKEN

    def _sum(self, byte: int) -> None:
        if self.digits < 4 and (48 <= byte <= 57 or 65 <= byte <= 70):
            self.value = self.value << 4 | byte - (48 if byte <= 57 else 55)
            self.digits += 1
        else:
            self.state = _BROKEN

    def _end(self) -> int:
        state = self.state
        self.state = _IDLE
        if state in (_IDLE, _COMMENT):
            return PENDING
        if self.checked:
            whole = state == _SUM and self.digits == 4 and self.value == self.crc and self.name != 0
            return CHECKED if whole else DAMAGED
        if state == _BROKEN:
            return TEXT
        self._close_field()
        return TYPED


class Writer:
    """Builds lines. `write(buffer, size)` must send the first `size` bytes before it returns."""

    def __init__(self, write: "Callable[[bytearray, int], object]") -> None:
        self.write = write
        self.buffer = bytearray(96)
        self.size = self.crc = 0

    def _put(self, byte: int) -> None:
        self.buffer[self.size] = byte
        self.size += 1
        self.crc = _crc(self.crc, byte)

    def begin(self, name: bytes) -> None:
        self.buffer[0] = 36
        self.size = 1
        self.crc = 0xFFFF
        for index in range(len(name)):
            self._put(name[index])

    def field(self, value: int) -> None:
        if self.size > 78:  # leaves room for the longest field, 12 bytes, and the line's end, 6
            self.write(self.buffer, self.size)
            self.size = 0
        self._put(32)
        if value < 0:
            self._put(45)
            if value == NONE:
                return
            value = -value
        place = 1
        while place <= value // 10:
            place *= 10
        while place:
            self._put(48 + value // place % 10)
            place //= 10

    def end(self) -> None:
        crc = self.crc
        self._put(42)
        for index in range(4):
            self._put(b"0123456789ABCDEF"[crc >> 12 - 4 * index & 15])
        self._put(10)
        self.write(self.buffer, self.size)

    def note(self, text: str) -> None:
        """A comment, for a person to read. It must hold no `$`."""
        line = bytearray(b"# " + text.encode() + b"\r\n")
        self.write(line, len(line))

    def line(self, name: bytes, fields: "list[int] | tuple[int, ...] | bytes") -> None:
        self.begin(name)
        for value in fields:
            self.field(value)
        self.end()
