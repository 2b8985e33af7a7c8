"""The tables of docs/benchmarks.md. Each stands between two comments that carry its name."""

import re

from support.needs import ROOT
from uncuff._atomic import replacing

PAGE = ROOT / "docs" / "benchmarks.md"


def render(header, rows):
    """A Markdown table whose columns also line up in a terminal."""
    cells = [
        [f"{cell:,}" if isinstance(cell, int) else cell or "" for cell in row] for row in [header, *rows]
    ]
    widths = [max(3, *map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])])
    padded = [[row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])] for row in cells]
    return "\n".join(f"| {' | '.join(row)} |" for row in padded)


def _find(name, text):
    found = re.search(rf"<!-- {name} -->\n(.*?)<!-- /{name} -->", text, re.S)
    assert found, f"{PAGE.name} has no table named {name}"
    return found


def write(name, table):
    text = PAGE.read_text(encoding="utf-8")
    start, end = _find(name, text).span(1)
    with replacing(PAGE) as file:
        file.write(f"{text[:start]}\n{table}\n\n{text[end:]}".encode())


def read(name):
    """A table of whole numbers, as {column: {row: number}}."""
    lines = _find(name, PAGE.read_text(encoding="utf-8"))[1].strip().splitlines()
    header, _, *rows = ([cell.strip() for cell in line.strip("|").split("|")] for line in lines)
    return {
        column: {row[0]: int(row[index].replace(",", "")) for row in rows if row[index]}
        for index, column in enumerate(header[1:], 1)
    }
