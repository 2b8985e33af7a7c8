"""The shipped weights are what the script writes, and what it fits on today's engine."""

import pytest
from tools.weights import table, traces

from support import needs
from tools import fit_weights
from uncuff_ref.weights import SCALE, WEIGHTS

SHIPPED = table.Table(
    SCALE, tuple(table.Population(*(getattr(w, name) for name in table.Population._fields)) for w in WEIGHTS)
)
STALE = "is stale: run `make weights`, then `make cross-validate` for docs/pressure.md"


def test_both_languages_hold_the_same_weights():
    for path, text in table.files(SHIPPED).items():
        assert path.read_text(encoding="utf-8") == text, f"{path.name} {STALE}"


def test_a_refit_gives_the_shipped_weights():
    """The margins allow for other builds of the linear algebra, and for changes that touch a few beats."""
    refit = fit_weights.fit(traces.traces(needs.data("bp-uci")))
    assert refit.scale == pytest.approx(SHIPPED.scale, rel=0.02), f"the scale {STALE}"
    for new, old in zip(refit.weights, SHIPPED.weights, strict=True):
        assert new.mean == pytest.approx(old.mean, abs=3), f"the mean {STALE}"
        assert new.weight == pytest.approx(old.weight, rel=0.02, abs=5), f"a weight {STALE}"
        assert new.slope == pytest.approx(old.slope, rel=0.03, abs=10), f"a slope {STALE}"
        assert new.variance == pytest.approx(old.variance, rel=0.1, abs=50), f"the variance {STALE}"
