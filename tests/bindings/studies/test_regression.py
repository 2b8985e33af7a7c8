import numpy as np
import pytest

from support import needs
from uncuff._studies import regression


def test_the_bands_are_those_of_statsmodels():
    needs.module("statsmodels")
    from statsmodels.regression.linear_model import OLS

    x, noise = np.random.default_rng(0).normal(size=(2, 15))
    y = 3 - 2 * x + noise
    theirs = OLS(y, np.c_[np.ones(15), x]).fit().get_prediction()
    line = regression.fit(x, y)
    for prediction in (False, True):
        top = line.at(x) + line.reach(x, prediction=prediction)
        assert top == pytest.approx(theirs.conf_int(obs=prediction)[:, 1])


def test_pairs_with_a_missing_value_are_left_out():
    line = regression.fit([0, 1, np.nan, 3, 4], [1, 3, 9, np.nan, 9])
    assert (line.intercept, line.slope, line.r) == pytest.approx((1, 2, 1))


@pytest.mark.parametrize(
    ("x", "y"), [([], []), ([1, 2], [1, 2]), ([1, 1, 1], [1, 2, 3]), ([1, 2, 3], [1, 1, 1])]
)
def test_points_that_fix_no_line_give_no_r_and_are_still_drawn(x, y):
    line = regression.fit(x, y)
    assert np.isnan(line.r)
    assert len(line.figure("x", "y").data) == 1
