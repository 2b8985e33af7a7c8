"""The sections of a subject's beats, from the core."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.recfunctions import structured_to_unstructured

from ... import _stages, analyze
from ..._errors import InputError
from ..regression import Floats
from .subjects import Subject

NAMES = ("pp", "pn", "nn", "np")
FIELDS = [f"{wave}{name}_ms" for wave in ("", "reflected_") for name in NAMES]
MOST_BEATS = 10  # as in the paper
EDGE_S = 0.06  # a foot this near an end is only where the segment was cut
TICKS = 50  # levels in a second


@dataclass(frozen=True)
class Beat:
    sections_ms: Floats
    """The incident four, then the reflected four or NaN."""
    time_ms: Floats
    wave: Floats
    """The filtered pulse from foot to foot, without the line between the feet, from 0 to 1."""


def _beats(segment: Floats, fs: float, inverted: bool) -> list[Beat]:
    """The whole beats of one segment.

    A segment of two seconds is too short for the engine to call any beat good, or to learn how high a pulse
    is. So its verdict is set aside, and a beat needs half the segment's swing and no lost sample instead.
    """
    levels = _stages.condition(segment, fs, inverted) / 16
    found = analyze(segment, fs, inverted=inverted).beats
    ends_s = found["foot_s"] + found["period_ms"] / 1000
    beats = []
    for beat in found[(found["foot_s"] > EDGE_S) & (ends_s < len(segment) / fs - EDGE_S)]:
        time_ms = np.linspace(0, beat["period_ms"], 200)
        times = beat["foot_s"] + time_ms / 1000
        near = levels[max(int((times[0] - 1) * TICKS), 0) : int((times[-1] + 1) * TICKS)]
        whole = np.isfinite(segment[int(times[0] * fs) : int(times[-1] * fs) + 1]).all()
        if whole and beat["amplitude"] > np.ptp(np.percentile(near, [2, 98])) / 2:
            wave = np.interp(times * TICKS, np.arange(len(levels)), levels)
            wave -= np.linspace(wave[0], wave[-1], len(wave))
            lengths = structured_to_unstructured(beat[FIELDS][None], float)[0]
            beats.append(Beat(lengths, time_ms, wave / (wave.max() or 1)))
    return beats


def beats_of(subject: Subject, fs: float, inverted: bool) -> list[Beat]:
    try:
        return [beat for segment in subject.segments for beat in _beats(segment, fs, inverted)][:MOST_BEATS]
    except InputError as error:
        raise InputError(f"subject {subject.name!r}: {error}") from error


def features(subject: Subject, beats: list[Beat]) -> dict[str, float]:
    """The rows of the paper's table 3, and two more controls. Sections are shares of the incident wave."""
    mean = np.mean([beat.sections_ms[:4] for beat in beats], axis=0)
    ratio = mean[2:].sum() / mean[1:].sum()
    return {
        **dict(zip(NAMES, mean / mean.sum(), strict=True)),
        "height": subject.height_cm,
        "pressure_index": ratio * subject.height_cm,
        "ratio": ratio,
        "age": subject.age,
    }
