"""The emulated chip against its data sheet. The driver is only as well tested as this is right."""

import pytest

from uncuff_sim.max30102 import FULL_SCALE, Max30102


def started(light=lambda seconds: (1000 * seconds, 50_000), config=0x27, fifo=0x00, current=0x24, **options):
    """Red counts the milliseconds. The default is 100 Hz and 18 bits in the 4096 nA range."""
    chip = Max30102(light, **options)
    chip.write(0x0C, bytes([current, current]))
    chip.write(0x08, bytes([fifo, 0x03, config]))
    return chip


def samples(chip, count):
    data = chip.read(0x07, 6 * count)
    values = [int.from_bytes(data[at : at + 3], "big") for at in range(0, len(data), 3)]
    return list(zip(values[::2], values[1::2], strict=True))


def pointers(chip):
    return tuple(chip.read(0x04, 3))


def test_power_ready_is_cleared_by_reading_and_set_by_a_brown_out():
    chip = started()
    assert chip.read(0xFF, 1) == b"\x15"
    assert chip.read(0x00, 1) + chip.read(0x00, 1) == b"\x01\x00"
    chip.power_on()
    chip.advance(100_000)
    assert chip.read(0x00, 7) == b"\x01" + bytes(6)
    assert chip.read(0x08, 6) == bytes(6)


def test_a_burst_reads_red_then_infrared_from_the_oldest_on():
    chip = started()
    chip.advance(35_000)
    assert pointers(chip) == (3, 0, 0)
    assert samples(chip, 3) == [(10, 50_000), (20, 50_000), (30, 50_000)]
    assert pointers(chip) == (3, 0, 3)


def test_moving_the_read_pointer_back_gives_a_sample_again():
    chip = started()
    chip.advance(35_000)
    first = samples(chip, 2)
    chip.write(0x06, b"\x00")
    assert samples(chip, 2) == first


@pytest.mark.parametrize(("fifo", "oldest"), [(0x00, 10), (0x10, 690)])
def test_an_overflow_counts_to_31_and_is_cleared_by_a_read(fifo, oldest):
    chip = started(fifo=fifo)
    chip.advance(320_000)
    assert pointers(chip) == (0, 0, 0)
    chip.advance(1_000_000)
    assert pointers(chip)[1] == 31
    assert samples(chip, 1)[0][0] == oldest
    assert pointers(chip)[1] == 0


@pytest.mark.parametrize(("width", "hz"), [(0, 1600), (1, 1000), (2, 800), (3, 400)])
def test_a_rate_too_high_for_the_pulse_width_is_lowered(width, hz):
    chip = started(config=0x3C | width)
    assert (50, 100, 200, 400, 800, 1000, 1600, 3200)[chip.read(0x0A, 1)[0] >> 2 & 7] == hz
    chip.advance(10_001)
    assert pointers(chip)[0] == hz // 100


def test_averaging_divides_the_rate_and_delays_the_light():
    chip = started(config=0x2F, fifo=3 << 5, light=lambda seconds: (1e5 * seconds, 0))
    chip.advance(41_000)
    assert pointers(chip)[0] == 2
    assert samples(chip, 1) == [(1125, 0)]  # the middle of 2.5, 5 ... 20 ms


@pytest.mark.parametrize(
    ("options", "counts"),
    [
        ({"current": 0x48}, 100_000),
        ({"current": 0xFF}, FULL_SCALE),
        ({"config": 0x47}, 25_000),
        ({"config": 0x24, "current": 0x25}, 51_384),
        ({"swapped": True}, 10),
    ],
)
def test_counts_follow_current_range_and_resolution(options, counts):
    chip = started(**options)
    chip.advance(10_000)
    assert samples(chip, 1)[0][1] == counts


def test_a_fast_clock_samples_early():
    chip = started(clock_error=0.015)
    chip.advance(300_000)
    assert samples(chip, 30)[-1][0] == round(300 / 1.015)


@pytest.mark.parametrize("mode", [0x40, 0x83])
def test_reset_and_shutdown_stop_the_sampling(mode):
    chip = started()
    chip.write(0x09, bytes([mode]))
    chip.advance(100_000)
    assert pointers(chip) == (0, 0, 0)
    assert not chip.read(0x09, 1)[0] & 0x40
