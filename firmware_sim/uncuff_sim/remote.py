"""Runs the firmware's .mpy files on real MicroPython, in a process that reaches the board through pipe.py."""

import contextlib
import os
import struct
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import IO

from . import mpy
from .board import Board
from .clock import PowerOff

_HEAD = struct.Struct("=4i")
_INTERRUPT = -1000


class Crashed(RuntimeError):
    """MicroPython ended with an error. The message is what it printed."""


class _Ended(Exception):
    pass


def build(library: Path) -> None:
    """Fill a folder with all that MicroPython imports in a simulation."""
    mpy.compile_package("uncuff_board", library)
    for name in ("__init__", "guest", "pipe"):
        mpy.compile_file(Path(__file__).with_name(f"{name}.py"), library / "uncuff_sim" / f"{name}.mpy")


def answer(board: Board, requests: IO[bytes], replies: IO[bytes]) -> None:
    """Serves the requests of pipe.py, until they end or the board's power does."""

    def reply(result: int, data: bytes = b"") -> None:
        replies.write(_HEAD.pack(result, *board.ticks(), len(data)) + data)
        replies.flush()

    def serve() -> None:
        while head := requests.read(_HEAD.size):
            number, first, second, size = _HEAD.unpack(head)
            if number == _INTERRUPT:
                return
            sent = requests.read(size)
            data = bytearray(sent)
            try:
                result = board.call(number, first, second, data)
            except OSError as error:
                result = -(error.errno or 1)
            reply(result, b"" if data == sent else bytes(data))
        raise _Ended

    def interrupt() -> None:
        reply(_INTERRUPT)
        serve()

    board.clock.interrupt = interrupt
    serve()


def attend(board: Board, command: Sequence[str], folder: Path) -> str:
    """One power-on. Returns what `command` printed.

    It starts a MicroPython that calls pipe.connect(), to read replies from its standard input and write
    requests to the file descriptor named in UNCUFF_REQUESTS.
    """
    near, far = os.pipe()
    with tempfile.TemporaryFile("w+") as printed, open(near, "rb") as requests:
        with open(far, "wb"):
            process = subprocess.Popen(
                command,
                cwd=folder,
                env=os.environ | {"UNCUFF_REQUESTS": str(far)},
                pass_fds=[far],
                stdin=subprocess.PIPE,
                stdout=printed,
                stderr=printed,
            )
        assert process.stdin
        crashed = False
        try:
            answer(board, requests, process.stdin)
        except (_Ended, BrokenPipeError):
            crashed = process.wait() != 0
        except PowerOff:
            pass
        finally:
            process.kill()
            with contextlib.suppress(BrokenPipeError):
                process.communicate()
        printed.seek(0)
        if crashed:
            raise Crashed(printed.read().strip() or f"exit status {process.returncode}")
        return printed.read()


def run(board: Board, program: str = "micropython", heap: int = 256 << 10) -> None:
    """As cpython.run(), on `program`: MicroPython's unix port."""
    with tempfile.TemporaryDirectory(prefix="uncuff-") as name:
        build(Path(name))
        start = (
            "from os import getenv\n"
            "from uncuff_sim.pipe import connect\n"
            f"connect({board.platform!r}, open(0, 'rb'), open(int(getenv('UNCUFF_REQUESTS')), 'wb'))\n"
            "import uncuff_board.main"
        )
        while board.power_on():
            attend(board, [program, "-X", f"heapsize={heap}", "-c", start], Path(name))
