"""The host's side of the serial protocol (docs/protocol.md), over any byte stream."""

import time
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Protocol

from uncuff_ref import protocol
from uncuff_ref.types import NONE, OK

from .._errors import InputError
from .messages import Banner, Line, Refused
from .ports import Disconnected, find_port, open_port

# A command, line end included, fits the 63 bytes that an Arduino's receive buffer holds.
LONGEST_COMMAND = 63
_TAGS = 100
_TRIES = 3
_MOST_FIELDS = 2048
_LONGEST_NOTE = 200
_POLL_S = 0.05


class Stream(Protocol):
    """As much of a pyserial port as a link uses."""

    timeout: float

    @property
    def in_waiting(self) -> int: ...
    def read(self, size: int = 1) -> bytes: ...
    def write(self, data: bytes) -> int | None: ...


class Silent(InputError):
    """The port is there, but no uncuff firmware answers."""


def encode(name: str, fields: Sequence[int]) -> bytes:
    line = bytearray()
    protocol.Writer(lambda buffer, size: line.extend(buffer[:size])).line(name.encode(), tuple(fields))
    return bytes(line)


def fits(name: str, fields: Sequence[int]) -> bool:
    """Whether the command is short enough with any tag."""
    text = " ".join("-" if field == NONE else str(field) for field in (_TAGS - 1, *fields))
    return len(f"${name} {text}*0000\n") <= LONGEST_COMMAND


class Decoder:
    """Turns bytes, cut anywhere, into lines."""

    def __init__(self) -> None:
        self.damaged = 0
        self.last_text = ""  # the last line that was no part of the protocol, such as a traceback's end
        self._reader = protocol.Reader(_MOST_FIELDS)
        self._text = bytearray()

    def push(self, data: bytes) -> Iterator[Line]:
        reader = self._reader
        for byte in data:
            kind = reader.push(byte)
            if kind == protocol.CHECKED:
                name = "".join(chr(96 + (reader.name >> shift & 31)) for shift in range(25, -1, -5))
                yield Line(name.lstrip("`"), tuple(reader.fields[: reader.count]))
            self.damaged += kind == protocol.DAMAGED
            if byte in b"\r\n":
                text = self._text.decode()
                self._text.clear()
                if text.startswith("#"):
                    yield Line("#", text=text[1:].strip())
                elif kind in (protocol.TYPED, protocol.TEXT):
                    self.last_text = text
            elif 32 <= byte < 127 and len(self._text) < _LONGEST_NOTE:  # nothing that could steer a terminal
                self._text.append(byte)


class Link:
    """Commands to a board and lines from it. `timeout` is the wait for an answer, before a resend."""

    def __init__(self, stream: Stream, name: str = "the board", timeout: float = 2.5) -> None:
        self.name = name
        self.timeout = timeout
        self.decoder = Decoder()
        self._stream = stream
        self._stream.timeout = _POLL_S
        self._inbox: deque[Line] = deque()
        self._answers: dict[int, tuple[int, ...]] = {}
        self._tag = 0

    def _receive(self) -> None:
        try:
            data = self._stream.read(self._stream.in_waiting or 1)
        except OSError as error:
            raise Disconnected(f"{self.name} was unplugged") from error
        for line in self.decoder.push(data):
            if line.name != "ok":
                self._inbox.append(line)
            elif len(line.fields) >= 2 and line.fields[0] == self._tag:
                self._answers[self._tag] = line.fields[1:]

    def take(self) -> list[Line]:
        """The lines received and not yet taken, in order, without the answers to commands."""
        lines = list(self._inbox)
        self._inbox.clear()
        return lines

    def read(self) -> list[Line]:
        """As take(), after listening for a moment."""
        self._receive()
        return self.take()

    def command(self, name: str, *fields: int) -> tuple[int, ...]:
        """Sends a command until it is answered. Returns what follows the status, or raises Refused."""
        if not fits(name, fields) or any(abs(field) >= 1 << 30 for field in fields):
            raise InputError(f"a value is too large for the board's `{name}` command")
        self._tag = (self._tag + 1) % _TAGS
        self._answers.clear()
        line = encode(name, (self._tag, *fields))
        for _ in range(_TRIES):
            try:
                self._stream.write(line)
            except OSError as error:
                raise Disconnected(f"{self.name} was unplugged") from error
            deadline = time.monotonic() + self.timeout
            while not self._answers and time.monotonic() < deadline:
                self._receive()
            if self._answers:
                status, *rest = self._answers[self._tag]
                if status != OK:
                    raise Refused(name, status)
                return tuple(rest)
        raise Silent(f"{self.name} does not answer")

    def _request(self, command: str, reply: str) -> Line:
        """The line that a command which changes nothing asks for. It stays in the inbox too."""
        for _ in range(_TRIES):
            before = len(self._inbox)
            self.command(command)
            for line in reversed(list(self._inbox)[before:]):
                if line.name == reply:
                    return line
        raise Silent(f"every answer of {self.name} arrives damaged")

    def identify(self) -> Banner:
        """Opens the conversation. It listens first, because opening a port restarts some boards."""
        deadline = time.monotonic() + self.timeout
        while not self._inbox and time.monotonic() < deadline:
            self._receive()
        try:
            return Banner.of(self._request("id", "uncuff"))
        except Silent:
            said = f" (its last line was {self.decoder.last_text!r})" if self.decoder.last_text else ""
            raise Silent(
                f"no uncuff firmware answers on {self.name}{said}: reset the board, or run `uncuff flash`"
            ) from None

    def send_array(self, name: str, values: Sequence[int]) -> None:
        """Sends `values` with `put` or `set`, in as many commands as it takes."""
        start = 0
        while start < len(values):
            end = min(len(values), start + 18)  # a board keeps 20 fields
            while not fits(name, (start, *values[start:end])):
                end -= 1
            self.command(name, start, *values[start:end])
            start = end

    def get_calibration(self) -> bytes:
        return bytes(field & 255 for field in self._request("get", "blob").fields)

    def put_calibration(self, blob: bytes, elapsed_s: int = NONE) -> None:
        self.send_array("put", blob)
        self.command("load", len(blob), elapsed_s)


@contextmanager
def open_link(port: str | None = None, timeout: float = 2.5) -> Iterator[Link]:
    """A link over the named serial port, or over the one board that is plugged in."""
    name = find_port(port)
    with closing(open_port(name)) as stream:
        yield Link(stream, name, timeout)
