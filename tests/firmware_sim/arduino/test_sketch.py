"""The example sketch, built from the library's zip, on an emulated Mega with an emulated MAX30102."""

import json

import numpy as np
import pytest

from uncuff._beats import from_records
from uncuff._board.link import encode
from uncuff._board.messages import BoardBeat
from uncuff._verify import recordings
from uncuff._verify.script import Script
from uncuff._verify.trial import run_trial
from uncuff_ref import session
from uncuff_ref.types import NONE
from uncuff_sim.person import Person

PERSON = Person(60, hr_bpm=84, spo2=95)


def beats_of(lines):
    records = [BoardBeat.of(line).record for line in lines if line.name == "beat"]
    return from_records(np.array(records, np.int32))


def good_beats(lines):
    beats = beats_of(lines)
    return beats[beats["good"]]


def sensor_states(lines):
    return [line.fields[1] for line in lines if line.name == "state"]


@pytest.fixture(scope="module")
def calibrated(power_up):
    """A board after 15 s on a finger and two cuff readings, with its EEPROM after each."""
    board = power_up(PERSON)
    board.run_until(15)
    memories = []
    for reading in [(1300, 850), (1320, 860)]:
        board.link.command("cuff", *reading)
        memories.append(bytes(board.eeprom))
    return board, memories


def test_library_has_both_manifests_and_what_they_name(library):
    properties = dict(
        line.split("=", 1) for line in (library / "library.properties").read_text().splitlines()
    )
    manifest = json.loads((library / "library.json").read_text())
    assert properties["name"] == manifest["name"] == library.name
    assert all(
        (library / "src" / header).is_file() for header in [properties["includes"], *manifest["headers"]]
    )


def test_gives_rate_spo2_and_after_a_reading_pressure(calibrated):
    board, _ = calibrated
    before = good_beats(board.lines)
    assert len(before) >= 12
    assert np.median(before["hr_bpm"]) == pytest.approx(84, abs=1.5)
    assert np.nanmedian(before["spo2"]) == pytest.approx(95, abs=1)
    assert np.isnan(before["sbp"]).all()
    after = good_beats(board.run_until(board.seconds + 8))
    assert after["sbp"][-1] == pytest.approx(131, abs=4)
    assert board.link.identify().firmware_name == "Arduino"
    assert board.link.decoder.damaged == 0


def test_live_beats_are_the_hosts_for_the_same_samples(power_up):
    board = power_up(PERSON, clock_error=0.015)
    board.link.identify()
    board.link.command("raw", 1)
    board.link.command("replay")
    board.link.take()
    board.link.command("live")  # The stream starts again, now with its samples shown from the first.
    start = board.seconds
    lines = board.run_until(start + 10)
    samples = np.array([line.fields[1:] for line in lines if line.name == "ppg"], np.int32).reshape(-1, 2)
    assert len(samples) == pytest.approx(101.5 * (board.seconds - start), abs=12)
    assert (samples != NONE).all()
    sensor = {"inverted": 1, "contact_level": 10_000, "full_scale": 2**18 - 1}
    host = Script.of(samples[:, 0], 100, samples[:, 1], **sensor).on_host().beats
    live = [list(BoardBeat.of(line).record) for line in lines if line.name == "beat"]
    assert len(live) > 10
    assert live[:10] == host[:10]


def test_verify_passes_and_leaves_the_users_calibration_alone(calibrated):
    board, memories = calibrated
    trial = run_trial(board.link, recordings.synthetic(12, [(10, 150, 95)]))
    assert len(trial.host.beats) > 10
    assert trial.differences == []
    assert bytes(board.eeprom) == memories[-1]


def calibration_after_start(power_up, memory):
    board = power_up(Person(5))
    board.eeprom[:] = memory
    board.link.identify()
    return board.link.get_calibration()


def test_calibration_is_whole_after_a_power_cut_while_saving(power_up, calibrated):
    _, (first, second) = calibrated
    none, old, new = (calibration_after_start(power_up, memory) for memory in (b"\xff" * 4096, first, second))
    assert len({none, old, new}) == 3
    written = [index for index in range(len(first)) if first[index] != second[index]]
    for cut in [*written[:: len(written) // 6], written[-1]]:  # The bytes are written in rising order.
        for torn in (first[cut], 0xFF):
            assert calibration_after_start(power_up, second[:cut] + bytes([torn]) + first[cut + 1 :]) == old


def test_the_calibrations_age_is_saved_now_and_then(power_up, board_with_short_hours):
    board = board_with_short_hours
    board.run_until(12)
    board.link.command("cuff", 1200, 800)
    fresh = bytes(board.eeprom)
    board.run_until(16)
    ages = [
        int.from_bytes(calibration_after_start(power_up, memory)[8:12], "little")
        for memory in (fresh, bytes(board.eeprom))
    ]
    assert ages[1] - ages[0] == pytest.approx(3, abs=1)


def test_a_reading_can_be_typed(power_up):
    board = power_up(PERSON)
    board.run_until(12)
    board.write(b"cuff 118/76\r\n")
    lines = board.run_until(19)
    assert [line.text for line in lines if line.name == "#"] == ["done"]
    assert good_beats(lines)["sbp"][-1] == pytest.approx(118, abs=4)


@pytest.mark.parametrize("light", [30_000, 500_000])
def test_led_current_follows_the_finger(power_up, light):
    board = power_up(Person(20, light=light))
    board.link.identify()
    board.link.command("raw", 1)
    board.run_until(6)
    lines = board.run_until(9)
    levels = [line.fields[1] for line in lines if line.name == "ppg"]
    assert min(levels) > 2**18 / 5 and max(levels) < 0.9 * 2**18
    assert len(good_beats(lines)) >= 3


def test_a_missing_or_foreign_sensor_is_named(power_up):
    board = power_up(PERSON)
    board.plugged_in = False
    assert sensor_states(board.run_until(1.5)) == [session.SENSOR_SILENT]
    board.sensor.registers[0xFF] = 0x11  # a MAX30100
    board.plugged_in = True
    assert sensor_states(board.run_until(2.5)) == [session.SENSOR_FOREIGN]


def unplug(board):
    board.plugged_in = False
    board.run_until(8.6)
    board.plugged_in = True


def brown_out(board):
    board.sensor.power_on()


def stall(board, seconds=0.5):
    """Requests keep the sketch from its sensor, whose FIFO overflows."""
    end = board.seconds + seconds
    board.write(encode("get", [1]))
    while board.seconds < end:
        board.write(encode("get", [1]))
        while not any(line.name == "blob" for line in board.run_until(board.seconds + 0.001)):
            pass


def long_stall(board):
    """The chip's count of lost samples stops at 31."""
    stall(board, 1.5)


def finger_off(board):
    board.run_until(8.6)


@pytest.mark.parametrize("fault", [unplug, brown_out, stall, long_stall, finger_off])
def test_no_wrong_beat_is_good_and_good_beats_return_within_5_s(power_up, fault):
    board = power_up(PERSON, finger_off=(7, 8.6) if fault is finger_off else (0, 0))
    board.run_until(7)
    fault(board)
    end = board.seconds
    board.run_until(end + 7)
    every = beats_of(board.lines)
    assert not every[every["time_s"] > 6]["good"].all()
    beats = good_beats(board.lines)
    errors = np.abs(beats["time_s"][:, None] - PERSON.upstrokes).min(axis=1)
    assert errors.max() < 0.05
    assert beats["time_s"][beats["time_s"] > end][0] < end + 5
