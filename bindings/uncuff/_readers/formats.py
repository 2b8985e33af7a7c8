"""Telling a file's format from its first bytes, and handing it to that format's reader."""

import bz2
import gzip
import io
import lzma
import os
import shutil
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from .._errors import InputError
from . import arrays, json_document, text
from .foreign import parsing
from .source import Channel, Facts, Options, Progress
from .table import Table
from .text import lines

_CHUNK = 1 << 20
_BINARY = {
    b"\x93NUMPY": "npy",
    b"MATLAB ": "mat",
    b"PK\x03\x04": "zip",
    b"\xffBIOSEMI": "bdf",
    b"\x1f\x8b\x08": "gzip",
    b"BZh9": "bzip2",
    b"\xfd7zXZ\x00": "xz",
}
_PACKED: dict[str, Any] = {"gzip": gzip.open, "bzip2": bz2.open, "xz": lzma.open}
_REFUSED = {
    b"\xd0\xcf\x11\xe0": "an old Excel file: save it as .xlsx or CSV",
    b"\x89HDF": "an HDF5 file: export the samples as CSV or .npy",
    b"PAR1": "a Parquet file: export the samples as CSV or .npy",
    b"%PDF": "a PDF document, not a recording",
    b"\x89PNG": "a picture, not a recording",
    b"\xff\xd8\xff": "a picture, not a recording",
}


def _format(head: bytes, suffix: str) -> str:
    for magic, what in _REFUSED.items():
        if head.startswith(magic):
            raise InputError(f"it is {what}")
    if head.startswith(b"0       ") and len(head) >= 256 and b"\n" not in head[:256]:
        return "edf"
    found = next((name for magic, name in _BINARY.items() if head.startswith(magic)), "text")
    return "mat" if found == "text" and suffix == ".mat" and b"\0" in head[:20] else found  # version 4


def wfdb_record(path: Path) -> Path | None:
    """The record that `path` names, by its header, its signal file or neither suffix."""
    if path.suffix == ".hea":
        return path.with_suffix("") if path.is_file() else None
    if not path.is_file() and Path(f"{path}.hea").is_file():
        return path
    if path.suffix in (".dat", ".mat") and path.with_suffix(".hea").is_file():
        return path.with_suffix("")
    return None


def _chunks(file: Any, head: bytes, size: int, progress: Progress, raw: Any = None) -> Iterator[bytes]:
    yield head
    try:
        while chunk := file.read(_CHUNK):
            progress((raw or file).tell() / size if size else None)
            yield chunk
    except (EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile) as error:
        raise InputError(f"the compressed data is damaged or cut short ({error})") from error


def read(path: Path, options: Options, facts: Facts, progress: Progress, stack: ExitStack) -> list[Channel]:
    """The channels of a file, or of standard input if `path` is "-". They last until `stack` closes."""
    if record := wfdb_record(path):
        from . import wfdb_record as reader

        return reader.read(record, options, facts)
    piped = str(path) == "-"
    if piped and (sys.stdin is None or sys.stdin.isatty()):
        raise InputError("nothing is piped into it")
    file = sys.stdin.buffer if piped else stack.enter_context(path.open("rb"))
    size = 0 if piped or not path.is_file() else os.fstat(file.fileno()).st_size
    head = file.read(4096)
    kind = _format(head, path.suffix.lower())
    if kind == "text":
        return _text(_chunks(file, head, size, progress), options, facts)
    if not size:  # the other readers need a file that they can move about in
        path = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "input"
        with path.open("wb") as copy:
            copy.write(head)
            shutil.copyfileobj(file, copy)
    if kind in ("edf", "bdf"):
        from . import edf

        return edf.read(path, options, facts, bdf=kind == "bdf")
    raw = stack.enter_context(path.open("rb"))
    if kind in _PACKED:
        return _packed(stack.enter_context(_PACKED[kind](raw)), raw, size, options, facts, progress)
    if kind == "zip":
        with parsing("the archive"):
            archive = stack.enter_context(zipfile.ZipFile(raw))
            members = [n for n in archive.namelist() if not n.endswith("/") and not n.startswith("__MACOSX")]
            if "xl/workbook.xml" in members:
                from . import workbook

                return text.read(workbook.lines(path, facts, progress), options, facts)
            if not all(name.endswith(".npy") for name in members):
                if len(members) > 1:
                    raise InputError("it is an archive of several files: unpack it, or save it as CSV")
                return _packed(
                    stack.enter_context(archive.open(members[0])), raw, size, options, facts, progress
                )
    columns = (arrays.read_matlab if kind == "mat" else arrays.read_numpy)(path, facts)
    return Table(columns, options, facts, regular=True).channels()


def _packed(
    file: Any, raw: io.BufferedReader, size: int, options: Options, facts: Facts, progress: Progress
) -> list[Channel]:
    return _text(_chunks(file, b"", size, progress, raw), options, facts)


def _text(chunks: Iterator[bytes], options: Options, facts: Facts) -> list[Channel]:
    document, chunks = json_document.parse(chunks)
    if document is None:
        return text.read(lines.split(chunks, facts), options, facts)
    facts.notes.append("JSON document.")
    return Table(arrays.columns_of(document, facts), options, facts, regular=True).channels()
