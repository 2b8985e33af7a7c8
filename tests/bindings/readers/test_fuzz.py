"""No input makes a reader do anything but read it or raise InputError."""

import contextlib
import io
import os
import random
import warnings

import numpy as np
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st

from support.files import hms, light
from uncuff import InputError, _readers
from uncuff._analysis.run import Request, Run
from uncuff._readers.cuff import Span, parse_readings

ROUNDS = int(os.environ.get("UNCUFF_FUZZ_ROUNDS", "40"))

IR = light(25, 12)[0].tolist()
SEEDS = [
    "t,ir,red\n" + "".join(f"{i / 25},{v},{v - 9}\n" for i, v in enumerate(IR)),
    "".join(f"{hms(i / 25)} -> ir={v}, red[{v - 9}]\r\n" for i, v in enumerate(IR)),
    "Zeit;Pleth;x\nms;V;\n" + "".join(f'{i * 40};"{v // 1000},{v % 1000:03}";a\n' for i, v in enumerate(IR)),
    " ".join(str(i * 40) for i in range(len(IR))) + "\n" + " ".join(map(str, IR)),
    "# fs: 25\n# cuff: 9:120/80\nppg,ecg\n" + "".join(f"{v},1\n" + ",2\n" * 3 for v in IR),
    "".join(f"{v}\n" for v in IR),
]
PIECES = [
    *(bytes([byte]) for byte in b",;\t |\n\r\"'=:[]()#.-+e09\0\xff\x1b"),
    *(b"nan", b"inf", b"1e308", b"-1e308", b"1e999", b"1e-320", b"9" * 400, b"4294967296", b"time", b"ecg"),
    *(b"99:99:99", b"\xff\xfe", b"\xef\xbb\xbf", b"fs=0", b"fs: 999999 kHz", b"0x10", "²٣".encode(), b""),
]


def mutated(content, rng):
    for _ in range(rng.choice([1, 2, 3, 8, 40])):
        start = rng.randrange(len(content) + 1) if rng.random() < 0.8 else rng.randrange(30)
        stop = start + rng.choice([0, 1, 1, 2, 7, 60, 3000])
        span, piece = content[start:stop], rng.choice(PIECES)
        content = rng.choice(
            [
                content[:start] + piece + content[stop:],
                content[:start] + piece * rng.choice([2, 300, 3000]) + content[start:],
                content[:start] + span * 3 + content[stop:],
                content[:start] + rng.randbytes(len(span)) + content[stop:],
                content.replace(span[:2] or b",", piece[:12]),
            ]
        )[:60_000]
    return content


def survives(path, content, **options):
    """Whether the content gave samples. Anything but an InputError, even a warning, fails the test."""
    path.write_bytes(content)
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        try:
            with _readers.opened(path, **options) as stream:
                run = Run(stream, Request())
                for _ in zip(range(2), run.blocks(lambda share: None), strict=False):
                    pass
                return run.outcome()["duration_s"] > 0
        except InputError as error:
            assert str(error).isprintable() and len(str(error)) < 1000
            return False


@pytest.mark.parametrize("seed", range(len(SEEDS)))
def test_damaged_text(tmp_path, seed):
    rng = random.Random(seed)
    outcomes = {
        survives(tmp_path / "x", mutated(SEEDS[seed].encode(), rng), fs=rng.choice([None, 25]))
        for _ in range(ROUNDS)
    }
    assert outcomes == {True, False}


CELL = st.one_of(
    st.floats().map(repr), st.integers(-3, 2**33).map(str), st.sampled_from(["", "a", "1:02", "nan"])
)


@settings(max_examples=ROUNDS)
@given(st.lists(st.tuples(CELL, CELL), min_size=1, max_size=30), st.sampled_from([None, 20]), st.booleans())
def test_extreme_numbers(tmp_path, pairs, fs, ramp):
    lines = [f"{i * 40 if ramp and i % 50 else a},{b}" for i, (a, b) in enumerate(pairs * 12)]
    survives(tmp_path / "x", "\n".join(["time,ppg", *lines]).encode(), fs=fs)


@pytest.mark.parametrize(
    "line",
    [
        "9" * 200_000,
        " " * 200_000 + "1",
        "a" * 200_000 + "1",
        "1:" * 100_000,
        '"1,' * 60_000,
        "a=1 " * 50_000,
    ],
    ids=lambda line: line[:4],
)
def test_lines_that_would_make_a_careless_pattern_backtrack(tmp_path, line):
    assert not survives(tmp_path / "x", f"{line}\n{line[:4000]}\n{line[-4000:]}\n".encode() * 2)


@pytest.mark.parametrize(
    "save", [np.save, lambda file, array: scipy.io.savemat(file, {"x": array}, format="4")]
)
def test_damaged_arrays(tmp_path, save):
    save(file := io.BytesIO(), np.column_stack([np.arange(len(IR)) / 25, IR]))
    rng = random.Random(0)
    outcomes = {survives(tmp_path / "x.mat", mutated(file.getvalue(), rng)) for _ in range(ROUNDS)}
    assert outcomes == {True, False}


def test_damaged_cuff_tables(tmp_path):
    rng = random.Random(0)
    for _ in range(2 * ROUNDS):
        (tmp_path / "x").write_bytes(mutated(b"Date,Time,SYS,DIA\n1.2.24,9:15,120,80\n,30,121/81\n", rng))
        with contextlib.suppress(InputError):
            assert np.isfinite(parse_readings([str(tmp_path / "x")], Span(60, 0))).all()
