"""A table of text that is shown both in a terminal and on a page."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

import rich.box
import rich.table
from rich.console import Console
from rich.text import Text

ABSENT = "-"


def number(value: float | None, digits: int = 2, *, signed: bool = False) -> str:
    """`value` with `digits` decimals, or a dash when it was not measured."""
    if value is None or not math.isfinite(value):
        return ABSENT
    return f"{round(value, digits) + 0.0:{'+' if signed else ''}.{digits}f}"


def p_value(value: float | None) -> str:
    return "<0.0001" if value is not None and value < 0.0001 else number(value, 4)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def clock(seconds: float) -> str:
    """m:ss, or h:mm:ss from an hour on."""
    minutes, second = divmod(round(seconds), 60)
    hours, minute = divmod(minutes, 60)
    return f"{hours}:{minute:02}:{second:02}" if hours else f"{minute}:{second:02}"


def printable(text: str) -> str:
    """`text` without the control characters through which a file's name could drive a terminal."""
    return "".join(c if c.isprintable() or c == "\n" else "?" for c in text)


@dataclass(frozen=True)
class Table:
    """Every cell is plain text. The first `labels` columns are set to the left, the figures to the right."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""
    labels: int = 1

    def print(self, console: Console) -> None:
        table = rich.table.Table(
            box=rich.box.SIMPLE_HEAD, pad_edge=False, show_edge=False, padding=(0, 0, 0, 1)
        )
        for column, name in enumerate(self.header):
            justify: rich.console.JustifyMethod = "left" if column < self.labels else "right"
            table.add_column(Text(printable(name)), justify=justify, overflow="fold")
        for row in self.rows:
            table.add_row(*(Text(printable(cell)) for cell in row))
        if console.measure(table, options=console.options.update_width(1000)).maximum > console.width:
            table.padding = 0  # better crowded than folded
        console.print(Text(printable(self.title), style="bold"))
        console.print(table)
        if self.note:
            console.print(Text(printable(self.note), style="dim"))

    def html(self) -> str:
        def line(tag: str, cells: Sequence[str]) -> str:
            kinds = ["label" if column < self.labels else "value" for column in range(len(cells))]
            row = (f'<{tag} class="{k}">{escape(c)}</{tag}>' for k, c in zip(kinds, cells, strict=True))
            return f"<tr>{''.join(row)}</tr>"

        head = f"<thead>{line('th', self.header)}</thead>" if any(self.header) else ""
        body = "\n".join(line("td", row) for row in self.rows)
        return f'<div class="scroll"><table>{head}<tbody>{body}</tbody></table></div>'
