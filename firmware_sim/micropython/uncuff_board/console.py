"""The serial port, used so that no host can hold up the sampling. Nothing here allocates."""

import select
import sys

from uncuff_ref.types import const

_CHUNK = const(32)  # 2.8 ms of a UART, during which an ESP32 runs no timer callback
_PATIENCE_MS = const(50)


class Console:
    """A USB port that is open but unread blocks each write for half a second. Output is dropped instead."""

    def __init__(self) -> None:
        self._input = select.poll()
        self._input.register(sys.stdin, select.POLLIN)
        self._output = select.poll()
        self._output.register(sys.stdout, select.POLLOUT)
        self._byte = bytearray(1)
        self._dropping = False

    def read(self, timeout_ms: int) -> int:
        """The next byte received, or -1."""
        for _ in self._input.ipoll(timeout_ms):
            sys.stdin.buffer.readinto(self._byte)
            return self._byte[0]
        return -1

    def write(self, data: bytes | bytearray, size: int) -> None:
        sent = 0
        while sent < size and self._has_room():
            sys.stdout.buffer.write(data, sent, min(size - sent, _CHUNK))
            sent += _CHUNK

    def say(self, sentence: str) -> None:
        """A line for a person to read, which the protocol passes over."""
        line = b"# " + sentence.encode() + b"\r\n"
        self.write(line, len(line))

    def _has_room(self) -> bool:
        for _ in self._output.ipoll(0 if self._dropping else _PATIENCE_MS):
            self._dropping = False
            return True
        self._dropping = True
        return False
