import numpy as np
import pytest
from tools.accuracy import labels, page
from tools.accuracy.matching import PULSE_LAGS_S, Labels, Tally, pair

from uncuff_sim.person import Person

BEATS = Labels(np.arange(20.0), np.array([[4.5, 9.5], [9.5, 14.5]]))


@pytest.mark.parametrize(
    ("detections", "expected"),
    [
        (np.arange(20), Tally(10, 10, 10)),
        ([], Tally(10, 0, 0)),
        ([5.14, 6.16], Tally(10, 2, 1)),
        ([4.9, 5.0, 5.1], Tally(10, 3, 1)),
        ([0.5, 1.0, 17.5], Tally(10, 0, 0)),
    ],
    ids=["all", "none", "tolerance", "one to one", "outside the spans"],
)
def test_tally(detections, expected):
    assert pair(detections, BEATS).tally() == expected


def test_figures():
    tally = Tally(4, 1, 1) + Tally(6, 4, 3)
    assert (tally.sensitivity, tally.precision, tally.f1) == pytest.approx((40, 80, 800 / 15))


def test_one_lag_serves_the_whole_record():
    uneven = Labels(np.cumsum(np.random.default_rng(0).uniform(0.7, 1.3, 40)), np.array([[0.0, 60.0]]))
    late = uneven.beats + 0.55
    assert pair(late, uneven).tally().paired == 0
    assert pair(late, uneven, PULSE_LAGS_S).tally().f1 == 100
    late[30:] -= 0.35
    assert pair(late, uneven, PULSE_LAGS_S).tally().paired == 30


def test_a_tally_of_some_detections_keeps_the_labels():
    found = pair([5, 5.5, 6, 7], BEATS)
    assert found.tally(np.array([True, True, False, False])) == Tally(10, 2, 1)


def test_annotations_give_beats_and_leave_out_flutter():
    found = labels.annotated(np.array([1.0, 6, 7, 8, 9, 10, 11, 12]), list("+NV[!]~/"), 30)
    assert found.beats.tolist() == [6, 7, 12]
    assert found.spans.tolist() == [[5, 8], [10, 25]]


def test_software_labels_leave_out_a_detached_ppg_and_a_dead_ecg():
    person = Person(70)
    times = person.times(125)
    ecg, ppg = (person.ecg(times) - 2048) / 900, person.pulse(times)
    ppg[18 * 125 : 20 * 125] = 0
    ppg[40 * 125] = np.nan
    ecg[55 * 125 :] = 0
    found = labels.agreed(ecg, ppg, 125)
    assert found.spans.tolist() == [[5, 15], [25, 35], [45, 55]]
    assert pair(person.r_peaks, found).tally().f1 == 100


def test_new_rows_replace_their_own_in_the_right_table():
    text = "| x | F1 |\n|---|--:|\n| us | 1 |\n\n| y | F1 |\n|---|--:|\n| us | 2 |\n| peer | 3 |\n\nEnd.\n"
    assert page.updated(text, [["y", "F1"], ["us", "9"]]) == text.replace("2", "9")
