"""A stand-in for a board at its prompt: MicroPython's unix port behind a pty, with littlefs as its flash."""

import ast
import contextlib
import os
import select
import signal
import subprocess
import termios
import threading
import tty
from pathlib import Path

from .. import needs

BOOT = Path(__file__).with_name("boot.py")


class Prompt:
    """Ctrl-C interrupts the running code. Ctrl-D at the prompt ends MicroPython, and it boots again."""

    def __init__(self, folder, files=(), part_id=0x15, kilobytes=1024):
        self.folder = folder
        self.program = needs.tool("micropython")
        folder.mkdir(exist_ok=True)
        (folder / "image").write_bytes(b"\xff" * (kilobytes << 10))
        self._on_disk(f"disk.create({ {'/chip': f'21 22 {part_id}'.encode(), **dict(files)}!r})")
        # Two ptys in a row, because each end sets its own terminal modes.
        self._host, self._host_far = os.openpty()
        self._board, self._board_far = os.openpty()
        tty.setraw(self._host_far)
        os.set_blocking(self._host, False)
        self.port = os.ttyname(self._host_far)
        self._closing = False
        self._boot()
        self._thread = threading.Thread(target=self._relay, daemon=True)
        self._thread.start()

    def _boot(self):
        self._booted = False
        tty.setraw(self._board_far)
        termios.tcflush(self._board, termios.TCIFLUSH)
        far = self._board_far
        self._process = subprocess.Popen(
            [self.program, "-i", str(BOOT)], stdin=far, stdout=far, stderr=far, cwd=self.folder, env={}
        )

    def _catches_interrupt(self):
        """MicroPython handles SIGINT only while it runs code."""
        status = Path(f"/proc/{self._process.pid}/status").read_text()
        return int(status.split("SigCgt:")[1].split()[0], 16) >> (signal.SIGINT - 1) & 1

    def _relay(self):
        """No command gets through before boot.py has changed disks: it would act on this computer."""
        while not self._closing:
            ends = [self._board, self._host] if self._booted else [self._board]
            ready, _, _ = select.select(ends, [], [], 0.02)
            if self._board in ready:
                data = os.read(self._board, 4096)
                self._booted |= b"\0" in data
                with contextlib.suppress(BlockingIOError):
                    os.write(self._host, data)
            elif self._process.poll() is not None:
                self._boot()
            elif self._host in ready:
                data = os.read(self._host, 4096)
                if b"\x03" in data and self._catches_interrupt():
                    self._process.send_signal(signal.SIGINT)
                os.write(self._board, data)

    def close(self):
        self._closing = True
        self._thread.join()
        self._process.kill()
        self._process.wait()
        for end in (self._host, self._host_far, self._board, self._board_far):
            os.close(end)

    def _on_disk(self, code):
        command = [self.program, "-X", "heapsize=8m", "-c", f"import disk; {code}"]
        return subprocess.check_output(command, cwd=self.folder, env={"MICROPYPATH": str(BOOT.parent)})

    def files(self):
        """The content of each file on the board, by its path."""
        return ast.literal_eval(self._on_disk("print(disk.contents())").decode())
