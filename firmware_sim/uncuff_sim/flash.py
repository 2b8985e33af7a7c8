"""A board's files, with the weakest promises that a MicroPython file system makes (those of FAT)."""

import errno

from .clock import Clock, PowerOff

_ERASE_US = 45_000  # typical for a 4 KB sector of the Pico's W25Q16; no interrupt runs meanwhile


class Flash:
    """Emptying a file, writing a byte and each half of a rename are one step each.

    The power is cut once, after `steps_left` steps.
    """

    def __init__(self, files: dict[str, bytes], clock: Clock, steps_left: int | None) -> None:
        self.files = files
        self.steps_left = steps_left
        self._clock = clock
        self._paths: list[str] = []

    def _step(self) -> None:
        if self.steps_left == 0:
            self.steps_left = None
            raise PowerOff
        if self.steps_left is not None:
            self.steps_left -= 1

    def _must_exist(self, path: str) -> None:
        if path not in self.files:
            raise OSError(errno.ENOENT, path)

    def open(self, writing: int, _: int, name: bytes) -> int:
        path = name.decode()
        if writing:
            self._step()
            self._clock.now += _ERASE_US
            self.files[path] = b""
        self._must_exist(path)
        if path not in self._paths:
            self._paths.append(path)
        return self._paths.index(path)

    def read(self, handle: int, start: int, data: bytearray) -> int:
        part = self.files[self._paths[handle]][start : start + len(data)]
        data[: len(part)] = part
        return len(part)

    def write(self, handle: int, _: int, data: bytes) -> None:
        for byte in data:
            self._step()
            self.files[self._paths[handle]] += bytes([byte])

    def rename(self, split: int, _: int, names: bytes) -> None:
        old, new = names[:split].decode(), names[split:].decode()
        self._must_exist(old)
        self._step()
        self.files.pop(new, None)
        self._step()
        self.files[new] = self.files.pop(old)
