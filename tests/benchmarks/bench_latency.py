"""Latency per beat: the call that takes a beat's last sample and returns its whole record."""

import numpy as np
import pytest

from benchmarks import latency, workloads

ROUNDS = 5
IMPLEMENTATIONS = {"C": latency.Core, "Reference": latency.Reference, "MicroPython": latency.MicroPython}


@pytest.mark.benchmark(group="latency")
@pytest.mark.parametrize("name", IMPLEMENTATIONS)
def test_latency(benchmark, name, tmp_path):
    script = workloads.varied()
    measure = IMPLEMENTATIONS[name](script, tmp_path)
    rounds = []
    benchmark.pedantic(lambda: rounds.append(measure(by_stage=False)[:, 0]), rounds=ROUNDS)
    # Each beat's best round: what is left is the engine's own variation, not the scheduler's.
    stages = np.min([measure(by_stage=True)[:, 1:] for _ in range(ROUNDS)], axis=0)
    times = {**dict(zip(latency.STAGES, stages.T, strict=True)), "Whole call": np.min(rounds, axis=0)}
    assert 0 <= len(script.on_host().beats) - len(stages) <= 2  # The host also ends the recording.
    for stage, each in times.items():
        assert each.max() > 0, f"{stage} was never timed"
        benchmark.extra_info[stage] = np.percentile(each, [50, 99, 100]).tolist()
