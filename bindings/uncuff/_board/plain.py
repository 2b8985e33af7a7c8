"""The view of `uncuff monitor` for pipes, logs and screen readers: a line a second."""

import os
import sys
import threading
import time
from contextlib import suppress

from .readings import Snapshot
from .watch import HINT, Watch


def describe(now: Snapshot) -> str:
    parts = []
    if now.hr_bpm is not None:
        parts.append(f"{now.hr_bpm:.0f} bpm")
    if now.spo2 is not None:
        parts.append(f"SpO2 {now.spo2:.0f}%")
    if now.pat_ms is not None:
        parts.append(f"arrival {now.pat_ms:.0f} ms")
    if now.sbp and now.dbp:
        intervals = f"95%: {now.sbp.interval} over {now.dbp.interval}"
        parts.append(f"{now.sbp.value:.0f}/{now.dbp.value:.0f} mmHg ({intervals})")
    elif now.withheld:
        parts.append(f"pressure: {now.withheld}")
    return ", ".join([*parts, f"signal: {now.signal}"])


def _read_entries(watch: Watch) -> None:
    """Reads beneath sys.stdin, whose lock a thread still waiting here would hold when Python ends."""
    text = b""
    with suppress(OSError, ValueError, AttributeError):  # there is no standard input
        while chunk := os.read(sys.stdin.fileno(), 256):
            *lines, text = (text[-256:] + chunk).split(b"\n")
            for line in lines:
                watch.enter(line.decode(errors="replace"))
    if text:
        watch.enter(text.decode(errors="replace"))


def show(watch: Watch) -> None:
    """Shows a watch that another thread steps, until that is finished."""
    threading.Thread(target=_read_entries, args=(watch,), daemon=True).start()
    print(f"{watch.title}\nNot a medical device. {HINT.capitalize()}.", flush=True)
    began = time.monotonic()
    shown = 0
    while True:
        finished = watch.finished
        while watch.notes:
            print(watch.notes.popleft(), flush=True)
        if finished:
            return
        seconds = int(time.monotonic() - began)
        if seconds > shown:
            shown = seconds
            print(f"{seconds:5d} s  {describe(watch.snapshot)}", flush=True)
        time.sleep(0.05)
