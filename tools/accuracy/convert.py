"""Each public data set, from the form it is downloaded in to the folder that the project reads."""

import csv
import json
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import wfdb

from uncuff import InputError, _arterial, _cohort
from uncuff._evaluation import selection

from . import labels
from .matching import Floats, Labels

UCI_HZ = 125
BIDMC = "01 03 05 10 12 14 16 18 20 21 22 23 25 27 29 35 37 40 42 44 46 48 50 52"
ALARMS = """
a104s a134s a142s a185l a279l a436s a439l a778s b313l b428s b764s t117l t234s t270s t342s t351l t406s
t434s t507l t508s t524s t688s t717l t744s t812s v100s v101l v155l v180s v201l v207l v271l v274s v361l
v371l v403l v470s v473l v492s v518s v519l v534s v540s v570s v574s v633l v648s v687l v769l v788s v791l
"""
ALARMS_S = 288
MITDB = "101 102 106 107 108 109 112 114 115 116 118 119 122 124 201 202 203 205 207 208 209 215 220 223 230"
SUBJECT_COLUMNS = {
    "subject": "subject_ID",
    "sex": "Sex(M/F)",
    "age": "Age(year)",
    "height_cm": "Height(cm)",
    "weight_kg": "Weight(kg)",
    "sbp": "Systolic Blood Pressure(mmHg)",
    "dbp": "Diastolic Blood Pressure(mmHg)",
    "hr": "Heart Rate(b/m)",
}
_UNITS = {"PLETH": "NU", "ABP": "mmHg"}


def _find(source: Path, pattern: str) -> list[Path]:
    if found := sorted(source.rglob(pattern)):
        return found
    raise InputError(f"there is no {pattern} under {source}")


def _write(folder: Path, name: str, fs: float, channels: Mapping[str, Floats]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    units, samples = (
        [_UNITS.get(channel, "mV") for channel in channels],
        np.column_stack([*channels.values()]),
    )
    wfdb.wrsamp(name, fs, units, list(channels), samples, fmt=["16"] * len(channels), write_dir=str(folder))


def _index(folder: Path, entries: Mapping[str, Any]) -> str:
    (folder / _cohort.LABELS_FILE).write_text(json.dumps(dict(sorted(entries.items()))))
    return f"Wrote {len(entries)} records to {folder}"


def _entry(found: Labels) -> dict[str, Any]:
    return {"beats": found.beats.round(3).tolist(), "spans": found.spans.round(3).tolist()}


def _uci_records(source: Path) -> Iterator[Floats]:
    """Columns of PPG, pressure and ECG. A part is MATLAB 7.3 (HDF5): one cell array of its own name."""
    import h5py

    for path in _find(source, "Part_?.mat"):
        with h5py.File(path) as part:
            for cell in part[path.stem][()].ravel():
                yield part[cell][()]


def uci(source: Path, data: Path) -> str:
    """bp-uci, and the record of Kern and Bernhard, which is the end of a longer one."""
    missing, index = list(selection.entries()), {}
    for record in _uci_records(source):
        for entry in missing:
            whole = entry.folder == selection.FITTED_FOLDER
            ppg, abp, ecg = (record if whole else record[-entry.samples :]).T
            if entry.matches(abp):
                _write(data / entry.folder, entry.name, UCI_HZ, {"PLETH": ppg, "II": ecg, "ABP": abp})
                if whole:
                    truth = _arterial.windows(_arterial.beats(abp, UCI_HZ), len(abp) / UCI_HZ)
                    rows = np.column_stack([truth.time_s, truth.sbp, truth.dbp])[2:].round(1)
                    index[entry.name] = {"group": entry.group, "windows": rows.tolist()}
                missing.remove(entry)
                break
    if not index:
        raise InputError(f"none of the project's records is in {source}")
    absent = f"; {len(missing)} were not found, such as {missing[0].name}" if missing else ""
    return _index(data / selection.FITTED_FOLDER, index) + absent


def _pulses(source: Path, folder: Path, names: list[str], seconds: float | None = None) -> str:
    index = {}
    for name in names:
        record = wfdb.rdrecord(str(_find(source, f"{name}.hea")[0].with_suffix("")))
        samples = record.p_signal[: round(seconds * record.fs) if seconds else None]
        channels = dict(zip((n.strip(", ") for n in record.sig_name), samples.T, strict=True))
        if not {"PLETH", "II"} <= set(channels):
            raise InputError(f"{name} in {source} lacks PLETH or II")
        _write(folder, name, record.fs, {channel: channels[channel] for channel in ("PLETH", "II")})
        index[name] = _entry(labels.agreed(channels["II"], channels["PLETH"], record.fs))
    return _index(folder, index)


def bidmc(source: Path, data: Path) -> str:
    return _pulses(source, data / "pulse-bidmc", [f"bidmc{number}" for number in BIDMC.split()])


def alarms(source: Path, data: Path) -> str:
    return _pulses(source, data / "pulse-alarms", ALARMS.split(), ALARMS_S)


def mitdb(source: Path, data: Path) -> str:
    folder, index = data / "qrs-mitdb", {}
    for name in MITDB.split():
        path = str(_find(source, f"{name}.atr")[0].with_suffix(""))
        record, notes = wfdb.rdrecord(path, channels=[0]), wfdb.rdann(path, "atr")
        _write(folder, name, record.fs, {record.sig_name[0]: record.p_signal[:, 0]})
        index[name] = _entry(
            labels.annotated(notes.sample / record.fs, notes.symbol, record.sig_len // record.fs)
        )
    return _index(folder, index)


def ppg_bp(source: Path, data: Path) -> str:
    import openpyxl

    book = _find(source, "PPG-BP dataset.xlsx")[0]
    _, header, *rows = openpyxl.load_workbook(book, data_only=True).worksheets[0].values
    names = [str(name).strip() for name in header]
    if absent := [name for name in SUBJECT_COLUMNS.values() if name not in names]:
        raise InputError(f"the second row of {book} has no column {absent[0]}")
    columns = [names.index(name) for name in SUBJECT_COLUMNS.values()]
    subjects = [[row[column] for column in columns] for row in rows if row[columns[0]] is not None]
    segments: dict[str, Any] = {
        p.stem: np.loadtxt(p).astype(np.int16) for p in _find(source, "[0-9]*_[0-9].txt")
    }
    folder = data / "ppg-bp"
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "subjects.csv").open("w", newline="") as file:
        csv.writer(file).writerows([SUBJECT_COLUMNS, *subjects])
    np.savez_compressed(folder / "segments.npz", **segments)
    return f"Wrote {len(segments)} segments of {len(subjects)} subjects to {folder}"


KINDS: dict[str, Callable[[Path, Path], str]] = {
    "uci": uci,
    "bidmc": bidmc,
    "alarms": alarms,
    "mitdb": mitdb,
    "ppg-bp": ppg_bp,
}
