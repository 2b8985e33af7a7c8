"""The examples of docs/micropython.md run on MicroPython."""

import json
import re

import pytest

from support import micropython
from support.needs import ROOT
from uncuff_board.settings import Settings
from uncuff_sim.person import Person

PAGE = (ROOT / "docs" / "micropython.md").read_text("utf-8")


def block(language):
    return re.search(rf"^```{language}\n(.*?)^```", PAGE, re.M | re.S)[1]


@pytest.mark.parametrize("build", micropython.BUILDS)
def test_the_engine_example(build):
    person = Person(40)
    light = list(zip(*(channel.tolist() for channel in person.ppg(person.times(100))), strict=True))
    source = "def samples(): return json.load(open('light.json'))\nimport json"
    printed = micropython.run(build, source, block("python"), files={"light.json": json.dumps(light)})
    rows = [[int(number) for number in re.findall(r"\d+", line)] for line in printed.splitlines()]
    assert len(rows) > 20
    assert all(abs(rate - 75) <= 4 and abs(sbp - 124) <= 3 and abs(dbp - 81) <= 3 for rate, sbp, dbp in rows)


def test_the_settings_example():
    assert Settings(json.loads(block("json"))).lead_off == [14, 15]
