"""The report of a recording, as Chromium shows it."""

import numpy as np
import pytest

import uncuff
from uncuff._report import average, spans
from uncuff._report.recording import Collector
from uncuff._report.trace import Trace
from uncuff_sim.person import Person

FS, ECG_FS = 100, 250
CUFF = [(1, 118, 79), (30, 120, 80), (110, 140, 90)]
GAP_S = (45, 70)
PERSON = Person(120, [(30, 120), (110, 140)], hr_bpm=[(30, 70), (110, 80)])
MARKUP = '</script><img src="x"> &amp;'


@pytest.fixture(scope="module")
def recorded():
    ppg, red = (channel.astype(float) for channel in PERSON.ppg(PERSON.times(FS)))
    ppg[GAP_S[0] * FS : GAP_S[1] * FS] = np.nan
    ecg = PERSON.ecg(PERSON.times(ECG_FS))
    return ppg, ecg, uncuff.analyze(ppg, FS, ecg=ecg, ecg_fs=ECG_FS, red=red, cuff=CUFF, height_cm=175)


@pytest.fixture(scope="module")
def path(recorded, tmp_path_factory):
    ppg, ecg, result = recorded
    collector = Collector(FS, ECG_FS, result.inverted)
    collector.add(ppg, ecg, result.beats[:-1])
    collector.add_beats(result.beats[-1:])
    path = tmp_path_factory.mktemp("report") / "page.html"
    texts = {"settings": {MARKUP: MARKUP}, "notes": [MARKUP], "warnings": [MARKUP]}
    collector.write(path, title=MARKUP, cuff=CUFF, unused_cuff=result.unused_cuff, **texts)
    return path


class Report:
    def __init__(self, browser, path):
        self.browser = browser
        browser.open(path)
        self.settle()

    def settle(self):
        self.browser.run(
            "return timeline.then(async (v) => { await v.waveform.idle; await v.trends?.idle; })"
        )
        self.browser.assert_quiet()

    def points(self, plot, **meta):
        traces = self.browser.run(f"return {plot}.data.map(({{x, y, meta}}) => ({{x, y, meta}}))")
        (trace,) = (trace for trace in traces if meta.items() <= trace["meta"].items())
        return np.array(trace["x"], float), np.array(trace["y"], float)

    def span(self, plot):
        return self.browser.run(f"return {plot}.layout.xaxis.range")

    def press(self, label):
        self.browser.driver.find_element("xpath", f"//button[text()='{label}']").click()
        self.settle()

    def mouse(self, press, release=None, clicks=1):
        """Press and release at these shares of the width of the trends."""
        area = self.browser.run(
            "scrollTo(0, 0); return trends.querySelector('.nsewdrag').getBoundingClientRect().toJSON()"
        )
        moves = [] if release is None else [("mouseMoved", release)]
        for kind, share in [("mousePressed", press), *moves, ("mouseReleased", release or press)]:
            place = {"x": area["x"] + share * area["width"], "y": area["y"] + area["height"] / 2}
            event = {"type": kind, "button": "left", "clickCount": clicks, **place}
            self.browser.driver.execute_cdp_cmd("Input.dispatchMouseEvent", event)


@pytest.fixture
def report(browser, path):
    return Report(browser, path)


def test_the_page_has_every_part_and_text_stays_text(report, recorded):
    beats, browser = recorded[2].beats, report.browser
    assert browser.texts("h2") == [
        "Trends",
        "Waveform",
        "Average beat and its sections",
        "Its first three harmonics",
        "Cuff readings",
        f"{len(beats)} beats",
        "Settings",
    ]
    assert browser.texts(".tiles b")[:3] == [
        f"{np.nanmedian(beats['sbp']):.0f}/{np.nanmedian(beats['dbp']):.0f} mmHg",
        f"{np.nanmedian(beats['hr_bpm'][beats['good']]):.0f} bpm",
        "97%",
    ]
    cells = browser.texts("td")
    assert cells[:8] == ["0:01", "118/79", "-", "no", "0:30", "120/80", "-", "yes"]
    assert cells.count(MARKUP) == 2 and browser.texts("h1, p.warning") == [MARKUP] * 2
    assert browser.texts("main img") == []


def test_the_trend_shows_each_pressure_and_leaves_the_gap_open(report, recorded):
    beats = recorded[2].beats[np.isfinite(recorded[2].beats["sbp"])]
    x, y = report.points("trends", kind="median", of="sbp")
    assert x[np.isfinite(y)] == pytest.approx(beats["time_s"])
    assert y[np.isfinite(y)] == pytest.approx(beats["sbp"], abs=0.01)
    assert np.isnan(y[np.sum(beats["time_s"] < GAP_S[1])])
    _, outline = report.points("trends", kind="interval", of="sbp")
    assert np.nanmax(outline) == pytest.approx(np.max(beats["sbp"] + 1.96 * beats["sbp_sd"]), abs=0.01)


