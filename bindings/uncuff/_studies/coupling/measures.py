"""Coupling between channels by frequency, from a vector autoregression (the paper's equations 2 to 11).

Every measure is indexed [frequency, target, source].
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from statsmodels.tsa.vector_ar.var_model import VAR

Floats = NDArray[np.float64]

UNDIRECTED = ("COH", "pCOH")
DIRECTED = ("PDC", "DTF", "ffDTF", "dDTF")


def best_order(samples: Floats, highest: int) -> int:
    """The order from 1 to `highest` with the least BIC. `samples` has a column for each channel."""
    # One QR factorisation holds the residuals of every order, and is far quicker than
    # fitting each. The rows of R below an order's regressors are what that order leaves unexplained.
    count, channels = len(samples) - highest, samples.shape[1]
    lagged = [samples[highest - lag : len(samples) - lag] for lag in (*range(1, highest + 1), 0)]
    explained = np.asarray(np.linalg.qr(np.hstack(lagged), mode="r"))[:, -channels:]

    def bic(order: int) -> float:
        left = explained[order * channels :]
        return float(
            np.linalg.slogdet(left.T @ left / count)[1] + order * channels**2 * np.log(count) / count
        )

    return min(range(1, highest + 1), key=bic)


def fit(samples: Floats, order: int) -> tuple[Floats, Floats]:
    """Least-squares coefficients [lag - 1, target, source], and the covariance of the innovations."""
    fitted = VAR(samples).fit(order, trend="n")
    return fitted.coefs, fitted.sigma_u


def _normalised(matrices: NDArray[Any]) -> Floats:
    scale = np.sqrt(np.abs(np.diagonal(matrices, axis1=1, axis2=2)))
    result: Floats = np.abs(matrices) / (scale[:, :, None] * scale[:, None, :])
    return result


def spectra(coefficients: Floats, noise: Floats, frequencies: Floats) -> Mapping[str, Floats]:
    """All six measures at `frequencies`, in cycles per sample. ffDTF is normalised over exactly those."""
    delays = np.exp(-2j * np.pi * np.outer(frequencies, np.arange(1, len(coefficients) + 1)))
    a = np.eye(len(noise)) - np.tensordot(delays, coefficients, 1)
    h = np.linalg.inv(a)
    cross = h @ noise @ h.conj().transpose(0, 2, 1)
    partial = _normalised(a.conj().transpose(0, 2, 1) @ np.linalg.inv(noise) @ a)  # the inverse of `cross`
    inflow = np.sum(np.abs(h) ** 2, axis=2, keepdims=True)
    full = np.abs(h) / np.sqrt(inflow.sum(axis=0))
    return {
        "COH": _normalised(cross),
        "pCOH": partial,
        "PDC": np.abs(a) / np.linalg.norm(a, axis=1, keepdims=True),
        "DTF": np.abs(h) / np.sqrt(inflow),
        "ffDTF": full,
        "dDTF": full * partial,
    }
