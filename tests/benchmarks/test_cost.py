"""Instruction counts and sizes stay within 5% of docs/benchmarks.md."""

import functools

import pytest

from benchmarks import tables
from benchmarks.emulated import CORTEX_M0_GOALS, STACK, Measurement
from support import needs
from uncuff._verify.targets import TARGETS


@functools.cache
def measured(name):
    needs.tool(f"{TARGETS[name].toolchain}gcc")
    return Measurement(name)


@pytest.mark.parametrize("name", TARGETS)
def test_no_figure_grows_more_than_5_percent_past_the_docs(name):
    figures, documented = measured(name).figures, tables.read("totals")[name]
    assert figures.keys() == documented.keys()
    grown = {row: (documented[row], now) for row, now in figures.items() if now > 1.05 * documented[row]}
    assert not grown, "if this cost is meant, record it with: make cost ARGS=--write"


def test_cortex_m0_meets_each_goal_that_the_docs_show_as_met():
    figures, documented = measured("cortex-m0").figures, tables.read("totals")["cortex-m0"]
    assert [row for row, goal in CORTEX_M0_GOALS.items() if documented[row] <= goal < figures[row]] == []


@pytest.mark.parametrize("name", [name for name, target in TARGETS.items() if target.qemu])
def test_the_stack_bound_covers_the_stack_that_was_used(name):
    one = measured(name)
    assert 0.6 * one.figures[STACK] < max(run.stack_used for run in one.runs) <= one.figures[STACK]
