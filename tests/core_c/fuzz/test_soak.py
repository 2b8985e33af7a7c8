"""The engine for days of signal, under UBSan. soak.c holds the checks."""

from pathlib import Path

import pytest

from support import native

HERE = Path(__file__).parent


@pytest.fixture(scope="module")
def soak(tmp_path_factory):
    folder = tmp_path_factory.mktemp("soak")
    sources = [HERE / name for name in ("soak.c", "wearer.c", "input.c")]
    native.clang(folder, *native.UBSAN, "-O2", *sources, *native.core_sources(), "-o", "soak")
    return folder / "soak"


@pytest.mark.parametrize(("scenario", "hours"), [("readings", 95), ("neglected", 37), ("silences", 23)])
def test_runs_past_every_wrap(soak, scenario, hours):
    # Rates that divide into nothing, so that a clock which drops a remainder drifts.
    output = native.run(soak, scenario, "49871113", "101317007")
    assert int(output.split()[0]) >= hours
