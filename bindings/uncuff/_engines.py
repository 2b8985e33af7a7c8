"""The C core and the reference behind one interface, a block of samples at a time."""

from typing import Any, Literal

import numpy as np

from uncuff_ref import types

from ._beats import WIDTH
from ._core import ffi, lib
from ._counts import Counts
from ._errors import InputError

Name = Literal["c", "ref"]


def pointer(values: Counts) -> Any:
    return ffi.from_buffer("int32_t[]", values)


def check_name(name: str) -> None:
    if name not in ("c", "ref"):
        raise InputError(f'engine must be "c" or "ref", not {name!r}')


class Core:
    """The methods of uncuff_ref.engine.Engine that take no samples, on the C core."""

    def __init__(self) -> None:
        self.state = ffi.new("ucf_engine *")
        self.beat = ffi.new("ucf_beat *")

    def init(self, config: types.Config) -> int:
        return int(lib.ucf_init(self.state, ffi.new("ucf_config *", vars(config))))

    def finish(self) -> bool:
        return bool(lib.ucf_finish(self.state, self.beat))

    def record(self) -> list[int]:
        return list(ffi.cast("int32_t *", self.beat)[0:WIDTH])

    def signal(self) -> int:
        return int(lib.ucf_signal(self.state))

    def cuff(self, sbp: int, dbp: int) -> int:
        return int(lib.ucf_cuff(self.state, sbp, dbp))

    def undo_cuff(self) -> int:
        return int(lib.ucf_undo_cuff(self.state))

    def save_calibration(self) -> bytes:
        blob = ffi.new("uint8_t[]", lib.UCF_BLOB_SIZE)
        lib.ucf_save_calibration(self.state, blob)
        return bytes(blob)

    def load_calibration(self, blob: bytes, elapsed_s: int) -> int:
        return int(lib.ucf_load_calibration(self.state, blob, len(blob), elapsed_s))


def create(name: Name, config: types.Config) -> Any:
    check_name(name)
    engine: Any = Core()
    if name == "ref":
        from uncuff_ref.engine import Engine

        engine = Engine()
    status = engine.init(config)
    if status != types.OK:
        raise InputError(f"the engine refused its configuration with status {status}")
    return engine


def stream(
    engine: Any, config: types.Config, ppg: Counts, red: Counts | None, ecg: Counts, lead: int
) -> tuple[Counts, Counts]:
    """Records, and the sample that completed each. bindings/glue/stream.h describes the arguments."""
    room = 6 * (len(ppg) * 1_000_000 // config.ppg_rate_uhz + 1) + 2
    records, at_sample = np.empty((room, WIDTH), np.int32), np.empty(room, np.int32)
    if isinstance(engine, Core):
        found = lib.ucf_glue_stream(
            engine.state,
            pointer(ppg),
            ffi.NULL if red is None else pointer(red),
            len(ppg),
            pointer(ecg),
            len(ecg),
            lead,
            ffi.from_buffer("ucf_beat[]", records),
            pointer(at_sample),
        )
        return records[:found], at_sample[:found]
    found = 0
    waiting = ecg[::-1].tolist()
    reds = [types.NONE] * len(ppg) if red is None else red.tolist()
    for i, sample in enumerate(ppg.tolist()):
        while lead >= 0 and waiting:
            engine.push_ecg(waiting.pop())
            lead -= config.ppg_rate_uhz
        lead += config.ecg_rate_uhz
        if engine.push_ppg(sample, reds[i]):
            records[found], at_sample[found] = engine.record(), i
            found += 1
    return records[:found], at_sample[:found]
