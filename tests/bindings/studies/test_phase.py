import json
from dataclasses import replace

import numpy as np
import pytest

from support import arterial, needs
from uncuff._cli import main
from uncuff._studies import phase, regression
from uncuff._studies.phase import generator, paper, record, series
from uncuff_sim.person import Person

RAMP = Person(90, sbp=[(0, 110), (90, 170)], dbp=[(0, 70), (90, 95)], variability=0.005)


@pytest.fixture(scope="module")
def kern():
    return phase.study(needs.data("kern/kern"), {}).data


@pytest.fixture(scope="module")
def ramp(tmp_path_factory):
    return arterial.write(tmp_path_factory.mktemp("phase"), "ramp", RAMP)


@pytest.mark.parametrize(("method", "r"), [("single", 0.860), ("multi", 0.884), ("coherent", 0.895)])
def test_the_papers_record_gives_the_papers_correlation(kern, method, r):
    assert abs(kern["r"][method]["sbp"]) == pytest.approx(r, abs=0.02)


def test_heart_rate_alone_does_as_well_on_the_papers_record(kern):
    assert kern["r"]["heart_rate"]["sbp"] == pytest.approx(0.894, abs=0.02)
    assert abs(kern["against_heart_rate"]["partial_r_sbp"]) < 0.3


def test_every_generated_pressure_is_recovered_from_the_papers_record(kern):
    assert kern["generator"]["recovered"] == pytest.approx(np.linspace(110, 180, 21), abs=1)


def test_the_whole_study_from_the_command_line(ramp, tmp_path, capsys):
    page = tmp_path / "page.html"
    assert main(["study", "phase", str(ramp), "--json", "--report", str(page)]) == 0
    found = json.loads(capsys.readouterr().out)
    for method in ("single", "multi", "coherent", "zero_padded", "transit_upstroke"):
        assert list(found["r"][method]) == ["sbp", "mean", "dbp"]
        assert abs(found["r"][method]["sbp"]) > (0.7 if method == "zero_padded" else 0.9)
    assert abs(found["r"]["heart_rate"]["sbp"]) < 0.3
    for method, by_size in found["search"].items():
        assert abs(found["r"][method]["dbp"]) == max(abs(r["dbp"]) for r in by_size.values())
        assert max(map(int, by_size)) <= found["periods"] // series.FEWEST_BATCHES
    assert found["generator"]["worst_error"] < 1
    assert "95% prediction" in page.read_text(encoding="utf-8")


def test_a_steady_pressure_is_said_to_prove_little(tmp_path, capsys):
    assert main(["study", "phase", str(arterial.write(tmp_path, "steady", Person(40)))]) == 0
    printed = capsys.readouterr().out
    assert "so r says little" in printed
    assert "(0.860)" in printed


def test_lost_samples_cost_only_their_periods(ramp, monkeypatch):
    whole = record.load(ramp, {})
    ppg = whole.recording.ppg.copy()
    ppg[5000:5300] = np.nan
    monkeypatch.setattr("uncuff._readers.read", lambda path: replace(whole.recording, ppg=ppg))
    holed = record.load(ramp, {})
    lost = np.setdiff1d(whole.usable, holed.usable)
    assert np.array_equal(lost, np.arange(holed.period_at(40.0), holed.period_at(42.39) + 1))
    assert not np.isin(series.multi(holed, 4).period[:, None] - np.arange(4), lost).any()


@pytest.mark.parametrize("fs", [50, 125, 1000])
@pytest.mark.parametrize("shift", [-3.0, -0.5, 1.0, 3.0])
def test_the_core_measures_the_shift_that_a_pulse_was_morphed_to(fs, shift):
    pulse = RAMP.pulse(np.arange(round(0.8 * fs)) / fs + RAMP.r_peaks[5])
    found = generator.measure(generator.morph(pulse, shift), fs)
    assert series.unwrapped(np.array(found), about=shift) == pytest.approx(shift, abs=0.005)


def test_the_generator_crosses_half_a_turn_but_not_a_whole_one(ramp):
    loaded, shifts = record.load(ramp, {}), np.array([2.5, 3.0, 3.5])
    made = generator.generate(loaded, 20, regression.fit(shifts, 40 * shifts + 20))
    assert made.recovered == pytest.approx(paper.GENERATED_SBP, abs=1)
    assert generator.generate(loaded, 20, regression.fit(shifts, 10 * shifts)) is None


def test_angles_either_side_of_half_a_turn_stay_together():
    assert np.ptp(series.unwrapped(np.array([3.0, 3.1, -3.1]))) == pytest.approx(2 * np.pi - 6.1)


@pytest.mark.parametrize(
    ("person", "channels", "cause"),
    [
        (Person(40), ("PLETH", "ABP"), "--ecg"),
        (Person(40), ("PLETH", "II"), "--abp"),
        (Person(15), ("PLETH", "II", "ABP"), "fewer than 30"),
    ],
)
def test_an_unsuitable_record_is_refused_with_the_cause(tmp_path, capsys, person, channels, cause):
    assert main(["study", "phase", str(arterial.write(tmp_path, "r", person, channels))]) == 1
    assert cause in capsys.readouterr().err
