import importlib.util
import json

import numpy as np
import pytest

from support import arterial, needs
from uncuff import _cohort
from uncuff._cli import main
from uncuff._studies.coupling import analysis, classifiers, epochs, paper, records
from uncuff_sim.person import Person


def test_the_whole_study_from_the_command_line(tmp_path, capsys):
    for seed, sbp in enumerate([105] * 7 + [130] * 3 + [160] * 8):
        arterial.write(tmp_path, f"r{seed:02}", Person(24, sbp=sbp, hr_bpm=90, seed=seed))
    arterial.write_groups(tmp_path, {"r16": "twice", "r17": "twice"})
    arterial.write(tmp_path, "short", Person(6))
    page = tmp_path / "page.html"
    assert main(["study", "coupling", str(tmp_path), "--json", "--jobs", "1", "--report", str(page)]) == 0
    printed = capsys.readouterr()
    found = json.loads(printed.out)
    assert "Skipped short" in printed.err
    assert [group["patients"] for group in found["waveform"].values()] == [7, 3, 7]
    assert min(group["aligned_r"] for group in found["waveform"].values()) > 0.98
    assert all(0 < p <= 1 for measure in found["separability"].values() for p in measure["p"].values())
    classified = found["classification"]
    assert (classified["records"], classified["patients"]) == (15, 14)
    assert classified["majority_percent"] == pytest.approx(100 * 8 / 15)
    assert list(classified["accuracy_percent"]) == list(paper.ACCURACY)
    assert "ROC curve" in page.read_text(encoding="utf-8")


def test_one_record_gives_the_measures_and_says_what_it_cannot_do(tmp_path, capsys):
    record = arterial.write(tmp_path, "a", Person(30, sbp=150))
    assert main(["study", "coupling", str(record), "--order", "7", "--report", str(tmp_path / "a.html")]) == 0
    printed = capsys.readouterr().out
    assert "No classifier was trained" in printed
    assert "has order 7" in printed
    assert "- (0.0069)" in printed


def test_a_missing_extra_is_named(monkeypatch, capsys):
    find = importlib.util.find_spec
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None if name == "sklearn" else find(name))
    assert main(["study", "coupling", "anything"]) == 1
    assert 'pip install ".[study]"' in capsys.readouterr().err


def test_an_impossible_order_is_refused(capsys):
    assert main(["study", "coupling", "anything", "--order", "0"]) == 1
    assert "--order" in capsys.readouterr().err


def test_groups_part_where_the_paper_says():
    assert [records.group_of(sbp) for sbp in (119.9, 120, 139.9, 140)] == [
        records.GROUPS[i] for i in (0, 1, 1, 2)
    ]


def test_rank_tests_tell_which_groups_differ():
    patients = [
        records.Coupling({"sbp": sbp} | dict.fromkeys(["unaligned_r", *records.MEASURES], rank + offset), {})
        for sbp, offset in ((110, 0), (130, 0), (150, 20))
        for rank in range(10)
    ]
    p = analysis.separability(patients)["COH"]["p"]
    assert p["normal_vs_prehypertensive"] == 1
    # No overlap between two tens: z = 50 / sqrt(10 * 10 * 21 / 12).
    assert (
        p["normal_vs_hypertensive"]
        == p["prehypertensive_vs_hypertensive"]
        == pytest.approx(1.5705e-4, rel=1e-3)
    )
    assert p["kruskal_wallis"] < 1e-4


@pytest.mark.parametrize("name", paper.ACCURACY)
def test_each_classifier_learns_classes_that_differ(name):
    y = np.arange(24) % 2 == 1
    x = np.random.default_rng(0).normal(size=(24, 2)) + 8 * y[:, None]
    assert classifiers.accuracy(y, [str(i // 4) for i in range(24)], (name, x[:, [0, 1, 1]])) == 100


def test_no_record_is_judged_by_its_own_patient():
    """A record's nearest neighbour is its patient's other record; the next is of the other class."""
    patient = np.arange(20) // 2
    y, task = patient % 2 == 1, ("Nearest neighbour", patient[:, None].astype(float))
    assert classifiers.accuracy(y, list(map(str, range(20))), task) == 100
    assert classifiers.accuracy(y, list(map(str, patient)), task) == 0


def test_aligned_waveforms_correlate_in_every_group_of_real_patients(monkeypatch):
    monkeypatch.setattr(records.measures, "best_order", lambda *_: 1)  # slow, and not under test
    outcome = _cohort.run(
        lambda path: records.survey({}, path), _cohort.members([needs.data("bp-uci")]), "", 1
    )
    by_patient = {}
    for member, survey in outcome.done:
        r = np.mean([epochs.correlation(epoch.aligned) for epoch in survey.epochs])
        values = {"sbp": survey.peaks[:, 0].mean(), "aligned_r": r, "best_shift_r": np.nan}
        by_patient.setdefault(member.patient, []).append(records.Coupling(values, {}))
    for group in analysis.waveform([records.mean(parts) for parts in by_patient.values()]).values():
        assert group["patients"] > 30
        assert group["aligned_r"] > 0.9
