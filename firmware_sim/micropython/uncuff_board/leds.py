"""Finger detection and automatic LED current."""

from uncuff_ref.types import const

CONTACT_LEVEL = const(10_000)  # infrared counts; open air gives about a tenth of this

_PROBE = const(0x24)  # 7.2 mA, while waiting for a finger
_LOW = const(40_000)
_TARGET = const(130_000)
_HIGH = const(235_000)
_CLIPPED = const(260_000)
_PATIENCE = const(20)  # checks


def _corrected(current: int, level: int) -> int:
    if _LOW <= level <= _HIGH:
        return current
    wanted = current // 3 if level >= _CLIPPED else current * _TARGET // max(level, 1)
    return max(1, min(wanted, 255))


class Leds:
    """Chooses the currents `red` and `infrared`. A change costs a few beats, so it makes few."""

    def __init__(self) -> None:
        self.red = self.infrared = _PROBE
        self._touched = self._outside = 0

    def check(self, red: int, infrared: int) -> bool:
        """Takes the present levels, ten times a second. True when the currents have changed."""
        # More current brightens open air as well, so the bar rises with it.
        if infrared < CONTACT_LEVEL or infrared * _PROBE < (CONTACT_LEVEL >> 1) * self.infrared:
            self._touched = self._outside = 0
            return self._change(_PROBE, _PROBE)
        self._touched = min(self._touched + 1, _PATIENCE)
        red = _corrected(self.red, red)
        infrared = _corrected(self.infrared, infrared)
        self._outside = 0 if red == self.red and infrared == self.infrared else self._outside + 1
        # A finger just put on is served at once. Later, a level must stay off for longer than a movement.
        if self._outside < (2 if self._touched < _PATIENCE else _PATIENCE):
            return False
        self._outside = 0
        return self._change(red, infrared)

    def _change(self, red: int, infrared: int) -> bool:
        changed = red != self.red or infrared != self.infrared
        self.red = red
        self.infrared = infrared
        return changed
