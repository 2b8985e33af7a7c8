"""A recording as the exact sequence of engine calls, so that every processor can be given the same one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from uncuff_ref.types import NONE

from .._core import ffi, lib
from .._errors import InputError

Counts = NDArray[np.int32]

PPG, ECG, CUFF = 1, 2, 3

_REFUSALS = {
    lib.UCF_BAD_PPG_RATE: "the engine takes a PPG at 20 to 1000 Hz",
    lib.UCF_BAD_ECG_RATE: "the engine takes an ECG at 100 to 1000 Hz",
    lib.UCF_BAD_SETTING: "a setting of the engine is out of range",
}


def _integer_fields(struct: str) -> list[str]:
    names = []
    for name, field in ffi.typeof(struct).fields:
        names += [f"{name}[{i}]" for i in range(field.type.length)] if field.type.kind == "array" else [name]
    return names


BEAT_FIELDS = _integer_fields("ucf_beat")


def _integers(struct: object) -> list[int]:
    return list(memoryview(ffi.buffer(struct)).cast("i"))


class Output(NamedTuple):
    """All that an engine gives out for a script."""

    beats: list[list[int]]  # ucf_beat
    cuff_statuses: list[int]
    calibration: bytes  # at the end


@dataclass(frozen=True)
class Script:
    config: list[int]  # ucf_config
    calls: Counts  # rows of (PPG, ppg, red), (ECG, ecg, 0) and (CUFF, sbp, dbp)

    @classmethod
    def of(
        cls,
        ppg: Counts,
        fs: float,
        red: Counts | None = None,
        ecg: Counts | None = None,
        ecg_fs: float = 0.0,
        cuffs: Sequence[tuple[float, float, float]] = (),
        **settings: int,
    ) -> "Script":
        """Samples and cuff readings (s, mmHg, mmHg) in order of time. `settings` are fields of ucf_config."""
        config = ffi.new("ucf_config *")
        lib.ucf_default_config(config)
        # A rate too high for the field still has to reach ucf_init as a bad one.
        config.ppg_rate_uhz = min(round(fs * 1e6), 2**31 - 1)
        config.ecg_rate_uhz = 0 if ecg is None else min(round(ecg_fs * 1e6), 2**31 - 1)
        for name, value in settings.items():
            setattr(config, name, value)
        readings = np.array(cuffs, float).reshape(-1, 3)
        streams: list[tuple[Any, ...]] = [(readings[:, 0], CUFF, *np.round(10 * readings[:, 1:].T))]
        if ecg is not None:
            streams.append((np.arange(len(ecg)) / ecg_fs, ECG, ecg, 0))
        streams.append((np.arange(len(ppg)) / fs, PPG, ppg, NONE if red is None else red))
        order = np.argsort(np.concatenate([times for times, *_ in streams]), kind="stable")
        rows = np.concatenate([np.column_stack(np.broadcast_arrays(*columns)) for _, *columns in streams])
        return cls(_integers(config), rows[order].astype(np.int32))

    def __iter__(self) -> Iterator[list[int]]:
        for start in range(0, len(self.calls), 4096):
            yield from self.calls[start : start + 4096].tolist()

    def count(self, kind: int) -> int:
        return int(np.count_nonzero(self.calls[:, 0] == kind))

    @property
    def seconds(self) -> float:
        return self.count(PPG) / self.config[0] * 1e6

    def on_host(self) -> Output:
        """What the host's C core makes of it."""
        engine, beat = ffi.new("ucf_engine *"), ffi.new("ucf_beat *")
        config = ffi.new("int32_t[]", self.config)
        status = lib.ucf_init(engine, ffi.cast("ucf_config *", config))
        if status != lib.UCF_OK:
            raise InputError(_REFUSALS[status])
        beats, statuses = [], []
        for kind, first, second in self:
            if kind == ECG:
                lib.ucf_push_ecg(engine, first)
            elif kind == CUFF:
                statuses.append(lib.ucf_cuff(engine, first, second))
            elif lib.ucf_push_ppg(engine, first, second, beat):
                beats.append(_integers(beat))
        while lib.ucf_finish(engine, beat):
            beats.append(_integers(beat))
        blob = ffi.new("uint8_t[]", lib.UCF_BLOB_SIZE)
        lib.ucf_save_calibration(engine, blob)
        return Output(beats, statuses, bytes(blob))
