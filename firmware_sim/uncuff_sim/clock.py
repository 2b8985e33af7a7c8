"""Virtual time, which passes only while the firmware waits."""

import math
from collections.abc import Callable

from .faults import Spans


class PowerOff(BaseException):
    """Ends the firmware where it stands: the run is over, or the power was cut."""


class Clock:
    """Counts microseconds from the start of the run. `interrupt` is the timer's handler."""

    def __init__(self, seconds: float, stalls: Spans) -> None:
        self.now = 0
        self.end = round(seconds * 1e6)
        self.interrupt: Callable[[], None] = lambda: None
        self._stalls = [(round(start * 1e6), round((start + length) * 1e6)) for start, length in stalls]
        self._stalls.sort(reverse=True)
        self._period = self._due = 0
        self._handling = False

    def set_timer(self, period_us: int) -> None:
        """A period of 0 stops it."""
        self._period = period_us
        self._due = self.now + period_us

    def wait(self, us: int) -> None:
        """Interrupts that a stall held back come in one burst after it, as a Pico's do."""
        until = self.now + us
        while not self._handling:
            due = self._due if self._period else math.inf
            if self._stalls and self._stalls[-1][0] <= min(due, until):
                self.now = max(self.now, min(self._stalls.pop()[1], self.end))
                until = max(until, self.now)
            elif due <= until:
                self.now = max(self.now, self._due)
                self._due += self._period
                self._handle()
            else:
                break
        self.now = max(self.now, until)
        if self.now >= self.end:
            raise PowerOff

    def _handle(self) -> None:
        self._handling = True
        try:
            self.interrupt()
        finally:
            self._handling = False
