"""Each feature against its definition in floats, their averaging, and the monitors' sawtooth."""

import numpy as np
import pytest

from support.pressure import Native, good_beat, pulse
from uncuff_ref import reading, types

HARMONICS = [9000, 4000, 1500]


def feed(native, notch=0.3, **changes):
    native.beat(good_beat(**changes), pulse(notch), HARMONICS)
    return np.array(list(native.state.features.now))


@pytest.mark.parametrize(("notch", "period"), [(0.0, 12800), (0.3, 10667), (0.6, 5000), (0.4, 25600)])
def test_one_beat_gives_each_definition(notch, period):
    points = np.array(pulse(notch))
    heights, outline = (
        np.interp(900 + 12.8 * np.array(ms), np.linspace(0, period, 33), [*points, 0])
        for ms in ([20, 80, 160, 320, 480], range(120, 401, 40))
    )
    found = feed(Native(), notch, period=period)
    assert found[: reading.THIRD].tolist() == [3300 + 1100, 8000 / 4, 2900, 72 * 80, 900, 3600]
    assert found[reading.THIRD] == pytest.approx(4096 * 1500 / 9000, abs=1)
    assert 2 ** (found[reading.NOTCH] / 2048) - 164 == pytest.approx(max(0, *np.diff(outline, 2)), abs=8)
    assert found[reading.HEIGHT : reading.ARRIVAL] == pytest.approx(heights, abs=6)
    assert found[reading.ARRIVAL] == 3300


def test_average_is_the_mean_of_the_first_beats_and_then_forgets_an_eighth_a_beat():
    native, mean = Native(), 0
    for n, width in enumerate(np.random.default_rng(0).integers(3000, 4000, 60).tolist(), 1):
        mean += (width - mean) / min(n, 8)
        assert feed(native, width=width)[reading.WIDTH] == pytest.approx(mean, abs=2)


def test_phases_either_side_of_half_a_turn_average_to_half_a_turn():
    native = Native()
    feed(native, phase_shift=32000)
    assert feed(native, phase_shift=-32000)[reading.PHASE] % 16384 == 8192


def test_a_bad_beat_moves_no_feature():
    native = Native()
    assert (feed(native) == feed(native, 0.6, flags=types.ODD_SHAPE, rate=2000, pat=5000)).all()


def test_a_feature_is_absent_15_s_after_it_was_last_measured():
    native = Native()
    feed(native)
    for second in range(1, 17):
        native.wait(1)
        found = feed(native, pat=types.NONE)
        assert (found[reading.ARRIVAL] == reading.ABSENT) == (second >= 15)
        assert found[reading.RATE] == 72 * 80


def arrivals(ms):
    """The arrival feature in ms, for one beat a second."""
    native, found = Native(), []
    for value in ms:
        native.wait(1)
        found.append(feed(native, pat=round(12.8 * value))[reading.ARRIVAL] / 12.8)
    return np.array(found)


def test_a_monitors_sawtooth_is_removed_and_the_trend_under_it_kept():
    t = np.arange(900)
    trend = 550 - 0.04 * t
    noise = 3 * np.random.default_rng(0).normal(size=len(t))
    left = (arrivals(trend + 30 * (t / 98 % 1 - 0.5) + noise) - trend)[110:]
    assert left.std() < 2.5  # of the sawtooth's 8.7 ms
    assert abs(np.polyfit(t[110:], left, 1)[0]) < 0.004


def test_breathing_a_stray_beat_and_a_fast_real_fall_are_left_alone():
    t = np.arange(600)
    ms = 250 + 6 * np.sin(1.5 * t) - 40 * np.clip((t - 300) / 40, 0, 1) - 70 * (t == 100)
    mean = [ms[0]]
    for n, value in enumerate(ms[1:], 2):
        mean.append(mean[-1] + (value - mean[-1]) / min(n, 8))
    assert arrivals(ms) == pytest.approx(mean, abs=0.4)
