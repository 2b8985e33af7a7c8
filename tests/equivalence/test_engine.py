"""The whole engine: C and the reference agree on every beat and on every stage's state."""

import numpy as np
import pytest
import wfdb
from hypothesis import given, settings
from hypothesis import strategies as st
from uncuff._core import ffi, lib

import uncuff
from support import needs
from support.twins import assert_same
from uncuff_ref import types
from uncuff_ref.engine import Engine
from uncuff_ref.filter import TICK_MASK
from uncuff_ref.types import NONE, SAMPLE_MAX, TIME_MASK
from uncuff_sim.person import Person

# In the order of the signal's path, so that a mismatch names the stage where it began.
STAGES = [
    "marks",
    "filter",
    "detector",
    "rpeak",
    "shape",
    "quality",
    "sections",
    "arrival",
    "cut",
    "coherent",
    "spo2",
]
EXTREMES = st.sampled_from([NONE, 0, 1, SAMPLE_MAX, -SAMPLE_MAX, 2**31 - 1, -(2**31)])
RATES = st.sampled_from([20, 25, 39.999999, 40, 50, 80, 100, 1000]) | st.floats(20, 300)


def configured(**fields):
    config = types.Config()
    vars(config).update(fields)
    return config


class Twins:
    """Both engines, fed alike. Their states are compared at each beat and every `every` samples."""

    def __init__(self, every=50, **fields):
        self.config = configured(**fields)
        self.native, self.beat, self.reference = ffi.new("ucf_engine *"), ffi.new("ucf_beat *"), Engine()
        status = lib.ucf_init(self.native, ffi.new("ucf_config *", vars(self.config)))
        assert status == self.reference.init(self.config) == types.OK
        self.every, self.samples, self.beats = every, 0, []

    def compare(self):
        when = f"after sample {self.samples}"
        for stage in STAGES:
            assert_same(getattr(self.native, stage), getattr(self.reference, stage), f"in {stage} {when}")
        blob = ffi.new("uint8_t[]", lib.UCF_BLOB_SIZE)
        lib.ucf_save_calibration(self.native, blob)
        for part in ("features", "fusion"):
            ours, theirs = (getattr(engine.estimator, part) for engine in (self.native, self.reference))
            assert_same(ours, theirs, f"in the estimator's {part} {when}")
        assert bytes(blob) == self.reference.save_calibration(), f"the calibration differs {when}"
        for name in ("clock", "foot", "upstroke", "interval", "verdict"):
            assert getattr(self.native, name) == getattr(self.reference, name), f"{name} differs {when}"
        assert lib.ucf_signal(self.native) == self.reference.signal()

    def _take(self, ours, theirs):
        if ours or theirs or self.samples % self.every == 0:
            self.compare()
        assert ours == theirs, f"only one engine gives a beat at sample {self.samples}"
        if ours:
            assert_same(self.beat, self.reference.beat, f"in the beat at sample {self.samples}")
            self.beats.append(self.reference.beat)
        return ours

    def push(self, ppg, red=None, ecg=None):
        for i, sample in enumerate(ppg):
            if ecg is not None:
                lib.ucf_push_ecg(self.native, ecg[i])
                self.reference.push_ecg(ecg[i])
            light = NONE if red is None else red[i]
            self._take(
                lib.ucf_push_ppg(self.native, sample, light, self.beat),
                self.reference.push_ppg(sample, light),
            )
            self.samples += 1

    def cuff(self, sbp, dbp):
        assert lib.ucf_cuff(self.native, sbp, dbp) == self.reference.cuff(sbp, dbp)

    def finish(self):
        while self._take(lib.ucf_finish(self.native, self.beat), self.reference.finish()):
            pass
        self.compare()


def channels(name):
    record = wfdb.rdrecord(str(needs.data(name)))
    return record.fs, dict(zip(record.sig_name, record.p_signal.T, strict=True))


@pytest.mark.parametrize(
    "name", ["kern/kern", "pulse-bidmc/bidmc40", "pulse-alarms/v492s", "pulse-alarms/a185l"]
)
def test_every_stage_on_recordings(name):
    fs, found = channels(name)
    ppg, ecg = (
        np.nan_to_num(np.round(3000 * found.get(c, found["PLETH"])), nan=NONE) for c in ("PLETH", "II")
    )
    twins = Twins(250, ppg_rate_uhz=round(fs * 1e6), ecg_rate_uhz=round(fs * 1e6), height_mm=1700)
    for part in np.arange(round(150 * fs)).reshape(3, -1):
        twins.push(ppg[part].astype(int).tolist(), ecg=ecg[part].astype(int).tolist())
        twins.cuff(1200 + len(twins.beats), 700)
    twins.finish()
    assert len(twins.beats) > 100


