"""Runs a script on a board and on the host, and compares what they give."""

import statistics
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from uncuff_ref.types import NONE

from .._board.link import Link
from .._board.messages import Banner
from .._board.replay import Timing, replaying
from .script import BEAT_FIELDS, CUFF, ECG, Output, Script

_PROGRESS_EVERY = 256  # calls


@dataclass(frozen=True)
class Trial:
    banner: Banner
    host: Output
    board: Output
    timing: Timing
    beat_ticks: list[int]

    @property
    def differences(self) -> list[str]:
        return list(differences(self.host, self.board))

    def microseconds(self, seconds: float) -> dict[str, float | None]:
        """The board's own time in the engine, for a script of `seconds`. None where there is no reading."""
        timing, beats = self.timing, self.beat_ticks
        plain_samples = timing.ppg_samples - len(beats)
        ticks = {
            "ppg_sample": timing.ppg_ticks / plain_samples if plain_samples > 0 else None,
            "ecg_sample": timing.ecg_ticks / timing.ecg_samples if timing.ecg_samples else None,
            "beat": statistics.median(beats) if beats else None,
            "worst_call": max([timing.worst_ticks, *beats]),
            "second_of_signal": (timing.ppg_ticks + timing.ecg_ticks + sum(beats)) / seconds,
        }
        # A simulated board's clock stands still while it computes.
        hertz = self.banner.clock_hz if ticks["worst_call"] else 0
        return {name: None if n is None or hertz <= 0 else n * 1e6 / hertz for name, n in ticks.items()}


def differences(host: Output, board: Output) -> Iterator[str]:
    """One sentence for each beat, cuff reading or calibration that differs."""
    for number, records in enumerate(zip(host.beats, board.beats, strict=False), 1):
        for field, *values in zip(BEAT_FIELDS, *records, strict=True):
            if values[0] != values[1]:
                ours, theirs = ("absent" if value == NONE else value for value in values)
                yield f"beat {number}: {field} is {theirs} on the board and {ours} on the host"
                break
    if len(host.beats) != len(board.beats):
        yield f"the board found {len(board.beats)} beats and the host {len(host.beats)}"
    for number, (ours, theirs) in enumerate(zip(host.cuff_statuses, board.cuff_statuses, strict=True), 1):
        if ours != theirs:
            yield f"cuff reading {number}: the status is {theirs} on the board and {ours} on the host"
    if host.calibration != board.calibration:
        yield "the calibration at the end differs"


def run_trial(link: Link, script: Script, on_progress: Callable[[int], None] = lambda calls: None) -> Trial:
    """`on_progress` is told now and then how many of the script's calls have been made."""
    host = script.on_host()
    banner = link.identify()
    statuses = []
    with replaying(link, script.config) as replay:
        for done, (kind, first, second) in enumerate(script):
            if kind == ECG:
                replay.ecg(first)
            elif kind == CUFF:
                statuses.append(replay.cuff(first, second))
            else:
                replay.ppg(first, second)
            if done % _PROGRESS_EVERY == 0:
                on_progress(done)
        beats = replay.finish()
        board = Output([list(beat.record) for beat in beats], statuses, link.get_calibration())
    return Trial(banner, host, board, replay.timing, [beat.ticks for beat in beats])
