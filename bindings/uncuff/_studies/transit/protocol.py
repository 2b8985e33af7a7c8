"""The paper's protocol: calibrate each person at rest, then estimate every other known pressure."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..._cohort import Member
from ..regression import Floats
from . import paper
from .records import METHODS, Timed

UNLABELLED = "unlabelled"
SPACING_S = 30.0  # between the readings taken from an arterial line
FEWEST_READINGS = 2
LEAST_SPREAD_S = 0.005  # readings closer than this in transit time fit mostly noise

_SYNONYMS = {
    "recumbent": ("lie", "lying", "supine"),
    "seated": ("sit", "sitting"),
    "standing": ("stand",),
    "walking": ("walk",),
    "cycling": ("cycle", "bike"),
    "running": ("run",),
}


@dataclass(frozen=True)
class Trial:
    """The spans of one record that were not used to calibrate. Each array has rows of SBP and DBP."""

    activity: str
    patient: str
    truth: Floats
    estimates: dict[str, Floats]
    """By each method, and by holding the last reading."""
    well_conditioned: bool
    """Whether the readings differed enough in their sparsified transit time."""


def activity_of(member: Member, timed: Timed) -> str:
    label = str(member.labels.get("activity") or timed.tags.get("activity") or UNLABELLED).strip().lower()
    return next((name for name, others in _SYNONYMS.items() if label in others), label)


def patient_of(member: Member, timed: Timed) -> str:
    """Without a group, records named PERSON_ACTIVITY after their header's activity belong together."""
    if member.labels.get("group") is None and "activity" in timed.tags:
        return member.patient.removesuffix(f"_{timed.tags['activity']}")
    return member.patient


def _usable(timed: Timed) -> NDArray[np.intp]:
    """The spans that every method can time, so that all are judged on the same ones."""
    return np.flatnonzero(np.all(np.column_stack([*timed.transit_s.values(), timed.pressures]) > 0, axis=1))


def _readings(timed: Timed) -> list[int]:
    chosen: list[int] = []
    for span in _usable(timed):
        if not chosen or timed.time_s[span] - timed.time_s[chosen[-1]] >= SPACING_S:
            chosen.append(int(span))
    return chosen[: paper.READINGS]


def least_squares(transit_s: Floats, pressures: Floats, at_s: Floats) -> Floats:
    """a / PTT + b through the readings, at other transit times. Equal transit times give the mean."""
    centre, mean = np.mean(1 / transit_s), pressures.mean(axis=0)
    if np.ptp(transit_s) == 0:
        return np.tile(mean, (len(at_s), 1))
    offsets = 1 / transit_s - centre
    return np.asarray(mean + np.outer(1 / at_s - centre, offsets @ pressures / (offsets @ offsets)))


def _session(records: Sequence[tuple[Member, Timed]]) -> Iterator[Trial]:
    activities = [activity_of(*record) for record in records]
    rest = next((a for a in (paper.CALIBRATED_IN, "recumbent", "standing") if a in activities), activities[0])
    resting = records[activities.index(rest)][1]
    readings = _readings(resting)
    if len(readings) < FEWEST_READINGS:
        return
    cuff, known = resting.pressures[readings], {m: resting.transit_s[m][readings] for m in METHODS}
    for activity, (member, timed) in zip(activities, records, strict=True):
        spans = _usable(timed)
        spans = spans[spans > readings[-1]] if timed is resting else spans
        if len(spans):
            estimates = {m: least_squares(known[m], cuff, timed.transit_s[m][spans]) for m in METHODS}
            estimates["hold"] = np.tile(cuff[-1], (len(spans), 1))
            spread = bool(np.ptp(known["sparse"]) >= LEAST_SPREAD_S)
            yield Trial(activity, patient_of(member, timed), timed.pressures[spans], estimates, spread)


def trials(records: Sequence[tuple[Member, Timed]]) -> list[Trial]:
    """A person's labelled records share one calibration. Any other record has its own."""
    sessions: dict[str | int, list[tuple[Member, Timed]]] = {}
    for index, record in enumerate(records):
        key = index if activity_of(*record) == UNLABELLED else patient_of(*record)
        sessions.setdefault(key, []).append(record)
    return [trial for session in sessions.values() for trial in _session(session)]
