"""The measures on processes whose true values can be written down."""

import numpy as np
import pytest
from scipy import signal
from statsmodels.tsa.vector_ar.var_model import VAR

from uncuff._studies.coupling import measures

FREQUENCIES = np.linspace(0, 0.5, 65)
POLE, GAIN, DELAY, NOISE = 0.6, 0.8, 3, 0.7


def driven(count, seed=0):
    """x[t] = POLE x[t-1] + u[t] drives y[t] = GAIN x[t-DELAY] + NOISE v[t], and nothing flows back."""
    u, v = np.random.default_rng(seed).normal(size=(2, count))
    x = signal.lfilter([1], [1, -POLE], u)
    return np.column_stack([x, GAIN * np.roll(x, DELAY) + NOISE * v])[DELAY:]


def true_values():
    """From x to y, worked out by hand."""
    own = np.abs(1 - POLE * np.exp(-2j * np.pi * FREQUENCIES))
    carried = GAIN / own
    coherence = carried / np.hypot(carried, NOISE)
    full = carried / np.sqrt(np.sum(carried**2 + 1))
    return {
        "COH": coherence,
        "pCOH": coherence,
        "PDC": GAIN / np.hypot(own, GAIN),
        "DTF": carried / np.hypot(carried, 1),
        "ffDTF": full,
        "dDTF": full * coherence,
    }


def test_true_coefficients_give_the_true_values():
    coefficients = np.zeros((DELAY, 2, 2))
    coefficients[0, 0, 0], coefficients[DELAY - 1, 1, 0] = POLE, GAIN
    found = measures.spectra(coefficients, np.diag([1, NOISE**2]), FREQUENCIES)
    for name, truth in true_values().items():
        assert found[name][:, 1, 0] == pytest.approx(truth), name
        assert found[name][:, 0, 1] == pytest.approx(truth if name in measures.UNDIRECTED else 0), name


def test_samples_give_the_true_order_values_and_direction():
    samples = driven(200_000)
    assert measures.best_order(samples, 12) == DELAY
    found = measures.spectra(*measures.fit(samples, DELAY), FREQUENCIES)
    for name, truth in true_values().items():
        assert found[name][:, 1, 0] == pytest.approx(truth, rel=0.03), name
    for name in measures.DIRECTED:
        assert found[name][:, 0, 1].max() < 0.02, name


def test_coherence_agrees_with_welchs_under_feedback_and_shared_noise():
    noise = np.random.default_rng(1).normal(size=(60_000, 2)) @ [[1, 0.5], [0, 1]]
    step, samples = np.array([[0.5, -0.3], [0.4, 0.2]]), noise.copy()
    for t in range(1, len(samples)):
        samples[t] += step @ samples[t - 1]
    frequencies, squared = signal.coherence(*samples.T, nperseg=64, detrend=False)
    found = measures.spectra(*measures.fit(samples, 1), frequencies)
    assert found["COH"][:, 0, 1] == pytest.approx(np.sqrt(squared), abs=0.05)


def test_only_the_direct_measures_see_through_a_chain():
    """With two channels each partial measure equals its plain one, so it takes three to tell them apart."""
    chain = np.array([[[0, 0, 0], [0.9, 0, 0], [0, 0.9, 0]]])
    first_to_last = {n: v[:, 2, 0] for n, v in measures.spectra(chain, np.eye(3), FREQUENCIES).items()}
    for name in ("COH", "DTF"):
        assert first_to_last[name] == pytest.approx(0.81 / np.sqrt(0.81**2 + 0.81 + 1))
    for name in ("pCOH", "PDC", "dDTF"):
        assert first_to_last[name] == pytest.approx(0)


@pytest.mark.parametrize("seed", range(4))
def test_the_order_is_the_one_statsmodels_picks(seed):
    samples = signal.lfilter(np.hanning(5 + seed), 1, driven(600, seed), axis=0)
    assert measures.best_order(samples, 20) == VAR(samples).select_order(20, trend="n").bic
