"""Carries out `uncuff simulate`. It stands apart so that --help imports no NumPy."""

import argparse
import json
import shutil
import sys
from contextlib import ExitStack, closing
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from uncuff_board import settings, store
from uncuff_ref.types import NONE
from uncuff_sim import cpython, remote
from uncuff_sim.board import WIRING, Board
from uncuff_sim.faults import SPANS
from uncuff_sim.hosts import Host, Pty
from uncuff_sim.patient import Patient, recorded, synthetic
from uncuff_sim.person import Person

from .. import _cuff, _readers
from .._analysis import calibration_file, summary
from .._board.messages import Line
from .._errors import InputError
from .._polarity import is_inverted
from .._simulation import Reading, Transcript, cuff_commands
from . import _options, _outputs
from ._progress import progress
from ._simulate_options import PLATFORMS, SCRIPTS, faults

_DEFAULT_S = 60
_DEFAULT_PTY_S = 12 * 3600


class _Subject(NamedTuple):
    title: str
    patient: Patient
    cuff: list[Reading]
    notes: list[str]
    warnings: list[str]


def _person(args: argparse.Namespace) -> _Subject:
    for name, value in _options.reader_options(args).items():
        if value is not None and (name, value) != ("ecg", "none"):
            raise InputError(f"--{name.replace('_', '-')} is for reading a FILE, and none is given")
    scripts = {name: getattr(args, name) for name in SCRIPTS if getattr(args, name)}
    seconds = args.seconds or (_DEFAULT_PTY_S if args.pty else _DEFAULT_S)
    patient = synthetic(Person(seconds, seed=args.seed, **scripts))
    return _Subject("a synthetic person", replace(patient, ecg=None) if args.ecg else patient, [], [], [])


def _recording(args: argparse.Namespace) -> _Subject:
    for name, (flag, *_) in SCRIPTS.items():
        if getattr(args, name):
            raise InputError(f"{flag} scripts the synthetic person, so it cannot go with a FILE")
    read = _readers.read(args.file, **_options.reader_options(args))
    inverted = is_inverted(read.ppg, read.fs) if read.inverted is None else read.inverted
    patient = recorded(read.ppg, read.fs, inverted=inverted, red=read.red, ecg=read.ecg, ecg_fs=read.ecg_fs)
    patient = replace(patient, seconds=min(patient.seconds, args.seconds or patient.seconds))
    return _Subject(args.file, patient, read.cuff, read.notes, read.warnings)


def _flash(args: argparse.Namespace, with_ecg: bool) -> dict[str, bytes]:
    platform = PLATFORMS[args.board]
    wiring = WIRING[platform]
    values = ({"ecg": wiring.ecg, "lead_off": wiring.lead_off} if with_ecg else {}) | dict(args.set)
    try:
        settings.Settings(values, platform)
    except ValueError as error:
        raise InputError(f"--set: {error}") from error
    files = {settings.FILE: json.dumps(values).encode()}
    if args.calibration and (blob := calibration_file.load(Path(args.calibration))):
        files[store.FILE] = blob
    return files


def _check(args: argparse.Namespace) -> None:
    _outputs.check_paths(args)
    if args.speed and not args.pty:
        raise InputError("--speed needs --pty: without it the simulation runs as fast as it can")
    if args.pty and sys.platform == "win32":
        raise InputError("--pty needs Linux or macOS")
    if args.output == "-" and (args.pty or args.serial):
        raise InputError(f"-o - and --{'pty' if args.pty else 'serial'} cannot both have standard output")
    if args.micropython and not shutil.which(args.micropython):
        raise InputError(f"cannot find the program {args.micropython}: name MicroPython's unix port")


def _show(now: float, line: Line) -> None:
    fields = ("-" if field == NONE else field for field in line.fields)
    print(f"{now:9.3f}", line.name, *([line.text] if line.text else fields), flush=True)


