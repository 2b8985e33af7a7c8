"""What the benchmarks feed the engine: a seeded synthetic person, with red light and cuff readings."""

import functools

from uncuff._verify.script import Script
from uncuff_sim.person import Person

PPG_HZ, ECG_HZ = 100, 250
# Means are taken from here on, when the engine is calibrated and every stage runs.
SETTLED_S = 24


def _script(person, ecg, cuffs, **settings):
    infrared, red = person.ppg(person.times(PPG_HZ))
    lead = person.ecg(person.times(ECG_HZ)) if ecg else None
    sensor = {"inverted": 1, "contact_level": 10_000, "full_scale": 2**18 - 1, "height_mm": 1750}
    return Script.of(infrared, PPG_HZ, red, lead, ECG_HZ, cuffs, **sensor, **settings)


@functools.cache
def steady(ecg, seconds=24):
    """75 bpm, for `seconds` after SETTLED_S."""
    return _script(Person(SETTLED_S + seconds), ecg, [(20, 120, 80)])


@functools.cache
def demanding(**settings):
    """For the worst call: the shortest beats to the longest, with a swing and a full store of readings."""
    person = Person(
        90, hr_bpm=[(16, 75), (30, 200), (34, 200), (50, 45), (62, 32)], sbp=[(20, 120), (60, 160)]
    )
    cuffs = [(at_s, 100 + min(at_s, 60), 80) for at_s in range(12, 60, 5)]
    return _script(person, True, cuffs, batch=4, **settings)


@functools.cache
def varied():
    """For percentiles: five minutes between 50 and 130 bpm, with three cuff readings."""
    person = Person(300, hr_bpm=[(20, 75), (100, 50), (220, 130), (300, 75)], sbp=[(20, 120), (220, 150)])
    return _script(person, True, [(15, 120, 80), (120, 136, 84), (220, 150, 90)])
