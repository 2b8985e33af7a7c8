"""Python sources as .mpy files, which is how a board holds them."""

import subprocess
from pathlib import Path

import mpy_cross

from .shrink import sources
from .shrink.fold import package_folder

__all__ = ["compile_file", "compile_package", "package_folder"]


def _compile(source: bytes, target: Path) -> None:
    """Compile for 31-bit small integers, which every port loads.

    To save heap it leaves out line numbers, and names the source as its module, which is a name held anyway.
    """
    target.parent.mkdir(parents=True, exist_ok=True)
    arguments = ("-O3", "-msmall-int-bits=31", "-s", target.stem, "-o", str(target), "-")
    process = mpy_cross.run(*arguments, stdin=subprocess.PIPE, stderr=subprocess.PIPE)
    _, complaint = process.communicate(source)
    if process.returncode:
        raise SyntaxError(complaint.decode())


def compile_file(source: Path, target: Path) -> None:
    _compile(source.read_bytes(), target)


def compile_package(name: str, library: Path) -> None:
    """Compile each module of uncuff_ref or uncuff_board into `library`/`name`."""
    for module, source in sources(name).items():
        _compile(source.encode(), library / name / f"{module}.mpy")
