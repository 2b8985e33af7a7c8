"""Putting the firmware on a MicroPython board, without harm to what else is there."""

import ast
import json
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import Any, Literal

from uncuff_board import settings
from uncuff_sim import mpy

from .._errors import InputError
from .._version import VERSION
from .micropython import BoardError, MicroPython

MAIN = "/main.py"
_LIBRARY = "/lib"
_PACKAGES = ("uncuff_ref", "uncuff_board")
_NATIVE = f"{_LIBRARY}/uncuff_native.mpy"
_CALIBRATION = ("/uncuff.new", "/uncuff.cal", "/uncuff.age")
# As a .mpy file's header numbers them. A Cortex-M also runs the code of those before it.
_ARCHES = ["none", "x86", "x64", "armv6", "armv6m", "armv7m", "armv7em", "armv7emsp", "armv7emdp"]
_ARCHES += ["xtensa", "xtensawin", "rv32imc", "rv64imc", "unknown", "unknown", "unknown"]


@dataclass
class Request:
    changes: dict[str, Any] = field(default_factory=dict)  # to the settings; None restores the default
    defaults: bool = False  # start from these, and not from the board's settings
    own_main: Literal["keep", "replace"] | None = None  # what to do with someone else's main.py
    forget_calibration: bool = False
    native: bytes | None = None


@dataclass
class Outcome:
    description: str
    settings: settings.Settings
    copied: int
    starts: bool  # whether our main.py is in place
    notes: list[str]
    fault: str  # what the firmware finds wrong with the sensor or the settings; empty when nothing


def install(
    board: MicroPython, request: Request, track: Callable[[list[str]], Iterable[str]] = list
) -> Outcome:
    """Makes every check before the first change. `track` wraps the list of files, to show progress."""
    platform, release, mpy_word = board.value(
        "(sys.platform, tuple(sys.implementation.version[:3]), getattr(sys.implementation, '_mpy', 0))"
    )
    description = f"MicroPython {'.'.join(map(str, release))} on {platform}"
    files = _compile()
    _check_bytecode(next(iter(files.values())), mpy_word, description)
    if request.native is not None:
        _check_native(request.native, mpy_word)
        files[_NATIVE] = request.native
    values, checked = _settings(board, request, platform)
    files[settings.FILE] = json.dumps(values, sort_keys=True).encode() + b"\n"
    notes = _plan_main(board, request, files)

    folders = [f"{_LIBRARY}/{package}" for package in _PACKAGES]
    for folder in (_LIBRARY, *folders):
        board.make_folder(folder)
    copied = 0
    for path in track(list(files)):
        if not board.holds(path, files[path]):
            board.write(path, files[path])
            copied += 1
    for folder in folders:  # a .py left by mip would be loaded in place of its .mpy
        for path in board.files(folder):
            if path not in files and path.endswith((".py", ".mpy")):
                board.remove(path)
    if request.forget_calibration:
        for path in _CALIBRATION:
            board.remove(path)
        notes.append("The calibration is erased.")
    elif any(board.exists(path) for path in _CALIBRATION[:2]):
        notes.append("The calibration is kept.")

    board.forget("uncuff")
    fault = _probe(board)
    return Outcome(description, checked, copied, MAIN in files, notes + _native_notes(board), fault)


def _compile() -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as name:
        for package in _PACKAGES:
            mpy.compile_package(package, Path(name))
        return {
            f"{_LIBRARY}/{file.parent.name}/{file.name}": file.read_bytes()
            for file in sorted(Path(name).glob("*/*.mpy"))
            if file.stem != "main"
        }


def _check_bytecode(module: bytes, mpy_word: int, description: str) -> None:
    ours, theirs = module[1], mpy_word & 255
    if ours != theirs:
        remedy = "update MicroPython on the board" if theirs < ours else "pip install --upgrade mpy-cross"
        raise InputError(f"{description} cannot load .mpy files of version {ours}: {remedy}")


def _check_native(module: bytes, mpy_word: int) -> None:
    if len(module) < 4 or module[0] != ord("M") or not module[2] >> 2 or b"uncuff_native" not in module:
        raise InputError("the file given with --native is not a build of uncuff_native.mpy")
    built, wanted = _ARCHES[module[2] >> 2 & 15], _ARCHES[mpy_word >> 10 & 15]
    if wanted == "none":
        raise InputError("this board's MicroPython loads no native modules: leave out --native")
    if built != wanted and not (built[:3] == wanted[:3] == "arm" and "armv6m" <= built < wanted):
        raise InputError(f"the native module was built for {built}: build it with ARCH={wanted}")
    if (module[1], module[2] & 3) != (mpy_word & 255, mpy_word >> 8 & 3):
        raise InputError(
            "the native module does not fit this MicroPython: set MPY_DIR to the board's release"
        )


def _settings(
    board: MicroPython, request: Request, platform: str
) -> tuple[dict[str, Any], settings.Settings]:
    stored = None if request.defaults else board.read(settings.FILE)
    try:
        values = json.loads(stored or b"{}")
    except ValueError:
        values = None
    if not isinstance(values, dict):
        raise InputError(f"{settings.FILE} on the board is damaged: give --defaults to start again")
    if request.changes.get("ecg", 0) is None:
        values.pop("lead_off", None)
    values = {name: value for name, value in (values | request.changes).items() if value is not None}
    try:
        return values, settings.Settings(values, platform)
    except ValueError as error:
        kept = " (the board's earlier settings count too, unless you give --defaults)"
        raise InputError(f"{error}{kept if values.keys() - request.changes.keys() else ''}") from error


def _plan_main(board: MicroPython, request: Request, files: dict[str, bytes]) -> list[str]:
    """Adds main.py to `files`, last, so that the board starts nothing half copied. Returns notes."""
    ours = (mpy.package_folder("uncuff_board") / "main.py").read_bytes()
    theirs = board.read(MAIN)
    notes = []
    if theirs and theirs.strip() and not _is_ours(theirs, ours):
        if request.own_main == "keep":
            return [
                f"Your {MAIN} is kept. To start uncuff: from uncuff_board import firmware; firmware.run()"
            ]
        if request.own_main is None:
            raise InputError(
                f"the board has a {MAIN} of its own: give --keep-main to leave it, "
                "or --replace-main to set it aside"
            )
        names = (f"/main.{number}.py" for number in count(1))
        spare = next(name for name in names if not board.exists(name) or board.holds(name, theirs))
        files[spare] = theirs
        notes.append(f"Your {MAIN} is now {spare}.")
    files[MAIN] = ours
    return notes


def _is_ours(theirs: bytes, ours: bytes) -> bool:
    """Another release's has the same statements under another docstring. An edited one is its editor's."""
    try:
        one, other = ([ast.dump(node) for node in ast.parse(text).body] for text in (theirs, ours))
    except (SyntaxError, ValueError):
        return False
    return b"#" not in theirs and theirs.startswith(b'"""') and one[1:] == other[1:]


def _probe(board: MicroPython) -> str:
    try:
        said = board.run("from uncuff_board import firmware\nfirmware.probe()")
    except BoardError as error:
        return f"it does not load on this board ({error})"
    return "" if said == "ok" else said


def _native_notes(board: MicroPython) -> list[str]:
    if not board.exists(_NATIVE):
        return []
    try:
        version = board.run("import uncuff_native\nprint(uncuff_native.VERSION)")
    except BoardError as error:
        return [f"{_NATIVE} does not load ({error}), so the Python engine runs."]
    if version != VERSION:
        return [f"{_NATIVE} is from uncuff {version}, not {VERSION}: build it again, and give --native."]
    return []
