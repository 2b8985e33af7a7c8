"""The main loop: sensor and ECG in, the serial protocol out."""

import gc
import sys
from time import sleep_ms, sleep_us, ticks_add, ticks_diff, ticks_ms

from uncuff_ref.session import FIRMWARE_NATIVE, FIRMWARE_PYTHON, Session
from uncuff_ref.types import NONE, Config, const

from .clock import Resampler, ticks_us
from .console import Console
from .ecg import Ecg
from .max30102 import Max30102
from .ppg import Ppg
from .store import FILE, Store

TYPE_CHECKING = False
if TYPE_CHECKING:
    from uncuff_ref.engine import Engine

    from .settings import Settings

_RATES_HZ = ((100, 250), (100, 125), (50, 125))  # PPG and ECG, from the dearest to the cheapest
_FEWEST_RESTS = const(10)  # a second; each lasts 20 ms on average, so fewer means over 80 % busy
_BUSY_SECONDS = const(4)
_LONGEST_GAP_S = const(10)  # past this a fresh start is cheaper than handing on the lost samples
_ECG_REACH_US = const(17_000)  # a hole longer than this could hide an R peak
_BYTES_A_STEP = const(64)


def _engine() -> "tuple[type[Engine], int]":
    try:
        from uncuff_native import Engine as Native  # type: ignore[attr-defined, unused-ignore]

        return Native, FIRMWARE_NATIVE
    except (ImportError, ValueError, MemoryError):  # ValueError: built for another processor or release
        gc.collect()
    from .engine import Engine

    return Engine, FIRMWARE_PYTHON


def _connect(settings: "Settings") -> "tuple[Max30102, Ecg | None]":
    sensor = Max30102(settings.bus, settings.sda, settings.scl, settings.swap_leds)
    return sensor, None if settings.ecg is None else Ecg(settings.ecg, settings.lead_off)


def _prepare(config: Config, console: Console) -> "tuple[Max30102, Ecg | None]":
    from .startup import prepare

    del sys.modules["uncuff_board.startup"]
    delattr(sys.modules["uncuff_board"], "startup")
    gc.collect()
    return prepare(config, _connect, console)


class Firmware(Session):
    """Reads its settings from flash. Call step() over and over, and stop() at the end."""

    def __init__(self) -> None:
        # Each collection lets what comes next fill the holes, and so keeps the free heap in one piece.
        gc.collect()
        make_engine, kind = _engine()
        gc.collect()
        self._console = Console()
        config = Config()
        sensor, self._heart = _prepare(config, self._console)
        self._pulse = Ppg(sensor)
        self._ppg_hz = config.ppg_rate_uhz // 1_000_000  # the user's choice, or 0
        self._ecg_hz = config.ecg_rate_uhz // 1_000_000
        self._level = self._rests = self._busy_s = self._dither_us = 0
        self._sampling = False
        config.ppg_rate_uhz = 100_000_000  # until restart() chooses
        gc.collect()
        engine = make_engine()
        engine.init(config)
        gc.collect()
        self._store = Store(engine)
        self._unusable = not self._store.restore()
        super().__init__(engine, config, self._console.write, ticks_us, self._keep, kind)
        self._second_ms = ticks_ms()
        self.restart()

    def step(self) -> None:
        """Rests for about 20 ms, then deals with all that has happened."""
        if self.replaying:
            self.stop()
        else:
            # Steps of the golden ratio spread the polls evenly over the sensor's period, as Tracker needs.
            # On an ESP32 only sleep_ms() is exact: waiting for input would snap to a 10 ms tick.
            self._dither_us = (self._dither_us + 6181) % 10_000
            sleep_ms(15 + self._dither_us // 1000)
            sleep_us(self._dither_us % 1000)
            self._rests += 1
        self._keep_time()
        if self._sampling:
            self._pulse.poll()
            self.sensor = self._pulse.state
        for _ in range(_BYTES_A_STEP):
            byte = self._console.read(20 if self.replaying else 0)
            if byte < 0:
                break
            self.receive(byte)

    def stop(self) -> None:
        """Turns off the LEDs and the timer."""
        if self._sampling:
            self._sampling = False
            self._pulse.stop()
            if self._heart:
                self._heart.stop()

    def restart(self) -> int:
        """Starts the engine and both streams from time 0, at the rates now chosen."""
        gc.collect()
        ppg_hz, ecg_hz = self._rates(self._level)
        self.config.ppg_rate_uhz = ppg_hz * 1_000_000
        self.config.ecg_rate_uhz = ecg_hz * 1_000_000
        now = ticks_us()
        self._grid = Resampler(now, 1_000_000 // ppg_hz, 0, self._on_pulse)
        if self._heart:
            self._heart.start(ecg_hz, Resampler(now, 1_000_000 // ecg_hz, _ECG_REACH_US, self._on_ecg))
        self._pulse.start(ppg_hz, self._grid)
        self.sensor = self._pulse.state
        self._sampling = True
        self._busy_s = 0
        return super().restart()

    def banner(self) -> None:
        super().banner()
        if self._unusable:
            self._console.say(FILE + " is damaged or from a later release: enter a cuff reading")

    def _rates(self, level: int) -> tuple[int, int]:
        ppg_hz, ecg_hz = _RATES_HZ[level]
        return self._ppg_hz or ppg_hz, (self._ecg_hz or ecg_hz) if self._heart else 0

    def _on_pulse(self, infrared: int, red: int) -> None:
        if self._heart:  # the pulse sets the pace for both streams, so neither runs ahead after a stall
            self._heart.drain(self._grid.due)
        self.ppg(infrared, red)

    def _on_ecg(self, value: int, _: int) -> None:
        self.ecg(value)

    def _keep(self, blob: bytes) -> bool:
        self._unusable = False
        return self._store.save(blob)

    def _keep_time(self) -> None:
        seconds = ticks_diff(ticks_ms(), self._second_ms) // 1000
        if seconds < 1:
            return
        self._second_ms = ticks_add(self._second_ms, 1000 * seconds)
        self._store.uptime_s += seconds
        rests = self._rests
        self._rests = 0
        self.second()
        if self.replaying:
            return
        if self.host_minute != NONE:
            self._store.tell_time(self.host_minute)
            self.host_minute = NONE
        self._busy_s = self._busy_s + 1 if rests < _FEWEST_RESTS else 0
        if seconds > _LONGEST_GAP_S:
            self.replay_s = seconds  # the calibration ages by this
            self.restart()
        elif self._busy_s == _BUSY_SECONDS:
            self._slow_down()

    def _slow_down(self) -> None:
        for level in range(self._level + 1, len(_RATES_HZ)):
            if self._rates(level) != self._rates(self._level):
                self._level = level
                self._console.say("too busy: lowering the sample rate")
                self.restart()
                return
        self._console.say("too busy: samples may be lost")


def run() -> None:
    """Runs until Ctrl-C."""
    firmware = Firmware()
    try:
        while True:
            firmware.step()
    finally:
        firmware.stop()


def probe() -> None:
    """Prints `ok` when the settings are usable and the sensor answers, or else what is wrong."""
    from .startup import check

    print(check(_connect))
