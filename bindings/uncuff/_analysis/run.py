"""One open recording through the engine."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._beats import Beats
from .._doubt import doubt
from .._errors import InputError
from .._monitor import Monitor
from .._readers import content
from .._readers.source import Floats, Reading, plural
from .._readers.stream import Stream
from . import levels
from .summary import Tally

SHORTEST_S = 3.0  # no beat can be judged in less
_BRIEF_S = 10.0


@dataclass(frozen=True)
class Request:
    """What the user asks for, beside the file."""

    cuff: Sequence[Reading] = ()
    inverted: bool | None = None
    height_cm: float | None = None
    model: str = "fused"
    calibration: bytes | None = None
    calibration_age_s: float | None = None


class Run:
    def __init__(self, stream: Stream, request: Request) -> None:
        if stream.duration_s < SHORTEST_S:
            raise InputError(
                f"{stream.title} is too short: {plural(stream.ppg.samples.size, 'sample')} at "
                f"{stream.ppg.fs:.4g} Hz last {stream.duration_s:.1f} s, and a pulse takes {SHORTEST_S:g} s"
            )
        self.stream, self.request = stream, request
        self.notes, self.warnings = list(stream.facts.notes), list(stream.facts.warnings)
        self.inverted = self._polarity()
        self.cuff = sorted({*request.cuff, *stream.facts.cuff})
        if stream.facts.cuff:
            self.notes.append(f"The file holds {plural(len(stream.facts.cuff), 'cuff reading')}.")
        if request.model == "transit" and not stream.ecg:
            raise InputError(f"--model transit needs an ECG, and {stream.title} gives none")
        self.monitor = Monitor(
            stream.ppg.fs,
            ecg_fs=stream.ecg.fs if stream.ecg else None,
            inverted=self.inverted,
            ppg_scale=levels.scale(stream.ppg, stream.red),
            ecg_scale=levels.scale(stream.ecg),
            height_cm=request.height_cm,
            model=request.model,
            calibration=request.calibration,
            calibration_age_s=request.calibration_age_s,
        )
        for time_s, sbp, dbp in self.cuff:
            self.monitor.cuff(sbp, dbp, time_s)
        self._tally = Tally()
        self._awaited = list(self.cuff)  # readings that no estimate has followed yet

    def _polarity(self) -> bool:
        if self.request.inverted is not None:
            inverted, source = self.request.inverted, "from --polarity"
        elif self.stream.facts.inverted is not None:
            inverted, source = self.stream.facts.inverted, "as the file says"
        else:
            inverted, source = levels.inverted(self.stream.ppg), "by the shape of the pulse"
        way = "inverted (falls in systole, as raw light does)" if inverted else "upright (rises in systole)"
        self.notes.append(f"Polarity: {way}, {source}.")
        return inverted

    def blocks(self, progress: Callable[[float], None]) -> Iterator[tuple[Floats, Floats | None, Beats]]:
        """PPG, ECG and the beats found in them, to the end of the recording."""
        for ppg, ecg, red in self.stream.blocks():
            beats = self.monitor.push(ppg, ecg, red)
            self._note(beats)
            progress(self.monitor.time_s / self.stream.duration_s)
            yield ppg, ecg, beats
        beats = self.monitor.finish()
        self._note(beats)
        yield ppg[:0], None, beats

    def _note(self, beats: Beats) -> None:
        self._tally.add(beats)
        if not self._awaited:
            return
        given = beats[np.isfinite(beats["sbp"])]
        while self._awaited and len(given := given[given["reported_s"] >= self._awaited[0][0]]):
            reading, first = self._awaited.pop(0), given[0]
            superseded = self._awaited and self._awaited[0][0] <= first["reported_s"]
            warning = doubt(reading[1:], (first["sbp"], first["dbp"]))
            if warning and not superseded and reading not in self.monitor.unused_cuff:
                self.warnings.append(warning)

    def outcome(self) -> dict[str, Any]:
        """Once `blocks` has ended: the figures, and everything that was decided on the way."""
        stream, figures, unused = self.stream, self._tally.figures(), self.monitor.unused_cuff
        return {
            "file": stream.title,
            **figures,
            "duration_s": round(stream.duration_s, 3),
            "fs": stream.ppg.fs,
            "ecg_fs": stream.ecg.fs if stream.ecg else None,
            "columns": stream.columns,
            "inverted": self.inverted,
            "skipped_lines": stream.facts.skipped_lines,
            "model": self.request.model,
            "cuff_used": [reading for reading in self.cuff if reading not in unused],
            "cuff_unused": unused,
            "calibration_loaded": self.request.calibration is not None,
            "notes": self.notes,
            "warnings": [*self.warnings, *map(self._unused, unused), *self._doubts(figures)],
        }

    def _unused(self, reading: Reading) -> str:
        time_s, sbp, dbp = reading
        why = "there are too few good beats in the 10 s before it"
        if time_s > self.stream.duration_s:
            why = f"the recording ends at {self.stream.duration_s:.1f} s"
        return f"The cuff reading {sbp:g}/{dbp:g} at {time_s:g} s is not used: {why}."

    def _doubts(self, figures: dict[str, Any]) -> list[str]:
        if figures["good_beats"] > figures["beats"] / 10:
            return []
        if self.stream.duration_s < _BRIEF_S:
            return [f"The recording is too short to be sure of a pulse: make it {_BRIEF_S:g} s or more."]
        if content.like_heart_rates(self.stream.ppg.samples.head(1 << 14)):
            return ["The values look like heart rates, which are not a waveform: save the raw samples."]
        return ["Few beats are good: check the column and the rate."] if figures["good_beats"] else []
