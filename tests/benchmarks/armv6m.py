"""Runs code on a MicroPython built for Cortex-M0 (its qemu port, board MICROBIT), and counts instructions."""

import tempfile
from contextlib import closing, contextmanager
from pathlib import Path

from uncuff._verify.qemu import MICROSECONDS_PER_INSTRUCTION, Qemu
from uncuff._verify.targets import TARGETS

_M0 = TARGETS["cortex-m0"]
_OPTIONS = (
    "-semihosting",
    "-global",
    "nrf51-soc.flash-size=1048576",
    "-global",
    "nrf51-soc.sram-size=262144",
)
_FREE_FLASH = 0x80000

# Stops SysTick, starts the nRF51's timer at 1 MHz, and mounts `files` as a file system.
_PREAMBLE = """
import gc, io, sys, uctypes, vfs
from machine import mem32
mem32[0xE000E010] = 0
mem32[0x40008508], mem32[0x40008510], mem32[0x40008000] = 3, 4, 1
def clock(memory=mem32, capture=0x40008040, count=0x40008540):
    memory[capture] = 1
    return memory[count] & 0x3FFFFFFF
class File(io.IOBase):
    def __init__(self, place): self.rest = memoryview(uctypes.bytearray_at(*place))
    def ioctl(self, *_): return 0
    def close(self): pass
    def read(self): return bytes(self.rest)
    def readinto(self, buffer):
        size = min(len(buffer), len(self.rest))
        buffer[:size], self.rest = self.rest[:size], self.rest[size:]
        return size
class Folder:
    def mount(self, *_): pass
    def chdir(self, _): pass
    def open(self, path, _): return File(files[path.lstrip("/")])
    def stat(self, path):
        path = path.lstrip("/")
        if path in files: return (0x8000,) + (0,) * 9
        if any(name.startswith(path + "/") for name in files): return (0x4000,) + (0,) * 9
        raise OSError(2)
vfs.mount(Folder(), "/")
"""
INSTRUCTIONS_PER_TICK = 1 / MICROSECONDS_PER_INSTRUCTION


def until(board, end):
    text = b""
    while not text.endswith(end):
        byte = board.read()
        assert byte, f"MicroPython stopped answering after {text[-200:]}"
        text += byte
    return text[: -len(end)].decode()


def _execute(board, code):
    board.write(code.encode() + b"\x04")
    until(board, b"OK")
    output, error = until(board, b"\x04"), until(board, b"\x04>")
    assert not error, error
    return output


@contextmanager
def started(elf, files):
    """The board at its raw prompt. It has clock(), and `files` ({path: bytes}) to import or open."""
    places, image = {}, b""
    for path, content in files.items():
        places[path] = (_FREE_FLASH + len(image), len(content))
        image += content
    with tempfile.NamedTemporaryFile() as flash:
        Path(flash.name).write_bytes(image + b"\0")
        loader = ("-device", f"loader,file={flash.name},addr={_FREE_FLASH},force-raw=on")
        with closing(Qemu(_M0._replace(qemu=_M0.qemu + _OPTIONS + loader), elf.resolve())) as board:
            board.timeout = 20
            until(board, b">>> ")
            board.write(b"\x01")
            until(board, b"exit\r\n>")
            _execute(board, f"files = {places}{_PREAMBLE}")
            board.timeout = 300
            yield board


def run(elf, code, files):
    """What `code` prints on a board just started."""
    with started(elf, files) as board:
        return _execute(board, code)
