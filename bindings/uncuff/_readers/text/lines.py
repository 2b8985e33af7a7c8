"""From bytes to blocks of lines, whatever the encoding and the line ends."""

import codecs
import re
from collections.abc import Iterable, Iterator

from ..._errors import InputError
from .. import names
from ..source import Facts

MAX_LINE = 1 << 24  # characters: room for a channel of 600,000 samples in one row

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_CODE_PAGES = ("gbk", "cp932", "cp1251")
_COLOURS = re.compile(r"\x1b\[[0-9;?]{0,32}[A-Za-z]")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")
_PLAIN = {0xFEFF: None, 0x200B: None, 0x200E: None, 0x2212: "-", 0xA0: " ", 0x202F: " ", 0x2009: " "}


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Bytes that are not UTF-8 are an old code page's letters or line noise. Neither is part of a number."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("uncuff.cp1252", _as_windows_1252)


def _encoding(head: bytes) -> str:
    head = head[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) * 0.4 and min(even, odd) < len(head) * 0.05:
        return "utf-16-be" if even > odd else "utf-16-le"
    for mark, name in _MARKS.items():
        if head.startswith(mark) and even + odd > len(head) * 0.2:  # line noise can look like a mark
            return name
    return _code_page(head) or "utf-8"


def _code_page(head: bytes) -> str | None:
    """The one in which the first lines hold a column's name that is known, if they are not UTF-8."""

    def known(page: str) -> int:
        found = re.findall(r"[^\x00-\x7f\W]+", head.decode(page, "replace"))
        return sum(names.kind(word) is not None for word in found[:64])

    best = max(("utf-8", *_CODE_PAGES), key=known)
    return None if best == "utf-8" else best


def _refuse_binary(text: str) -> None:
    sample = text[:65_536].strip("\0")
    if len(sample) >= 256 and len(_CONTROL.findall(sample)) > 0.05 * len(sample) > sample.count("\n"):
        raise InputError("it is not text, WFDB, EDF, MATLAB, NumPy or .xlsx")


def split(chunks: Iterable[bytes], facts: Facts) -> Iterator[list[str]]:
    """Lines without their ends, colour codes and control characters."""
    chunks = iter(chunks)
    chunk = next(chunks, b"") + next(chunks, b"")
    encoding = _encoding(chunk)
    if encoding != "utf-8":
        facts.notes.append(f"Encoding: {encoding[:6].upper()}.")
    decoder = codecs.getincrementaldecoder(encoding)("uncuff.cp1252" if encoding == "utf-8" else "replace")
    rest = decoder.decode(chunk)
    _refuse_binary(rest)
    while True:
        chunk = next(chunks, b"")
        # A CR at the very end may be half of a CRLF.
        end = max(rest.rfind("\n"), rest.rfind("\r", 0, -1)) + 1 if chunk else len(rest)
        text, rest = rest[:end], rest[end:] + decoder.decode(chunk)
        lines = _clean(text).removesuffix("\n").split("\n") if text else []
        if len(rest) > MAX_LINE + 2 * len(chunk) or (
            len(text) > MAX_LINE and max(map(len, lines)) > MAX_LINE
        ):
            raise InputError(f"it has a line of more than {MAX_LINE:,} characters, which is the limit")
        if lines:
            yield lines
        if not chunk:
            return


def _clean(text: str) -> str:
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if _CONTROL.search(text):
        text = _CONTROL.sub("", _COLOURS.sub("", text))
    return text if text.isascii() else text.translate(_PLAIN)
