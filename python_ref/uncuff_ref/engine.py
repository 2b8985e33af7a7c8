"""The streaming engine. core_c/include/uncuff.h is the manual of each method."""

from . import calibration, pulse, types
from .arrival import Arrival
from .beat import close
from .coherent import Coherent
from .detector import Detector
from .estimator import Estimator
from .filter import Filter
from .fixed import clamp, since
from .marks import NO_RED, Marks
from .quality import Quality
from .rpeak import RPeak
from .sections import Sections
from .shape import Shape
from .spo2 import Spo2
from .types import NONE, TIME_MASK, Beat, Config, const
from .wave import Wave

_RING_MASK = const(127)
_OLDEST_FOOT = const(123 * 256)  # an open beat is closed at this age, before the ring loses its foot
_BLANK = const(7)  # the filter spreads a jump over 5 ticks, and a climb looks 4 back


def _check(config: Config) -> int:
    if not 20_000_000 <= config.ppg_rate_uhz <= 1_000_000_000:
        return types.BAD_PPG_RATE
    if config.ecg_rate_uhz and not 100_000_000 <= config.ecg_rate_uhz <= 1_000_000_000:
        return types.BAD_ECG_RATE
    fit = (
        0 <= config.inverted <= 1
        and types.MODEL_FUSED <= config.model <= types.MODEL_RATE
        and 2 <= config.batch <= 32
        and (config.height_mm == 0 or 500 <= config.height_mm <= 2500)
        and (config.cut_delay == NONE or 0 <= config.cut_delay <= types.SECOND)
        and len(config.spo2_curve) == 3
        and all(-10000 <= term <= 10000 for term in config.spo2_curve)
    )
    return types.OK if fit else types.BAD_SETTING


class Engine:
    """Starts with the default configuration. After a method returns True, `beat` is the new beat."""

    def __init__(self) -> None:
        self.beat = Beat()
        self.init(Config())

    def init(self, config: Config) -> int:
        """Start again at time 0, uncalibrated. The configuration is copied."""
        status = _check(config)
        if status != types.OK:
            return status
        self.config = config.copy()
        self.marks = Marks(config)
        self.clock = self.interval = 0
        self.foot = self.upstroke = NONE
        self.verdict = types.NO_CONTACT
        self.detector = Detector()
        self.filter = Filter(config.ppg_rate_uhz, config.inverted != 0)
        self.wave = Wave(self.filter.ring, _RING_MASK)
        self.spo2 = Spo2()
        self.shape = Shape()
        self.cut = Shape()
        self.quality = Quality()
        self.sections = Sections()
        self.coherent = Coherent()
        self.rpeak = RPeak(config.ecg_rate_uhz or 100_000_000)
        self.arrival = Arrival()
        self.estimator = Estimator(config.model)
        return types.OK

    def push_ppg(self, ppg: int, red: int = NONE) -> bool:
        """Take the next sample (NONE: lost) and the red one of the same moment. True: a beat is complete."""
        marks, wave = self.marks, self.filter
        if ppg < marks.low or ppg >= marks.high:
            ppg = marks.sample(self.config, ppg)
        ticks = wave.push(ppg)
        if not ticks:
            return False
        if red <= 0 or red >= marks.high:  # only the samples that complete a tick count toward saturation
            marks.window |= NO_RED
        else:
            # Only a rise at a quarter of an upstroke's speed counts as a turn: noise makes many slower ones.
            spo2, rise = self.spo2, wave.out - wave.older
            if rise < 0 if spo2.darkening else rise > self.detector.level >> 2:
                spo2.turn()
            spo2.sample[0] = -(wave.last >> 4)
            spo2.sample[1] = red
        closed = False
        while ticks:
            ticks -= 1
            closed = self._take_tick(wave.tick - ticks) or closed
        marks.fresh = 0
        return closed

    def push_ecg(self, ecg: int) -> None:
        """Take the next ECG sample (NONE: lost, or a lead is off)."""
        if self.config.ecg_rate_uhz:
            time = self.rpeak.push(ecg)
            if time != NONE:
                self.arrival.add(time)

    def finish(self) -> bool:
        """At the end of a recording: give out a beat still held. Call it until it returns False."""
        if self.detector.confirm() and self._take_upstroke(self.filter.tick):
            return True
        if self.foot == NONE:
            return False
        close(self, self.filter.tick, NONE, types.GAP)
        return True

    def record(self) -> list[int]:
        """The last beat's fields in the order of the C struct."""
        return self.beat.record()

    def signal(self) -> int:
        """What is wrong with the signal now, as flags."""
        return self.marks.latest | self.verdict

    def cuff(self, sbp: int, dbp: int) -> int:
        """Take a cuff reading in 0.1 mmHg, which describes the last 10 s."""
        return self.estimator.cuff(sbp, dbp)

    def undo_cuff(self) -> int:
        return self.estimator.undo()

    def save_calibration(self) -> bytes:
        return calibration.save(self.estimator)

    def load_calibration(self, blob: bytes, elapsed_s: int) -> int:
        return calibration.load(self.estimator, blob, elapsed_s)

    def _take_tick(self, tick: int) -> bool:
        marks, ring = self.marks, self.filter.ring
        level = ring[tick & _RING_MASK]
        if marks.fresh | marks.latest and marks.tick():
            self.detector.blank = _BLANK
        if level == ring[(tick - 1) & _RING_MASK]:
            marks.flat(self.wave, tick, self.detector.last)
        self.clock += 1
        if self.clock == 50:
            self._take_second()
        stale = self.foot != NONE and (tick * 256 - self.foot) & TIME_MASK > _OLDEST_FOOT
        if self.detector.step(level - ring[(tick - 4) & _RING_MASK], stale):
            return self._take_upstroke(tick)
        if stale:
            close(self, tick, NONE, types.IRREGULAR)
        return stale

    def _take_second(self) -> None:
        self.clock = 0
        self.estimator.second()
        if self.detector.pause >= 150:  # 3 s without an upstroke
            self.verdict = types.NO_CONTACT
        if self.detector.pause >= 200:
            self.upstroke = NONE
            self.quality.trust = self.quality.tenure = 0
            # A drift that a jolt left behind would hide every pulse, and unwinds slowly without one.
            self.detector.drift = min(self.detector.drift, 0)
            self.detector.usual = 40 * 16

    def _take_upstroke(self, tick: int) -> bool:
        """An upstroke closes the open beat, if there is one, and opens the next."""
        upstroke = pulse.steepest(self.wave, tick - self.detector.pause - 2)
        interval = NONE if self.upstroke == NONE else since(upstroke, self.upstroke)
        reach = 15 if interval == NONE else clamp(interval >> 9, 1, 15)
        foot = pulse.foot(self.wave, upstroke, self.detector.drift >> 2, reach)
        was_open = self.foot != NONE
        if was_open:
            close(self, tick, foot, 0)
        self.foot = foot & TIME_MASK
        self.upstroke = upstroke & TIME_MASK
        self.interval = interval
        self.marks.previous = self.marks.window
        self.marks.window = 0
        return was_open
