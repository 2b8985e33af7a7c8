"""Each PPG stage against the same step in floats, which bounds its fixed-point error."""

import numpy as np
import pytest
import wfdb
from scipy import optimize, signal

import uncuff
from support import needs
from uncuff import _stages
from uncuff_sim.person import Person

POINTS = np.arange(32) / 32


class Run:
    """The good beats of a PPG, beside the wave that the stages read."""

    def __init__(self, ppg, fs, ecg=None, **options):
        self.levels = _stages.condition(ppg, fs, inverted=False)
        self.wave, self.times = self.levels / 16, np.arange(len(self.levels)) / 50
        self.all = uncuff.analyze(ppg, fs, ecg, inverted=False, height_cm=172, **options).beats
        self.good = self.all[self.all["good"]]
        self.starts = self.good["foot_s"]
        self.ends = self.starts + self.good["period_ms"] / 1000
        assert len(self.good) > 50

    def at(self, times):
        return np.interp(times, self.times, self.wave)

    def shape(self, start, end, points=POINTS):
        return (
            self.at(start + points * (end - start))
            - self.at(start)
            - points * (self.at(end) - self.at(start))
        )

    def shapes(self):
        return np.array([self.shape(*span) for span in zip(self.starts, self.ends, strict=True)])


def signals(kind):
    if kind == "synthetic":
        person = Person(90, hr_bpm=[(0, 45), (90, 150)], perfusion=0.003, noise=1)
        return -person.ppg(person.times(100))[0], 100, person.ecg(person.times(100))
    record = wfdb.rdrecord(str(needs.data("kern/kern")), channel_names=["PLETH", "II"], sampto=15_000)
    return record.p_signal[:, 0], record.fs, record.p_signal[:, 1]


@pytest.fixture(scope="module", params=["synthetic", "kern"])
def run(request):
    return Run(*signals(request.param)[:2])


def turned(angles):
    return np.abs(np.angle(np.exp(1j * np.asarray(angles))))


def spectrum(shapes):
    return np.fft.rfft(shapes)[..., 1:4] / 16


def columns(beats, *names):
    return np.column_stack([beats[name] for name in names])


@pytest.mark.parametrize("fs", [20, 25, 33.3, 50, 64, 100, 116.99, 125, 250, 1000])
@pytest.mark.parametrize("swing", [60, 16_000_000])
def test_filter(fs, swing):
    times = np.arange(round(6 * fs)) / fs
    ppg = np.round(swing * (np.sin(7 * times) + 0.5 * np.sin(29 * times)) / 1.5).astype(np.int32)
    fine = np.arange(-1, 7, 1 / 20_000)
    # Below 80 Hz the samples are joined by a staircase of halves or quarters of a step.
    parts = 1 if fs >= 80 else 2 if fs >= 40 else 4
    held = np.interp(np.round(fine * fs * parts) / (fs * parts), times, ppg)
    ticks = signal.fftconvolve(held, np.bartlett(801) / 400, "same")[::400]
    exact = np.convolve(ticks, [0.25, 0.5, 0.25], "same")[50:]
    found = _stages.condition(ppg, fs, inverted=False) / 16
    assert len(found) >= 296
    assert np.abs(found - exact[: len(found)]).max() < 0.003 * swing + 0.5


@pytest.mark.parametrize(("hz", "fs"), [(50, 125), (50, 400), (60, 250), (60, 400), (100, 1000)])
def test_filter_leaves_under_3_percent_of_mains(hz, fs):
    hum = np.round(10_000 * np.sin(2 * np.pi * hz * np.arange(4 * fs) / fs)).astype(np.int32)
    assert np.ptp(_stages.condition(hum, fs, inverted=False)[10:]) / 16 < 0.03 * 20_000


def test_steepest_point_amplitude_and_slope(run):
    rise, good = np.diff(run.wave), run.good
    for time in good["time_s"]:
        tick = int(time * 50 - 1e-6)
        tick += np.argmax(rise[tick - 1 : tick + 2]) - 1
        a, b, _ = np.polyfit([-1, 0, 1], rise[tick - 1 : tick + 2], 2)
        assert time == pytest.approx((tick + 0.5 - b / (2 * a)) / 50, abs=1e-4)
    height = run.at(good["peak_s"]) - run.at(good["foot_s"])
    np.testing.assert_allclose(good["amplitude"], height, atol=0.13)
    slope = 50 * (run.at(good["time_s"] + 0.01) - run.at(good["time_s"] - 0.01)) / height
    np.testing.assert_allclose(good["slope"], slope, rtol=0.005)
    np.testing.assert_allclose(good["hr_bpm"], 60_000 / good["interval_ms"], atol=0.051)


