"""R peaks of a streaming ECG. core_c/include/uncuff/rpeak.h describes the method and each field."""

from .fixed import clamp, excess, later, part, ratio
from .types import NONE, TIME_MASK, const

_MOST = const(16_777_215)  # SAMPLE_MAX: only a constant of this module is compiled in
_STEP_UHZ = const(100_000_000)
_STEP = const(128)  # in engine time
_SETTLE = const(7)  # steps: the length of the filter
_EDGE = const(5)  # steps after those in which a QRS may have lost its start
_HOLD = const(22)  # steps: short enough for 240 bpm, long enough for a QRS to displace its P wave
_T_WAVE = const(36)  # steps after an R peak in which its T wave is likely
_STALE = const(300)  # steps without an R peak after which `level` means nothing
_FAINTEST = const(24)  # height of an R wave of about five counts


class Lobe:
    def __init__(self) -> None:
        self.height = self.up = self.down = self.time = 0


class RPeak:
    def __init__(self, rate_uhz: int) -> None:
        self.origin = NONE
        self.rate_uhz = self.left = rate_uhz
        self.span = ratio(rate_uhz, _STEP_UHZ, 8)
        self.shift = excess(self.span, 9)
        self.time = later(-7 * _STEP // 2, -ratio(_STEP // 2, self.span, 8))
        self.rise = self.area = self.lost = self.carry = self.slope = self.envelope = 0
        self.pair = [0, 0]
        self.smooth = [0, 0]
        self.bend = [0, 0]
        self.settle = _SETTLE + _EDGE
        self.height = self.trough = self.age = self.cut = self.level = self.last = self.noise = 0
        self.lobe = [Lobe(), Lobe()]
        self.pause = _STALE
        self.interval = 100
        self.credit = self.side = self.doubt = self.seen = 0

    def push(self, sample: int) -> int:
        """Take one sample (NONE: lost). Return the time of an R peak just confirmed, else NONE."""
        if sample != NONE:
            if not -_MOST <= sample <= _MOST:  # on a board, a call costs more than the rest of this method
                sample = clamp(sample, -_MOST, _MOST)
            if self.origin == NONE:
                self.origin = sample
            self.rise = sample - self.origin
            self.lost = 0
        self.area += self.rise
        self.left -= _STEP_UHZ
        return NONE if self.left > 0 else self._step()

    def finish(self) -> int:
        """Judge the candidate in hand: the time of an R peak, else NONE."""
        height, time = self.height, NONE
        # A candidate cut short by the end of a recording has not reached its trough.
        if self.age >= _HOLD or self.credit == 0:
            change = self.trough - self.noise
            self.noise += change if self.credit == 0 and change > 0 else change >> 2
        if self.trough < self.noise >> 3:
            self.noise = 8 * self.trough  # an artefact has passed
        clear = height >> 2 > 3 * self.noise
        if (
            (clear or self.credit > 0)
            and height > self._threshold()
            and self.lobe[0].height | self.lobe[1].height
        ):
            # One artefact raises the level by a quarter at most.
            self.level += min(height - self.level, self.level) >> 2
            if self.pause == _STALE:
                self.level = height
            else:
                self.interval += (self.pause - self.interval + 4) >> 3
            self.credit = min(self.credit + 2, 32) if clear else self.credit - 1
            self.last = height
            self.pause = 0
            time = NONE if self.cut else self._time_beat()
        elif self.pause > self.interval + 50 or self.pause == _STALE:
            # A beat is overdue: perhaps the gain fell. Credit falls faster, so noise is not taken instead.
            self.level -= self.level >> 1
            self.credit >>= 2
        self.height = self.trough = self.age = self.lobe[0].height = self.lobe[1].height = 0
        return time

    def _time_beat(self) -> int:
        """The top of one lobe: the same one beat after beat, or arrival times would hop between R and S."""
        lobe, other = self.lobe[self.side], self.lobe[self.side ^ 1]
        if other.height - (lobe.height >> 2) <= lobe.height:
            self.doubt = max(self.doubt - 1, 0)
        else:
            self.doubt += 1
            if self.doubt > self.seen >> 1:
                self.doubt = 0
                self.side ^= 1
                lobe = other
            elif other.height > 2 * lobe.height:
                lobe = other  # an ectopic beat of the opposite polarity
        self.seen = min(self.seen + 1, 32)
        # A parabola through three steps. The shift keeps the product in a small integer.
        total = lobe.up + lobe.down
        shift = excess(total, 20)
        return later(lobe.time, ratio((lobe.up - lobe.down) >> shift, total >> shift, 6))

    def _threshold(self) -> int:
        """The height that an R peak needs now. It falls as the next beat comes due."""
        share = 48  # of 256
        if 8 * self.pause < 7 * self.interval:
            share = 128 if 2 * self.pause < self.interval else 80
        least = self.last >> 1 if self.pause < _T_WAVE else _FAINTEST
        return max(part(self.level, share) + 2 * self.noise, least)

    def _follow_lobes(self, after: int) -> None:
        """Keep bend[0] if it is the top of the highest lobe on its side."""
        bend = self.bend
        top, before = bend[0], bend[1]
        bend[0], bend[1] = after, top
        lobe = self.lobe[top < 0]
        if top < 0:
            top, before, after = -top, -before, -after
        if top > lobe.height and top >= before and top >= after:
            lobe.height = top
            lobe.up = top - before
            lobe.down = top - after
            lobe.time = self.time
        self.time = (self.time + _STEP) & TIME_MASK

    def _next_slope(self) -> int:
        """End a step: how much its area exceeds the last one's."""
        # The share of the latest sample that belongs to the next step: 687 = 2^36 / 10^8.
        over = ((-self.left >> 12) * 687) >> 16
        area = self.area - part(self.rise, over)
        slope = (area + self.carry) >> self.shift
        self.carry = part(self.rise, self.span) - area
        self.left += self.rate_uhz
        self.origin += self.rise
        self.rise = self.area = 0
        return slope if -_MOST <= slope <= _MOST else clamp(slope, -_MOST, _MOST)

    def _next_bend(self, slope: int) -> int:
        """[1 1] removes 50 Hz, and [1 13/8 1] the 40 Hz that 60 Hz folds to."""
        pairs, smooths = self.pair, self.smooth
        pair = slope + self.slope
        smooth = pair + ((13 * pairs[0]) >> 3) + pairs[1]
        bend = smooths[1] - smooth
        self.slope = slope
        pairs[0], pairs[1] = pair, pairs[0]
        smooths[0], smooths[1] = smooth, smooths[0]
        return bend

    def _step(self) -> int:
        bend = self._next_bend(self._next_slope())
        if self.lost < 3:
            self.lost += 1
        if self.lost == 3:
            # Too long a gap to bridge. The signal may return at any height.
            self.origin = NONE
            self.settle = _SETTLE + _EDGE
            self.envelope = self.bend[0] = 0
            if self.age < _SETTLE:
                self.cut = 1
        if self.settle > 0:
            self.settle -= 1
            if self.settle >= _EDGE:
                bend = 0
        self._follow_lobes(bend)
        envelope = self.envelope = (self.envelope + abs(bend)) >> 1
        if envelope > self.height:
            self.height = self.trough = envelope
            self.age = 0
            self.cut = self.settle
        elif envelope < self.trough:
            self.trough = envelope
        # No beat is overdue in a gap, so the level outlasts it.
        if self.pause < (self.interval if self.lost == 3 else _STALE):
            self.pause += 1
        self.age += 1
        return NONE if self.age < _HOLD else self.finish()
