"""The computer at the other end of the serial port. Times are virtual seconds."""

import contextlib
import os
import select
import time
from collections.abc import Callable, Iterable

Messages = Iterable[tuple[float, bytes]]
Listener = Callable[[float, bytes], object]


class Host:
    """Sends each (seconds, bytes) at its time, and gives `listener` all that the board says. Never waits."""

    def __init__(self, listener: Listener, messages: Messages = ()) -> None:
        self._listener = listener
        self._messages = sorted(messages, key=lambda message: message[0])

    def send(self, until: float) -> bytes:
        """Bytes for the board that have come by `until`."""
        return self._messages.pop(0)[1] if self._messages and self._messages[0][0] <= until else b""

    def receive(self, now: float, data: bytes) -> None:
        self._listener(now, data)

    def keep_pace(self, now: float) -> None:
        """Called whenever the board has slept."""


class Pty(Host):
    """Also serves a terminal at `path`, `speed` times as fast as real time. Close it after use."""

    def __init__(self, listener: Listener, messages: Messages = (), speed: float = 1.0) -> None:
        import tty  # Windows has none

        super().__init__(listener, messages)
        # Holding the far end open too lets programs come and go.
        self._near, self._far = os.openpty()
        tty.setraw(self._far)
        os.set_blocking(self._near, False)
        self.path = os.ttyname(self._far)
        self._speed = speed
        self._began: float | None = None

    def close(self) -> None:
        os.close(self._near)
        os.close(self._far)

    def _left(self, until: float) -> float:
        if self._began is None:
            self._began = time.monotonic()
        return max(self._began + until / self._speed - time.monotonic(), 0.0)

    def send(self, until: float) -> bytes:
        data = super().send(until)
        if not data and select.select([self._near], [], [], self._left(until))[0]:
            return os.read(self._near, 256)
        return data

    def receive(self, now: float, data: bytes) -> None:
        super().receive(now, data)
        with contextlib.suppress(BlockingIOError):  # nobody is reading
            os.write(self._near, data)

    def keep_pace(self, now: float) -> None:
        time.sleep(self._left(now))