def test_width(run):
    for shape, beat in zip(run.shapes(), run.good, strict=True):
        fine = np.interp(np.arange(0, 32, 0.01), np.arange(33), [*shape, 0])
        assert beat["width_ms"] == pytest.approx(np.mean(fine > shape.max() / 2) * beat["period_ms"], abs=2)


def test_harmonics(run):
    exact, good = spectrum(run.shapes()), run.good
    assert turned(columns(good, "phase1_rad", "phase2_rad") - np.angle(exact[:, :2])).max() < 0.005
    assert turned(good["phase3_rad"] - np.angle(exact[:, 2])).max() < 0.005
    assert turned(good["phase_shift_rad"] - np.angle(exact[:, 1] / exact[:, 0])).max() < 0.005
    assert turned(good["phase_invariant_rad"] - np.angle(exact[:, 1] / exact[:, 0] ** 2)).max() < 0.005
    found = columns(good, "amplitude1", "amplitude2", "amplitude3")
    np.testing.assert_allclose(found, np.abs(exact), rtol=0.005, atol=0.1)


def test_32_points_stand_for_the_whole_period(run):
    fine = np.array(
        [run.shape(*span, np.arange(1024) / 1024) for span in zip(run.starts, run.ends, strict=True)]
    )
    exact = spectrum(fine)
    assert (
        np.percentile(turned(run.good["phase_shift_rad"] - np.angle(exact[:, 1] / exact[:, 0])), 95) < 0.005
    )


@pytest.mark.parametrize("delay", [0, 0.12])
def test_harmonics_cut_at_r_peaks(delay):
    ppg, fs, ecg = signals("kern")
    run, peaks = Run(ppg, fs, ecg, cut_delay_s=delay), uncuff.detect_r_peaks(ecg, fs) + delay
    beats = run.good[np.isfinite(run.good["phase_shift_rad"])]
    assert len(beats) > 0.9 * len(run.good)
    after = np.searchsorted(peaks, beats["time_s"])
    exact = spectrum([run.shape(peaks[i - 1], peaks[i]) for i in after])
    assert turned(beats["phase_shift_rad"] - np.angle(exact[:, 1] / exact[:, 0])).max() < 0.005


def test_several_periods(run):
    for first in range(0, 40, 7):
        start, end = run.starts[first], run.ends[first + 4]
        cuts = np.linspace(start, end, 6)
        exact = spectrum(np.mean([run.shape(*cuts[i : i + 2]) for i in range(5)], axis=0))
        found = _stages.harmonics(run.levels, start, end, 5)
        assert turned(found.phase - np.angle(exact)).max() < 0.005
        np.testing.assert_allclose(found.amplitude, np.abs(exact), rtol=0.005, atol=0.5)


def test_zero_padding(run):
    for start, end in zip(run.starts[::9], run.ends[::9], strict=True):
        shape = run.shape(start, end)
        exact = np.fft.rfft(shape - shape.mean(), 2048) / 16
        found = _stages.padded_harmonics(run.levels, start, end)
        for h in (0, 1):
            near = exact[64 * h + 32 : 64 * h + 97]
            # Where a peak is flat, rounding may settle on the line beside it.
            line = np.argmin(np.abs(near - found.amplitude[h] * np.exp(1j * found.phase[h])))
            assert turned(found.phase[h] - np.angle(near[line])) < 0.005
            assert np.abs(near[max(line - 3, 0) : line + 4]).max() < 1.002 * found.amplitude[h] + 0.1


