"""The paper's three hypotheses, tested on many records. Each function returns its part of the JSON."""

from collections.abc import Sequence
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np
from scipy import stats

from ... import _cohort
from ..._arterial import Floats
from . import classifiers, measures
from .epochs import correlation
from .records import BACKWARD, FORWARD, GROUPS, MEASURES, Coupling, Survey

FEWEST_TO_TEST = 3
# Records whose PPG peaks differ by this factor, with none between them, come from different gains.
GAIN_STEP = 2.0
FEATURES = {"COH": "COH", **{name: f"{name} {FORWARD}" for name in measures.DIRECTED}}
PAIRS = {f"{a}_vs_{b}": (a, b) for a, b in combinations(GROUPS, 2)}


def _summary(function: Any, values: Sequence[float]) -> float:
    known = [value for value in values if np.isfinite(value)]
    return float(function(known)) if known else np.nan


def by_gain(records: Sequence[Survey]) -> list[list[Survey]]:
    """The records, split wherever the level of their PPG jumps by GAIN_STEP."""
    levels = np.array([abs(np.median(record.peaks[:, 1])) for record in records])
    order = np.argsort(levels)
    steps = np.flatnonzero(levels[order][1:] > GAIN_STEP * levels[order][:-1]) + 1
    return [[records[index] for index in part] for part in np.split(order, steps)]


def amplitude(records: Sequence[Survey]) -> list[dict[str, Any]]:
    """How the size of the PPG follows that of the pressure, beat by beat, at each gain."""
    found = []
    for part in by_gain(records):
        levels = [float(np.median(record.peaks[:, 1])) for record in part]
        found.append(
            {
                "ppg_peak": [min(levels), max(levels)],
                "records": len(part),
                "peak_r": correlation(np.concatenate([record.peaks for record in part])),
                "height_r": correlation(np.concatenate([record.heights for record in part])),
                "within_record_height_r": _summary(np.median, [correlation(r.heights) for r in part]),
            }
        )
    return found


def by_group(patients: Sequence[Coupling], name: str) -> dict[str, list[float]]:
    return {group: [p.values[name] for p in patients if p.group == group] for group in GROUPS}


def waveform(patients: Sequence[Coupling]) -> dict[str, Any]:
    aligned, best = by_group(patients, "aligned_r"), by_group(patients, "best_shift_r")
    return {
        group: {
            "patients": len(aligned[group]),
            "aligned_r": _summary(np.mean, aligned[group]),
            "best_shift_r": _summary(np.mean, best[group]),
        }
        for group in GROUPS
    }


def _test(test: Any, *samples: Sequence[float] | Floats) -> float:
    if min(map(len, samples)) < FEWEST_TO_TEST or np.ptp(np.concatenate(samples)) == 0:
        return np.nan
    return float(test(*samples).pvalue)


def separability(patients: Sequence[Coupling]) -> dict[str, Any]:
    """Each measure's median in each group, and the p of Wilcoxon's rank-sum and Kruskal-Wallis's tests."""
    found = {}
    for name in ("unaligned_r", *MEASURES):
        values = by_group(patients, name)
        p = {label: _test(stats.ranksums, values[a], values[b]) for label, (a, b) in PAIRS.items()}
        found[name] = {
            "median": {group: _summary(np.median, values[group]) for group in GROUPS},
            "p": p | {"kruskal_wallis": _test(stats.kruskal, *values.values())},
        }
    return found


def p_by_frequency(patients: Sequence[Coupling], name: str, pair: tuple[str, str]) -> list[float]:
    curves = np.array([p.curves[name] for p in patients])
    groups = np.array([p.group for p in patients])
    return [_test(stats.ranksums, *(column[groups == group] for group in pair)) for column in curves.T]


def direction(patients: Sequence[Coupling]) -> dict[str, Any]:
    found = {}
    for name in measures.DIRECTED:
        forward, backward = (
            np.array([p.values[f"{name} {way}"] for p in patients]) for way in (FORWARD, BACKWARD)
        )
        found[name] = {
            FORWARD: np.median(forward),
            BACKWARD: np.median(backward),
            "stronger_from_abp_percent": 100 * np.mean(forward > backward),
            "p": _test(stats.wilcoxon, forward, backward),
        }
    return found


def classification(
    records: Sequence[Coupling], patients: Sequence[str], jobs: int | None
) -> tuple[dict[str, Any], classifiers.Roc] | None:
    """Normal against hypertensive records. None if either kind comes from too few patients."""
    groups, ends = np.array([record.group for record in records]), (GROUPS[0], GROUPS[-1])
    if min(len(set(np.array(patients)[groups == group])) for group in ends) < classifiers.FEWEST_PATIENTS:
        return None
    used = np.isin(groups, ends)
    x = np.array([[record.values[name] for name in FEATURES.values()] for record in records])[used]
    y, owners = groups[used] == GROUPS[-1], np.array(patients)[used].tolist()
    sets = {name: x[:, [column]] for column, name in enumerate(FEATURES)} | {"all": x}
    names = list(classifiers.models())
    tasks = [(name, features) for name in names for features in sets.values()]
    scores = list(_cohort.each(partial(classifiers.accuracy, y, owners), tasks, "Classifying", jobs))
    rows = np.reshape(scores, (len(names), len(sets)))
    roc = classifiers.network_roc(x, y, owners)
    found = {
        "records": len(y),
        "patients": len(set(owners)),
        "majority_percent": 100 * max(y.mean(), 1 - y.mean()),
        "accuracy_percent": {
            name: dict(zip(sets, row, strict=True)) for name, row in zip(names, rows, strict=True)
        },
        "network_roc_area": roc.area,
        "network_confusion": roc.confusion,
    }
    return found, roc
