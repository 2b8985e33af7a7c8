"""The line codec in C and in the reference, against each other and against the format's definition."""

import binascii
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from uncuff._core import ffi, lib

from support import needs
from uncuff_ref import protocol
from uncuff_ref.protocol import CHECKED, DAMAGED, TEXT, TYPED
from uncuff_ref.types import NONE

LIMIT = (1 << 30) - 1
names = st.from_regex(r"[a-z]{1,6}", fullmatch=True).map(str.encode)
fields = st.lists(st.integers(-LIMIT, LIMIT) | st.sampled_from([NONE, LIMIT, -LIMIT, 10**9]), max_size=45)


def checked(body):
    return b"$%s*%04X\n" % (body, binascii.crc_hqx(body, 0xFFFF))


def line(name, values):
    return checked(b" ".join([name, *(b"-" if value == NONE else b"%d" % value for value in values)]))


def read(data):
    """What both readers make of the bytes: (kind, name, fields) for each line."""
    native, reference = ffi.new("ucf_reader *"), protocol.Reader()
    found = []
    for index, byte in enumerate(data):
        kind = reference.push(byte)
        assert lib.ucf_reader_push(native, byte) == kind, f"after {data[: index + 1]}"
        if kind in (CHECKED, TYPED):
            found.append((kind, reference.name, list(reference.fields[: reference.count])))
            assert (kind, native.name, list(native.fields[0 : native.count])) == found[-1]
        elif kind:
            found.append((kind, None, None))
    return found


@given(names, fields)
def test_both_write_the_defined_line_and_read_it_back(name, values):
    native, reference = bytearray(), bytearray()
    put = ffi.callback("void(void *, uint8_t)", lambda _, byte: native.append(byte))
    writer = ffi.new("ucf_writer *", [put])
    lib.ucf_writer_begin(writer, name)
    for value in values:
        lib.ucf_writer_field(writer, value)
    lib.ucf_writer_end(writer)
    protocol.Writer(lambda buffer, size: reference.extend(buffer[:size])).line(name, values)
    assert native == reference == line(name, values)
    assert read(native) == [(CHECKED, protocol.pack(name), values[: lib.UCF_LINE_FIELDS])]


pieces = st.sampled_from(
    [b"$", b"*", b"#", b"-", b" ", b"/", b"\r", b"\n", b"cuff", b"107374182", b"3", b"4"]
)


@given(st.lists(pieces | st.binary(max_size=4) | st.builds(line, names, fields), max_size=30))
def test_any_bytes_cost_no_later_line(noise):
    assert read(b"".join(noise) + line(b"id", [5]))[-1] == (CHECKED, protocol.pack(b"id"), [5])


def test_no_changed_or_lost_byte_passes_as_another_line():
    whole = line(b"cuff", [7, 1200, -800, NONE])
    meant = read(whole)[0]
    for index in range(len(whole)):
        for other in [b"", *(bytes([byte]) for byte in range(256))]:
            found = read(whole[:index] + other + whole[index + 1 :] + b"\n")
            assert all(one == meant for one in found if one[0] == CHECKED)
            assert found or other == b"#"


@pytest.mark.parametrize(
    "body", [b"a 1073741824", b"a -1073741824", b"a --1", b"a 1-", b"a 1.5", b"", b"abcdefg"]
)
def test_a_right_checksum_does_not_excuse_a_broken_rule(body):
    assert read(checked(body)) == [(DAMAGED, None, None)]


def test_typed_lines_and_notes():
    cuff = (TYPED, protocol.pack(b"cuff"), [120, 80])
    assert read(b"  Cuff 120 / 80\r\n# a note\n\nwhat?\n") == [cuff, (TEXT, None, None)]


def test_the_manual_shows_valid_lines():
    examples = re.findall(rb"^\$.*\n", (needs.ROOT / "docs/protocol.md").read_bytes(), re.M)
    assert [kind for kind, _, _ in read(b"".join(examples))] == [CHECKED, CHECKED]
