"""The paper's table 3."""

from collections.abc import Mapping
from typing import Any

from ..._report.tables import Table, counted, number
from . import paper

LABELS = {
    "pp": "PP",
    "pn": "PN",
    "nn": "NN",
    "np": "NP",
    "pressure_index": "Pressure index",
    "height": "Height alone",
    "ratio": "Index without height",
    "age": "Age alone",
}
HEADINGS = dict(zip(paper.PRESSURES, ("SBP", "DBP", "Pulse pressure", "MAP"), strict=True))


def _cell(found: Mapping[str, Any], name: str, pressure: str) -> str:
    stars = "*" * sum(found["p"][name][pressure] < level for level in (0.05, 0.01, 0.001))
    beside = f" ({paper.R[name][paper.PRESSURES.index(pressure)]:+.2f})" if name in paper.R else ""
    return number(found["r"][name][pressure], signed=True) + stars + beside


def _table(who: str, found: Mapping[str, Any], note: str) -> Table:
    rows = [[label, *(_cell(found, name, p) for p in HEADINGS)] for name, label in LABELS.items()]
    return Table(
        f"Correlation with pressure in {who} (the paper's in brackets)", ["", *HEADINGS.values()], rows, note
    )


def tables(data: Mapping[str, Any]) -> list[Table]:
    made = [
        _table(
            counted(data["subjects"], "subject"),
            data,
            "* p < 0.05, ** p < 0.01, *** p < 0.001, none corrected for the number of tests. Each section "
            f"is a share of the incident wave. {data['no_reflected_rise_percent']:.0f}% of the beats have no "
            "reflected PP and PN.",
        )
    ]
    if young := data["young"]:
        made.append(
            _table(
                f"the {young['subjects']} aged {paper.OLDEST} or less", young, "The paper's were 17 to 29."
            )
        )
    return made
