"""The session in C and in the reference send the same bytes and store the same calibrations."""

from hypothesis import given, settings
from hypothesis import strategies as st

from support import sessions
from uncuff._board.link import encode
from uncuff_ref.types import NONE

NAMES = "id raw time cuff undo get put load replay set start feed finish live ok other"
LIMIT = (1 << 30) - 1
values = st.integers(-1, 3) | st.sampled_from(
    [NONE, LIMIT, -LIMIT, 11, 12, 255, 256, 319, 320, 321, 800, 1200]
)
tags = st.integers(-1, 30)


@st.composite
def feeds(draw):
    kinds = draw(st.text("123", min_size=1, max_size=9))
    count = len(kinds) + kinds.count("2")
    return encode("feed", [draw(tags), int(kinds), *draw(st.lists(values, min_size=count, max_size=count))])


commands = st.builds(
    lambda name, tag, rest: encode(name, [tag, *rest]),
    st.sampled_from(NAMES.split()),
    tags,
    st.lists(values, max_size=3) | st.lists(values, max_size=22),
)
typed = st.sampled_from(
    [b"cuff 120/80\r", b"cuff 80 120\n", b"cuff 1200 800\n", b"cuff - -\n", b"undo\n", b"id\n"]
)
steps = st.one_of(
    st.tuples(st.just("write"), commands),
    st.tuples(st.just("write"), feeds() | typed | st.binary(max_size=6) | st.just(encode("replay", [31]))),
    st.tuples(st.just("ppg"), values, values) | st.tuples(st.just("ecg"), values),
    st.sampled_from([("play", 1), ("second",), ("save",), ("restart",), ("banner",)]),
)


def run_both(script, can_store=True):
    """Everything that was sent."""
    native, reference = sessions.C(), sessions.Reference()
    native.can_store = reference.can_store = can_store
    everything = b""
    for step in script:
        name, *arguments = step
        assert getattr(native, name)(*arguments) == getattr(reference, name)(*arguments), step
        sent = native.read()
        assert sent == reference.read(), step
        assert native.stored == reference.stored, step
        for shared in ("replaying", "host_minute"):
            assert getattr(native.session, shared) == getattr(reference.session, shared), step
        everything += sent
    return everything


@settings(max_examples=200)
@given(st.lists(steps, min_size=10, max_size=40))
def test_any_script(script):
    run_both(script)


@settings(max_examples=20)
@given(st.lists(steps, min_size=10, max_size=30), st.booleans())
def test_any_script_once_calibrated(script, can_store):
    start = [("write", encode("raw", [40, 1])), ("play", 16), ("write", encode("cuff", [41, 1200, 800]))]
    sent = run_both([*start, *script, ("play", 2), ("write", encode("get", [42]))], can_store)
    assert encode("ok", [41, 0 if can_store else 67]) in sent


def test_a_replay_with_beats_and_a_host_that_goes_away():
    lines = [("replay",), ("set", 0, 50 * 10**6, 150 * 10**6, 1), ("start",)]
    for at in range(16 * sessions.PPG_HZ):
        lines.append(("feed", 3332, *sessions.ECG[3 * at : 3 * at + 3], sessions.PPG[at], sessions.RED[at]))
    lines += [("cuff", 1200, 800), ("get",), ("finish",)]
    script = [("write", encode(name, [tag, *rest])) for tag, (name, *rest) in enumerate(lines)]
    sent = run_both([*script, *[("second",)] * 31])
    assert sent.count(b"$beat") >= 15
    assert sent.count(b"$state") == 1
