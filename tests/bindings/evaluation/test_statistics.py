import numpy as np
import pytest

from uncuff._evaluation import criteria, statistics


def agreement(truth, estimate, patient, sd=1.0, held=100.0):
    truth, estimate = np.asarray(truth, float), np.asarray(estimate, float)
    filled = [np.broadcast_to(np.asarray(value, float), truth.shape) for value in (held, sd)]
    return statistics.agreement(truth, filled[0], estimate, filled[1], np.asarray(patient), 15)


def test_every_figure_of_a_small_case():
    # The errors are -4, +24, +1 and, for the window with no answer, -12.
    figures = agreement([120, 80, 101, 112], [116, 104, 102, np.nan], [0, 0, 1, 1], sd=[3, 3, 1, np.nan])
    errors, change, followed = [-4, 24, 1, -12], [20, -20, 1, 12], [16, 4, 2, 0]
    assert {name: figure.value for name, figure in figures.items()} == pytest.approx(
        {
            "bias": 2.25,
            "sd": np.std(errors, ddof=1),
            "mae": 10.25,
            "rmse": (737 / 4) ** 0.5,
            "rmse_over_hold": (737 / 945) ** 0.5,
            "patient_sd": np.std([10, -5.5], ddof=1),
            "within_5_percent": 50,
            "within_10_percent": 50,
            "within_15_percent": 75,
            "change_r": np.corrcoef(change, followed)[0, 1],
            "change_slope": np.polyfit(change, followed, 1)[0],
            "large_change_direction_percent": 50,
            "large_change_rmse": (592 / 2) ** 0.5,
            "answered_percent": 75,
            "coverage_percent": 200 / 3,
            "interval_half_width": 1.96 * 7 / 3,
        }
    )
    assert np.isnan([figure.low for figure in figures.values()]).all()  # two patients are too few


def test_a_model_that_never_answers_scores_as_hold():
    figures = agreement([120, 90], [np.nan, np.nan], [0, 0])
    assert (figures["rmse_over_hold"].value, figures["answered_percent"].value) == (1, 0)
    assert np.isnan(figures["coverage_percent"].value)


def test_intervals_come_from_patients_and_not_from_windows():
    biases = np.random.default_rng(0).normal(0, 5, 60)
    patient = np.repeat(np.arange(60), 50)
    bias = agreement(np.full(3000, 100), 100 + biases[patient], patient)["bias"]
    assert bias.high - bias.low == pytest.approx(2 * 1.96 * biases.std() / 60**0.5, rel=0.1)
    assert bias.low < biases.mean() < bias.high


@pytest.mark.parametrize(("bias", "limit"), [(0, 6.95), (5, 4.79)])
def test_the_second_iso_criterion_at_the_ends_of_its_table(bias, limit):
    assert criteria.iso_patient_sd_limit(bias) == pytest.approx(limit, abs=0.03)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, (True, True, "A", "A")),
        ({"bias": -5.1}, (False, False, "A", "A")),
        ({"sd": 8.1, "mae": 5.1}, (False, True, "B", "A")),
        ({"patient_sd": 4.9, "mae": 7.1}, (True, False, "D", "A")),
        ({"within_15_percent": 89.9}, (True, True, "A", "C")),
        ({"within_5_percent": 39.9}, (True, True, "A", "D")),
    ],
)
def test_verdicts_at_their_limits(change, expected):
    shares = {"within_5_percent": 60, "within_10_percent": 85, "within_15_percent": 95}
    figures = {"bias": 5, "sd": 8, "patient_sd": 4.7, "mae": 5, **shares, **change}
    assert tuple(criteria.verdicts(figures, 85).values()) == expected
