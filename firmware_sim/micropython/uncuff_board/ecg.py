"""The ECG stream: an ADC pin read on a timer, with lead-off detection."""

import sys
from array import array

from machine import ADC, Pin, Timer

from uncuff_ref.types import NONE, const

from .clock import Resampler, ticks_add, ticks_diff, ticks_us

_SLOTS = const(128)  # a power of two; half a second at 250 Hz
_OFF = const(-1)
_OVERDUE_US = const(60_000)
_SETTLING_US = const(300_000)  # the amplifier's, once the lead is back
_RAILED_US = const(100_000)


class Ecg:
    """`lead_off` are pins that go high when an electrode is off, as an AD8232's LO+ and LO- do.

    Timer callbacks come late, in bursts or not at all while MicroPython collects garbage or writes flash.
    So each sample carries the time at which it was really taken.
    """

    def __init__(self, pin: int, lead_off: list[int]) -> None:
        self._adc = ADC(Pin(pin))
        if sys.platform == "esp32":  # whose range otherwise ends near 1 V
            self._adc.atten(ADC.ATTN_11DB)
        self._lead_off = [Pin(number, Pin.IN) for number in lead_off]
        # A Pico has only virtual timers, and most ESP32 releases have only hardware ones.
        self._timer = Timer(0 if sys.platform == "esp32" else -1)
        self._values = array("h", bytes(2 * _SLOTS))
        self._times = array("i", bytes(4 * _SLOTS))
        self._head = self._tail = 0  # the callback moves only the head, and drain() only the tail

    def start(self, rate_hz: int, output: Resampler) -> None:
        self.stop()
        self._output = output
        self._period_us = 1_000_000 // rate_hz
        self._tail = self._head
        self._railed_us = self._settling_us = 0
        try:
            self._timer.init(period=1000 // rate_hz, callback=self._sample, hard=True)
        except (TypeError, ValueError):  # an ESP32, or an older release: callbacks run between bytecodes
            self._timer.init(period=1000 // rate_hz, callback=self._sample)

    def stop(self) -> None:
        self._timer.deinit()

    def _sample(self, _: Timer) -> None:
        """May run as a hard interrupt, where allocation is an error."""
        head = self._head
        following = (head + 1) & (_SLOTS - 1)
        if following != self._tail:
            self._times[head] = ticks_us()
            value = self._adc.read_u16() >> 4
            for pin in self._lead_off:
                if pin.value():
                    value = _OFF
            self._values[head] = value
            self._head = following

    def drain(self, until: int) -> None:
        """Hands on the samples taken by `until`, and gives up on those that are long overdue."""
        output = self._output
        tail = self._tail
        while tail != self._head and ticks_diff(until, self._times[tail]) >= 0:
            value = self._values[tail]
            # An open input also pins the amplifier to a supply rail, for longer than any R wave does.
            if 16 <= value < 4080:
                self._railed_us = 0
            elif value == _OFF or self._railed_us >= _RAILED_US:
                self._settling_us = _SETTLING_US
            else:
                self._railed_us += self._period_us
            if self._settling_us > 0:
                self._settling_us -= self._period_us
                value = NONE
            output.add(self._times[tail], value, 0)
            tail = self._tail = (tail + 1) & (_SLOTS - 1)
        if ticks_diff(until, output.due) > _OVERDUE_US:
            output.add(ticks_add(until, -_OVERDUE_US), NONE, 0)
