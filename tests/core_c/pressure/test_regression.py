"""The papers' lines against least squares in floats."""

import numpy as np
import pytest

from support.pressure import Native, moved
from uncuff_ref import types
from uncuff_ref.weights import WEIGHTS

# Model, feature, and a change in it that is too small to give a slope.
MODELS = [
    (types.MODEL_TRANSIT, "transit", 100),
    (types.MODEL_PHASE, "phase", 200),
    (types.MODEL_SECTIONS, "sections", 60),
    (types.MODEL_RATE, "rate", 250),
]


@pytest.mark.parametrize(("model", "name", "small"), MODELS)
@pytest.mark.parametrize("count", [2, 3, 8])
def test_line_is_least_squares(model, name, small, count):
    rng = np.random.default_rng(count)
    features = np.array([moved(**{name: x}) for x in small * rng.permutation(np.linspace(-5, 5, count))])
    truth = np.round(rng.uniform((100, 50), (180, 90), (count, 2)), 1)
    native = Native(model, *((60 * i, *truth[i], features[i]) for i in range(count)))
    term = (lambda x: 1 / x) if model == types.MODEL_TRANSIT else (lambda x: x)
    line = np.polyfit(term(features[:, model - 1]), truth, 1)
    for change in np.linspace(-8, 8, 9) * small:
        now = moved(**{name: change})
        assert native.line(now) == pytest.approx(line[0] * term(now[model - 1]) + line[1], abs=0.5)


@pytest.mark.parametrize(("model", "name", "small"), MODELS)
def test_readings_that_barely_differ_give_the_population_slope_through_their_mean(model, name, small):
    one = Native(model, (0, 130, 80, moved()))
    two = Native(model, (0, 120, 70, moved(**{name: -small / 2})), (60, 140, 90, moved(**{name: small / 2})))
    slope = np.array([weights.slope[model - 1] for weights in WEIGHTS]) / 4096 / 10
    for native in one, two:
        assert native.line(moved()) == pytest.approx([130, 80], abs=0.15)
        assert native.line(moved(**{name: 400})) == pytest.approx([130, 80] + 400 * slope, abs=0.6)


def test_transit_slope_from_one_reading_ignores_a_fixed_delay():
    changes = [
        Native(types.MODEL_TRANSIT, (0, 120, 80, moved(transit=delay))).line(moved(transit=delay - 256))[0]
        - 120
        for delay in (0, 5000)
    ]
    assert changes[0] > 1
    assert changes[0] == pytest.approx(changes[1], abs=0.2)


def test_phase_is_unwrapped_across_half_a_turn():
    before, after = moved(phase=8000 - 2000), moved(phase=-8000 - 2000)
    native = Native(types.MODEL_PHASE, (0, 140, 80, after), (60, 120, 70, before))
    assert native.line(moved(phase=8192 - 2000)) == pytest.approx([130, 75], abs=0.15)


def test_readings_without_the_feature_are_passed_over():
    blind = (0, 200, 100, moved(transit=None))
    assert np.isnan(Native(types.MODEL_TRANSIT, blind).line(moved())).all()
    native = Native(types.MODEL_TRANSIT, blind, (60, 120, 80, moved()))
    assert native.line(moved()) == pytest.approx([120, 80])
    assert np.isnan(native.line(moved(transit=None))).all()
