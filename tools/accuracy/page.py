"""Tables as docs/accuracy.md holds them."""

import re
from pathlib import Path

from uncuff import InputError

Rows = list[list[str]]
"""The first is the header."""

PATH = Path(__file__).resolve().parents[2] / "docs" / "accuracy.md"


def _line(row: list[str]) -> str:
    return f"| {' | '.join(row)} |\n"


def markdown(rows: Rows) -> str:
    header, *body = map(_line, rows)
    return "".join([header, "|---|" + "--:|" * (len(rows[0]) - 1) + "\n", *body])


def updated(text: str, rows: Rows) -> str:
    """`text` with these rows in the table that has their header. Rows with other labels stay."""
    table = re.search(rf"^{re.escape(_line(rows[0]))}.*\n((?:\|.*\n)*)", text, re.MULTILINE)
    if table is None:
        raise InputError(f"{PATH} has no table that starts {_line(rows[0]).strip()}")
    old = [[cell.strip() for cell in line.strip("|").split("|")] for line in table[1].splitlines()]
    merged = {row[0]: row for row in [*old, *rows[1:]]}
    return text[: table.start()] + markdown([rows[0], *merged.values()]) + text[table.end() :]
