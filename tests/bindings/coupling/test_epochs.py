import numpy as np
import pytest

from support import arterial
from uncuff import _arterial
from uncuff._errors import InputError
from uncuff._studies.coupling import epochs
from uncuff_sim.person import Person

PERSON = Person(60)


def cut(fs=125, delay_s=0.3, damage=lambda abp, ppg: None):
    abp, ppg = arterial.line(PERSON, fs), 2 * PERSON.pulse(PERSON.times(fs) - delay_s)
    damage(abp, ppg)
    return list(epochs.cut(abp, ppg, fs, _arterial.beats(abp, fs)))


@pytest.mark.parametrize(("fs", "delay_s"), [(125, 0.3), (62.5, 0), (500, 1.0)])
def test_a_delayed_copy_is_aligned_again(fs, delay_s):
    kept = [epoch for epoch in cut(fs, delay_s) if epoch]
    assert len(kept) >= 6
    for epoch in kept:
        assert len(epoch.pair) == pytest.approx(8 * epochs.RATE_HZ, rel=0.02)
        assert min(epoch.best_r, epochs.correlation(epoch.aligned)) > 0.98
        assert epochs.correlation(epoch.pair) < 0.7
        assert epoch.peaks[:, 0] == pytest.approx(120, abs=0.5)
        assert epoch.heights == pytest.approx(np.tile([40, 2], (epochs.BEATS, 1)), rel=0.08)


def lose(abp, ppg):
    ppg[3740] = np.nan


def stick(abp, ppg):
    ppg[3740:3770] = ppg[3740]


def shake(abp, ppg):
    ppg[3550:3650] += np.sin(np.arange(100) / 4)


def flush(abp, ppg):
    abp[3550:3700] = 300


@pytest.mark.parametrize("damage", [lose, stick, shake, flush])
def test_only_the_epoch_with_the_artefact_is_rejected(damage):
    clean, damaged = cut(), cut(damage=damage)
    assert all(clean[1:6])
    assert [bool(epoch) for epoch in damaged[1:6]] == [True, True, False, True, True]


def test_an_unlike_but_clean_ppg_is_kept():
    def invert(abp, ppg):
        ppg *= -1

    kept = [epoch for epoch in cut(damage=invert) if epoch]
    assert len(kept) >= 6
    assert max(epoch.best_r for epoch in kept) < 0.8


def test_a_rate_too_slow_for_the_band_is_refused():
    with pytest.raises(InputError, match="25 Hz"):
        cut(fs=25)