def _run(args: argparse.Namespace, subject: _Subject, files: dict[str, bytes]) -> tuple[Board, Transcript]:
    with ExitStack() as stack:
        if args.serial:
            transcript = Transcript(_show)
        elif args.pty:
            transcript = Transcript()
        else:
            update = stack.enter_context(progress("Simulating"))
            transcript = Transcript(lambda now, _: update(now / subject.patient.seconds))
        host = Host(transcript.hear, cuff_commands(subject.cuff))
        if args.pty:
            host = stack.enter_context(
                closing(Pty(transcript.hear, cuff_commands(subject.cuff), args.speed or 1))
            )
            print(host.path, file=sys.stderr if args.json else None, flush=True)
            print(f"In another terminal: uncuff monitor --port {host.path}. Ctrl-C stops.", file=sys.stderr)
        board = Board(subject.patient, host, files, faults(args), PLATFORMS[args.board], seed=args.seed)
        try:
            if args.micropython:
                remote.run(board, str(Path(shutil.which(args.micropython) or "").absolute()))
            else:
                cpython.run(board)
        except remote.Crashed as error:
            raise InputError(f"{args.micropython} stopped: {str(error).splitlines()[-1]}") from error
        except KeyboardInterrupt:
            if not args.pty:
                raise
    return board, transcript


def _warnings(args: argparse.Namespace, subject: _Subject, board: Board, transcript: Transcript) -> list[str]:
    found = list(subject.warnings)
    for index, (seconds, sbp, dbp) in enumerate(subject.cuff):
        if why := transcript.refusal(index):
            why = "the run ends before it" if seconds >= board.seconds else why
            found.append(f"The cuff reading {sbp:g}/{dbp:g} at {seconds:g} s is not used: {why}.")
    for name in SPANS:
        if any(start >= board.seconds for start, _ in getattr(args, name)):
            found.append(f"A --{name.replace('_', '-')} starts after the end, at {board.seconds:.0f} s.")
    if board.flash.steps_left is not None:
        found.append("The power was not cut: the board wrote too little. It writes when given a --cuff.")
    return found


def _outcome(
    args: argparse.Namespace, subject: _Subject, board: Board, transcript: Transcript
) -> dict[str, Any]:
    tally = summary.Tally()
    tally.add(transcript.beats())
    banner = transcript.banner
    fs, ecg_fs = (banner.ppg_rate_uhz / 1e6, banner.ecg_rate_uhz / 1e6 or None) if banner else (None, None)
    notes = [*subject.notes, f"Emulated board: {args.board}, on {args.micropython or 'this Python'}."]
    if fs:
        notes.append(
            f"It samples the PPG at {fs:g} Hz" + (f" and the ECG at {ecg_fs:g} Hz." if ecg_fs else ".")
        )
    notes += [f"It starts again at {seconds:.1f} s, after the power cut." for seconds in board.starts[1:]]
    notes += [f"At {seconds:.1f} s it says: {text}." for seconds, text in transcript.notes]
    return {
        "file": subject.title,
        **tally.figures(),
        "duration_s": round(board.seconds, 3),
        "fs": fs,
        "ecg_fs": ecg_fs,
        "cuff_used": [reading for index, reading in enumerate(subject.cuff) if not transcript.refusal(index)],
        "notes": notes,
        "warnings": _warnings(args, subject, board, transcript),
    }


def simulate(args: argparse.Namespace) -> int:
    _check(args)
    subject = _person(args) if args.file is None else _recording(args)
    subject = subject._replace(cuff=sorted({*subject.cuff, *_options.cuff_readings(args)}))
    for _, sbp, dbp in subject.cuff:
        _cuff.tenths(sbp, dbp)
    files = _flash(args, subject.patient.ecg is not None)
    loaded = files.get(store.FILE)
    board, transcript = _run(args, subject, files)

    found = _outcome(args, subject, board, transcript)
    found["calibration_loaded"] = loaded is not None
    with ExitStack() as stack:
        _outputs.beat_writer(args.output, stack)(transcript.beats())
    done = [f"Wrote {args.output}."] if args.output and args.output != "-" else []
    if args.calibration and files.get(store.FILE, loaded) != loaded:
        calibration_file.save(Path(args.calibration), files[store.FILE])
        done.append(f"Saved the calibration in {args.calibration}.")
    if args.json:
        print(json.dumps(found), flush=True)
    elif not args.serial:
        text = "\n".join([summary.text(found, found["notes"]), *done])
        print(text, file=sys.stderr if args.output == "-" else None, flush=True)
    for warning in found["warnings"]:
        print(f"uncuff: warning: {warning}", file=sys.stderr)
    return 0
