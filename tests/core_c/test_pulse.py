"""Beat detection and the verdict on each beat, on pulses whose truth is known."""

import numpy as np
import pytest

import uncuff
from support.pulses import errors, mistakes, wave
from uncuff import Flag
from uncuff_sim.person import Person

FS = 100


def light(person, fs=FS):
    return person.ppg(person.times(fs))[0].astype(float)


def beats_of(ppg, fs=FS, **settings):
    return uncuff.analyze(ppg, fs, inverted=True, **settings).beats


def assert_good_beats_are_right(beats, person):
    good = beats[beats["good"]]
    assert np.abs(errors(good["time_s"], person.upstrokes)).max() < 0.03
    assert np.abs(good["hr_bpm"] / person.hr_bpm - 1).max() < 0.12


@pytest.mark.parametrize("fs", [20, 25, 50, 100, 116.99, 400, 1000])
@pytest.mark.parametrize("bpm", [30, 45, 75, 140, 240])
def test_every_rate_of_heart_and_sensor(fs, bpm):
    person = Person(70, hr_bpm=bpm, variability=0.01)
    beats = beats_of(light(person, fs), fs)
    assert mistakes(beats, person.upstrokes, 25, 66) == (0, 0)
    assert beats["good"][(beats["time_s"] > 25) & (beats["time_s"] < 66)].mean() > 0.9
    assert np.mean(beats["hr_bpm"][beats["good"]]) == pytest.approx(bpm, rel=0.01)


@pytest.mark.parametrize(("fs", "jitter_ms"), [(25, 2.5), (50, 0.6), (100, 0.4), (1000, 0.4)])
def test_upstrokes_are_timed_to_a_fraction_of_a_sample(fs, jitter_ms):
    person = Person(60, noise=0)
    beats = beats_of(light(person, fs), fs)
    off_ms = 1000 * errors(beats["time_s"][beats["good"]], person.upstrokes)
    assert off_ms.std() < jitter_ms
    assert abs(off_ms.mean()) < 7  # smoothing moves the steepest point of a lopsided upstroke


@pytest.mark.parametrize("swing", [30, 1000, 60_000, 10_000_000])
@pytest.mark.parametrize("sign", [1, -1])
def test_any_swing_and_polarity_without_a_setting(swing, sign):
    person = Person(40)
    result = uncuff.analyze(np.round(sign * swing * person.pulse(person.times(FS))).astype(np.int32), FS)
    assert result.inverted == (sign < 0)
    assert mistakes(result.beats, person.upstrokes, 2, 39) == (0, 0)
    assert result.beats["good"].mean() > 0.9


@pytest.mark.parametrize("bpm", [40, 60, 85])
@pytest.mark.parametrize("echo", [0.2, 0.5, 0.8])
def test_the_diastolic_wave_is_no_beat(bpm, echo):
    truth = np.arange(0.7, 60, 60 / bpm)
    beats = beats_of(np.round(50_000 - 1000 * wave(truth, np.arange(60 * FS) / FS, echo=echo)))
    assert mistakes(beats, truth, 5, 58) == (0, 0)


@pytest.mark.parametrize("kind", ["fibrillation", "dropped beats", "early beats"])
def test_an_irregular_rhythm_yields_its_beats(kind):
    random = np.random.default_rng(3)
    steps = {
        "fibrillation": np.clip(np.exp(0.25 * random.normal(size=200)), 0.55, 2),
        "dropped beats": np.where(random.random(200) < 0.1, 2, 1),
        "early beats": np.concatenate([[0.7, 1.3] if random.random() < 0.2 else [1] for _ in range(200)]),
    }[kind]
    truth, times = np.cumsum(0.8 * steps), np.arange(120 * FS) / FS
    ppg = 1000 * wave(truth, times, np.minimum(steps, 1.2)) + 5 * random.normal(size=len(times))
    beats = beats_of(np.round(50_000 - ppg))
    assert mistakes(beats, truth, 5, 118) == (0, 0)
    assert (beats["flags"] & Flag.IRREGULAR > 0).sum() > 8


