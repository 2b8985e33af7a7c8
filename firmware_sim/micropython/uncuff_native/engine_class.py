"""uncuff_ref.engine.Engine over the C engine. The build joins this file and glue.c into one module."""

# ruff: noqa: F821  (glue.c defines the names with a leading underscore)

from array import array

from uncuff_ref.types import NONE, Beat, Config


class Engine:
    def __init__(self) -> None:
        self._state = bytearray(_STATE_SIZE)
        self._record = array("i", Beat().record())
        self.init(Config())
        self.finish()  # raises ValueError now, if uncuff_ref has another release's record

    def init(self, config: Config) -> int:
        settings = [config.ppg_rate_uhz, config.ecg_rate_uhz, config.inverted, config.contact_level]
        settings += [config.full_scale, config.model, config.height_mm, config.cut_delay, config.batch]
        return _init(self._state, settings + list(config.spo2_curve))

    def push_ppg(self, ppg: int, red: int = NONE) -> bool:
        return _push_ppg(self._state, ppg, red, self._record)

    def push_ecg(self, ecg: int) -> None:
        _push_ecg(self._state, ecg)

    def finish(self) -> bool:
        return _finish(self._state, self._record)

    def signal(self) -> int:
        return _signal(self._state)

    def record(self) -> list[int]:
        return list(self._record)

    @property
    def beat(self) -> Beat:
        beat = Beat()
        at = 0
        for name in _FIELDS.split():
            blank = getattr(beat, name)
            size = 1 if blank == NONE else len(blank)
            setattr(beat, name, self._record[at] if blank == NONE else list(self._record[at : at + size]))
            at += size
        return beat

    def cuff(self, sbp: int, dbp: int) -> int:
        return _cuff(self._state, sbp, dbp)

    def undo_cuff(self) -> int:
        return _undo_cuff(self._state)

    def save_calibration(self) -> bytes:
        return _save(self._state)

    def load_calibration(self, blob: bytes, elapsed_s: int = NONE) -> int:
        return _load(self._state, blob, elapsed_s)


_FIELDS = (
    "time reported flags interval rate foot peak period width amplitude slope likeness pat harmonic phase "
    "phase_shift phase_invariant coherent_shift section section_mean section_ratio pressure_index spo2 "
    "withheld sbp dbp map sbp_sd dbp_sd map_sd"
)
