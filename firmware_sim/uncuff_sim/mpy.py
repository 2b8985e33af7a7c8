"""Python sources as .mpy files, which is how a board holds them."""

import importlib.util
import subprocess
from pathlib import Path

import mpy_cross


def package_folder(name: str) -> Path:
    """Where an installed package's sources are, found without importing it."""
    spec = importlib.util.find_spec(name)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"no package named {name}", name=name)
    return Path(spec.origin).parent


def compile_file(source: Path, target: Path) -> None:
    """Compile for 31-bit small integers, which every port loads."""
    arguments = ("-msmall-int-bits=31", "-s", source.name, "-o", str(target), str(source))
    process = mpy_cross.run(*arguments, stderr=subprocess.PIPE, text=True)
    _, complaint = process.communicate()
    if process.returncode:
        raise SyntaxError(complaint)


def compile_package(name: str, library: Path) -> None:
    """Compile each module of an installed package into `library`/`name`."""
    (library / name).mkdir(parents=True, exist_ok=True)
    for source in sorted(package_folder(name).glob("*.py")):
        compile_file(source, library / name / f"{source.stem}.mpy")
