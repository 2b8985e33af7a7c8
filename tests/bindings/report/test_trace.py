import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from uncuff._report.trace import LEVELS, Trace

WAVE = 120_000 + 900 * np.sin(np.arange(40_000) / 17)


def traced(blocks, fs=100):
    trace = Trace(fs, 50)
    for block in blocks:
        trace.add(block)
    return trace


@given(st.lists(st.integers(0, len(WAVE)), max_size=6))
def test_blocks_of_any_size_give_one_result(cuts):
    assert traced(np.split(WAVE, sorted(cuts))).data() == traced([WAVE]).data()


def test_an_excerpt_is_right_in_time_and_to_half_a_level():
    ((start_s, values),) = traced([WAVE]).excerpts([(330.0, 335.0)])
    times = start_s + np.arange(len(values)) / 50
    assert times[0] <= 330 and times[-1] >= 335
    assert values == pytest.approx(
        np.interp(times * 100, np.arange(len(WAVE)), WAVE), abs=900 / LEVELS + 0.01
    )


@pytest.mark.parametrize("bad", [np.nan, np.inf, 1e300])
def test_a_sample_that_cannot_be_drawn_is_lost_alone(bad):
    ((_, values),) = traced([[1, 2, bad, 3]], fs=50).excerpts([(0, 0)])
    np.testing.assert_allclose(values[:5], [1, 2, np.nan, 3, np.nan])
