"""The reference's integer helpers against exact arithmetic."""

import math

from hypothesis import example, given
from hypothesis import strategies as st

from uncuff_ref import fixed
from uncuff_ref.fixed import LIMIT

WORDS = st.integers(-(2**31), 2**31 - 1) | st.integers(-5000, 5000)


@given(WORDS, WORDS.filter(bool), st.integers(0, 31))
@example(LIMIT, 2, 1)
@example(2**29, 1, 1)
def test_ratio_truncates_and_saturates(a, b, bits):
    assert fixed.ratio(a, b, bits) == math.copysign(min((abs(a) << bits) // abs(b), LIMIT), a * b)


def test_division_by_zero_gives_zero():
    assert fixed.div(7, 0) == 0


@given(st.integers(-(2**29), 2**29), st.integers(0, 256))
def test_part_floors(x, fraction):
    assert fixed.part(x, fraction) == x * fraction // 256


@given(st.integers(1, 2**31 - 1))
def test_root_and_logarithm(x):
    assert fixed.sqrt(x) == math.isqrt(x)
    assert 0 <= 4096 * math.log2(x) - fixed.log2(x) + 1e-6 <= 2
