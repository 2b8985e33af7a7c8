import json

import numpy as np
import pytest

from support import arterial, needs
from uncuff import _arterial
from uncuff._errors import InputError
from uncuff_sim.person import Person, follow


@pytest.mark.parametrize(("fs", "hr_bpm"), [(125, 45), (125, 75), (500, 150)])
def test_beats_follow_the_script(fs, hr_bpm):
    person = Person(60, sbp=[(0, 100), (60, 170)], dbp=[(0, 60), (60, 90)], hr_bpm=hr_bpm)
    beats = _arterial.beats(arterial.line(person, fs), fs)
    assert len(beats.time_s) == pytest.approx(hr_bpm, abs=2)
    assert beats.sbp == pytest.approx(follow(person.sbp, beats.time_s), abs=0.5)
    assert beats.dbp == pytest.approx(follow(person.dbp, beats.time_s), abs=1)


def test_the_foot_is_not_the_deeper_notch():
    beat = np.interp(np.arange(100), [0, 12, 35, 50, 100], [70, 130, 65, 80, 70])
    beats = _arterial.beats(np.tile(beat, 10), 100)
    assert beats.foot_s.tolist() == list(range(1, 10))
    assert set(beats.dbp) == {65}


def test_a_lost_flushed_or_zeroed_line_gives_no_window():
    wave = arterial.line(Person(65), 100)
    wave[1000:2000], wave[3000:4000], wave[5000:6000] = np.nan, 300, 0
    windows = _arterial.windows(_arterial.beats(wave, 100), 65)
    assert windows.time_s.tolist() == [0, 20, 40]
    assert windows.sbp == pytest.approx(120, abs=0.5)


@pytest.mark.parametrize("wave", [[], [80.0], np.full(1000, np.nan), np.full(1000, 80)])
def test_no_pulse_no_beats(wave):
    assert len(_arterial.windows(_arterial.beats(wave, 100), 10).sbp) == 0


@pytest.mark.parametrize(
    ("person", "channels", "message"),
    [
        (Person(20), ("PLETH", "II"), "--abp"),
        (Person(20), ("PLETH", "ABP"), "--ecg"),
        (Person(20, sbp=16, dbp=10), ("PLETH", "II", "ABP"), "mmHg"),
    ],
)
def test_read_names_what_is_missing(tmp_path, person, channels, message):
    with pytest.raises(InputError, match=message):
        _arterial.read(arterial.write(tmp_path, "a", person, channels), {}, need_ecg=True)


def test_windows_agree_with_the_data_sets_own():
    folder, errors = needs.data("bp-uci"), []
    for name, reference in list(json.loads((folder / "reference.json").read_text()).items())[::8]:
        recording, beats = _arterial.read(folder / name, {})
        windows = _arterial.windows(beats, len(recording.ppg) / recording.fs)
        ours = dict(zip(windows.time_s, zip(windows.sbp, windows.dbp, strict=True), strict=True))
        errors += [np.subtract(ours[start], pressures) for start, *pressures in reference["windows"]]
    assert np.percentile(np.abs(errors), 95) < 0.1
