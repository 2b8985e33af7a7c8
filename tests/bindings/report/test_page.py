import io
import json
import sys

import numpy as np
import pytest

from uncuff._errors import InputError
from uncuff._report import figures
from uncuff._report.findings import Findings
from uncuff._report.page import Plot
from uncuff._report.tables import Table, number

MARKUP = '</script><a href="x">a</a> <b>&amp; [red]b'


def findings(text="text", **more):
    figure = (
        figures.figure(text, "y").add_trace(figures.line([0, 1], [0, 1], text)).update_layout(showlegend=True)
    )
    table = Table(text, [text, "value"], [[text, "1"]], text)
    return Findings(text, text, [table], more, lambda: [Plot(text, figure, text)], [text])


def test_text_stays_text_in_the_browser(browser, tmp_path):
    findings(MARKUP).page().write(tmp_path / "page.html")
    browser.open(tmp_path / "page.html")
    assert browser.run("return document.title") == MARKUP
    for selector in (
        "h1",
        "header p",
        "h2",
        "th.label",
        "td.label",
        ".note",
        "p.warning",
        ".xtitle",
        ".legendtext",
    ):
        assert set(browser.texts(selector)) == {MARKUP}, selector
    assert browser.texts("main a[href], main b") == []


def test_the_page_loads_nothing_else(browser, tmp_path):
    findings().page().write(tmp_path / "page.html")
    browser.open(tmp_path / "page.html")
    assert browser.run("return performance.getEntriesByType('resource').length") == 0
    assert len(browser.texts(".scatterlayer .trace")) == 1


def test_text_stays_text_in_the_terminal(capsys):
    findings("[red]a\x1b[2J").print()
    printed = capsys.readouterr().out
    assert "\x1b" not in printed
    assert printed.count("[red]a?[2J") == 7


def test_json_is_one_strict_object(capsys, tmp_path):
    findings(a=np.float32("nan"), b=np.array([1, np.inf]), c=np.int64(3)).publish(
        as_json=True, report=tmp_path / "page.html"
    )
    assert json.loads(capsys.readouterr().out) == {"a": None, "b": [1, None], "c": 3, "warnings": ["text"]}


def test_a_page_that_cannot_be_written_does_not_cost_the_figures(capsys, tmp_path):
    with pytest.raises(InputError, match="cannot write"):
        findings().publish(as_json=False, report=tmp_path / "absent" / "page.html")
    assert "value" in capsys.readouterr().out


def test_a_closed_pipe_does_not_cost_the_page(monkeypatch, tmp_path):
    class Closed(io.StringIO):
        def write(self, text):
            raise BrokenPipeError

    monkeypatch.setattr(sys, "stdout", Closed())
    with pytest.raises(BrokenPipeError):
        findings().publish(as_json=True, report=tmp_path / "page.html")
    assert (tmp_path / "page.html").is_file()


def test_bland_altman_limits_come_from_every_pair():
    reference = np.full(3 * figures.MOST_POINTS, 100.0)
    estimate = reference + np.resize([-1.0, 2.0, 5.0], len(reference))
    figure = figures.bland_altman([*estimate, np.nan], [*reference, 100])
    reach = 1.96 * 6**0.5
    assert [shape.y0 for shape in figure.layout.shapes] == pytest.approx([2, 2 + reach, 2 - reach], abs=1e-3)
    assert len(figure.data[0].x) == figures.MOST_POINTS


@pytest.mark.parametrize(("value", "shown"), [(1.005, "1.00"), (-0.001, "0.00"), (np.nan, "-"), (None, "-")])
def test_number(value, shown):
    assert number(value) == shown
