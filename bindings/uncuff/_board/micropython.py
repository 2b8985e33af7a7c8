"""MicroPython's prompt and files on a serial port, through mpremote."""

import hashlib
import io
import os
import struct
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from typing import Any

from mpremote.transport import TransportError, TransportExecError
from mpremote.transport_serial import SerialTransport

from .._errors import InputError
from .ports import open_port

_DRAFT = "/uncuff.tmp"
_TRIES = 3


class BoardError(InputError):
    """Code that the board was given raised an exception."""


class MicroPython:
    """A board at its raw prompt."""

    def __init__(self, transport: Any) -> None:
        self._transport = transport

    def run(self, code: str) -> str:
        """What the code prints."""
        try:
            return str(self._transport.exec(code).decode(errors="replace").strip())
        except TransportExecError as error:
            raise BoardError(error.error_output.strip().splitlines()[-1]) from error

    def value(self, expression: str) -> Any:
        return self._transport.eval(expression)

    def exists(self, path: str) -> bool:
        return bool(self._transport.fs_exists(path))

    def read(self, path: str) -> bytes | None:
        return bytes(self._transport.fs_readfile(path)) if self.exists(path) else None

    def holds(self, path: str, content: bytes) -> bool:
        digest = hashlib.sha256(content).digest()
        return self.exists(path) and self._transport.fs_hashfile(path, "sha256") == digest

    def files(self, folder: str) -> list[str]:
        entries = self._transport.fs_listdir(folder)
        return [f"{folder}/{entry.name}" for entry in entries if entry.st_mode & 0x8000]

    def make_folder(self, path: str) -> None:
        if not self.exists(path):
            self._transport.fs_mkdir(path)

    def write(self, path: str, content: bytes) -> None:
        """The file is replaced only by a copy that arrived whole."""
        try:
            self._transport.fs_writefile(_DRAFT, content)
        except OSError as error:
            with suppress(BoardError):
                self.run("f.close()")  # mpremote's name for the draft
            self.remove(_DRAFT)
            cause = os.strerror(error.errno) if error.errno else error
            raise InputError(f"cannot write {path} on the board: {cause}") from error
        if not self.holds(_DRAFT, content):
            self.remove(_DRAFT)
            raise InputError(f"{path} was damaged on its way to the board: check the cable and try again")
        self.run(f"os.rename({_DRAFT!r}, {path!r})")

    def remove(self, path: str) -> None:
        if self.exists(path):
            self._transport.fs_rmfile(path)

    def forget(self, prefix: str) -> None:
        """Drops the modules whose names start so, and what main.py imported, to load the files afresh."""
        self.run(
            "for _held in (sys.modules, globals()):\n"
            " for _name in list(_held):\n"
            f"  if getattr(_held.get(_name), '__name__', '').startswith({prefix!r}): del _held[_name]\n"
            "gc.collect()"
        )


def _enter(transport: Any, port: str, timeout: float) -> None:
    for _ in range(_TRIES):  # opening the port restarts some boards, which then miss the first try
        with suppress(TransportError):
            transport.enter_raw_repl(soft_reset=False, timeout_overall=timeout)
            return
    raise InputError(
        f"no MicroPython answers on {port}: reset the board, or install it from micropython.org/download"
    )


@contextmanager
def connect(port: str, timeout: float = 3.0) -> Iterator[MicroPython]:
    """Stops what the board is running. Afterwards the board restarts, and runs its main.py."""
    try:
        transport = SerialTransport(port)
    except (TransportError, ValueError):
        open_port(port).close()  # raises with the cause, which mpremote keeps to itself
        raise InputError(f"cannot open {port}") from None
    try:
        transport.serial.write_timeout = timeout
        transport.serial.timeout = 0  # mpremote looks at its deadline only when a read comes back empty
        with redirect_stdout(io.StringIO()):  # where mpremote dumps the bytes it did not expect
            _enter(transport, port, timeout)
        transport.serial.timeout = timeout  # or a dead board hangs a read
        board = MicroPython(transport)
        board.run("import gc, os, sys")
        try:
            yield board
        finally:
            with suppress(OSError):
                transport.serial.write(b"\x03")  # in case a command was cut off
                transport.exit_raw_repl()
                transport.serial.write(b"\x04")
                transport.serial.flush()
    except (TransportError, OSError, SyntaxError, struct.error) as error:
        raise InputError(f"lost the board on {port}: check the cable and run the command again") from error
    finally:
        with suppress(OSError):
            transport.close()
        transport.serial.close()
