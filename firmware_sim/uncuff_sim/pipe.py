"""Runs on MicroPython: puts guest.py in place, with its requests going down a pipe to the board.

A request is four integers (number, two arguments, size) and that many bytes. A reply is four integers
(result or -errno, microseconds, milliseconds, size) and that many bytes, which replace those sent.
"""

import builtins
import sys
from array import array

from micropython import heap_lock, heap_unlock  # type: ignore[attr-defined]

from . import guest

TYPE_CHECKING = False
if TYPE_CHECKING:
    from io import BufferedIOBase

_INTERRUPT = -1000  # as a reply: run the timer's callback. As a request: it has returned.


class _Pipe:
    def __init__(self, replies: "BufferedIOBase", requests: "BufferedIOBase") -> None:
        self.source = replies
        self.sink = requests
        self.head: array[int] = array("i", [0, 0, 0, 0])

    def call(self, number: int, first: int, second: int, data: bytearray) -> int:
        head = self.head
        head[0] = number
        head[1] = first
        head[2] = second
        head[3] = len(data)
        self.sink.write(head)
        if len(data):
            self.sink.write(data)
        while True:
            if not self.source.readinto(head):
                raise SystemExit
            guest.ticks[0] = head[1]
            guest.ticks[1] = head[2]
            if head[0] != _INTERRUPT:
                break
            interrupt()
            head[0] = _INTERRUPT
            head[3] = 0
            self.sink.write(head)
        if head[3]:
            self.source.readinto(data)
        if head[0] < 0:
            raise OSError(-head[0])
        return head[0]


def connect(platform: str, replies: "BufferedIOBase", requests: "BufferedIOBase") -> None:
    guest.call = _Pipe(replies, requests).call
    guest.modules = sys.modules
    guest.platform = platform
    for name in ("machine", "time", "select", "sys", "os"):
        sys.modules[name] = guest
    builtins.open = guest.File  # type: ignore[assignment]
    guest.sleep_us(0)  # sets the clock


def interrupt() -> None:
    timer = guest.timer
    assert timer
    if timer.hard:
        heap_lock()
    try:
        timer.callback(timer)
    finally:
        if timer.hard:
            heap_unlock()
