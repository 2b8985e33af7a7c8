import json

import numpy as np
import pytest

from support import arterial, needs
from uncuff._cli import main
from uncuff._evaluation import selection
from uncuff._readers import read
from uncuff._report import findings
from uncuff_sim.person import Person

MODELS = ["fused", "hold", "rate", "transit", "phase", "sections"]


def person(rise, seed=0):
    """Steady for the reading at 30 s, then higher from 40 s on."""

    def step(start, size):
        return [(32, start), (38, start + size)]

    return Person(100, step(120, rise), step(80, rise / 2), step(70, rise / 2), seed=seed)


@pytest.fixture(scope="module")
def ward(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ward")
    for seed, rise in enumerate((20, -20, 20, -20, 20, -20)):
        arterial.write(folder, f"r{seed}", person(rise, seed))
    arterial.write_groups(folder, {"r0": "a", "r1": "a"})
    return folder


def evaluate(capsys, *arguments):
    assert main(["evaluate", *map(str, arguments), "--jobs", "1", "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_every_model_stands_beside_hold(ward, capsys):
    found = evaluate(capsys, ward)
    assert (found["records"], found["patients"], found["windows"]) == (6, 5, 6 * 7)
    assert list(found["models"]) == MODELS
    hold, fused = (found["models"][name]["sbp"] for name in ("hold", "fused"))
    assert [row["hold_rmse"]["sbp"] for row in found["by_record"]] == pytest.approx([19] * 6, abs=0.7)
    assert hold["rmse_over_hold"] == {"value": 1, "low": 1, "high": 1}
    assert fused["rmse"]["low"] < fused["rmse"]["value"] < fused["rmse"]["high"]
    assert fused["rmse_over_hold"]["value"] < 0.9
    assert fused["large_change_direction_percent"]["value"] == 100
    assert found["in_sample_records"] == 0


def test_a_second_reading_moves_the_baseline_and_is_not_scored(ward, capsys):
    found = evaluate(capsys, ward / "r0", "--cuff-at", 30, "--cuff-at", 50)
    assert found["windows"] == 6
    assert found["models"]["hold"]["sbp"]["within_5_percent"]["value"] == pytest.approx(500 / 6)


def test_ppg_only_has_no_transit_model(ward, capsys):
    found = evaluate(capsys, ward / "r0", "--ppg-only", "--model", "phase")
    assert list(found["models"]) == ["phase", "hold", "fused", "rate", "sections"]
    assert main(["evaluate", str(ward), "--ppg-only", "--model", "transit"]) == 1
    assert "needs an ECG" in capsys.readouterr().err


def test_bad_records_are_named_and_the_rest_go_on(ward, tmp_path, capsys):
    arterial.write(tmp_path, "no_line", person(0), ("PLETH", "II"))
    arterial.write(tmp_path, "short", Person(25))
    (tmp_path / "broken.hea").write_text("not a header")
    assert main(["evaluate", str(tmp_path), str(ward / "r0"), "--jobs", "1"]) == 0
    out, err = capsys.readouterr()
    assert [line.split(":")[0] for line in err.splitlines()] == [
        f"Skipped {name}" for name in ("broken", "no_line", "short")
    ]
    assert "unexpected" not in err
    assert "1 record of 1 patient" in out and "broken, no_line, short" in out


def test_the_tables_fit_a_terminal_of_80_columns(ward, capsys, monkeypatch):
    monkeypatch.setattr(findings, "PIPE_WIDTH", 80)
    assert main(["evaluate", str(ward), "--jobs", "1"]) == 0
    rows = [line.split() for line in capsys.readouterr().out.splitlines() if "patients' bias" in line]
    assert [len(row) for row in rows] == [4 + 1 + len(MODELS)] * 3  # the label, an interval and each model


def test_processes_change_nothing(ward, capsys):
    alone = evaluate(capsys, ward / "r0", ward / "r1")
    assert main(["evaluate", str(ward / "r0"), str(ward / "r1"), "--jobs", "2", "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == alone


def test_the_report_draws_every_plot(ward, browser, tmp_path):
    assert main(["evaluate", str(ward), "--jobs", "1", "--report", str(tmp_path / "page.html")]) == 0
    browser.open(tmp_path / "page.html")
    headings = browser.texts("h2")
    for model in MODELS:
        assert {f"SBP, {model}: Bland-Altman", f"SBP, {model}: change against change"} <= set(headings)
    assert browser.run("return [...document.querySelectorAll('.plot')].every(p => p.querySelector('.trace'))")


def test_records_that_the_weights_were_fitted_on_are_called_in_sample(capsys):
    found = evaluate(capsys, needs.data("bp-uci/p1_0002"), needs.data("kern/kern"))
    assert [row["in_sample"] for row in found["by_record"]] == [True, False]
    assert found["warnings"][0].startswith("IN-SAMPLE")


def test_the_selection_describes_the_recordings():
    for entry in selection.entries()[::23]:
        abp = np.asarray(read(needs.data(f"{entry.folder}/{entry.name}")).abp)
        assert entry.matches(abp)
        # The set holds a few records twice, but never under two patients.
        assert {other.group for other in selection.entries() if other.matches(abp)} == {entry.group}