def test_the_waveform_is_the_recording(report, recorded):
    ppg, ecg, result = recorded
    for name, samples, fs, tolerance in (("ppg", ppg, FS, 5), ("ecg", ecg, ECG_FS, 3)):
        x, y = report.points("waveform", kind="signal", of=name)
        assert np.isfinite(y).sum() > 900
        assert y == pytest.approx(
            np.interp(x * fs, np.arange(len(samples)), samples), abs=tolerance, nan_ok=True
        )
    x, _ = report.points("waveform", kind="beats", good=True)
    assert len(x) > 10 and np.isin(x, result.beats["time_s"][result.beats["good"]]).all()
    x, _ = report.points("waveform", kind="peaks")
    assert len(x) > 10 and np.abs(x[:, None] - PERSON.r_peaks).min(axis=1).max() < 0.005


def test_buttons_and_the_mouse_move_the_views(report):
    start, end = report.span("waveform")
    report.press("Earlier")
    assert report.span("waveform") == pytest.approx([start - 9, end - 9])
    report.press("Next rejected span")
    assert np.mean(report.span("waveform")) == pytest.approx(GAP_S[0], abs=2)
    assert len(report.browser.texts("#waveform .annotation-text")) == 1

    report.mouse(0.75)
    report.settle()
    assert report.span("waveform") == pytest.approx([85, 95], abs=0.5)

    report.mouse(0.5, 0.75)
    report.browser.wait("trends.layout.xaxis.range[0] > 0")
    report.settle()
    assert report.span("trends") == pytest.approx([60, 90], abs=0.5)
    assert np.nanmax(report.points("trends", kind="median", of="sbp")[0]) < 92

    report.mouse(0.5)
    report.mouse(0.5, clicks=2)
    report.settle()
    assert report.span("trends") == [0, 120]


def test_a_day_draws_no_more_than_a_screen_can_show(browser, recorded, tmp_path):
    ppg, _, result = recorded
    collector = Collector(FS, inverted=True)
    for repeat in range(720):
        beats = result.beats.copy()
        for name in ("time_s", "reported_s", "foot_s", "peak_s"):
            beats[name] += 120 * repeat
        spike = np.where(np.arange(len(ppg)) // 2 == 500, 50_000 * (repeat == 600), 0)
        collector.add(ppg + spike, None, beats)
    collector.write(tmp_path / "day.html", title="A day")
    assert (tmp_path / "day.html").stat().st_size < 15e6

    report = Report(browser, tmp_path / "day.html")
    report.press("All")
    assert report.span("waveform") == report.span("trends") == [0, 86_400]
    assert browser.run("return Math.max(...[...trends.data, ...waveform.data].map((t) => t.x.length))") < 2500
    assert browser.run("return document.querySelectorAll('*').length") < 6000
    x, y = report.points("waveform", kind="signal")
    assert np.nanmax(y) > 165_000 and x[np.nanargmax(y)] == pytest.approx(600 * 120 + 10, abs=90)

    browser.run("return timeline.then((views) => views.waveform.show(86385, 86395))")
    x, y = report.points("waveform", kind="signal")
    last = x - 719 * 120
    assert y[x < 86_399] == pytest.approx(np.interp(last * FS, np.arange(len(ppg)), ppg)[x < 86_399], abs=5)


@pytest.mark.parametrize("samples", [[], [np.nan] * 500, [7] * 500], ids=["empty", "lost", "flat"])
def test_a_recording_with_no_pulse_says_so(samples, browser, recorded, tmp_path):
    collector = Collector(FS)
    collector.add(samples, None, recorded[2].beats[:0])
    collector.write(tmp_path / "page.html", title="Nothing", cuff=CUFF[:1], unused_cuff=CUFF[:1])
    Report(browser, tmp_path / "page.html")
    assert browser.texts("p.warning") == ["No pulse was found in this recording."]
    assert browser.texts("h2") == ["Waveform", "Cuff readings", "Settings"]


def test_rejected_spans_are_what_no_good_beat_covers(recorded):
    beats = recorded[2].beats[:6].copy()
    beats["foot_s"], beats["period_ms"] = [1, 2, 3, 4, 5, 11], 1000
    beats["flags"] = [0, 4, 16, 0, 0, 0]
    beats["good"] = beats["flags"] == 0
    found = spans.rejected(beats, 20)
    assert np.array([found.start_s, found.end_s, found.flags]).T.tolist() == [
        [2, 4, 20],
        [6, 11, 0],
        [12, 20, 0],
    ]


def test_the_sections_and_harmonics_lie_on_the_average_beat(recorded):
    ppg, _, result = recorded
    trace = Trace(FS, 50)
    trace.add(ppg)
    sections, harmonics = (plot.figure.data for plot in average.plots(result.beats, trace, True))
    wave, (_, pn, *_) = sections[0], sections[2:]
    assert max(pn.x) == pytest.approx(wave.x[np.argmax(wave.y)], abs=15)  # the slope turns where PN ends
    spectrum = np.fft.rfft(wave.y[:-1])
    spectrum[4:] = 0
    assert harmonics[-1].y[:-1] == pytest.approx(np.fft.irfft(spectrum), abs=0.05)
