"""Blood pressure from the change in a beat's features since a cuff reading."""

from . import types
from .fixed import div, sqrt
from .types import NONE, Beat, const

_EXPIRY_S = const(86400)


class Estimator:
    def __init__(self, model: int) -> None:
        self.model = model
        self.rate = NONE
        self.age = 0
        self.reading = [0, 0, 0]
        self.earlier = [0, 0, 0]

    def second(self) -> None:
        self.age = min(self.age + 1, _EXPIRY_S)

    def beat(self, beat: Beat, shape: object, at_foot: object) -> None:
        if beat.flags == 0 and beat.rate != NONE:
            self.rate = beat.rate if self.rate == NONE else (7 * self.rate + beat.rate) >> 3
        beat.sbp = beat.dbp = beat.map = beat.sbp_sd = beat.dbp_sd = beat.map_sd = NONE
        if self.reading[0] == 0:
            beat.withheld = types.UNCALIBRATED
        elif self.age >= _EXPIRY_S:
            beat.withheld = types.EXPIRED
        elif beat.flags != 0 or self.rate == NONE:
            beat.withheld = types.UNRELIABLE
        else:
            change = (self.rate - self.reading[2]) >> 2
            beat.withheld = types.GIVEN
            beat.sbp = self.reading[0] + 2 * change
            beat.dbp = self.reading[1] + change
            beat.map = beat.dbp + div(beat.sbp - beat.dbp, 3)
            beat.sbp_sd = 40 + 2 * sqrt(self.age)
            beat.dbp_sd = beat.map_sd = beat.sbp_sd >> 1

    def cuff(self, sbp: int, dbp: int) -> int:
        if not (400 <= sbp <= 3000 and 150 <= dbp <= 2000 and sbp - dbp >= 50):
            return types.BAD_CUFF
        if self.rate == NONE:
            return types.NO_SIGNAL
        self.earlier, self.reading, self.age = self.reading, [sbp, dbp, self.rate], 0
        return types.OK

    def undo(self) -> int:
        if self.reading[0] == 0:
            return types.NOTHING_TO_UNDO
        self.reading, self.earlier = self.earlier, [0, 0, 0]
        return types.OK
