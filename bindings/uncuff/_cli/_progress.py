"""A progress bar that appears only on a terminal, and only once the work has proved long."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

PATIENCE_S = 0.5


@contextmanager
def progress(title: str) -> Iterator[Callable[[float | None], None]]:
    """Yield a function to be told the share that is done, or None while that is unknown."""
    due = time.monotonic() + PATIENCE_S
    bar: Any = None

    def update(share: float | None) -> None:
        nonlocal bar
        if bar is None:
            if time.monotonic() < due or not sys.stderr.isatty():
                return
            from rich.console import Console
            from rich.progress import Progress

            bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
            bar.add_task(title, total=None if share is None else 1.0)
            stack.enter_context(bar)
        bar.update(bar.task_ids[0], completed=share)

    with ExitStack() as stack:
        yield update
