"""The sensor's clock stays tied to the microcontroller's."""

import functools

import numpy as np
import pytest

from support.simulation import simulate
from uncuff_sim.person import Person


@functools.cache
def half_hour(clock_error):
    person = Person(1800, sbp=[(0, 110), (900, 150), (1800, 120)], hr_bpm=[(0, 62), (1800, 84)])
    beats = simulate(person, settings={"ecg": 26}, clock_error=clock_error).good
    return beats[np.isfinite(beats["pat_ms"])]


@pytest.mark.parametrize("clock_error", [0.015, -0.015])
def test_arrival_time_holds_for_half_an_hour_with_the_sensor_clock_off(clock_error):
    exact, beats = half_hour(0.0), half_hour(clock_error)
    same = exact[np.abs(beats["time_s"][:, None] - exact["time_s"]).argmin(axis=1)]
    assert len(beats) >= len(exact) - 2 > 2150
    assert np.abs(beats["pat_ms"] - same["pat_ms"]).max() < 2


@pytest.mark.parametrize("settings", [{"ppg_hz": 50, "ecg_hz": 125}, {"ppg_hz": 200, "ecg_hz": 500}])
@pytest.mark.parametrize("platform", ["rp2", "esp32"])
def test_arrival_time_is_the_same_at_every_rate(platform, settings):
    def arrival(**options):
        return np.nanmedian(simulate(Person(20), ecg=True, **options).good["pat_ms"])

    other = arrival(settings=settings, board={"platform": platform}, clock_error=-0.015)
    assert other == pytest.approx(arrival(), abs=2)
