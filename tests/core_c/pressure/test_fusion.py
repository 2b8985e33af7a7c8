"""The fused model against the Gaussian process of docs/pressure.md in floats, and its guard."""

import numpy as np
import pytest

from support.pressure import RESTING, STEP, Native, moved
from uncuff_ref import types
from uncuff_ref.weights import WEIGHTS

FUSED = types.MODEL_FUSED


def doublings(seconds):
    return np.log2(1 + np.abs(seconds) / 32)


def oracle(readings, now):
    ages, features = np.array([r[0] for r in readings]), np.array([*(r[3] for r in readings), now])
    x = ((features - features[0]) / STEP)[:, 2:]
    x[:, :-1] = (x[:, :-1] + np.clip(x[:, :-1], -2, 2)) / 2
    x, here = x[:-1], x[-1]
    covariance = 512 - 20 * doublings(ages[:, None] - ages) + 0.5 * x @ x.T + 4 * np.eye(len(ages))
    for p, population in enumerate(WEIGHTS):
        weight, mean = np.array(population.weight) / 160, population.mean / 10
        pressure = np.array([r[1 + p] for r in readings])
        pull = np.linalg.solve(covariance, pressure - mean - x @ weight)
        settled = mean + (512 - 20 * doublings(ages - ages[0] + 1024)) @ pull
        share = min(doublings(ages[0]) / doublings(1024), 1)
        share *= 0.5 + min(np.abs(here[:-1]).sum() / 12.7, 1)
        yield pressure[0] + share * (settled - pressure[0]) + (weight + 0.5 * pull @ x) @ here


@pytest.mark.parametrize("count", [1, 2, 5, 8])
@pytest.mark.parametrize("spread", [0.3, 2, 6])
def test_estimate_is_within_half_a_mmhg_of_the_oracle(count, spread):
    rng = np.random.default_rng(count)
    for _ in range(30):
        ages = np.cumsum(rng.choice([0, 20, 120, 900, 20_000], count)).tolist()
        features = np.round(RESTING + spread * STEP * rng.normal(size=(count + 1, len(STEP))))
        pressures = rng.integers((135, 70), (160, 95), (count, 2)).tolist()
        readings = [(ages[i], *pressures[i], features[i]) for i in range(count)]
        estimate = Native(FUSED, *readings).at(features[-1])[0]
        assert estimate == pytest.approx(list(oracle(readings, features[-1])), abs=0.5)


def test_the_estimate_starts_at_the_reading_and_settles_further_when_the_pulse_has_changed():
    way = np.array([weights.mean for weights in WEIGHTS]) / 10 - [180, 100]
    assert Native(FUSED, (0, 180, 100, RESTING)).at(RESTING)[0].tolist() == [180, 100]
    for features, share in ((RESTING, 0.1), (moved(arrival=-500), 0.1), (RESTING + 4 * STEP, 0.3)):
        at_once, *later = (
            Native(FUSED, (age, 180, 100, RESTING)).at(features)[0] for age in (0, 1024, 99_999)
        )
        for settled in later:
            assert settled - at_once == pytest.approx(share * way, abs=0.3)


def test_large_changes_do_not_saturate():
    native = Native(FUSED, (0, 100, 60, RESTING))
    for name, unit in (("rate", 80 * 30), ("arrival", -12.8 * 50)):  # 30 bpm, 50 ms
        rises = np.diff([native.at(moved(**{name: k * unit}))[0][0] for k in range(4)])
        assert rises.min() > max(5, 0.75 * rises[0])
        assert rises[2] == pytest.approx(rises[1], abs=0.3)


@pytest.mark.parametrize("per_ms", [-1.2, 0.0])
def test_further_readings_teach_the_persons_own_weight(per_ms):
    shifts = [0, -20, 15, -30, 5, -10]
    readings = [(900 * i, 130 + per_ms * ms, 75, moved(arrival=12.8 * ms)) for i, ms in enumerate(shifts)]
    errors = [
        abs(Native(FUSED, *readings[:count]).at(moved(arrival=-12.8 * 40))[0][0] - (130 - 40 * per_ms))
        for count in (1, 2, 6)
    ]
    assert errors[0] > errors[1] > errors[2]
    assert errors[2] < 0.4 * errors[0]


def series(*sbp):
    """Readings 2 min apart, oldest first, on a pulse that does not change."""
    return Native(FUSED, *((120 * i + 60, value, 80, RESTING) for i, value in enumerate(reversed(sbp))))


@pytest.mark.parametrize("count", [2, 3, 5])
@pytest.mark.parametrize("typed", [210, 180])
def test_one_mistyped_reading_does_no_harm_wherever_it_stands(count, typed):
    right = series(*[120] * count).at(RESTING)[0]
    for place in range(count):
        estimate, sd = series(*(typed if i == place else 120 for i in range(count))).at(RESTING)
        assert estimate == pytest.approx(right, abs=0.2)
        assert (estimate[0] + 2 * sd[0] >= typed) == (place == count - 1)


def test_a_mistyped_dbp_leaves_the_sbp_of_that_reading_in_force():
    estimate = Native(FUSED, (0, 150, 17, RESTING), (120, 130, 77, RESTING)).at(RESTING)[0]
    assert estimate.tolist() == [150, 77]


def test_a_surprising_reading_counts_once_it_is_repeated():
    assert series(120, 120, 200).at(RESTING)[0][0] < 125
    assert series(120, 120, 200, 200).at(RESTING)[0][0] > 185


def test_a_large_change_counts_at_once_when_the_pulse_changed_too():
    working = moved(rate=80 * 60, arrival=-12.8 * 60)
    assert Native(FUSED, (0, 200, 95, working), (120, 120, 80, RESTING)).at(working)[0].tolist() == [200, 95]


def test_a_reading_like_the_last_counts_whatever_the_pulse_says():
    shifted = moved(height=1500, notch=3000, third=-500, rate=80 * 90)  # as when the sensor has been moved
    assert Native(FUSED, (60, 120, 80, RESTING)).at(shifted)[0][0] > 175
    assert Native(FUSED, (0, 122, 80, shifted), (60, 120, 80, RESTING)).at(shifted)[0].tolist() == [122, 80]


def test_sd_grows_with_time_distance_poor_signal_and_surprising_readings():
    ages = [Native(FUSED, (age, 130, 67, RESTING)).at(RESTING)[1] for age in (0, 60, 900, 7200, 86_400)]
    assert (np.diff(ages, axis=0) > 0.3).all()
    assert 12 < ages[-1][0] < 25
    native = Native(FUSED, (300, 130, 67, RESTING))
    assert (np.diff([native.at(moved(width=k * 200))[1] for k in range(4)], axis=0) > 0).all()
    calm = native.at(RESTING)[1]
    native.state.features.rough = types.ONE
    assert (native.at(RESTING)[1] > calm + 1).all()
    assert series(115, 145, 110, 130).at(RESTING)[1][0] > series(130, 130, 130, 130).at(RESTING)[1][0] + 0.5


@pytest.mark.parametrize("then", [None, 6000])
def test_an_ecg_that_comes_late_or_is_paired_anew_counts_from_there(then):
    native = Native(FUSED, (0, 120, 80, moved(arrival=then)))
    assert native.at(moved(arrival=None))[0][0] == native.at(RESTING)[0][0] == 120
    assert native.at(moved(arrival=-12.8 * 30))[0][0] > 124
