"""The streaming interface."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import uncuff
from uncuff import Flag, InputError, Monitor
from uncuff_sim.person import Person

PERSON = Person(30)
PPG, RED = PERSON.ppg(PERSON.times(100))
ECG = PERSON.ecg(PERSON.times(333))
WHOLE = uncuff.analyze(PPG, 100, ECG, RED, [(15.005, 120, 80)], ecg_fs=333).beats


def cuts(length):
    return st.lists(st.integers(0, length), min_size=12, max_size=12).map(sorted)


def pushed(pieces, engine="c"):
    monitor = Monitor(100, ecg_fs=333, inverted=True, engine=engine)
    monitor.cuff(120, 80, at_s=15.005)
    return b"".join([*(monitor.push(*piece).tobytes() for piece in pieces), monitor.finish().tobytes()])


@settings(max_examples=30)
@given(cuts(len(PPG)), cuts(len(ECG)), st.sampled_from(["c", "c", "ref"]))
def test_chunks_change_nothing(ppg_cuts, ecg_cuts, engine):
    pieces = zip(np.split(PPG, ppg_cuts), np.split(ECG, ecg_cuts), np.split(RED, ppg_cuts), strict=True)
    assert pushed(pieces, engine) == WHOLE.tobytes()
    assert np.isfinite(WHOLE["sbp"]).any() and np.isfinite(WHOLE["pat_ms"]).any()


def test_one_sample_at_a_time_from_a_reused_buffer():
    def pieces():
        buffer = np.zeros(2, np.int32)
        for i in range(len(PPG)):
            buffer[:] = PPG[i], RED[i]
            yield buffer[:1], ECG[i * 333 // 100 : (i + 1) * 333 // 100] if i > 9 else [], buffer[1:]
            if i == 9:
                yield [], ECG[:33], []

    assert pushed(pieces()) == WHOLE.tobytes()


def test_beats_go_on_while_the_ecg_is_away():
    monitor = Monitor(100, ecg_fs=333, inverted=True)
    away = monitor.push(PPG[:1500])
    back = monitor.push(PPG[1500:], ECG[1499 * 333 // 100 + 1 :])
    assert len(away) > 15 and np.isnan(away["pat_ms"]).all()
    assert np.nanmedian(back["pat_ms"]) == pytest.approx(np.nanmedian(WHOLE["pat_ms"]), abs=1)


def test_the_signal_follows_the_finger():
    monitor = Monitor(100, inverted=True, contact_level=20_000)
    assert monitor.signal == Flag.NO_CONTACT
    monitor.push(PPG)
    assert (monitor.signal, monitor.time_s) == (0, 30)
    monitor.push([np.nan] * 4)
    assert monitor.signal & Flag.GAP
    monitor.push([900] * 4)
    assert monitor.signal & Flag.NO_CONTACT


def test_a_flat_line_is_no_contact():
    monitor = Monitor(100, inverted=True)
    monitor.push([*PPG, *[PPG[-1]] * 450])
    assert monitor.signal == Flag.NO_CONTACT


def test_cuff_readings_now():
    monitor = Monitor(100, inverted=True)
    with pytest.raises(InputError, match="too few good beats"):
        monitor.cuff(120, 80)
    with pytest.raises(InputError, match="no cuff reading to take back"):
        monitor.undo_cuff()
    monitor.push(PPG[:2000])
    with pytest.raises(InputError, match="at 5 s is past"):
        monitor.cuff(120, 80, at_s=5)
    monitor.cuff(120, 80)
    assert np.isfinite(monitor.push(PPG[2000:2500])["sbp"]).all()
    monitor.undo_cuff()
    assert np.isnan(monitor.push(PPG[2500:])["sbp"]).all()


def test_other_units_need_a_scale():
    with pytest.raises(InputError, match="give ppg_scale"):
        Monitor(100).push(PPG / 1000)
    scaled = Monitor(100, inverted=True, ppg_scale=1000).push(PPG / 1000)
    assert scaled.tobytes() == Monitor(100, inverted=True).push(PPG).tobytes()


@pytest.mark.parametrize("bad", [{"ecg": ["x"]}, {"ecg": ECG, "red": RED[1:]}])
def test_a_refused_push_takes_nothing(bad):
    monitor = Monitor(100, ecg_fs=333, inverted=True)
    with pytest.raises(InputError):
        monitor.push(PPG, **bad)
    assert monitor.time_s == 0
    np.testing.assert_array_equal(monitor.push(PPG, ECG)["pat_ms"][:30], WHOLE["pat_ms"][:30])


def test_an_ecg_needs_its_rate():
    with pytest.raises(InputError, match="without ecg_fs"):
        Monitor(100).push(PPG, ECG)


def test_memory_is_constant():
    monitor, held = Monitor(100, ecg_fs=333, inverted=True), []
    tracemalloc.start()
    for _ in range(3):
        for _ in range(100):
            monitor.push(PPG, ECG, RED)
        held.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert held[2] - held[1] < 10_000
