import json

import numpy as np
import pytest

from support import arterial
from uncuff._cli import main
from uncuff._studies.transit.protocol import least_squares
from uncuff_sim.person import Person


def ramp(low, high, seconds=150, **more):
    return Person(seconds, sbp=[(0, low), (seconds, high)], dbp=[(0, low / 2), (seconds, high / 2)], **more)


def study(capsys, *arguments):
    assert main(["study", "transit", *map(str, arguments), "--json", "--jobs", "1"]) == 0
    return json.loads(capsys.readouterr().out)


def test_least_squares_recovers_an_exact_law():
    known, wanted = np.array([0.2, 0.25, 0.3]), np.array([0.15, 0.4])
    found = least_squares(known, np.outer(1 / known, [20, 8]) + np.array([30, 45]), wanted)
    assert found == pytest.approx(np.outer(1 / wanted, [20, 8]) + np.array([30, 45]))


def test_equal_transit_times_give_the_mean():
    assert least_squares(np.full(2, 0.3), np.array([[120, 80], [130, 70]]), np.ones(1)).tolist() == [
        [125, 75]
    ]


def test_a_pressure_that_follows_the_transit_time_is_tracked(tmp_path, capsys):
    arterial.write(tmp_path, "a", ramp(100, 160))
    arterial.write(tmp_path, "no_ecg", Person(20), ("PLETH", "ABP"))
    found = study(capsys, tmp_path, "--report", tmp_path / "page.html")
    errors = found["activities"]["unlabelled"]
    assert errors["spans"] == 5  # those after the fourth reading, which ends at 100 s
    assert errors["hold"]["sbp"]["bias"] == pytest.approx(-12, abs=1)
    assert errors["sparse"]["sbp"]["rmse"] < errors["hold"]["sbp"]["rmse"] / 3
    timing = {method: row["median_difference_percent"] for method, row in found["timing"].items()}
    assert timing["sparse"] < timing["dense"] / 3
    assert "--ecg" in found["failed"][str(tmp_path / "no_ecg")]
    assert "SBP: without sparsification" in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_a_persons_activities_share_the_seated_calibration(tmp_path, capsys):
    arterial.write(tmp_path, "a", Person(40, sbp=150, dbp=75, hr_bpm=85))
    arterial.write(tmp_path, "b", ramp(100, 140, 110))
    labels = {"a": {"group": 1, "activity": "Walk"}, "b": {"group": 1, "activity": "sitting"}}
    (tmp_path / "reference.json").write_text(json.dumps(labels))
    activities = study(capsys, tmp_path)["activities"]
    assert {name: found["spans"] for name, found in activities.items()} == {"seated": 1, "walking": 4}
    assert activities["walking"]["hold"]["sbp"]["bias"] == pytest.approx(134.5 - 150, abs=1)
    assert main(["study", "transit", str(tmp_path), "--jobs", "1"]) == 0
    assert "(19.2)" in capsys.readouterr().out  # the paper's walking RMSE


def test_cuff_readings_in_headers_stand_in_for_an_arterial_line(tmp_path, capsys):
    for activity, low, high in (("sit", 110, 130), ("run", 140, 150)):
        person = Person(80, sbp=[(35, low), (45, high)])
        header = arterial.write(tmp_path, f"s1_{activity}", person, ("PLETH", "II")).with_suffix(".hea")
        tags = f"<bp_sys_start>: {low} <bp_sys_end>: {high} <bp_dia_start>: 70 <bp_dia_end>: 80"
        header.write_text(f"{header.read_text()}# <activity>: {activity} {tags}\n")
    found = study(capsys, tmp_path)
    assert found["patients"] == 1
    assert found["activities"]["running"]["hold"]["sbp"]["bias"] == -15
    assert found["activities"]["running"]["sparse"]["sbp"]["rmse"] < 5


def test_readings_that_barely_differ_are_called_out(tmp_path, capsys):
    found = study(capsys, arterial.write(tmp_path, "a", Person(120)))
    assert found["well_conditioned"] is None
    assert "fits mostly noise" in found["warnings"][0]


def test_a_record_too_short_to_calibrate_is_still_timed(tmp_path, capsys):
    found = study(capsys, arterial.write(tmp_path, "a", Person(25)), "--report", tmp_path / "page.html")
    assert found["activities"] == {}
    assert found["timing"]["sparse"]["records_within_1_percent"] == 1
    assert "No pressure was estimated" in found["warnings"][0]
