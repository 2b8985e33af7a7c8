"""Builds the replay firmware for a target and starts it in its emulator."""

import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from .._board.link import Link
from .mega import Mega
from .qemu import Qemu
from .targets import Target
from .toolchain import build_firmware, program, to_hex

# No byte is ever lost here, so a late answer only means that the host is busy.
_PATIENCE_S = 30.0


@contextmanager
def emulating(target: Target) -> Iterator[tuple[Link, bytes]]:
    """A link to the running firmware, and that firmware as Intel HEX."""
    if target.qemu:
        program(target.qemu[0])  # Fail before the build, not after it.
    with tempfile.TemporaryDirectory(prefix="uncuff-") as folder:
        elf = build_firmware(target, Path(folder))
        hex_file = to_hex(target, elf)
        board: Qemu | Mega = Qemu(target, hex_file) if target.qemu else Mega(elf)
        with closing(board):
            yield Link(board, f"the emulated {target.name}", _PATIENCE_S), hex_file.read_bytes()
