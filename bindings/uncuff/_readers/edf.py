"""EDF, EDF+ and BDF files, continuous or not."""

import re
from functools import partial
from pathlib import Path
from typing import Any

import edfio
import numpy as np

from .._errors import InputError
from . import mending
from .foreign import parsing
from .rated import rated_channel
from .source import Channel, Facts, Floats, Options, Series, plural

_WHAT = "the EDF file"
_LONGEST_S = 31 * 86_400


def _fetch(signal: Any, start: int, stop: int) -> Floats:
    with parsing(_WHAT):
        fs = signal.sampling_frequency
        return np.array(signal.get_data_slice(start / fs, stop / fs), np.float64).reshape(stop - start)


def _onsets(path: Path, records: int, sample_bytes: int) -> Floats:
    """When each data record of an interrupted file begins. edfio does not give these out."""
    with path.open("rb") as file:
        count = int(file.read(256)[252:])
        header = file.read(256 * count)
        labels = [header[16 * i :][:16] for i in range(count)]
        sizes = [sample_bytes * int(header[216 * count + 8 * i :][:8]) for i in range(count)]
        place = next(i for i, name in enumerate(labels) if b"DF Annotations" in name)
        onsets = []
        for record in range(records):
            file.seek(256 * (count + 1) + record * sum(sizes) + sum(sizes[:place]))
            onsets.append(float(re.split(b"[\x14\x15]", file.read(min(sizes[place], 64)))[0]))
    return np.array(onsets)


def read(path: Path, options: Options, facts: Facts, *, bdf: bool) -> list[Channel]:
    with parsing(_WHAT):
        file: Any = (edfio.read_bdf if bdf else edfio.read_edf)(path, header_encoding="latin-1")
        records, duration_s = file.num_data_records, file.data_record_duration
        late_s = np.zeros(1)
        if file.reserved.endswith("+D"):
            onsets = _onsets(path, records, 3 if bdf else 2)
            late_s = np.maximum.accumulate(onsets - onsets[0] - np.arange(records) * duration_s)
            if not late_s[-1] < _LONGEST_S:
                raise InputError("its data records are spread over more than a month")
        facts.notes.append("BDF file." if bdf else "EDF file.")
        if gaps := int((np.diff(late_s) > 1e-3).sum()):
            facts.notes.append(f"Lost: {late_s[-1]:.2f} s in {plural(gaps, 'gap')}.")
        time = file.starttime
        facts.start_of_day_s = time.hour * 3600 + time.minute * 60 + time.second + time.microsecond / 1e6
        channels = []
        for number, signal in enumerate(file.signals, 1):
            fs, per_record = signal.sampling_frequency, signal.samples_per_data_record
            samples = Series(records * per_record, partial(_fetch, signal))
            lost = np.diff(np.round(late_s * fs)).astype(np.int64)
            if lost.any():
                samples = mending.with_gaps(samples, (np.flatnonzero(lost) + 1) * per_record, lost[lost > 0])
            channels.append(rated_channel(signal.label, number, samples, fs, options))
    if not channels:
        raise InputError("it has no signals")
    return channels
