"""What docs/protocol.md promises, from the host's side, against both sessions."""

import pytest

import uncuff
from support import sessions
from uncuff._board.link import LONGEST_COMMAND, Decoder, Link, Silent, encode
from uncuff._board.messages import BEAT_FIELDS, Banner, BoardBeat, Line, Refused
from uncuff._board.replay import replaying
from uncuff_ref.types import NONE, SECOND

CONFIG = [sessions.PPG_HZ * 10**6, 0, 1]


@pytest.fixture(params=[sessions.C, sessions.Reference])
def board(request):
    return request.param()


@pytest.fixture
def link(board):
    link = Link(board, timeout=0.2)
    board.banner()
    link.identify()
    link.take()
    return link


def heard(link, name):
    return [line for line in link.read() if line.name == name]


def test_banner(link):
    banner = link.identify()
    assert (banner.ppg_rate_uhz, banner.ecg_rate_uhz, banner.inverted) == (50_000_000, 150_000_000, 1)
    assert banner.blob_size == len(link.get_calibration())


def test_raw_samples_are_numbered_from_the_engines_start(board, link):
    board.play(1)
    assert not heard(link, "ppg")
    link.command("raw", 1)
    board.play(1)
    lines = link.read()
    ppg, ecg = ([line.fields for line in lines if line.name == name] for name in ("ppg", "ecg"))
    assert [fields[0] for fields in ppg] == list(range(50, 100, 5))
    assert [value for fields in ppg for value in fields[1::2]] == sessions.PPG[50:100]
    assert [value for fields in ppg for value in fields[2::2]] == sessions.RED[50:100]
    assert [value for fields in ecg for value in fields[1:]] == sessions.ECG[150:300]


def test_a_reading_gives_pressure_and_is_stored(board, link):
    with pytest.raises(Refused, match="too few good beats"):
        link.command("cuff", 1200, 800)
    board.play(16)
    link.command("cuff", 1310, 840)
    assert board.stored == [link.get_calibration()]
    board.play(4)
    beat = BoardBeat.of(heard(link, "beat")[-1]).named()
    assert (beat.sbp, beat.dbp) == (pytest.approx(1310, abs=50), pytest.approx(840, abs=50))


def test_a_lost_answer_does_not_enter_a_reading_twice(board, link):
    board.play(16)
    link.read()
    write = board.write

    def lose_one_answer(data):
        write(data)
        board.read()
        board.write = write

    board.write = lose_one_answer
    link.command("cuff", 1200, 800)
    assert len(board.stored) == 1


def test_a_damaged_command_is_counted_and_not_carried_out(board, link):
    board.play(16)
    link.read()
    board.write(encode("cuff", [9, 1200, 800]).replace(b"1200", b"1700"))
    board.second()
    assert [(line.name, line.fields[3]) for line in link.read()] == [("state", 1)]
    assert not board.stored


def test_typed_commands(board, link):
    board.write(b"cuff 120/80\r")
    board.play(16)
    board.write(b"cuff 80/120\rCUFF 120/80\r\nundo\nundo\nhelp!\n")
    assert [line.text for line in heard(link, "#")] == [
        "refused: no steady pulse",
        "refused: impossible pressure",
        "done",
        "done",
        "nothing to undo",
        "type: cuff 120/80, undo or id",
    ]


def test_a_calibration_moves_to_another_board_only_when_whole(board, link):
    board.play(16)
    link.command("cuff", 1200, 800)
    blob = link.get_calibration()
    other = type(board)()
    second = Link(other)
    for bad, reason in ((blob[:40], "cut short"), (blob[:-1] + bytes([blob[-1] ^ 1]), "corrupt")):
        with pytest.raises(Refused, match=reason):
            second.put_calibration(bad)
    assert not other.stored
    second.put_calibration(blob, 0)
    assert other.stored == [blob]


def test_a_replay_gives_the_hosts_beats_and_leaves_the_calibration_alone(board, link):
    board.play(16)
    link.command("cuff", 1200, 800)
    own = link.get_calibration()
    write, sizes = board.write, []
    board.write = lambda data: (sizes.append(len(data)), write(data))
    ppg = sessions.PPG[:800]
    with replaying(link, CONFIG) as replay:
        for value in ppg:
            replay.ppg(value)
        assert replay.cuff(1600, 1000) == 0
        beats = replay.finish()
    expected = uncuff.analyze(ppg, sessions.PPG_HZ, inverted=True).beats["time_s"]
    assert [beat.named().time / SECOND for beat in beats] == pytest.approx(expected.tolist())
    assert replay.timing.worst_ticks == 7
    assert max(sizes) <= LONGEST_COMMAND
    assert board.stored == [own] == [link.get_calibration()]


@pytest.mark.parametrize(
    ("command", "reason"),
    [
        (("dance",), "does not know"),
        (("cuff", 1200), "out of range"),
        (("put", 10**6, 1), "out of range"),
        (("put", 0, 256), "out of range"),
        (("feed", 1, 5), "left the replay"),
    ],
)
def test_refusals(link, command, reason):
    with pytest.raises(Refused, match=reason):
        link.command(*command)


def test_a_silent_board_is_named_with_its_last_words():
    board = sessions.C()
    board.write = lambda data: None
    board.sent += b"Traceback:\r\nMemoryError: \x1b[2J\r\n"
    with pytest.raises(Silent, match=r"no uncuff firmware answers on COM3 .*'MemoryError: \[2J'"):
        Link(board, "COM3", timeout=0.01).identify()


def test_the_host_skips_a_damaged_line():
    decoder = Decoder()
    lines = list(decoder.push(encode("ecg", [0, 5])[:-3] + encode("ecg", [1, NONE])))
    assert (lines, decoder.damaged) == ([Line("ecg", (1, NONE))], 1)


def test_other_releases():
    assert Banner.of(Line("uncuff", (1, *range(20)))).blob_size == 7
    with pytest.raises(uncuff.InputError, match="protocol version 2"):
        Banner.of(Line("uncuff", (2, *range(20))))
    record = tuple(range(BEAT_FIELDS))
    assert tuple(BoardBeat.of(Line("beat", (0, 0, *record, 99))).named().record()) == record
    assert BoardBeat.of(Line("beat", (0, 0, *record[:-1]))).record == (*record[:-1], NONE)
