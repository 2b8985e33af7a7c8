"""Runs each libFuzzer harness: briefly and seeded, or for FUZZ_SECONDS on a corpus that is kept."""

import os
import random
import re
import subprocess
from pathlib import Path

import pytest

from support import native, needs

HERE = Path(__file__).parent
SECONDS = os.environ.get("FUZZ_SECONDS")
# Tracing comparisons makes a run several times slower, and lets addresses steer a seeded one.
UNTRACED = "-fno-sanitize-coverage=trace-cmp"
# How many inputs the short run tries, and functions that it has to reach to count.
HARNESSES = {
    "config": (1500, ["ucf_init", "ucf_finish", "ucf_estimator_cuff"]),
    "samples": (1000, ["ucf_arrival_pair", "ucf_harmonics_find", "ucf_estimator_beat"]),
    "gaps": (600, ["ucf_arrival_pair", "ucf_finish"]),
    "cuff": (800, ["ucf_estimator_cuff", "ucf_estimator_undo", "ucf_calibration_load"]),
    "blob": (1500, ["ucf_calibration_load", "ucf_estimator_beat"]),
    "protocol": (4000, ["ucf_session_restart", "ucf_session_send_beat", "ucf_writer_note"]),
}


@pytest.fixture(scope="module")
def objects(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fuzz")
    native.clang(
        folder, *native.SANITIZERS, "-fsanitize=fuzzer-no-link", UNTRACED, "-c", *native.core_sources()
    )
    native.clang(folder, *native.SANITIZERS, "-c", HERE / "input.c", HERE / "wearer.c")
    return sorted(folder.glob("*.o"))


def test_every_harness_is_run():
    assert {path.stem for path in HERE.glob("fuzz_*.c")} == {f"fuzz_{name}" for name in HARNESSES}


@pytest.mark.parametrize("name", HARNESSES)
def test_fuzzer_finds_nothing(name, objects, tmp_path):
    runs, functions = HARNESSES[name]
    folder = needs.ROOT / "build" / "fuzz" / name if SECONDS else tmp_path
    (folder / "corpus").mkdir(parents=True, exist_ok=True)
    for seed in range(32):  # From one input alone, a short run may never try an ECG.
        (folder / "corpus" / f"seed{seed}").write_bytes(random.Random(seed).randbytes(8 * (seed + 1)))
    source = HERE / f"fuzz_{name}.c"
    native.clang(folder, *native.SANITIZERS, "-fsanitize=fuzzer", UNTRACED, source, *objects, "-o", "fuzzer")
    options = [f"-max_total_time={SECONDS}"] if SECONDS else [f"-runs={runs}", "-seed=1", "-reload=0"]
    options += ["-max_len=400", "-len_control=0", "-timeout=60", "-print_coverage=1", "-print_funcs=0"]
    options += [f"-dict={path}" for path in HERE.glob(f"{name}.dict")]
    command = [folder / "fuzzer", *options, f"-artifact_prefix={folder}/", folder / "corpus"]
    command += HERE.glob(f"found/{name}")  # inputs that once failed
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    output = done.stderr
    assert done.returncode == 0, re.sub(r"(?m)^(#\d|\s*(UN)?COVERED_).*\n", "", output)
    print(name, re.search(r"Done \d+ runs.*", output)[0])
    reached = set(re.findall(r"^COVERED_FUNC: .*? edges: \S+ (\w+)", output, re.M))
    assert reached >= set(functions)
