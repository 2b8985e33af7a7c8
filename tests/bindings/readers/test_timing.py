"""Rates, bursts and gaps, from timestamps."""

import numpy as np
import pytest

from support.files import hms, light, read_text
from uncuff import InputError

IR = light(100, 40)[0]
TRUE = np.arange(len(IR)) / 100
RANDOM = np.random.default_rng(3).random(len(IR))


def stalled(times):
    """Nothing arrives for 1.5 s; then the backlog drains at four times the rate."""
    return np.where(times > 25, np.maximum(times, 26.5 + (times - 25) / 4), times)


ARRIVALS = {
    "exact": lambda t: t,
    "jitter": lambda t: t + 0.004 * RANDOM,
    "windows tick": lambda t: np.ceil(t * 64) / 64,
    "ide refresh": lambda t: np.ceil(t / 0.033) * 0.033,
    "packets of 25": lambda t: np.ceil((t + 0.001) * 4) / 4,
    "packets on a wire": lambda t: np.ceil((t + 0.001) / 0.32) * 0.32 + 0.001 * (np.arange(len(t)) % 32),
    "random packets": lambda t: (ends := np.cumsum(0.02 + 0.2 * RANDOM))[np.searchsorted(ends, t)],
    "stall": stalled,
    "stall in bursts": lambda t: np.ceil(stalled(t) / 0.033) * 0.033,
    "whole seconds": lambda t: np.floor(t + 0.37),
}


def timed(folder, times, kept=slice(None), **options):
    return read_text(
        folder, [f"{hms(t)} -> ir={v}" for t, v in zip(times[kept], IR[kept], strict=True)], **options
    )


@pytest.mark.parametrize("name", ARRIVALS)
def test_a_burst_is_not_a_gap(tmp_path, name):
    found = timed(tmp_path, ARRIVALS[name](TRUE))
    assert found.fs == pytest.approx(100, rel=0.005)
    np.testing.assert_array_equal(found.ppg, IR)
    assert not found.warnings


@pytest.mark.parametrize("name", ARRIVALS)
def test_a_gap_is_found_however_the_samples_arrive(tmp_path, name):
    kept = (TRUE < 12.8) | (TRUE >= 16)
    found = timed(tmp_path, ARRIVALS[name](TRUE), kept)
    assert found.fs == pytest.approx(100, rel=0.01)
    lost = np.flatnonzero(np.isnan(found.ppg))
    assert lost[0] == 1280
    assert len(lost) == pytest.approx(320, abs=0 if name == "exact" else 25)


def test_many_gaps_do_not_bend_the_rate(tmp_path):
    kept = np.ones(len(IR), bool)
    for start in np.random.default_rng(4).choice(np.arange(50, 3900, 60), 40, replace=False):
        kept[start : start + 3 + start % 47] = False
    found = timed(tmp_path, TRUE, kept)
    assert found.fs == 100
    np.testing.assert_array_equal(found.ppg, np.where(kept, IR, np.nan))


def test_single_lost_samples_are_bridged(tmp_path):
    kept = (RANDOM > 0.03) | (np.arange(len(IR)) % 2 == 1) | (TRUE == 0)
    found = timed(tmp_path, TRUE, kept)
    assert found.fs == 100
    np.testing.assert_array_equal(found.ppg[kept], IR[kept])
    assert np.abs(found.ppg - IR).max() < 60
    assert any("short enough to bridge" in note for note in found.notes)


@pytest.mark.parametrize("fs", [25, 62.5, 117, 400, 800, 1000])
def test_milliseconds_give_any_rate(tmp_path, fs):
    values = light(fs, 12)[0]
    found = read_text(tmp_path, ["millis,ir", *(f"{int(i * 1000 / fs)},{v}" for i, v in enumerate(values))])
    assert found.fs == pytest.approx(fs, rel=1e-4)
    np.testing.assert_array_equal(found.ppg, values)


