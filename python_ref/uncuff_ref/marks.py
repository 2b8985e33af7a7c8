"""What the samples themselves show to be wrong. core_c/include/uncuff/marks.h describes each field."""

from .fixed import clamp
from .types import CLIPPED, GAP, NO_CONTACT, NONE, SAMPLE_MAX, Config, const
from .wave import Wave

NO_RED = const(64)


class Marks:
    def __init__(self, config: Config) -> None:
        self.low = max(config.contact_level or -SAMPLE_MAX, -SAMPLE_MAX)
        self.high = min(config.full_scale or SAMPLE_MAX, SAMPLE_MAX)
        self.fresh = self.latest = self.window = self.previous = self.lost = 0

    def sample(self, config: Config, sample: int) -> int:
        """Note a sample's marks. Return it clamped, or NONE when it is lost or there is no contact."""
        if sample == NONE:
            self.fresh |= GAP
            return NONE
        if sample < config.contact_level != 0:
            self.fresh |= NO_CONTACT
            return NONE
        if sample >= config.full_scale != 0:
            self.fresh |= CLIPPED
        return clamp(sample, -SAMPLE_MAX, SAMPLE_MAX)

    def tick(self) -> bool:
        """End a tick. Return True while too much is lost to trust the wave."""
        self.latest = self.fresh
        self.window |= self.fresh
        self.lost = min(self.lost + 1, 3) if self.fresh & (GAP | NO_CONTACT) else 0
        return self.lost == 3

    def flat(self, wave: Wave, tick: int, steep: int) -> None:
        """A pulse slows before it turns. One that stops dead from a quarter of full speed has hit a rail."""
        if (
            not self.lost
            and 0 < abs(wave.rise(tick - 2)) < abs(wave.rise(tick - 3)) >> 2
            and abs(wave.rise(tick - 5)) > (steep >> 2) + 32
        ):
            self.window |= CLIPPED
