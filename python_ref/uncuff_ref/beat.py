"""Runs the stages that work once a beat."""

from . import pulse, sections
from .filter import RING
from .fixed import later, ratio, since, wrap
from .harmonics import Harmonics
from .marks import NO_RED
from .shape import Shape
from .types import GAP, NO_CONTACT, NOISE, NONE, SECOND, Beat
from .wave import Wave

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .engine import Engine

_REACH = (RING - 3) * 256  # the ring holds this much, as the filter may be two ticks ahead


def _measure(beat: Beat, wave: Wave, foot: int, upstroke: int, end: int) -> None:
    sections.find(beat.section, wave, foot, upstroke, end)
    beat.peak = beat.section[1]
    beat.amplitude = wave.at(upstroke + beat.peak) - wave.at(foot)
    beat.slope = ratio(wave.at(upstroke + 128) - wave.at(upstroke - 128), beat.amplitude, 12)


def _cut_at_r(engine: "Engine", shape: Shape, beat: Beat, now: int) -> bool:
    """Take the shape from the last R peak plus the delay to the next, if the ECG gives such a span."""
    delay = engine.config.cut_delay
    first = engine.arrival.before(later(beat.time, -delay))
    following = NONE if first == NONE else engine.arrival.after(first)
    if following == NONE:
        return False
    age, length = since(now, first) - delay, since(following, first)
    if age > _REACH or length > age - 256 or abs(length - beat.period) > beat.period >> 2:
        return False
    shape.take(engine.wave, now - age, length)
    return True


def _analyse(engine: "Engine", beat: Beat, at_foot: Harmonics, now: int) -> None:
    """Fill the harmonics, at the cut that the configuration asks for."""
    shape, harmonics = engine.shape, Harmonics()
    if not engine.config.ecg_rate_uhz or engine.config.cut_delay == NONE:
        at_foot.report(beat)
    elif _cut_at_r(engine, engine.cut, beat, now):
        shape = engine.cut
        harmonics.find(shape)
        harmonics.report(beat)
    else:
        return
    if not beat.flags and engine.coherent.add(shape, engine.config.batch, engine.cut):
        harmonics.find(engine.cut)
        beat.coherent_shift = wrap(harmonics.phase[1] - harmonics.phase[0])


def close(engine: "Engine", tick: int, end: int, flags: int) -> None:
    """Fill the record of the open beat. `end` is the next foot, or NONE for the reason in `flags`."""
    now = tick * 256
    foot, upstroke = now - since(now, engine.foot), now - since(now, engine.upstroke)
    marks = engine.marks.window | engine.marks.previous
    beat = engine.beat = Beat()
    beat.time = engine.upstroke
    beat.reported = later(now, 512)
    beat.flags = flags | (marks & ~NO_RED)
    beat.interval = engine.interval
    beat.foot = upstroke - foot

    at_foot = Harmonics()
    if end != NONE:
        beat.period = end - foot
        _measure(beat, engine.wave, foot, upstroke, end)
        engine.shape.take(engine.wave, foot, beat.period)
        beat.width = pulse.width(engine.shape, beat.period)
        engine.quality.judge(beat, engine.shape, not engine.verdict)
        engine.sections.average(beat, engine.config.height_mm)
        at_foot.find(engine.shape)
        _analyse(engine, beat, at_foot, now)
    if beat.interval != NONE and not beat.flags & (NO_CONTACT | NOISE | GAP):
        beat.rate = (600 * SECOND + (beat.interval >> 1)) // beat.interval
    if engine.config.ecg_rate_uhz:
        beat.pat = engine.arrival.pair(beat)
    beat.spo2 = engine.spo2.beat(
        engine.config.inverted == 1 and not (beat.flags or marks & NO_RED), engine.config.spo2_curve
    )
    engine.estimator.beat(beat, engine.shape, at_foot)
    engine.verdict = beat.flags
    engine.foot = NONE
