"""The files that a command writes."""

import os
import sys
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

from .._errors import InputError

if TYPE_CHECKING:
    from argparse import Namespace

    from .._beats import Beats


def _inputs(file: str | None, cuff: Iterable[str]) -> list[str]:
    from .._readers.formats import wfdb_record

    if file is None:
        return [*cuff]
    record = wfdb_record(Path(file))
    return [file, *cuff, *(f"{record}{suffix}" for suffix in (".hea", ".dat", ".mat") if record)]


def check_paths(args: "Namespace", *, report: str | None = None) -> None:
    """Before any work: no output may replace an input or another output, or lack a folder."""
    taken = {os.path.realpath(path): "an input" for path in _inputs(args.file, args.cuff)}
    for flag, path in (("--calibration", args.calibration), ("-o", args.output), ("--report", report)):
        if path is None or (flag, path) == ("-o", "-"):
            continue
        real = os.path.realpath(path)
        if real in taken:
            raise InputError(f"{flag} {path} would overwrite {taken[real]}: choose another name")
        if os.path.isdir(real) or not os.path.isdir(os.path.dirname(real)):
            why = "it is a folder" if os.path.isdir(real) else "its folder does not exist"
            raise InputError(f"cannot write {path}: {why}")
        taken[real] = f"the file of {flag}"
    if args.output == "-" and args.json:
        raise InputError("-o - and --json cannot both have standard output")
    if Path(args.output or "").suffix.lower() in (".xlsx", ".xls", ".html", ".npy", ".mat"):
        raise InputError(f"-o writes CSV or JSON: end {args.output} with .csv or .json")


def beat_writer(path: str | None, stack: ExitStack) -> "Callable[[Beats], None]":
    from .._analysis import beat_file
    from .._atomic import replacing

    if path is None:
        return lambda beats: None
    file = sys.stdout.buffer if path == "-" else stack.enter_context(replacing(path))
    form = beat_file.as_json if path.lower().endswith(".json") else beat_file.as_csv
    return stack.enter_context(form(file))