@pytest.mark.parametrize("model", ["fused", "transit", "phase", "sections", "rate"])
def test_every_field_through_analyze(model):
    fs, found = channels("kern/kern")
    ppg, ecg = found["PLETH"][:15_000], found["II"][:15_000]
    options = {"red": 80 - ppg / 2, "cuff": [(30, 163, 73), (80, 142, 60)], "height_cm": 170, "model": model}
    ours, theirs = (uncuff.analyze(100 - ppg, fs, ecg, engine=engine, **options) for engine in ("c", "ref"))
    for field in ours.beats.dtype.names:
        np.testing.assert_array_equal(ours.beats[field], theirs.beats[field], field)
        assert np.isfinite(ours.beats[field]).any(), f"{field} was never measured"
    assert ours.calibration == theirs.calibration


@settings(max_examples=60)
@given(
    RATES,
    st.booleans(),
    st.sampled_from([0, 1, -5, 2**31 - 1, -(2**31)]),
    st.sampled_from([0, 100, 2**31 - 1, -(2**31)]),
    st.lists(
        st.tuples(EXTREMES | st.integers(-5000, 5000), EXTREMES, st.integers(1, 40)), min_size=20, max_size=60
    ),
)
def test_extreme_samples(fs, inverted, contact_level, full_scale, runs):
    twins = Twins(
        11,
        ppg_rate_uhz=round(fs * 1e6),
        inverted=int(inverted),
        contact_level=contact_level,
        full_scale=full_scale,
    )
    for ppg, red, count in runs:
        twins.push([ppg] * count, [red] * count)
    twins.finish()


@settings(max_examples=25)
@given(RATES, st.integers(30, 240), st.sampled_from([0.03, 1, 4000]), st.integers(0, 999), st.booleans())
def test_pulses_with_gaps_and_jumps(fs, bpm, gain, seed, with_ecg):
    fs = max(fs, 100) if with_ecg else fs
    person, random = Person(12 if fs < 500 else 4, hr_bpm=bpm, seed=seed), np.random.default_rng(seed)
    times = person.times(fs)
    ppg, red = (np.round((light - light.min()) * gain + 50).astype(np.int64) for light in person.ppg(times))
    for start in random.integers(len(ppg), size=2):
        ppg[start : start + random.integers(1, fs)] = random.choice([NONE, NONE, SAMPLE_MAX, 0])
    rate = round(fs * 1e6)
    delay = int(random.choice([NONE, 0, 3000, 12800]))
    twins = Twins(
        ppg_rate_uhz=rate, ecg_rate_uhz=rate * with_ecg, inverted=1, cut_delay=delay, batch=2 + seed % 31
    )
    twins.push(ppg.tolist(), red.tolist(), person.ecg(times).tolist())
    twins.finish()


@pytest.mark.parametrize("ticks_left", [500, 517, 531])
def test_the_wrap_of_time_changes_only_the_times(ticks_left):
    person = Person(20)
    times = person.times(100)
    plain, late = (Twins(ecg_rate_uhz=100_000_000, inverted=1) for _ in range(2))
    for engine in (late.native, late.reference):
        engine.filter.tick = (engine.filter.tick - ticks_left) & TICK_MASK
        engine.rpeak.time = (engine.rpeak.time - 256 * ticks_left) & TIME_MASK
    for twins in (plain, late):
        twins.push(person.ppg(times)[0].tolist(), ecg=person.ecg(times).tolist())
    assert len(plain.beats) > 20
    for first, second in zip(plain.beats, late.beats, strict=True):
        assert (second.time + 256 * ticks_left) & TIME_MASK == first.time
        assert second.record()[2:] == first.record()[2:]


@pytest.mark.parametrize(
    ("field", "value", "status"),
    [
        ("ppg_rate_uhz", 19_999_999, types.BAD_PPG_RATE),
        ("ppg_rate_uhz", 1_000_000_001, types.BAD_PPG_RATE),
        ("ecg_rate_uhz", 99_999_999, types.BAD_ECG_RATE),
        ("inverted", 2, types.BAD_SETTING),
        ("model", 5, types.BAD_SETTING),
        ("batch", 1, types.BAD_SETTING),
        ("height_mm", 170, types.BAD_SETTING),
        ("cut_delay", -1, types.BAD_SETTING),
        ("spo2_curve", [0, 0, 10_001], types.BAD_SETTING),
    ],
)
def test_a_refused_configuration_changes_nothing(field, value, status):
    twins, config = Twins(), configured(**{field: value})
    twins.push(range(300))
    assert lib.ucf_init(twins.native, ffi.new("ucf_config *", vars(config))) == status
    assert twins.reference.init(config) == status
    twins.compare()
    assert twins.native.filter.last == 299 * 16


def test_the_defaults_are_the_same():
    config = ffi.new("ucf_config *")
    lib.ucf_default_config(config)
    assert_same(config, types.Config())


def test_a_mismatch_names_its_stage_and_sample():
    twins = Twins(every=1)
    twins.push(range(40))
    twins.reference.detector.usual += 1
    with pytest.raises(AssertionError, match="usual differs in detector after sample 40"):
        twins.push(range(40))
