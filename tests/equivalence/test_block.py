"""The block functions: C and the reference agree."""

from array import array

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from uncuff._core import ffi, lib

from support.twins import assert_same
from uncuff import _stages
from uncuff_ref import block, types
from uncuff_ref.harmonics import Harmonics
from uncuff_ref.types import NONE, SAMPLE_MAX
from uncuff_sim.person import Person

SAMPLES = st.sampled_from([NONE, SAMPLE_MAX, -SAMPLE_MAX, 2**31 - 1, -(2**31)]) | st.integers(-5000, 5000)
PULSE = _stages.condition(Person(8).ppg(Person(8).times(100))[0], 100, inverted=True)


@given(st.floats(20, 1000), st.booleans(), st.lists(st.tuples(SAMPLES, st.integers(1, 60)), max_size=20))
def test_conditioning(fs, inverted, runs):
    samples = [sample for sample, count in runs for _ in range(count)]
    config = types.Config()
    config.ppg_rate_uhz, config.inverted = round(fs * 1e6), inverted
    ours = _stages.condition_counts(np.array(samples, np.int32), fs, inverted)
    assert ours.tolist() == list(block.condition(config, samples))


def levels(kind, seed):
    random = np.random.default_rng(seed)
    if kind == "pulse":
        return PULSE
    top = {"flat": 0, "faint": 2, "extreme": 2**28 + 256, "too large": 2**28 + 257}[kind]
    return random.choice([-top, 0, top], len(PULSE))


@settings(max_examples=200)
@given(
    st.sampled_from(["pulse", "pulse", "extreme", "faint", "flat", "too large"]),
    st.integers(0, 999),
    st.integers(700, 60_000),
    st.integers(1000, 45_000),
    st.sampled_from([1, 1, 2, 3, 32, 0, 33]),
)
def test_spans(kind, seed, start, length, periods):
    level = array("i", levels(kind, seed).tolist())
    span = (start, start + length)
    native = (ffi.from_buffer("int32_t[]", level), len(level), *span)
    ours, theirs = ffi.new("ucf_harmonics *"), Harmonics()
    assert lib.ucf_block_harmonics(*native, periods, ours) == block.harmonics(level, *span, periods, theirs)
    assert_same(ours, theirs, "in the harmonics")
    assert lib.ucf_block_padded(*native, ours) == block.padded(level, *span, theirs)
    assert_same(ours, theirs, "in the padded harmonics")
    ours, theirs = ffi.new("int32_t[8]"), [0] * 8
    assert lib.ucf_block_sections(*native, ours) == block.sections(level, *span, theirs)
    assert list(ours) == theirs
