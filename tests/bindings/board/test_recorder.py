import pytest

from uncuff._board.messages import NUMBER_MASK, Banner, Line
from uncuff._board.recorder import Recorder
from uncuff._errors import InputError
from uncuff_ref.types import NONE


def banner(ppg_hz=100, ecg_hz=0):
    return Banner(1, 1, 0, 0, ppg_hz * 10**6, ecg_hz * 10**6, 1, 10**6, 320)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.csv"


def record(path, *steps):
    """A step is a banner, a method's name with its arguments, or (now, line name, fields)."""
    recorder = Recorder(path)
    for step in steps:
        if isinstance(step, Banner):
            recorder.begin(step)
        elif isinstance(step[0], str):
            getattr(recorder, step[0])(*step[1:])
        else:
            recorder.add(Line(step[1], step[2:]), step[0])
    recorder.close()
    return path.read_text().splitlines()


def test_two_streams_share_one_time_axis(path):
    lines = record(path, banner(100, 250), (0, "ppg", 0, 1, 2, NONE, NONE, 5, 6), (0, "ecg", 0, *range(6)))
    assert lines == [
        "# fs: 100.0",
        "# ecg_fs: 250.0",
        "# inverted: 1",
        "time_s,ppg,red,ecg",
        "0.000,1,2,0",
        "0.004,,,1",
        "0.008,,,2",
        "0.010,nan,nan,",
        "0.012,,,3",
        "0.016,,,4",
        "0.020,5,6,5",
    ]


def test_a_lost_line_leaves_a_hole_and_a_wrap_does_not(path):
    first = NUMBER_MASK // 100 * 100
    steps = [(0, "ppg", number, 1, 1) for number in (first, NUMBER_MASK, 0, 3)]
    assert [line[:5] for line in record(path, banner(), *steps)[3:]] == ["0.000", "0.550", "0.560", "0.590"]


@pytest.mark.parametrize("again", [[banner()], []], ids=["with its banner", "with its banner lost"])
def test_the_time_away_during_a_restart_is_kept(path, again):
    lines = record(path, banner(), (100, "ppg", 500, 1, 1), *again, (107.5, "ppg", 0, 2, 2))
    assert lines[3:] == ["0.000,1,1", "8.000,2,2"]


def test_cuff_readings_stand_among_the_samples(path):
    steps = [("undo",), (0, "ppg", 0, 1, 1, 2, 2), ("cuff", 120, 80), ("undo",), ("undo",)]
    assert record(path, banner(), *steps)[5:] == ["# cuff: 0.010:120/80", "# undo"]


def test_a_new_rate_goes_on_in_a_new_file(path):
    path.with_name("run-2.csv").write_text("mine")
    assert len(record(path, banner(), (0, "ppg", 0, 1, 1), banner(50), (1, "ppg", 0, 2, 2))) == 4
    assert path.with_name("run-2.csv").read_text() == "mine"
    assert path.with_name("run-3.csv").read_text() == "# fs: 50.0\n# inverted: 1\ntime_s,ppg,red\n0.000,2,2\n"


def test_no_file_is_overwritten_or_left_empty(path):
    Recorder(path).close()
    assert not path.exists()
    path.write_text("mine")
    with pytest.raises(InputError, match="exists already"):
        Recorder(path)
    assert path.read_text() == "mine"
