import codecs
import gzip
import unicodedata

import pytest

import aslgen
from aslgen.runtime.text.decoding import decode_text, read_bytes, read_text

TEXT = "möglich „früh“\n\tdreißig\n"


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.encode(e) for e in ("utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-32")),
        TEXT.encode("utf-16-le"),
        TEXT.encode("utf-16-be"),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        *(TEXT.replace("\n", end).encode() for end in ("\r\n", "\r", "\r\r\n")),
        TEXT.replace(" ", "\xa0").encode(),
        unicodedata.normalize("NFD", TEXT).encode(),
        gzip.compress(TEXT.encode("utf-16"), mtime=0),
    ],
)
def test_files_as_people_save_them(tmp_path, data):
    (tmp_path / "f").write_bytes(data)
    assert read_text(tmp_path / "f") == TEXT


def test_a_declared_encoding():
    assert decode_text("да".encode("koi8-r"), "f", "KOI8-R") == "да"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("ä\n".encode() + "xä".encode("latin-1"), "f:2:2: error: the file mixes UTF-8"),
        ("für".encode("cp850"), "f:1:2: error: the encoding is neither"),
        (b"\x7fELF\0\0\0\0\x81", "not a text file"),
        ("ab".encode("utf-16")[:-1], "f:1:2: error: the file is not valid utf-16"),
    ],
)
def test_the_cause_is_named(data, message):
    with pytest.raises(aslgen.InputError, match=message):
        decode_text(data, "f")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (gzip.compress(bytes(3 << 20), mtime=0), "unpacked, .* limit of 1 MiB"),
        (bytes(2 << 20), "limit of 1 MiB"),
        (gzip.compress(b"abc" * 99, mtime=0)[:-9], "damaged or cut off"),
    ],
    ids=["bomb", "large", "cut"],
)
def test_size_and_damage(tmp_path, data, message):
    (tmp_path / "f").write_bytes(data)
    with pytest.raises(aslgen.InputError, match=message):
        read_bytes(tmp_path / "f", 1 << 20)
