import numpy as np
import pytest

from uncuff import InputError, _beats
from uncuff._evaluation.protocol import Protocol, window_medians

ENDS_S = np.array([10.0, 20, 30, 40, 70, 80, 90, 100, 110])


@pytest.mark.parametrize(
    ("protocol", "taken"),
    [
        (Protocol(), [30]),
        (Protocol((85.0, 15.0)), [20, 90]),
        (Protocol((30.0,), 20), [30, 70, 90, 110]),
        (Protocol((30.0, 500.0)), [30]),
        (Protocol((500.0,), 20), []),
    ],
)
def test_a_reading_is_taken_from_the_first_window_that_can_give_it(protocol, taken):
    assert ENDS_S[protocol.readings(ENDS_S)].tolist() == taken


@pytest.mark.parametrize(
    ("arguments", "flag"),
    [(((5.0,),), "--cuff-at"), (((np.nan,),), "--cuff-at"), (((30.0,), 10), "--cuff-every")],
)
def test_an_impossible_schedule_names_its_flag(arguments, flag):
    with pytest.raises(InputError, match=flag):
        Protocol(*arguments)


def test_a_window_uses_no_beat_that_is_reported_after_it():
    beats = np.zeros(5, _beats.DTYPE)
    beats["time_s"] = [9.5, 11, 12, 13, 19.5]
    beats["reported_s"] = beats["time_s"] + 1
    beats["sbp"] = [500, 120, np.nan, 124, 500]
    beats["sbp_sd"] = [50, 4, np.nan, 6, 50]
    estimate, sd = window_medians(beats, np.array([10.0, 20.0]))
    np.testing.assert_array_equal([estimate[:, 0], sd[:, 0]], [[122, np.nan], [5, np.nan]])
