"""The firmware picks rates that its processor can hold."""

import numpy as np
import pytest

from support.simulation import simulate
from uncuff_sim.board import Cost
from uncuff_sim.person import Person


def rates(run):
    return [(fields[4] // 10**6, fields[5] // 10**6) for _, fields in run.said("uncuff")]


@pytest.mark.parametrize(
    ("cost", "chosen"),
    [
        (Cost(2000, 1200, 100_000), [(100, 250)]),
        (Cost(2000, 2800, 100_000), [(100, 250), (100, 125)]),
        (Cost(7000, 1600, 100_000), [(100, 250), (100, 125), (50, 125)]),
    ],
)
def test_a_slow_processor_lowers_the_rates_until_it_keeps_up(cost, chosen):
    run = simulate(Person(40), ecg=True, board={"cost": cost})
    assert rates(run) == chosen
    late = run.beats[run.beats["time_s"] > 25]
    assert len(late) >= 16
    assert late["good"].all() and np.isfinite(late["pat_ms"]).all()


def test_rates_that_the_user_set_are_kept_with_a_warning():
    run = simulate(Person(15), settings={"ppg_hz": 200}, board={"cost": Cost(4900, 0, 0)})
    assert rates(run) == [(200, 0)]
    assert run.notes == ["too busy: samples may be lost"]


def test_stalls_alone_do_not_lower_the_rate():
    assert rates(simulate(Person(20), ecg=True, stall=[(3, 0.9), (6, 6)])) == [(100, 250)]
