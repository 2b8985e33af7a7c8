"""The full-screen view of `uncuff monitor`."""

import time
from collections import deque
from typing import ClassVar

from rich.text import Text
from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.widgets import Digits, Input, Static

from . import braille
from .readings import TRACE_S, Snapshot
from .watch import HINT, Watch

_FRAME_S = 0.1


class _Figure(Vertical):
    """A number in large digits, over a remark."""

    def __init__(self, name: str, title: str) -> None:
        super().__init__(Digits("--"), Static(), id=name)
        self.border_title = title

    def show(self, value: str, remark: str = "") -> None:
        self.query_one(Digits).update(value)
        self.query_one(Static).update(Text(remark), layout=False)


class _Trace(Static):
    def __init__(self, name: str, title: str) -> None:
        super().__init__(id=name)
        self.border_title = f"{title}, last {TRACE_S} s"

    def show(self, values: tuple[float, ...]) -> None:
        size = self.content_size
        self.update(Text("\n".join(braille.draw(values, size.width, size.height))), layout=False)


def _whole(value: float | None) -> str:
    return "--" if value is None else f"{value:.0f}"


class MonitorApp(App[None]):
    """Shows a watch that another thread steps, and ends when that is finished."""

    ENABLE_COMMAND_PALETTE = False
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+c,ctrl+d", "quit", priority=True)]
    CSS = """
    #title, #signal { height: 1; padding: 0 1; text-wrap: nowrap; text-overflow: ellipsis; }
    #signal { text-style: bold; color: $warning; }
    #signal.good { color: $success; }
    #figures { height: 6; }
    _Figure, _Trace { border: round $primary; border-title-color: $foreground; }
    _Figure { width: 1fr; }
    _Figure Digits, _Figure Static { text-align: center; }
    _Figure Static { height: 1; }
    _Trace { height: 1fr; }
    #pulse { color: $accent; }
    #ecg { color: $success; }
    #notes { height: 2; padding: 0 1; }
    Input, Input:focus { height: 1; border: none; padding: 0 1; }
    """

    def __init__(self, watch: Watch) -> None:
        super().__init__()
        self._source = watch
        self._notes: deque[str] = deque(["Not a medical device."], maxlen=2)

    def compose(self) -> ComposeResult:
        yield Static(id="title")
        yield Horizontal(
            _Figure("sbp", "Systolic, mmHg"),
            _Figure("dbp", "Diastolic"),
            _Figure("rate", "Rate, bpm"),
            _Figure("spo2", "SpO2, %"),
            id="figures",
        )
        yield Static(id="signal")
        yield _Trace("pulse", "Pulse")
        yield _Trace("ecg", "ECG: run on battery")
        yield Static(id="notes")
        yield Input(placeholder=HINT, max_length=40)

    def on_mount(self) -> None:
        self._draw()
        self.set_interval(_FRAME_S, self._draw)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        self._source.enter(event.value)
        event.input.clear()

    def _draw(self) -> None:
        watch = self._source
        if watch.finished or not self.is_running:
            self.exit()
            return
        while watch.notes:
            self._notes.append(f"{time.strftime('%H:%M:%S')} {watch.notes.popleft()}")
        self._say("#title", self._recording() + watch.title)
        self._say("#notes", "\n".join(self._notes))
        self._show(watch.snapshot)

    def _say(self, where: str, text: str) -> None:
        self.query_one(where, Static).update(Text(text, no_wrap=True, overflow="ellipsis"), layout=False)

    def _recording(self) -> str:
        watch = self._source
        if watch.recorder is None:
            return ""
        if watch.recording_error:
            return "RECORDING STOPPED | "
        part = watch.recorder.parts[-1]
        minutes, seconds = divmod(int(part.seconds), 60)
        return f"Recording {part.path.name} {minutes}:{seconds:02d} | "

    def _show(self, now: Snapshot) -> None:
        self._say("#signal", f"Signal: {now.signal}")
        self.query_one("#signal").set_class(now.good, "good")
        for name, pressure in (("#sbp", now.sbp), ("#dbp", now.dbp)):
            remark = f"95%: {pressure.interval}" if pressure else now.withheld
            self.query_one(name, _Figure).show(_whole(pressure.value if pressure else None), remark)
        arrival = "" if now.pat_ms is None else f"arrival {now.pat_ms:.0f} ms"
        self.query_one("#rate", _Figure).show(_whole(now.hr_bpm), arrival)
        self.query_one("#spo2", _Figure).show(_whole(now.spo2), "uncalibrated")
        self.query_one("#pulse", _Trace).show(now.pulse)
        ecg = self.query_one("#ecg", _Trace)
        ecg.display = bool(now.ecg)
        ecg.show(now.ecg)


def show(watch: Watch) -> None:
    MonitorApp(watch).run(mouse=False)
