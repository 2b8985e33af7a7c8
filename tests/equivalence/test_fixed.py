"""The integer helpers of the C core, which cffi does not export, against their twins."""

import ctypes
import itertools
import subprocess

import numpy as np
import pytest

from support import needs
from support.native import CORE
from uncuff_ref import fixed

EDGES = sorted(
    {
        max(min(sign * 2**power + off, 2**31 - 1), -(2**31))
        for sign in (1, -1)
        for power in (0, 15, 16, 29, 30, 31)
        for off in (-1, 0, 1)
    }
)


@pytest.fixture(scope="module")
def core(tmp_path_factory):
    library = tmp_path_factory.mktemp("fixed") / "fixed.so"
    flags = ["-O2", "-shared", "-fPIC", f"-I{CORE / 'include'}"]
    subprocess.run([needs.tool("cc"), *flags, CORE / "src/fixed.c", "-o", library], check=True)
    return ctypes.CDLL(str(library))


def of_every_size(random, count):
    return (random.integers(-(2**31), 2**31, count) >> random.integers(32, size=count)).tolist()


@pytest.mark.parametrize("name", ["ratio", "mul"])
def test_two_operands(core, name):
    random = np.random.default_rng(0)
    drawn = zip(
        of_every_size(random, 50_000),
        of_every_size(random, 50_000),
        random.integers(32, size=50_000).tolist(),
        strict=True,
    )
    for case in itertools.chain(itertools.product(EDGES, EDGES, range(32)), drawn):
        assert getattr(core, f"ucf_{name}")(*case) == getattr(fixed, name)(*case), case


@pytest.mark.parametrize("name", ["sqrt", "log2"])
def test_one_operand(core, name):
    for x in EDGES + of_every_size(np.random.default_rng(0), 5000):
        assert getattr(core, f"ucf_{name}")(x) == getattr(fixed, name)(x), x