@pytest.mark.parametrize(
    ("before", "after"), [(26, 90), (30, 180), (40, 238), (70, 180), (180, 70), (238, 30)]
)
def test_a_leap_in_rate_is_followed(before, after):
    person = Person(100, hr_bpm=[(60, before), (60.1, after)])
    beats = beats_of(light(person))
    assert mistakes(beats, person.upstrokes, 75, 97) == (0, 0)
    assert beats["good"][beats["time_s"] > 75][:-2].all()


def spoil(kind, ppg, span):
    """Damages the samples of the span, and returns the flags that may say so."""
    if kind == "lost":
        ppg[span] = np.nan
        return Flag.GAP
    if kind == "finger off":
        ppg[span] = 900
        return Flag.NO_CONTACT
    if kind == "saturated":
        ppg[span] = 262_143
        return Flag.CLIPPED
    if kind == "motion":
        ppg[span] += np.round(np.cumsum(np.random.default_rng(span.start).normal(0, 900, len(ppg[span]))))
    else:
        ppg[span.stop :] = np.round(
            100_000 + (ppg[span.stop :] - 120_000) * {"louder": 8, "fainter": 1 / 8}[kind]
        )
    return Flag.NOISE | Flag.ODD_SHAPE | Flag.IRREGULAR


@pytest.mark.parametrize("kind", ["lost", "finger off", "saturated", "motion", "louder", "fainter"])
@pytest.mark.parametrize(("start", "length"), [(20, 0.5), (20.3, 3), (20.55, 10)])
def test_recovery(kind, start, length):
    person = Person(45)
    ppg, end = light(person), start + length
    reason = spoil(kind, ppg, slice(round(start * FS), round(end * FS)))
    beats = beats_of(ppg, contact_level=20_000, full_scale=262_143)
    assert_good_beats_are_right(beats, person)
    assert (beats["flags"][(beats["time_s"] > start - 1.5) & (beats["time_s"] < end + 1)] & reason).any()
    assert beats["reported_s"][beats["good"] & (beats["time_s"] > end)][0] < end + 5


@pytest.mark.parametrize("before", [np.nan, 0, 262_143])
def test_a_finger_put_on(before):
    person = Person(20)
    ppg = light(person)
    ppg[: 6 * FS] = before
    beats = beats_of(ppg)
    assert_good_beats_are_right(beats, person)
    assert 6 < beats["reported_s"][beats["good"]][0] < 11


def test_a_clipped_peak_shows_without_a_full_scale():
    person = Person(30)
    ppg = light(person)
    beats = beats_of(np.round(np.maximum(ppg, np.percentile(ppg, 25))))
    assert (beats["flags"] & Flag.CLIPPED > 0).mean() > 0.5
    assert not (beats_of(ppg)["flags"] & Flag.CLIPPED).any()


@pytest.mark.parametrize("seed", range(4))
def test_no_pulse_gives_next_to_no_good_beat(seed):
    noise, times = np.random.default_rng(seed).normal(size=600 * FS), np.arange(600 * FS) / FS
    flicker = 300 * np.sin(2 * np.pi * 10 * times) + 3 * noise
    runs = [
        beats_of(np.round(1e5 + x))
        for x in (0 * noise, 3 * noise, 400 * noise, 20 * np.cumsum(noise), flicker)
    ]
    assert sum(beats["good"].sum() for beats in runs) <= 3
    assert sum(np.isfinite(beats["hr_bpm"]).sum() for beats in runs) <= 10


@pytest.mark.parametrize("after_s", [0.15, 0.3, 0.6])
def test_the_last_upstroke_is_not_lost(after_s):
    person = Person(20)
    last = person.upstrokes[person.upstrokes < 19][-1]
    beats = beats_of(light(person)[: round((last + after_s) * FS)])
    assert beats["time_s"][-1] == pytest.approx(last, abs=0.01)
    assert list(beats["flags"][-2:]) == [0, Flag.GAP]


def test_no_beat_lies_before_the_start():
    ppg = light(Person(10))
    assert min(beats_of(ppg[skip:])["time_s"][0] for skip in range(80)) > 0
