"""What a study or an evaluation found, and the three ways out: terminal, JSON and page."""

import json
import math
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from rich.console import Console
from rich.text import Text

from .page import Page, Plot
from .tables import Table, printable

# Tables sent to a file or a pipe are not folded to the width of a terminal.
PIPE_WIDTH = 150


def _jsonable(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _jsonable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_jsonable(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


@dataclass(frozen=True)
class Findings:
    title: str
    subtitle: str
    tables: Sequence[Table]
    data: Mapping[str, Any]
    """What --json prints. NumPy values are welcome, and NaN becomes null."""
    plots: Callable[[], Iterable[Plot]]
    """Called only when a page is written."""
    warnings: Sequence[str] = ()
    """What a reader must know before trusting the tables. The JSON has them too."""
    page_tables: Sequence[Table] | None = None
    """Fuller tables that replace `tables` on the page. They are for look-up, so they follow the plots."""
    tiles: Sequence[tuple[str, str, str]] = ()
    """The page's headline figures."""

    def json(self) -> str:
        return json.dumps(_jsonable({**self.data, "warnings": self.warnings}), allow_nan=False)

    def print(self) -> None:
        console = Console(highlight=False)
        if not console.is_terminal:
            console.width = PIPE_WIDTH
        with console.capture() as captured:
            console.print(Text(printable(self.title), style="bold"))
            console.print(Text(printable(self.subtitle)))
            for warning in self.warnings:
                console.print(Text(f"Note: {printable(warning)}", style="yellow"))
            for table in self.tables:
                console.print()
                table.print(console)
        print("\n".join(line.rstrip() for line in captured.get().splitlines()))

    def page(self) -> Page:
        page = Page(self.title, self.subtitle)
        for warning in self.warnings:
            page.text(warning, warning=True)
        if self.tiles:
            page.tiles(self.tiles)
        for table in () if self.page_tables else self.tables:
            page.table(table)
        for plot in self.plots():
            page.plot(plot)
        for table in self.page_tables or ():
            page.table(table)
        return page

    def publish(self, *, as_json: bool, report: str | os.PathLike[str] | None) -> None:
        """A page that cannot be written does not cost the figures, nor a closed pipe the page."""
        try:
            if as_json:
                print(self.json())
            else:
                self.print()
        finally:
            if report is not None:
                self.page().write(report)
        if report is not None and not as_json:
            print(f"\nWrote {report}")
