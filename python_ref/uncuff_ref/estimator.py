"""Blood pressure from the change in a beat's features since the cuff readings."""

from array import array

from . import types
from .fixed import div, sqrt, wrap
from .reading import ABSENT, FEATURES, OLDEST, PHASE, RATE, READINGS, SECTIONS, TRANSIT, Reading, possible
from .regression import Regression
from .types import NONE, Beat, const

_EXPIRY_S = const(172800)


class Estimator:
    def __init__(self, model: int) -> None:
        self.model = model
        self.readings: list[Reading] = []  # newest first
        self.feature = array("h", [ABSENT] * FEATURES)
        self.line = Regression()
        self._index = RATE if model == types.MODEL_FUSED else model - 1
        self.refit()

    def refit(self) -> None:
        self.line.fit(self.readings, self._index)

    def second(self) -> None:
        for i in range(len(self.readings)):
            self.readings[i].age = min(self.readings[i].age + 1, OLDEST)

    def _smooth(self, index: int, value: int) -> None:
        if value != NONE:
            old = value if self.feature[index] == ABSENT else self.feature[index]
            old += ((wrap(4 * (value - old)) >> 2 if index == PHASE else value - old) + 2) >> 2
            self.feature[index] = wrap(4 * old) >> 2 if index == PHASE else old

    def beat(self, beat: Beat, shape: object, at_foot: object) -> None:
        pressure = [0, 0]
        if beat.flags == 0:
            self._smooth(TRANSIT, NONE if beat.pat == NONE else beat.pat + beat.peak)
            self._smooth(PHASE, NONE if beat.phase_shift == NONE else beat.phase_shift >> 2)
            self._smooth(SECTIONS, beat.section_ratio)
            self._smooth(RATE, beat.rate)
        beat.sbp = beat.dbp = beat.map = beat.sbp_sd = beat.dbp_sd = beat.map_sd = NONE
        if not self.readings:
            beat.withheld = types.UNCALIBRATED
        elif self.readings[0].age >= _EXPIRY_S:
            beat.withheld = types.EXPIRED
        elif (
            beat.flags != 0
            or not self.line.at(self.readings, self.feature, self._index, pressure)
            or not possible(pressure[0], pressure[1])
        ):
            beat.withheld = types.UNRELIABLE
        else:
            beat.withheld = types.GIVEN
            beat.sbp, beat.dbp = pressure
            beat.map = beat.dbp + div(beat.sbp - beat.dbp, 3)
            beat.sbp_sd = 40 + 2 * sqrt(self.readings[0].age)
            beat.dbp_sd = beat.map_sd = beat.sbp_sd >> 1

    def cuff(self, sbp: int, dbp: int) -> int:
        if not possible(sbp, dbp):
            return types.BAD_CUFF
        if self.feature[RATE] == ABSENT:
            return types.NO_SIGNAL
        self.readings = [Reading(0, sbp, dbp, self.feature)] + self.readings[: READINGS - 1]
        self.refit()
        return types.OK

    def undo(self) -> int:
        if not self.readings:
            return types.NOTHING_TO_UNDO
        self.readings.pop(0)
        self.refit()
        return types.OK
