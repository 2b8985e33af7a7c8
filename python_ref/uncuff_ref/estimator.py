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
        self.line = [Regression(model - 1), Regression(model - 1)]  # the index is -1 under the fused model
        self.features = Features()
        self.fusion = Fusion()
        self.readings: list[Reading] = []  # newest first

    def refit(self) -> None:
        """Call after writing `readings` from outside."""
        if self.readings:
            self.fusion.fit(self.readings)
            if self.line[0].index >= 0:
                for p in range(2):
                    self.line[p].fit(self.readings, p)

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
        if self.readings[0].age >= _EXPIRY_S:
            return types.EXPIRED
        if beat.flags or self.features.beats[RATE] < _FEWEST_BEATS:
            return types.UNRELIABLE
        pressure = [0, 0]
        variance = [0, 0]
        self.fusion.at(self.features, self.readings[0].age, pressure, variance)
        if self.line[0].index >= 0:
            for p in range(2):
                # A paper's line is taken to err further by what it differs from the fused estimate.
                line = self.line[p].at(self.features.now)
                variance[p] += min(abs(line - pressure[p]), 8191) ** 2
                pressure[p] = line
        if not possible(pressure[0], pressure[1]):
            return types.UNRELIABLE
        beat.sbp_sd, beat.dbp_sd = sqrt(variance[0]), sqrt(variance[1])
        beat.sbp, beat.dbp = pressure
        beat.map = ((beat.sbp + 2 * beat.dbp + 1) * 21846) >> 16  # a third
        beat.map_sd = ((beat.sbp_sd + 2 * beat.dbp_sd + 1) * 21846) >> 16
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
        newest = Reading(0, tuple(self.features.now) + (sbp, dbp))
        self.readings = [newest] + self.readings[: READINGS - 1]
        self.refit()
        return types.OK

    def undo(self) -> int:
        if not self.readings:
            return types.NOTHING_TO_UNDO
        self.readings.pop(0)
        self.refit()
        return types.OK
