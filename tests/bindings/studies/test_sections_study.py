import json

import numpy as np
import pytest

from support import needs
from uncuff._cli import main
from uncuff._studies import sections
from uncuff._studies.sections import beats
from uncuff._studies.sections.subjects import Subject
from uncuff_sim.person import Person

HEADER = "subject,height_cm,sbp,dbp\n"


def segment(fs=1000, start=0.0):
    return 2000 + 500 * Person().pulse(start + np.arange(round(2.1 * fs)) / fs)


def write(folder, rows, header=HEADER, fs=1000):
    (folder / "subjects.csv").write_text(header + rows)
    np.savez(
        folder / "segments.npz", **{f"s_{i}_{k}": segment(fs, k + i / 5) for i in range(5) for k in (1, 2)}
    )
    return str(folder)


def people(count=5):
    return "".join(f"s_{i},{150 + 10 * i},{100 + 8 * i},{80 - i}\n" for i in range(count))


def test_like_pulses_leave_only_height_in_the_index(tmp_path, capsys):
    folder, page = write(tmp_path, people(6), fs=200), tmp_path / "page.html"
    assert main(["study", "sections", folder, "--fs", "200", "--json", "--report", str(page)]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["subjects"], found["unused"], found["young"]) == (5, ["s_5"], None)
    assert found["median_rate_bpm"] == pytest.approx(75, abs=3)
    assert found["r"]["height"] == pytest.approx({"sbp": 1, "dbp": -1, "pulse": 1, "map": 1})
    assert found["r"]["pressure_index"]["sbp"] > 0.99
    assert found["r"]["age"]["sbp"] is None
    assert "A beat whose reflected wave rises" in page.read_text(encoding="utf-8")


def test_the_index_is_equation_1_of_the_mean_lengths():
    found = [beats.Beat(np.array(lengths), None, None) for lengths in ([50, 90, 110, 80], [70, 110, 130, 80])]
    features = beats.features(Subject("a", 180, 120, 80, 20, []), found)
    assert features["pressure_index"] == pytest.approx(180 * 200 / 300)
    assert features["nn"] == pytest.approx(120 / 360)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("start", np.linspace(0, 0.8, 9))
def test_a_segment_gives_its_whole_beats_wherever_it_starts(start, sign):
    found = beats.beats_of(Subject("a", 170, 120, 80, 20, [sign * segment(start=start)]), 1000, sign < 0)
    assert 1 <= len(found) <= 2
    for beat in found:
        assert np.nansum(beat.sections_ms) == pytest.approx(800, abs=50)
        assert beat.sections_ms[1] == pytest.approx(50, abs=15)


def test_the_index_does_not_follow_pressure_in_ppg_bp_though_age_does():
    found = sections.study(needs.data("ppg-bp"), 1000).data
    assert found["subjects"] >= 215
    assert abs(found["r"]["pressure_index"]["sbp"]) < 0.15
    assert found["r"]["age"]["sbp"] > 0.35
    assert found["young"]["r"]["height"]["sbp"] > found["young"]["r"]["pressure_index"]["sbp"]


@pytest.mark.parametrize(
    ("header", "rows", "cause"),
    [
        ("subject,sbp,dbp\n", "", "no column named height_cm"),
        (HEADER, "s_0,1.7,120,80\n", "line 2: height_cm must be a number from 50"),
        (HEADER, "s_0,170,nan,80\n", "sbp must be a number"),
        (HEADER, "s_0,170,120\n", "dbp must be a number"),
        (HEADER, "s_0,170,80,120\n", "sbp must be above dbp"),
        (HEADER, people() + people(1), "line 7: subject 's_0' is listed twice"),
        (HEADER, people(2), "only 2 subjects"),
    ],
)
def test_a_bad_table_is_named(tmp_path, capsys, header, rows, cause):
    assert main(["study", "sections", write(tmp_path, rows, header)]) == 1
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda path: path.unlink(), "segments.npz is missing"),
        (lambda path: path.write_bytes(path.read_bytes()[:500]), "not an archive"),
        (lambda path: np.savez(path, s_0_1=np.array([{}])), "cannot read"),
        (lambda path: np.savez(path, s_0_1=np.zeros((2, 900))), "subject 's_0'"),
    ],
)
def test_bad_segments_are_named(tmp_path, capsys, spoil, cause):
    folder = write(tmp_path, people())
    spoil(tmp_path / "segments.npz")
    assert main(["study", "sections", folder]) == 1
    assert cause in capsys.readouterr().err
