"""Runs code on a MicroPython built for Cortex-M0 (its qemu port, board MICROBIT), and counts instructions."""

import binascii
from contextlib import closing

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
_CHUNK = 1500

# Stops SysTick, starts the nRF51's timer at 1 MHz, and mounts a file system that lives in a dict.
_PREAMBLE = """
import binascii, gc, io, sys, vfs
from machine import mem32
mem32[0xE000E010] = 0
mem32[0x40008508], mem32[0x40008510], mem32[0x40008000] = 3, 4, 1
def clock(memory=mem32, capture=0x40008040, count=0x40008540):
    memory[capture] = 1
    return memory[count] & 0x3FFFFFFF
files = {}
class Folder:
    def mount(self, *_): pass
    def chdir(self, _): pass
    def open(self, path, _): return io.BytesIO(files.pop(path.lstrip("/")))
    def stat(self, path):
        path = path.lstrip("/")
        if path in files: return (0x8000,) + (0,) * 9
        if any(name.startswith(path + "/") for name in files): return (0x4000,) + (0,) * 9
        raise OSError(2)
vfs.mount(Folder(), "/")
"""
INSTRUCTIONS_PER_TICK = 1 / MICROSECONDS_PER_INSTRUCTION


def _until(board, end):
    text = b""
    while not text.endswith(end):
        byte = board.read()
        assert byte, f"MicroPython stopped answering after {text[-200:]}"
        text += byte
    return text[: -len(end)].decode()


def _execute(board, code):
    board.write(code.encode() + b"\x04")
    _until(board, b"OK")
    output, error = _until(board, b"\x04"), _until(board, b"\x04>")
    assert not error, error
    return output


def run(elf, code, files):
    """What `code` prints. It can call clock(), and import or open each of `files` ({path: bytes}) once."""
    with closing(Qemu(_M0._replace(qemu=_M0.qemu + _OPTIONS), elf.resolve())) as board:
        board.timeout = 20
        _until(board, b">>> ")
        board.write(b"\x01")
        _until(board, b"exit\r\n>")
        _execute(board, _PREAMBLE)
        for path, content in files.items():
            _execute(board, f"files[{path!r}] = b''")
            for start in range(0, len(content), _CHUNK):
                chunk = binascii.b2a_base64(content[start : start + _CHUNK])
                _execute(board, f"files[{path!r}] += binascii.a2b_base64({chunk!r})")
        board.timeout = 300
        return _execute(board, code)