def test_coherent_average_and_its_outliers():
    person = Person(120, variability=0.01, noise=1)
    times = person.times(100)
    ppg = -person.ppg(times)[0]
    odd = person.upstrokes[person.upstrokes > 60][0]
    bent = ppg + np.round(500 * np.exp(-0.5 * ((times - odd - 0.3) / 0.12) ** 2)).astype(np.int32)
    for samples, left_out in ((ppg, 0), (bent, 1)):
        run = Run(samples, 100, batch=8)
        shapes = run.shapes() / np.ptp(run.shapes(), axis=1, keepdims=True)
        kept = ~((np.abs(run.good["time_s"] - odd) < 0.1) & bool(left_out))
        assert (~kept).sum() == left_out
        ends = np.flatnonzero(np.isfinite(run.good["coherent_shift_rad"][kept]))
        assert list(np.diff(ends)) == [8] * (len(ends) - 1) and len(ends) > 15
        exact = spectrum([shapes[kept][end - 7 : end + 1].mean(axis=0) for end in ends])
        found = run.good["coherent_shift_rad"][kept][ends]
        assert turned(found - np.angle(exact[:, 1] / exact[:, 0])).max() < 0.005


def test_likeness(run):
    """A pulse changes slowly, so the running average is near the weighted mean of the good beats before."""
    shapes = run.shapes() / np.ptp(run.shapes(), axis=1, keepdims=True)
    average = signal.lfilter([1 / 8], [1, -7 / 8], shapes, axis=0)
    exact = [np.corrcoef(shapes[i, ::2], average[i - 1, ::2])[0, 1] for i in range(30, len(shapes))]
    np.testing.assert_allclose(run.good["likeness"][30:], exact, atol=0.005)


def test_sections_of_a_known_curve():
    """Two harmonics give an incident and a reflected wave, whose turns are roots of their derivatives."""

    def curve(t, order):
        return sum(
            a * (2 * np.pi * h) ** order * np.cos(2 * np.pi * h * t + p + order * np.pi / 2)
            for h, a, p in ((1, 1, -2.0), (2, 0.8, -3.0))
        )

    fine = np.arange(-0.3, 1.3, 0.001)
    roots = sorted(
        optimize.brentq(curve, *fine[i : i + 2], args=(order,))
        for order in (1, 2)
        for i in np.flatnonzero(np.diff(np.sign(curve(fine, order))))
    )
    foot = min(range(4), key=lambda i: curve(roots[i], 0))
    turns = np.array(roots[foot : foot + 9]) + 1
    levels = np.round(1e5 * curve(np.arange(200) / 50, 0)).astype(np.int32)
    np.testing.assert_allclose(_stages.sections(levels, turns[0], turns[-1]), np.diff(turns), atol=0.0005)


def test_section_means_and_pressure_index(run):
    lengths = columns(run.good, "pp_ms", "pn_ms", "nn_ms", "np_ms")
    reflected = columns(run.good, *(f"reflected_{name}_ms" for name in ("pp", "pn", "nn", "np")))
    np.testing.assert_allclose(lengths.sum(axis=1) + np.nansum(reflected, axis=1), run.good["period_ms"])
    exact = np.array([lengths[max(i - 9, 0) : i + 1].mean(axis=0) for i in range(len(lengths))])
    np.testing.assert_allclose(
        columns(run.good, "mean_pp_ms", "mean_pn_ms", "mean_nn_ms", "mean_np_ms"), exact, atol=0.05
    )
    index = 172 * exact[:, 2:].sum(axis=1) / exact[:, 1:].sum(axis=1)
    np.testing.assert_allclose(run.good["pressure_index"], index, atol=0.1)


@pytest.mark.parametrize(("spo2", "fs", "bpm"), [(99, 100, 75), (90, 25, 50), (75, 400, 180)])
def test_saturation(spo2, fs, bpm):
    person = Person(40, spo2=spo2, hr_bpm=bpm)
    infrared, red = person.ppg(person.times(fs))
    beats = uncuff.analyze(infrared, fs, red=red).beats
    assert np.abs(beats["spo2"][beats["good"]][5:] - spo2).max() < 0.6
    ratio = (110 - spo2) / 25
    beats = uncuff.analyze(infrared, fs, red=red, spo2_curve=(94.8, 30.4, -45.1)).beats
    assert np.nanmedian(beats["spo2"]) == pytest.approx(94.8 + 30.4 * ratio - 45.1 * ratio**2, abs=0.6)
