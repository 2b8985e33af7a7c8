"""The measurements behind the tables of docs/accuracy.md."""

import json
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import wfdb

import uncuff
from uncuff import _cohort
from uncuff._report.tables import number

from . import detectors, sensors
from .matching import PULSE_LAGS_S, Floats, Labels, Tally, pair
from .page import Rows

PULSE_SETS = ("pulse-bidmc", "pulse-alarms")
QRS_SET = "qrs-mitdb"


@dataclass(frozen=True)
class Record:
    samples: Floats
    fs: float
    labels: Labels


def load(folder: Path) -> list[Record]:
    """The first channel of each record that has labelled beats."""
    index = folder / _cohort.LABELS_FILE
    if not index.is_file():
        raise uncuff.InputError(f"{index} is missing: docs/accuracy.md says how to get the data")
    records = []
    for name, entry in json.loads(index.read_bytes()).items():
        if entry["spans"]:
            record = wfdb.rdrecord(str(folder / name), channels=[0])
            labels = Labels(np.array(entry["beats"], float), np.array(entry["spans"], float))
            records.append(Record(record.p_signal[:, 0], record.fs, labels))
    return records


def _tally(detect: detectors.Detector, lags_s: Floats, record: Record) -> Tally:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the peers warn about noisy records
        return pair(detect(record.samples, record.fs), record.labels, lags_s).tally()


def _compared(named: Mapping[str, detectors.Detector], folder: Path, lags_s: Floats, peers: bool) -> Rows:
    records = load(folder)
    rows = [[folder.name, "F1", "Sensitivity", "Precision", "Median record's F1", "Worst record's F1"]]
    for name in named if peers else ["uncuff"]:
        tallies = list(_cohort.each(partial(_tally, named[name], lags_s), records, name))
        total, each = sum(tallies, Tally()), [tally.f1 for tally in tallies]
        rows.append(
            [name, *map(number, (total.f1, total.sensitivity, total.precision, np.median(each), min(each)))]
        )
    return rows


def _quality(data: Path, _: bool) -> Rows:
    rows = [
        [
            "Data set",
            "Labelled beats",
            "Good beats that are real",
            "Real beats marked good",
            "Delay, median",
            "Delay, 95%",
        ]
    ]
    for name in PULSE_SETS:
        good, delays = Tally(), []
        for record in load(data / name):
            beats = uncuff.analyze(record.samples, record.fs).beats
            good += pair(beats["time_s"], record.labels, PULSE_LAGS_S).tally(beats["good"])
            delays.append(beats["reported_s"] - beats["time_s"])
        seconds = (f"{delay:.2f} s" for delay in np.percentile(np.concatenate(delays), [50, 95]))
        rows.append([name, f"{good.labelled:,}", number(good.precision), number(good.sensitivity), *seconds])
    return rows


def _sensors(data: Path, _: bool) -> Rows:
    records = load(data / PULSE_SETS[0])

    def f1(versions: list[Record]) -> float:
        return sum(
            _cohort.each(partial(_tally, detectors.pulses, PULSE_LAGS_S), versions, "uncuff"), Tally()
        ).f1

    plain, rows = f1(records), [[PULSE_SETS[0], "Change in F1"]]
    for name in sensors.CHANGES:
        versions = [Record(*sensors.changed(name, r.samples, r.fs), r.labels) for r in records]
        rows.append([name, number(f1(versions) - plain, signed=True)])
    return rows


def _no_pulse(data: Path, _: bool) -> Rows:
    rows = [[f"{sensors.NO_PULSE_MINUTES} minutes of", "Beats", "Marked good"]]
    for name, counts in sensors.without_pulse().items():
        beats = uncuff.analyze(counts, sensors.NO_PULSE_HZ).beats
        rows.append([name, str(len(beats)), str(beats["good"].sum())])
    return rows


TABLES: dict[str, Callable[[Path, bool], Rows]] = {
    "bidmc": lambda data, peers: _compared(detectors.PPG, data / PULSE_SETS[0], PULSE_LAGS_S, peers),
    "alarms": lambda data, peers: _compared(detectors.PPG, data / PULSE_SETS[1], PULSE_LAGS_S, peers),
    "quality": _quality,
    "sensors": _sensors,
    "no-pulse": _no_pulse,
    "qrs": lambda data, peers: _compared(detectors.ECG, data / QRS_SET, np.zeros(1), peers),
}
