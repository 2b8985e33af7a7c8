"""The estimator and its calibration in C and in the reference, under random use."""

import random

import pytest
from uncuff._core import lib

from support import pressure, twins
from uncuff_ref import calibration, types
from uncuff_ref.estimator import Estimator
from uncuff_ref.harmonics import Harmonics
from uncuff_ref.reading import ABSENT, OLDEST
from uncuff_ref.shape import Shape

# The widest range of each field in a good beat.
RANGES = {
    "rate": (100, 4000),
    "foot": (0, 5000),
    "peak": (0, 20000),
    "period": (1000, 32000),
    "width": (0, 32000),
    "slope": (-5000, 100_000),
    "likeness": (3000, 4096),
    "pat": (1024, 16640),
    "phase_shift": (-32768, 32767),
    "section_ratio": (0, 4096),
}


def random_beat(rng, wild):
    fields = pressure.good_beat(flags=rng.choice([0] * 9 + [types.NOISE]))
    for name, (low, high) in RANGES.items():
        near = min(max(round(fields[name] * rng.gauss(1, 0.08)), low), high)
        fields[name] = rng.choice([low, high, rng.randint(low, high)]) if wild else near
    for name in ("pat", "phase_shift", "section_ratio"):
        if rng.random() < 0.1:
            fields[name] = types.NONE
    if wild:
        return (
            fields,
            [rng.randint(-4095, 4095) for _ in range(32)],
            [rng.randrange(2**k) for k in (9, 9, 28)],
        )
    return fields, pressure.pulse(rng.uniform(0.1, 0.5)), [9000, 4000, rng.randint(1000, 2000)]


def random_blob(rng, wild):
    readings = []
    for _ in range(rng.randint(0, 8)):
        sbp = rng.choice([40, 300, rng.randint(60, 220)])
        features = [
            rng.choice([ABSENT, -32767, 32767, usual]) if wild else usual + round(rng.gauss(0, 3) * step)
            for usual, step in zip(pressure.RESTING, pressure.STEP, strict=True)
        ]
        age = rng.choice([0, rng.randrange(4000), OLDEST if wild else 0])
        readings.append((age, sbp, rng.randint(15, min(sbp - 5, 200)), features))
    return pressure.blob(*readings)


@pytest.mark.parametrize("wild", [False, True])
@pytest.mark.parametrize("model", range(5))
def test_every_output_and_intermediate_value_agrees(model, wild):
    rng = random.Random(2 * model + wild)
    native, reference = pressure.Native(model), Estimator(model)
    shape, harmonics, beat = Shape(), Harmonics(), types.Beat()
    outcomes = set()
    for step in range(2500):
        choice = rng.random()
        if choice < 0.75:
            fields, shape.point, harmonics.amplitude = random_beat(rng, wild and rng.random() < 0.5)
            vars(beat).update(fields)
            reference.beat(beat, shape, harmonics)
            ours = native.beat(fields, shape.point, harmonics.amplitude)
            for name in ("withheld", *pressure.PRESSURES):
                assert getattr(ours, name) == getattr(beat, name), f"{name} at step {step}"
            outcomes.add(beat.withheld)
        elif choice < 0.92:
            seconds = rng.choice([1] * 12 + [14, 15, 200])
            native.wait(seconds)
            for _ in range(seconds):
                reference.second()
        elif choice < 0.965:
            cuff = rng.randint(300, 3100), rng.randint(100, 1300)
            assert lib.ucf_estimator_cuff(native.state, *cuff) == reference.cuff(*cuff)
        elif choice < 0.985:
            assert lib.ucf_estimator_undo(native.state) == reference.undo()
        else:
            blob, elapsed = random_blob(rng, wild), rng.choice([0, 0, 60, types.NONE, 2**31 - 1])
            assert native.load(blob, elapsed) == calibration.load(reference, blob, elapsed) == types.OK
        for part in ("features", "fusion", "line"):
            twins.assert_same(
                getattr(native.state, part), getattr(reference, part), f"in {part} at step {step}"
            )
        assert native.save() == calibration.save(reference)
    assert {types.GIVEN, types.UNRELIABLE, types.EXPIRED} <= outcomes