def test_a_fast_recording_is_averaged_down(tmp_path):
    values = light(3200, 5)[0]
    found = read_text(tmp_path, ["us,ir", *(f"{i * 312.5},{v}" for i, v in enumerate(values))])
    assert found.fs == 800
    np.testing.assert_allclose(found.ppg, values.reshape(-1, 4).mean(axis=1))


def test_a_stamp_on_each_packet_only(tmp_path):
    found = read_text(
        tmp_path, ["time,ir", *(f"{i / 100 if i % 20 == 0 else ''},{v}" for i, v in enumerate(IR))]
    )
    assert found.fs == 100
    np.testing.assert_array_equal(found.ppg, IR)


def test_the_boards_clock_beats_the_hosts(tmp_path):
    late = ARRIVALS["packets of 25"](TRUE)
    lines = [f"{hms(late[i])} -> {10 * i},{v}" for i, v in enumerate(IR) if not 900 <= i < 905]
    assert np.flatnonzero(np.isnan(read_text(tmp_path, lines).ppg)).tolist() == list(range(900, 905))


def test_ticks_of_no_known_unit_yield_to_the_hosts_clock(tmp_path):
    late = ARRIVALS["ide refresh"](TRUE)
    found = read_text(tmp_path, [f"{hms(late[i])} -> {round(i * 327.68)},{v}" for i, v in enumerate(IR)])
    assert found.fs == 100


def test_a_counter_shows_losses_but_no_rate(tmp_path):
    lines = ["time,ir", *(f"{i},{v}" for i, v in enumerate(IR) if not 900 <= i < 950)]
    with pytest.raises(InputError, match=r"'time' only counts up by one.*--fs"):
        read_text(tmp_path, lines)
    assert np.isnan(read_text(tmp_path, lines, fs=100).ppg).sum() == 50


@pytest.mark.parametrize("jump", [-20_000, 10**12])
def test_a_clock_that_is_reset_or_set_makes_a_short_break(tmp_path, jump):
    lines = ["millis,ir", *(f"{10 * i + 100 + (jump if i >= 2000 else 0)},{v}" for i, v in enumerate(IR))]
    found = read_text(tmp_path, lines)
    assert found.fs == 100
    assert np.flatnonzero(np.isnan(found.ppg)).tolist() == list(range(2000, 2100))
    assert "restarts" in found.warnings[0]


def test_steps_too_small_for_any_unit_are_no_clock(tmp_path):
    with pytest.raises(InputError, match="--fs"):
        read_text(tmp_path, ["time,ir", *(f"{i}e-320,{v}" for i, v in enumerate(IR))])


def test_a_given_rate_wins_with_a_warning(tmp_path):
    found = timed(tmp_path, TRUE, fs=50)
    assert found.fs == 50
    assert found.warnings == ["--fs 50 is used, but the clock times say 100 Hz."]
    assert not timed(tmp_path, TRUE * 1.01, fs=100).warnings


def test_timestamps_outrank_a_banner(tmp_path):
    found = read_text(tmp_path, ["Sample rate: 400 Hz", *(f"{10 * i} {v}" for i, v in enumerate(IR))])
    assert found.fs == 100
    assert "says 400 Hz" in found.warnings[0]


def test_a_rate_that_changes_is_reported(tmp_path):
    found = timed(tmp_path, np.where(TRUE < 20, TRUE, 20 + 1.6 * (TRUE - 20)))
    assert "uneven" in found.warnings[0]


def test_gaps_at_the_edges_of_blocks(tmp_path, monkeypatch):
    for module in ("source", "timing"):
        monkeypatch.setattr(f"uncuff._readers.{module}.BLOCK", 500)
    kept = np.ones(len(IR), bool)
    kept[500:510] = kept[1009:1029] = kept[1531:1561] = False
    np.testing.assert_array_equal(timed(tmp_path, TRUE, kept).ppg, np.where(kept, IR, np.nan))
