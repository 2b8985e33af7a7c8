"""One HTML file that holds everything it shows: style, plotly, data. It never uses the network."""

import json
import os
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from importlib.resources import files
from typing import Any

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from .._atomic import replacing
from .tables import Table

NOTICE = "Made by uncuff, which is not a medical device. Do not use these figures to diagnose or treat."
POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"


@dataclass(frozen=True)
class Plot:
    """A figure with its heading. Plots that are not `wide` share a row, two by two.

    Text in the figure is shown as it is, never as plotly's markup; a newline breaks the line. Only
    `hovertemplate` is markup, so it must never hold a user's text.
    """

    title: str
    figure: go.Figure
    note: str = ""
    wide: bool = False


def _plain(value: Any) -> Any:
    if isinstance(value, str):
        return escape(value, quote=False).replace("\n", "<br>")
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {key: item if key == "hovertemplate" else _plain(item) for key, item in value.items()}
    return value


def _asset(name: str) -> str:
    return (files(__package__) / name).read_text(encoding="utf-8")


def _json_element(attribute: str, value: Any) -> str:
    text = json.dumps(value, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
    return f'<script type="application/json" {attribute}>{text}</script>'


class Page:
    """Add parts from top to bottom, then write. Every string given to it is treated as plain text."""

    def __init__(self, title: str, subtitle: str = "") -> None:
        self._title = title
        self._subtitle = subtitle
        self._parts: list[str] = []
        self._scripts = ["page.js"]

    def text(self, text: str, *, warning: bool = False) -> None:
        self._parts.append(f'<p class="wide{" warning" if warning else ""}">{escape(text)}</p>')

    def tiles(self, tiles: Sequence[tuple[str, str, str]]) -> None:
        """A row of headline figures, each as label, value and a remark."""
        cells = (
            f"<div><span>{escape(label)}</span><b>{escape(value)}</b><span>{escape(remark)}</span></div>"
            for label, value, remark in tiles
        )
        self._parts.append(f'<div class="wide tiles">{"".join(cells)}</div>')

    def table(self, table: Table, *, wide: bool = True) -> None:
        self._card(table.title, table.html(), table.note, wide)

    def plot(self, plot: Plot, *, name: str = "") -> None:
        """`name` becomes the id by which a script finds the plot."""
        figure = _json_element('class="figure"', _plain(json.loads(plot.figure.to_json())))
        identity = f' id="{escape(name)}"' if name else ""
        self._card(plot.title, f'<div class="plot"{identity}></div>{figure}', plot.note, plot.wide)

    def script(self, asset: str, data: Any = None) -> None:
        """Run a script of this package after page.js. It finds `data` under the id `asset`."""
        if data is not None:
            self._parts.append(_json_element(f'id="{escape(asset)}"', data))
        self._scripts.append(asset)

    def write(self, path: str | os.PathLike[str]) -> None:
        head = (
            '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
            f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">'
            '<meta name="viewport" content="width=device-width, initial-scale=1">'
            f"<title>{escape(self._title)}</title><style>{_asset('page.css')}</style></head><body>"
            f"<header><h1>{escape(self._title)}</h1><p>{escape(self._subtitle)}</p></header><main>"
            '<noscript><p class="warning">The plots need JavaScript.</p></noscript>'
        )
        scripts = [f"<script>{code}</script>" for code in (get_plotlyjs(), *map(_asset, self._scripts))]
        with replacing(path) as file:
            for part in (head, *self._parts, f"</main><footer>{NOTICE}</footer>", *scripts, "</body></html>"):
                file.write(part.encode("utf-8", "replace") + b"\n")

    def _card(self, title: str, body: str, note: str, wide: bool) -> None:
        remark = f'<p class="note">{escape(note)}</p>' if note else ""
        kind = ' class="wide"' if wide else ""
        self._parts.append(f"<section{kind}><h2>{escape(title)}</h2>{body}{remark}</section>")
