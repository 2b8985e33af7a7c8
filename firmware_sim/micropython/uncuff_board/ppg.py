"""The pulse stream: keeps the sensor running, and hands on its samples at a fixed rate."""

from uncuff_ref.session import SENSOR_FOREIGN, SENSOR_OK, SENSOR_SILENT
from uncuff_ref.types import NONE, const

from .clock import Resampler, Tracker, ticks_add, ticks_diff, ticks_us
from .leds import Leds
from .max30102 import DEPTH, RESET, UNANSWERED, Max30102

_CHECK_US = const(100_000)  # between looks at the light level, and between tries to start
_SILENCE_US = const(300_000)


class Ppg:
    """Every loss, be it an overflow, a brown-out or a dead bus, ends in a fresh start of the sensor.

    The time in between goes out as lost samples, counted by the microcontroller's clock. The chip's
    own count stops at 31.
    """

    def __init__(self, sensor: Max30102) -> None:
        self.state = SENSOR_SILENT
        self._sensor = sensor
        self._tracker = Tracker()
        self._leds = Leds()
        self._running = False

    def start(self, rate_hz: int, output: Resampler) -> None:
        self._rate_hz = rate_hz
        self._output = output
        self._checked = self._heard = output.due
        self._restart()

    def stop(self) -> None:
        self._running = False
        try:
            self._sensor.stop()
        except OSError:
            self.state = SENSOR_SILENT

    def poll(self) -> None:
        """Hands on whatever is waiting. Call it about every 20 ms, at uneven intervals."""
        if self._running:
            self._running = self._drain()
            if self._running:
                return
        elif ticks_diff(ticks_us(), self._checked) < _CHECK_US:
            return
        # The loss goes out first: after a long one, that takes longer than the FIFO lasts.
        self._output.add(ticks_us(), NONE, NONE)
        self._restart()

    def _restart(self) -> None:
        sensor = self._sensor
        try:
            if self.state == SENSOR_SILENT:
                sensor.free_bus()
            if sensor.recognised():
                sensor.start(self._rate_hz, self._leds.red, self._leds.infrared)
                self._tracker.start(ticks_us(), sensor.period_us)
                self._output.reach_us = 2 * sensor.period_us
                self.state = SENSOR_OK
            else:
                self.state = SENSOR_FOREIGN
        except OSError:
            self.state = SENSOR_SILENT
        self._running = self.state == SENSOR_OK
        self._checked = self._heard = ticks_us()

    def _drain(self) -> bool:
        """False when the stream is broken."""
        began = ticks_us()
        count = self._sensor.waiting()
        if count == UNANSWERED:
            return ticks_diff(began, self._heard) < _SILENCE_US  # the FIFO keeps its samples for now
        self._heard = began
        return count != RESET and self._timed(count) and (count == 0 or self._fetch(count))

    def _timed(self, count: int) -> bool:
        if count == DEPTH:  # a full FIFO holds the oldest samples, which are good, but does not tell the time
            return True
        error = self._tracker.error(count, self._heard, ticks_us())
        return self._tracker.correct(error, count)

    def _fetch(self, count: int) -> bool:
        if not self._sensor.read(count):
            return False
        # Reading clears the overflow counter, so only the clock shows an overflow since waiting().
        unbroken = ticks_diff(ticks_us(), self._heard) < (DEPTH - 1 - count) * self._sensor.period_us
        for index in range(count):
            self._hand_on(index)
        # New currents come with a fresh start, which hides the step behind lost samples.
        return not self._new_currents(count - 1) and unbroken

    def _hand_on(self, index: int) -> None:
        sensor = self._sensor
        at = ticks_add(self._tracker.take(), -sensor.delay_us)
        self._output.add(at, sensor.infrared(index), sensor.red(index))

    def _new_currents(self, index: int) -> bool:
        if ticks_diff(self._heard, self._checked) < _CHECK_US:
            return False
        self._checked = self._heard
        return self._leds.check(self._sensor.red(index), self._sensor.infrared(index))
