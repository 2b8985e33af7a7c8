"""The calibration's bytes, in C and in the reference."""

import struct
from pathlib import Path

import pytest
from uncuff._core import lib

from support.pressure import RESTING, Native, blob, good_beat, pulse, sealed
from uncuff_ref import calibration, types
from uncuff_ref.estimator import Estimator
from uncuff_ref.reading import ABSENT, OLDEST

# Saved by the first release, from a synthetic person. Never write it again.
VERSION_1 = (Path(__file__).parent / "version1.cal").read_bytes()


class Reference:
    def __init__(self):
        self.state = Estimator(types.MODEL_FUSED)

    def load(self, data, elapsed_s=0):
        return calibration.load(self.state, data, elapsed_s)

    def save(self):
        return calibration.save(self.state)


@pytest.fixture(params=[Native, Reference])
def holder(request):
    holder = request.param()
    assert holder.load(VERSION_1) == types.OK
    return holder


def refusal(holder, data):
    status = holder.load(data)
    assert holder.save() == VERSION_1
    return status


def test_version_1_still_opens(holder):
    readings = [holder.state.readings[i] for i in range(3)]
    assert [r.age for r in readings] == [50, 110, 170]
    assert [tuple(r.value)[-2:] for r in readings] == [(1600, 950), (1385, 872), (1200, 800)]
    assert [r.value[3] / 80 for r in readings] == pytest.approx([85, 76, 70], abs=1.5)
    assert [r.value[13] == ABSENT for r in readings] == [False, False, True]
    assert holder.save() == VERSION_1


def test_every_truncation_is_named(holder):
    assert {refusal(holder, VERSION_1[:size]) for size in range(len(VERSION_1))} == {types.BLOB_TRUNCATED}


def test_every_flipped_bit_is_refused(holder):
    for bit in range(8 * len(VERSION_1)):
        damaged = bytearray(VERSION_1)
        damaged[bit // 8] ^= 1 << bit % 8
        expected = (
            types.BLOB_FOREIGN if bit < 32 else types.BLOB_VERSION if 32 < bit < 40 else types.BLOB_CORRUPT
        )
        assert refusal(holder, bytes(damaged)) == expected


@pytest.mark.parametrize(
    ("data", "status"),
    [
        (b"time,ppg\n", types.BLOB_FOREIGN),
        (b"UCFC\x02", types.BLOB_VERSION),
        (VERSION_1 + b"\n", types.BLOB_CORRUPT),
        (sealed(VERSION_1[:5] + b"\x09" + VERSION_1[6:-4]), types.BLOB_CORRUPT),
        (blob((0, 80, 120, RESTING)), types.BLOB_CORRUPT),
        (blob((OLDEST + 1, 120, 80, RESTING)), types.BLOB_CORRUPT),
    ],
    ids=["text", "later", "longer", "nine readings", "impossible pressure", "impossible age"],
)
def test_what_no_release_wrote_is_refused(holder, data, status):
    assert refusal(holder, data) == status


@pytest.mark.parametrize(("elapsed_s", "age"), [(70_000, 70_050), (types.NONE, 14_450), (2**31 - 1, OLDEST)])
def test_readings_age_while_stored(holder, elapsed_s, age):
    assert holder.load(VERSION_1, elapsed_s) == types.OK
    assert struct.unpack_from("<I", holder.save(), 8) == (age,)


def test_an_empty_calibration_replaces_a_full_one(holder):
    assert holder.load(blob()) == types.OK
    assert holder.save() == Native().save()


def test_the_newest_eight_readings_are_kept_and_can_all_be_taken_back():
    native = Native()
    for _ in range(3):
        native.beat(good_beat(), pulse(), [9, 4, 1])
    for sbp in range(1200, 1210):
        assert lib.ucf_estimator_cuff(native.state, sbp, 800) == types.OK
    for sbp in range(1209, 1201, -1):
        assert native.state.readings[0].value[14] == sbp
        assert lib.ucf_estimator_undo(native.state) == types.OK
    assert lib.ucf_estimator_undo(native.state) == types.NOTHING_TO_UNDO
    assert native.save() == blob()
