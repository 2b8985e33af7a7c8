"""Runs the firmware on the emulated board, and keeps all that it says."""

import functools
import json
from dataclasses import dataclass

import numpy as np

from uncuff._board.link import encode
from uncuff._simulation import Transcript, cuff_commands
from uncuff_ref.types import NONE
from uncuff_sim import cpython
from uncuff_sim.board import WIRING, Board
from uncuff_sim.faults import Faults
from uncuff_sim.hosts import Host
from uncuff_sim.patient import synthetic
from uncuff_sim.person import Person

RAW = (0.0, encode("raw", (0, 1)))


@dataclass
class Run:
    board: Board
    transcript: Transcript
    lines: list  # of (seconds, Line)
    files: dict

    @functools.cached_property
    def beats(self):
        return self.transcript.beats()

    @property
    def good(self):
        return self.beats[self.beats["good"]]

    @property
    def notes(self):
        return [text for _, text in self.transcript.notes]

    def said(self, name):
        """The (seconds, fields) of each line of one kind."""
        return [(at, line.fields) for at, line in self.lines if line.name == name]

    def raw(self, name):
        """The samples that the engine got, after RAW: their numbers, and their values with NaN where lost."""
        width = 2 if name == "ppg" else 1
        lines = np.array([fields for _, fields in self.said(name)], float)
        values = lines[:, 1:].reshape(-1, width)
        numbers = (lines[:, :1] + np.arange(10 // width)).ravel()
        return numbers, np.where(values == NONE, np.nan, values)


def simulate(
    patient, *, ecg=False, settings=(), cuff=(), send=(), files=None, runner=cpython.run, board=(), **faults
):
    """`patient` may be a Person, and `board` holds more keywords for Board."""
    board = dict(board)
    wiring = WIRING[board.get("platform", "rp2")]
    files = dict(files or {})
    pins = {"ecg": wiring.ecg, "lead_off": wiring.lead_off} if ecg else {}
    files.setdefault("/uncuff.json", json.dumps(pins | dict(settings)).encode())
    lines = []
    transcript = Transcript(lambda at, line: lines.append((at, line)))
    host = Host(transcript.hear, [*send, *cuff_commands(cuff)])
    patient = synthetic(patient) if isinstance(patient, Person) else patient
    run = Run(Board(patient, host, files, Faults(**faults), **board), transcript, lines, files)
    runner(run.board)
    return run
