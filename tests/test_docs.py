"""The manual's examples run, and its links lead somewhere."""

import re
import subprocess

import pytest

from support import needs
from support.needs import ROOT
from uncuff._beats import DTYPE
from uncuff_sim.person import Person

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.M | re.S)


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.M | re.S)


def test_the_python_examples(capsys):
    exec("".join(blocks("docs/python.md", "python")), {})
    rate, sbp, later_sbp, reach = map(int, re.findall(r"\d+", capsys.readouterr().out))
    assert rate == 70 and abs(sbp - 124) <= 2 and abs(later_sbp - 124) < reach


def test_every_field_of_a_beat_is_described():
    text = prose(ROOT / "docs/python.md")
    assert [name for name in DTYPE.names if f"`{name}`" not in text] == []


def test_the_c_example(tmp_path):
    (tmp_path / "example.c").write_text(blocks("docs/c.md", "c")[0])
    (tmp_path / "core_c").symlink_to(ROOT / "core_c")
    needs.tool("cc")
    subprocess.run(blocks("docs/c.md", "sh")[0], shell=True, cwd=tmp_path, check=True)
    person = Person(60)
    counts = "\n".join(map(str, person.ppg(person.times(100))[0]))
    done = subprocess.run(tmp_path / "example", input=counts, capture_output=True, text=True, check=True)
    pressures = [[int(part) for part in line.split()[0].split("/")] for line in done.stdout.splitlines()]
    assert len(pressures) > 30
    assert all(abs(sbp - 124) <= 3 and abs(dbp - 81) <= 3 for sbp, dbp in pressures)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            titles = re.findall(r"^#+ (.*)", prose(target), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]
