"""Blood pressure from the change in a beat's features since the cuff readings."""

from . import types
from .features import Features
from .fixed import sqrt
from .fusion import Fusion
from .harmonics import Harmonics
from .reading import OLDEST, RATE, READINGS, Reading, possible
from .regression import Regression
from .shape import Shape
from .types import NONE, Beat, const

_EXPIRY_S = const(172800)
_FEWEST_BEATS = const(3)


class Estimator:
    def __init__(self, model: int) -> None:
        self.model = model
        self.line = Regression()
        self.features = Features()
        self.fusion = Fusion()
        self.readings: list[Reading] = []  # newest first

    def refit(self) -> None:
        """Call after writing `readings` from outside."""
        if self.readings:
            self.fusion.fit(self.readings, self.features)
            if self.model != types.MODEL_FUSED:
                self.line.fit(self.readings, self.model - 1)

    def second(self) -> None:
        """Call once for each second of stream time."""
        self.features.second()
        for reading in self.readings:
            if reading.age < OLDEST:
                reading.age += 1

    def estimate(self, beat: Beat) -> int:
        """Fills in the pressures from the features as they stand, or returns why not."""
        if not self.readings:
            return types.UNCALIBRATED
        if self.readings[self.fusion.anchor].age >= _EXPIRY_S:
            return types.EXPIRED
        if beat.flags or self.features.beats[RATE] < _FEWEST_BEATS:
            return types.UNRELIABLE
        fused = [0, 0]
        variance = [0, 0]
        self.fusion.at(self.readings, self.features, fused, variance)
        pressure = fused[:]
        index = self.model - 1
        if index >= 0 and not self.line.at(self.features.now[index], index, pressure):
            return types.UNRELIABLE
        if not possible(pressure[0], pressure[1]):
            return types.UNRELIABLE
        # A paper's line is expected to be wrong by as much again as it differs from the fused estimate.
        beat.sbp_sd = sqrt(variance[0] + min(abs(pressure[0] - fused[0]), 3000) ** 2)
        beat.dbp_sd = sqrt(variance[1] + min(abs(pressure[1] - fused[1]), 3000) ** 2)
        beat.sbp, beat.dbp = pressure
        beat.map = (beat.sbp + 2 * beat.dbp + 1) // 3
        beat.map_sd = (beat.sbp_sd + 2 * beat.dbp_sd) // 3
        return types.GIVEN

    def beat(self, beat: Beat, shape: Shape, at_foot: Harmonics) -> None:
        """Call for every beat, good or not. Fills `withheld` and the fields after it."""
        self.features.beat(beat, shape, at_foot)
        beat.sbp = beat.dbp = beat.map = beat.sbp_sd = beat.dbp_sd = beat.map_sd = NONE
        beat.withheld = self.estimate(beat)

    def cuff(self, sbp: int, dbp: int) -> int:
        if not possible(sbp, dbp):
            return types.BAD_CUFF
        if self.features.beats[RATE] < _FEWEST_BEATS:
            return types.NO_SIGNAL
        self.readings = [Reading(0, sbp, dbp, self.features.now)] + self.readings[: READINGS - 1]
        self.refit()
        return types.OK

    def undo(self) -> int:
        if not self.readings:
            return types.NOTHING_TO_UNDO
        self.readings.pop(0)
        self.refit()
        return types.OK
