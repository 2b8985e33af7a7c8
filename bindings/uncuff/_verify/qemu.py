"""A board under QEMU, with the methods of a serial port."""

import subprocess
import threading
from pathlib import Path

from .._errors import InputError
from .targets import Target
from .toolchain import program

# The emulated clock advances 2^10 ns with each instruction, so the board's own times are instruction counts.
_SHIFT = 10
MICROSECONDS_PER_INSTRUCTION = 2**_SHIFT / 1000


class Qemu:
    def __init__(self, target: Target, hex_file: Path) -> None:
        self.timeout = 1.0
        self._received = bytearray()
        self._changed = threading.Condition()
        self._last_words: str | None = None
        name, *machine = target.qemu
        options = f"-nodefaults -display none -serial stdio -icount shift={_SHIFT},sleep=off".split()
        self._process = subprocess.Popen(
            [program(name), *machine, *options, "-device", f"loader,file={hex_file.name}"],
            cwd=hex_file.parent,
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    def _listen(self) -> None:
        assert self._process.stdout and self._process.stderr
        while data := self._process.stdout.read(4096):
            with self._changed:
                self._received += data
                self._changed.notify()
        complaints = self._process.stderr.read().decode(errors="replace").strip().splitlines()
        with self._changed:
            self._last_words = complaints[-1] if complaints else "it gave no reason"
            self._changed.notify()

    @property
    def in_waiting(self) -> int:
        return len(self._received)

    def read(self, size: int = 1) -> bytes:
        with self._changed:
            self._changed.wait_for(lambda: len(self._received) >= size or self._last_words, self.timeout)
            if self._last_words and not self._received:
                raise InputError(f"QEMU stopped: {self._last_words}")
            data = bytes(self._received[:size])
            del self._received[:size]
        return data

    def write(self, data: bytes) -> int:
        assert self._process.stdin
        try:
            return self._process.stdin.write(data)
        except BrokenPipeError:
            self._listener.join()
            raise InputError(f"QEMU stopped: {self._last_words}") from None

    def close(self) -> None:
        with self._process:
            self._process.kill()
            self._listener.join()
