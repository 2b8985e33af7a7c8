"""Runs the firmware's files in this interpreter, with an import statement of their own."""

import builtins
import contextlib
import functools
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, cast

from .board import Board
from .clock import PowerOff
from .mpy import package_folder

_REPLACED = ("machine", "time", "select", "sys", "os")


@functools.cache
def _code(path: Path) -> CodeType:
    return compile(path.read_bytes(), str(path), "exec")


class Interpreter:
    """One power-on of `board`. Nothing is shared with another, and sys.modules stays as it was."""

    def __init__(self, board: Board) -> None:
        self._board = board
        self._folder = package_folder("uncuff_board")
        self._package = ModuleType("uncuff_board")
        self._guest = cast(Any, ModuleType("guest"))
        exec(_code(Path(__file__).with_name("guest.py")), vars(self._guest))
        self._guest.platform = board.platform
        self._guest.modules = {"uncuff_board": self._package}
        self._guest.call = self._call
        self._builtins = vars(builtins) | {"__import__": self._import, "open": self._guest.File}
        board.clock.interrupt = self._interrupt
        self._ticks = self._guest.ticks
        self._ticks[0], self._ticks[1] = board.ticks()

    def module(self, name: str) -> Any:
        """A module of uncuff_board."""
        if not hasattr(self._package, name):
            module = ModuleType(f"uncuff_board.{name}")
            vars(module)["__builtins__"] = self._builtins
            self._guest.modules[module.__name__] = module
            setattr(self._package, name, module)
            exec(_code(self._folder / f"{name}.py"), vars(module))
        return getattr(self._package, name)

    def _import(self, name: str, _globals: Any, _locals: Any, wanted: Any, level: int) -> Any:
        if level:
            return self.module(name)
        if name == "uncuff_board":
            for member in wanted:
                self.module(member)
            return self._package
        return self._guest if name in _REPLACED else __import__(name, fromlist=wanted or ())

    def _call(self, number: int, first: int, second: int, data: Any) -> int:
        try:
            return self._board.call(number, first, second, data)
        finally:
            self._ticks[0], self._ticks[1] = self._board.ticks()

    def _interrupt(self) -> None:
        self._ticks[0], self._ticks[1] = self._board.ticks()
        self._guest.timer.callback(self._guest.timer)


def run(board: Board) -> None:
    """Runs main.py until the patient's time is over, and again after a power cut."""
    while board.power_on():
        with contextlib.suppress(PowerOff):
            Interpreter(board).module("main")
