"""The calibration in flash: power cuts, damage, and its age."""

import contextlib
import functools

import numpy as np
import pytest

from support.simulation import simulate
from uncuff._board.link import encode
from uncuff_ref import types
from uncuff_ref.engine import Engine
from uncuff_sim import cpython
from uncuff_sim.clock import PowerOff
from uncuff_sim.person import Person

FILE = "/uncuff.cal"
MINUTE = 29_000_000


def told(minute, at=0.0):
    return [(at, encode("time", (1, minute)))]


@functools.cache
def calibrated(sbp=120):
    return simulate(Person(16), cuff=[(15, sbp, 80)], send=told(MINUTE)).files


def powered(files, action, **faults):
    """Runs `action(store, engine)` on a board, and returns the flash."""

    def runner(board):
        board.power_on()
        engine = Engine()
        engine.init(types.Config())
        with contextlib.suppress(PowerOff):
            action(cpython.Interpreter(board).module("store").Store(engine), engine)

    return simulate(Person(5), files=files, runner=runner, **faults).board.flash


def restored(files):
    found = []
    powered(files, lambda store, engine: found.append((store.restore(), engine.save_calibration())))
    assert found[0][0]
    return found[0][1]


def test_a_power_cut_at_any_byte_leaves_the_old_calibration_or_the_new():
    before, new = calibrated(), calibrated(150)[FILE]
    outcomes = {restored(before): "old", restored({FILE: new}): "new"}

    def save(store, _):
        store.tell_time(MINUTE + 5)
        store.save(new)

    seen = []
    while (flash := powered(before, save, power_cut=len(seen))).steps_left is None:
        seen.append(outcomes[restored(flash.files)])
    assert len(seen) > len(new)
    assert seen == ["old"] * (len(new) + 2) + ["new"] * (len(seen) - len(new) - 2)


def test_after_a_power_cut_the_board_starts_again_with_the_old_calibration():
    run = simulate(Person(30), files=calibrated(), cuff=[(15, 150, 80)], power_cut=20)
    assert len(run.board.starts) == 2
    after = run.good[run.good["time_s"] > run.board.starts[1]]
    assert after["reported_s"][0] < run.board.starts[1] + 5
    assert np.nanmedian(after["sbp"]) == pytest.approx(120, abs=4)


def test_a_reading_typed_in_a_terminal_is_kept():
    run = simulate(Person(16), send=[(15, b"cuff 135/85\r")])
    assert run.notes == ["done"]
    assert np.nanmedian(simulate(Person(15), files=run.files).good["sbp"]) == pytest.approx(135, abs=4)


def test_a_damaged_calibration_is_named_and_left_in_place():
    damaged = calibrated()[FILE][:-1]
    run = simulate(Person(10), files={FILE: damaged})
    assert run.notes == [f"{FILE} is damaged or from a later release: enter a cuff reading"]
    assert len(run.good) and np.isnan(run.good["sbp"]).all()
    assert run.files[FILE] == damaged


def test_the_age_is_known_once_a_host_tells_the_time():
    def last(send):
        return simulate(Person(15), files=calibrated(), send=send).good[-1]

    fresh, unknown, stale = last(told(MINUTE + 1, 3)), last([]), last(told(MINUTE + 400 * 24 * 60, 3))
    assert fresh["sbp_sd"] < unknown["sbp_sd"]
    assert stale["withheld"] == types.EXPIRED
    assert last(told(MINUTE - 60, 3))["sbp_sd"] == unknown["sbp_sd"]  # a clock that is behind tells nothing
