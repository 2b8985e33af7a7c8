"""The papers' analyses on a stored signal. core_c/include/uncuff/block.h describes the arguments."""

from array import array

from . import sections as sectioning
from .filter import RING, Filter
from .fixed import clamp, excess, mul, ratio
from .harmonics import Harmonics
from .shape import POINTS, Shape
from .tables import SINE
from .types import BAD_SETTING, NO_SIGNAL, NONE, OK, SAMPLE_MAX, SECOND, Config, const
from .wave import Wave

_LEVEL_MAX = const(0x10000100)
_PADDING = const(64)  # steps of the padded spectrum between two harmonics


def condition(config: Config, samples: list[int]) -> "array[int]":
    """The samples filtered as the engine does, to 50 Hz. The configuration must be one that it accepts."""
    wave, level = Filter(config.ppg_rate_uhz, config.inverted != 0), array("i")
    for sample in samples:
        if sample != NONE:
            sample = clamp(sample, -SAMPLE_MAX, SAMPLE_MAX)
            if not wave.started:  # the ticks so far take the level of the first sample
                level = array("i", [sample * wave.gain] * len(level))
        for _ in range(wave.push(sample)):
            level.append(wave.ring[(len(level) - 1) & (RING - 1)])
    return level[1:]  # the filter's first tick lies before the first sample


def _check(level: "array[int]", start: int, end: int, periods: int) -> int:
    inside = len(level) <= 1 << 22 and start >= 768 and end <= (len(level) - 4) * 256
    if not (inside and 1 <= periods <= 32 and periods * 1024 <= end - start <= 80 * SECOND):
        return BAD_SETTING
    span = level[(start >> 8) - 3 : (end >> 8) + 4]
    if min(span) < -_LEVEL_MAX or max(span) > _LEVEL_MAX:
        return BAD_SETTING
    return OK if min(span) < max(span) else NO_SIGNAL


def _average(wave: Wave, start: int, length: int, periods: int) -> Shape:
    """The shape of the mean of equal periods."""
    headroom = excess(periods - 1, 0)  # keeps a sum within the bounds of a level
    step = ratio(length, periods, 3)  # between points, with 8 fraction bits
    sums = array("i", [0] * (POINTS + 2))
    for j in range(POINTS + 1):
        for k in range(j, j + periods * POINTS, POINTS):
            sums[j] += wave.at(start + ((k * step + 128) >> 8)) >> headroom
    shape = Shape()
    shape.take(Wave(sums, -1), 0, POINTS * 256)
    shape.range = ratio(shape.range, periods, headroom)
    return shape


def harmonics(level: "array[int]", start: int, end: int, periods: int, found: Harmonics) -> int:
    """The harmonics of a span of whole periods."""
    status = _check(level, start, end, periods)
    if status == OK:
        found.find(_average(Wave(level, -1), start, end - start, periods))
    return status


def _sine(angle: int) -> int:
    """4096 sin(2 pi angle / 2048), from the table's nearest entry and two terms of the series around it."""
    entry = ((angle + 32) >> 6) & (POINTS - 1)
    off = (((angle + 32) & 63) - 32) * 201  # radians with 16 fraction bits
    return SINE[entry] + ((SINE[entry + 8] * off - SINE[entry] * ((off * off) >> 17) + 32768) >> 16)


def _transform(point: list[int], step: int) -> tuple[int, int]:
    """Amplitude and phase at step / _PADDING times the beat's frequency."""
    line = Harmonics()
    real = sum(point[j] * _sine(j * step + 512) for j in range(POINTS))
    line.set(0, real, -sum(point[j] * _sine(j * step) for j in range(POINTS)), 1 << 24)
    return line.amplitude[0], line.phase[0]


def padded(level: "array[int]", start: int, end: int, found: Harmonics) -> int:
    """The harmonics of one period padded with zeros, each read where the spectrum peaks nearest."""
    status = _check(level, start, end, 1)
    if status != OK:
        return status
    shape = Shape()
    shape.take(Wave(level, -1), start, end - start)
    mean = (sum(shape.point) + POINTS // 2) >> 5
    point = [value - mean for value in shape.point]
    for h in range(3):
        centre = (h + 1) * _PADDING
        best = _transform(point, centre)
        way = 1 if _transform(point, centre + 1)[0] > best[0] else -1
        for off in range(1, _PADDING // 2 + 1):  # uphill, half way to the next harmonic at most
            line = _transform(point, centre + way * off)
            if line[0] <= best[0]:
                break
            best = line
        found.amplitude[h] = mul(best[0], shape.range, 24)
        found.phase[h] = best[1]
    return OK


def sections(level: "array[int]", start: int, end: int, section: list[int]) -> int:
    """The 8 sections of the beat between two feet."""
    status = _check(level, start, end, 1)
    if status == OK:
        wave = Wave(level, -1)
        best = max(range(start >> 8, (start + end) >> 9), key=wave.rise)
        sectioning.find(section, wave, start, max(wave.vertex(best, 1), start), end)
    return status
