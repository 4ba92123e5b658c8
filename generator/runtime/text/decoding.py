"""The one place where files become text, however they were packed and encoded."""

from __future__ import annotations

import codecs
import gzip
import io
import os
import re
import unicodedata
import zlib

from .diagnostics import Location, input_error

MAX_FILE_BYTES = 64 << 20

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def read_bytes(path: str | os.PathLike[str], limit: int = MAX_FILE_BYTES) -> bytes:
    """A file's content, unpacked if it is gzip. Raises `InputError`."""
    name = os.fspath(path)
    try:
        with open(name, "rb") as file:
            data = file.read(limit + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise input_error(name, f"cannot read the file: {reason}") from None
    return unpack_bytes(data, name, limit)


def unpack_bytes(data: bytes, name: str, limit: int = MAX_FILE_BYTES) -> bytes:
    """The data, unpacked if it is gzip, and no larger than the limit either way."""
    what = "the file"
    if data.startswith(b"\x1f\x8b") and len(data) <= limit:
        what = "unpacked, the file"
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit + 1)
        except (OSError, EOFError, zlib.error):
            raise input_error(name, "the gzip file is damaged or cut off") from None
    if len(data) > limit:
        raise input_error(name, f"{what} is larger than the limit of {limit >> 20} MiB")
    return data


def read_text(path: str | os.PathLike[str]) -> str:
    """A file's text, as `decode_text` gives it. Raises `InputError`."""
    return decode_text(read_bytes(path), os.fspath(path))


def decode_text(data: bytes, name: str, declared: str | None = None) -> str:
    """Text in Unicode NFC with `\\n` line ends.

    A byte-order mark or the zero bytes of UTF-16 decide the encoding. Otherwise it is
    UTF-8 if that fits, then the one the file `declared`, then Windows-1252, which
    covers Latin-1.
    """
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return clean_text(_decode_as(data[len(mark) :], encoding, name), name)
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(even - odd) * 8 > len(head):
        encoding = "utf-16-be" if even > odd else "utf-16-le"
        return clean_text(_decode_as(data, encoding, name), name)
    try:
        text = data.decode("utf-8")
    except UnicodeDecodeError as error:
        if declared:
            text = _decode_as(data, declared, name)
        else:
            text = _decode_legacy(data, error.start, name)
    return clean_text(text, name)


def clean_text(text: str, name: str) -> str:
    """Normalise line ends and accents, and refuse binary data."""
    if "\r" in text:
        text = re.sub("\r\r?\n?(?<=\n)|\r", "\n", text)
    if "\0" in text:
        where = locate(name, text, text.index("\0"))._replace(line_text="")
        raise input_error(where, "this is not a text file: it holds a zero byte")
    if text.isascii():
        return text
    # Joining files leaves byte-order marks in the middle.
    text = text.replace("\ufeff", "").replace("\xa0", " ")
    return unicodedata.normalize("NFC", text)


def locate(name: str, text: str, offset: int) -> Location:
    """The location of a character of a text."""
    begin = text.rfind("\n", 0, offset) + 1
    end = text.find("\n", offset)
    line_text = text[begin:] if end < 0 else text[begin:end]
    return Location(name, text.count("\n", 0, begin) + 1, offset - begin + 1, line_text)


def _decode_as(data: bytes, encoding: str, name: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding, "replace")
        where = locate(name, before, len(before))
        raise input_error(where, f"the file is not valid {encoding} here") from None
    except (LookupError, ValueError):
        raise input_error(name, f"unknown encoding {encoding!r}") from None


def _decode_legacy(data: bytes, first_bad: int, name: str) -> str:
    # Latin letters and typographic punctuation in UTF-8 do not occur by accident.
    if b"\0" not in data and re.search(rb"[\xc2\xc3][\x80-\xbf]|\xe2\x80", data):
        before = data[:first_bad].decode("utf-8")
        raise input_error(
            locate(name, before, len(before)),
            "the file mixes UTF-8 with another encoding; save it as UTF-8",
        )
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError as error:
        if b"\0" in data:
            return data.decode("latin-1")
        before = data[: error.start].decode("cp1252")
        raise input_error(
            locate(name, before, len(before)),
            "the encoding is neither UTF-8 nor Windows-1252; save the file as UTF-8",
        ) from None
