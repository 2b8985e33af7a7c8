"""Running a board's engine on samples from the host."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from uncuff_ref.types import NONE, OK

from .._errors import InputError
from .link import Link, Silent, fits
from .messages import BoardBeat, Refused

_MOST_SAMPLES = 9


@dataclass
class Timing:
    """The board's own time in the engine, in ticks of the banner's clock_hz. Beats carry theirs."""

    ppg_samples: int = 0  # all of them; ppg_ticks leaves out those that completed a beat
    ppg_ticks: int = 0
    ecg_samples: int = 0
    ecg_ticks: int = 0
    worst_ticks: int = 0  # the longest call that completed no beat


class Replay:
    """The engine's calls, made on the board in the order they are made here. NONE is a lost sample.

    Samples travel a line at a time, so `beats` and `timing` are complete only after finish().
    """

    def __init__(self, link: Link) -> None:
        self.beats: list[BoardBeat] = []
        self.timing = Timing()
        self._link = link
        self._kinds = 0
        self._values: list[int] = []

    def ppg(self, ppg: int, red: int = NONE) -> None:
        self.timing.ppg_samples += 1
        if red == NONE:
            self._add(1, int(ppg))
        else:
            self._add(2, int(ppg), int(red))

    def ecg(self, ecg: int) -> None:
        self.timing.ecg_samples += 1
        self._add(3, int(ecg))

    def cuff(self, sbp: int, dbp: int) -> int:
        """A reading in 0.1 mmHg. Returns the engine's status."""
        self._flush()
        try:
            self._link.command("cuff", sbp, dbp)
        except Refused as refusal:
            return refusal.status
        return OK

    def finish(self) -> list[BoardBeat]:
        self._flush()
        self._take(self._link.command("finish"))
        return self.beats

    def _add(self, kind: int, *values: int) -> None:
        kinds = self._kinds * 10 + kind
        if kinds >= 10**_MOST_SAMPLES or not fits("feed", (kinds, *self._values, *values)):
            self._flush()
        self._kinds = self._kinds * 10 + kind
        self._values += values

    def _flush(self) -> None:
        if self._kinds:
            self._take(self._link.command("feed", self._kinds, *self._values))
            self._kinds = 0
            self._values = []

    def _take(self, answer: tuple[int, ...]) -> None:
        beats, ppg_ticks, ecg_ticks, worst_ticks = answer[:4]
        self.beats += [BoardBeat.of(line) for line in self._link.take() if line.name == "beat"]
        if len(self.beats) != beats:
            raise InputError(
                f"a beat was damaged on its way from {self._link.name}: check the cable and try again"
            )
        self.timing.ppg_ticks += ppg_ticks
        self.timing.ecg_ticks += ecg_ticks
        self.timing.worst_ticks = max(self.timing.worst_ticks, worst_ticks)


@contextmanager
def replaying(link: Link, config: Sequence[int]) -> Iterator[Replay]:
    """A fresh engine on the board, with `config`: the fields of ucf_config in order. Call identify() first.

    Afterwards the board goes back to its sensor and its own calibration.
    """
    link.command("replay")
    silent = False
    try:
        link.send_array("set", config)
        link.command("start")
        link.take()  # beats of the live stream
        yield Replay(link)
    except Silent:
        silent = True
        raise
    finally:
        if not silent:
            with suppress(InputError):  # an unreachable board leaves the replay by itself
                link.command("live")
