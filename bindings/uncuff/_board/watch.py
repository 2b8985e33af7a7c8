"""Staying with a live board: through restarts, silences and unplugging."""

import re
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from uncuff_ref.session import NOT_STORED, SENSOR_NONE
from uncuff_ref.types import GIVEN

from .._doubt import doubt
from .._errors import InputError
from .link import Link, Silent
from .messages import Banner, BoardBeat, Line, Refused
from .ports import Disconnected, find_port, open_port, port_of, usb_serial_number
from .readings import Readings, Snapshot
from .recorder import Recorder

HINT = "type a cuff reading such as 120/80, undo or quit"
_RETRY_S = 0.5
_SILENCE_S = 4.0  # a live board sends samples many times a second
# Once closed, such a name goes to the next terminal that opens, which is no board.
_PSEUDO_TERMINAL = re.compile(r"/dev/(pts/|ttys)[0-9]+")
_READING = re.compile(r"(?:cuff\s*)?([0-9]{1,3})\s*[/ ]\s*([0-9]{1,3})")


class Watch:
    """Connects at once, or raises. After that, step() outlasts any trouble with the board or the recording.

    One thread calls step(). Any other may call enter(), and read `snapshot`, `title` and `notes`.
    """

    def __init__(self, port: str | None, recorder: Recorder | None = None, timeout: float = 2.5) -> None:
        self.recorder = recorder
        self.recording_error: InputError | None = None
        self.notes: deque[str] = deque(maxlen=100)  # for the user; whoever shows them takes them out
        self.snapshot = Snapshot("connecting")
        self.title = ""
        self.finished = False
        self.ending = ""  # why it finished, when nobody asked
        self.link: Link | None = None
        self._port = find_port(port)
        self._serial_number = usb_serial_number(self._port)
        self._timeout = timeout
        self._entries: deque[str] = deque()
        self._awaited: tuple[int, int] | None = None  # a reading that no estimate has followed yet
        self._stream: Any = None
        self._connect()

    def enter(self, text: str) -> None:
        """Takes a line that the user typed."""
        text = text.strip().lower()
        if text in ("q", "quit", "exit"):
            self.finished = True
        elif text != "undo" and not _READING.fullmatch(text):
            self.notes.append(HINT.capitalize() + ".")
        elif self.link is None:  # a reading describes the last 10 s, so it cannot wait for the board
            self.notes.append(f"{text} was not taken: the board is not connected.")
        else:
            self._entries.append(text)

    def step(self) -> None:
        """Listens for a moment, or tries once to get the board back."""
        if self.link is None:
            time.sleep(_RETRY_S)
            try:
                self._port = port_of(self._serial_number) or self._port
                self._connect()
                self.notes.append("The board is back.")
            except Disconnected:
                self.snapshot = Snapshot("unplugged: waiting for the board")
            except InputError as error:
                self.snapshot = Snapshot(str(error))
            return
        try:
            self._listen(self.link)
        except InputError as error:
            self._drop()
            self.snapshot = Snapshot("waiting for the board")
            self.notes.append(f"Lost the board: {error}.")
            while self._entries:
                self.notes.append(f"{self._entries.popleft()} may not have reached the board.")
            if _PSEUDO_TERMINAL.fullmatch(self._port):
                self.ending = f"{self._port} is a simulator's port, and the simulator has stopped."
                self.finished = True

    def connected(self) -> Link:
        """The link, for commands while no thread calls step()."""
        if self.link is None:
            raise Disconnected(f"the board on {self._port} is not connected")
        return self.link

    def close(self) -> None:
        if self.link is not None:
            self.link.timeout = min(self.link.timeout, 0.3)
            with suppress(InputError):
                self.link.command("raw", 0)
        self._drop()

    def _drop(self) -> None:
        self.link = None
        if self._stream is not None:
            with suppress(OSError):
                self._stream.close()
            self._stream = None

    def _connect(self) -> None:
        self._stream = open_port(self._port)
        try:
            link = Link(self._stream, self._port, self._timeout)
            banner = link.identify()
            if banner.sensor == SENSOR_NONE:
                raise InputError(f"the firmware on {self._port} reads no sensor: it serves `uncuff verify`")
            if banner.replaying:  # left so by a host that was cut off
                link.command("live")
            self.notes.extend(_said(line) for line in link.take() if line.name == "#")
            self._begin(link, banner)
        except BaseException:
            self._drop()
            raise
        self.link = link

    def _begin(self, link: Link, banner: Banner) -> None:
        self._readings = Readings(banner)
        self._record(lambda recorder: recorder.begin(banner))
        rates = f"PPG {banner.ppg_rate_uhz / 1e6:g} Hz"
        if banner.ecg_rate_uhz:
            rates += f", ECG {banner.ecg_rate_uhz / 1e6:g} Hz"
        self.title = f"{self._port}: {banner.firmware_name}, {rates}"
        link.command("time", int(time.time() // 60))
        link.command("raw", 1)
        self._sampled = self._heard = time.monotonic()

    def _listen(self, link: Link) -> None:
        self._take(link, link.read())
        while self._entries:
            self._carry_out(link, self._entries[0])
            self._entries.popleft()
        now = time.monotonic()
        if now - self._heard > _SILENCE_S:
            raise Silent(f"{self._port} has gone silent")
        if now - self._sampled > _SILENCE_S:  # it may have restarted, and its banner been damaged
            self._sampled = now
            link.command("id")
        self.snapshot = self._readings.snapshot(now)

    def _take(self, link: Link, lines: list[Line]) -> None:
        for line in lines:
            self._heard = time.monotonic()
            if line.name == "uncuff":
                self._begin(link, Banner.of(line))
            elif line.name == "#":
                self.notes.append(_said(line))
            else:
                self._sample(line)

    def _sample(self, line: Line) -> None:
        if line.name == "ppg":
            self._sampled = self._heard
        elif line.name == "beat" and self._awaited and (beat := BoardBeat.of(line).named()).withheld == GIVEN:
            if warning := doubt(self._awaited, (beat.sbp / 10, beat.dbp / 10)):
                self.notes.append(warning)
            self._awaited = None
        self._readings.add(line, self._heard)
        self._record(lambda recorder: recorder.add(line, time.time()))

    def _carry_out(self, link: Link, entry: str) -> None:
        reading = [int(number) for number in re.findall("[0-9]+", entry)]
        done = "Took the cuff reading {}/{}".format(*reading) if reading else "Took the last reading back"
        try:
            link.command("cuff" if reading else "undo", *(10 * mmhg for mmhg in reading))
        except Refused as refusal:
            if refusal.status != NOT_STORED:
                self.notes.append(f"{entry} was refused: {refusal.reason}.")
                return
            done += ", but the board could not store that: it will not outlast a power cut"
        self.notes.append(f"{done}.")
        self._take(link, link.take())
        self._awaited = (reading[0], reading[1]) if reading else None
        self._record(lambda recorder: recorder.cuff(*reading) if reading else recorder.undo())

    def _record(self, action: Callable[[Recorder], None]) -> None:
        if self.recorder is None or self.recording_error:
            return
        try:
            action(self.recorder)
        except InputError as error:
            self.recording_error = error
            self.notes.append(f"The recording has stopped: {error}.")


def _said(line: Line) -> str:
    return f"The board says: {line.text}"
