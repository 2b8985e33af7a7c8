"""With a board's 31-bit integers, the Python engine equals C and allocates only for a beat."""

import functools
import json

import numpy as np
import pytest

from support import micropython, needs
from uncuff import _readers
from uncuff._verify import recordings
from uncuff._verify.script import Script
from uncuff_ref.types import NONE, SAMPLE_MAX

REPLAY = """
import gc, json
from array import array
from uncuff_ref.types import Config
from %s import Engine

def replay(name, words):
    config, engine, calls = Config(), Engine(), array("i", open(name, "rb").read())
    (config.ppg_rate_uhz, config.ecg_rate_uhz, config.inverted, config.contact_level, config.full_scale,
     config.model, config.height_mm, config.cut_delay, config.batch) = words[:9]
    config.spo2_curve = words[9:]
    engine.init(config)
    beats, statuses, allocated = [], [], 0
    for at in range(0, len(calls), 3):
        kind, first, second = calls[at], calls[at + 1], calls[at + 2]
        before = gc.mem_alloc() if name == "watched" else 0
        if kind == 3:
            statuses.append(engine.cuff(first, second))
        elif engine.push_ecg(first) if kind == 2 else engine.push_ppg(first, second):
            beats.append(engine.record())
        elif before:
            allocated += gc.mem_alloc() - before
    while engine.finish():
        beats.append(engine.record())
    print(json.dumps([beats, statuses, list(engine.save_calibration()), allocated]))
"""
# The second is the copy that the firmware runs, with its stages linked and renamed.
ENGINES = ("uncuff_ref.engine", "uncuff_board.engine")
CUFFS = [(20, 150, 70), (35, 135, 62), (50, 160, 75)]


def replayed(engine, script, watched=False):
    """Counting the heap walks all of it, so only a short script is `watched`."""
    name = "watched" if watched else "calls"
    printed = micropython.run(
        "wasm",
        REPLAY % engine,
        f"replay({name!r}, {script.config})",
        files={name: script.calls.astype("<i4").tobytes()},
        heap=(1 << 20) if watched else (32 << 20),
    )
    beats, statuses, blob, allocated = json.loads(printed)
    assert (beats, statuses, bytes(blob)) == tuple(script.on_host())
    return beats, allocated


@functools.cache
def recording(name, seconds):
    return recordings.script_of(_readers.read(needs.data(name)), seconds, CUFFS, height_cm=172)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("name", ["kern/kern", "pulse-bidmc/bidmc01", "pulse-alarms/a104s"])
def test_real_recordings_give_the_bits_of_c(engine, name):
    beats, _ = replayed(engine, recording(name, 90))
    assert len(beats) > 80


@pytest.mark.parametrize("engine", ENGINES)
def test_a_real_recording_allocates_only_for_beats(engine):
    beats, allocated = replayed(engine, recording("kern/kern", 24), watched=True)
    assert beats[-3][-1] != NONE
    assert allocated == 0


@pytest.mark.parametrize("fs", [20, 100, 1000])
def test_full_scale_jumps_and_gaps_allocate_only_for_beats(fs):
    random, times = np.random.default_rng(fs), np.arange(10 * fs) / fs
    pulse = np.where(times < 6, 0.5 + 0.5 * np.sin(8 * times), random.integers(0, 2, len(times)))
    ppg = np.where(abs(times - 4) < 0.3, NONE, pulse * SAMPLE_MAX).astype(np.int32)
    ecg = random.choice([-SAMPLE_MAX, SAMPLE_MAX, NONE], 1000).astype(np.int32)
    beats, allocated = replayed(ENGINES[1], Script.of(ppg, fs, ppg, ecg, 100, inverted=1), watched=True)
    assert len(beats) > 3
    assert allocated == 0
