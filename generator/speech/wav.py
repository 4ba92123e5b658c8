"""WAV files and raw streams, as mono samples."""

from __future__ import annotations

import io
import os
import re
import struct
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..runtime.text.decoding import read_bytes
from ..runtime.text.diagnostics import input_error

MAX_WAV_BYTES = 256 << 20
MIN_RATE, MAX_RATE = 4_000, 768_000

Samples = NDArray[np.float32]

_PCM, _FLOAT, _A_LAW, _MU_LAW, _EXTENSIBLE = 1, 3, 6, 7, 0xFFFE
_WIDTHS = {_PCM: (1, 2, 3, 4), _FLOAT: (4, 8), _A_LAW: (1,), _MU_LAW: (1,)}
_BYTE_ORDERS = {b"RIFF": "<", b"RF64": "<", b"BW64": "<", b"RIFX": ">"}
_OTHER_FORMATS = {b"fLaC": "FLAC", b"OggS": "Ogg", b"ID3": "MP3", b"FORM": "AIFF"}
_CONVERT = "convert it to plain WAV, as with `sox IN -b 16 OUT.wav`"
_CHUNK_NAME = re.compile(rb"\0?[A-Za-z_][ -~]{3}|\0?ID3|\0?TAG")
_MAX_HEADER_BYTES = 16 << 20


class Audio(NamedTuple):
    """Mono `samples`, from -1 to 1, at `rate` a second."""

    samples: Samples
    rate: int


class Encoding(NamedTuple):
    rate: int
    channels: int = 1
    width: int = 2  # bytes a sample
    kind: int = _PCM
    order: str = "<"


def read_wav(path: str | os.PathLike[str]) -> Audio:
    """Read a WAV file and mix its channels. Raises `InputError`."""
    name, data = os.fspath(path), read_bytes(path, MAX_WAV_BYTES)
    stream = io.BytesIO(data)
    encoding, size = _header(stream.read(12), stream, name)
    body = memoryview(data)[stream.tell() :]
    # A writer that cannot seek leaves a size of 0, a huge one, or its first block's.
    if _is_trailer(body[size:]):
        body = body[:size]
    return Audio(_mixed(_decoded(body, encoding, name)), encoding.rate)


def _is_trailer(rest: memoryview) -> bool:
    """Whether a chunk or a tag follows the stated samples, and not more of them."""
    match = _CHUNK_NAME.match(rest[:5])
    if not match:
        return len(rest) < 8
    size = rest[match.end() : match.end() + 4]
    is_tag = match[0].lstrip(b"\0").startswith((b"ID3", b"TAG"))
    return is_tag or min(int.from_bytes(size, o) for o in ("little", "big")) < len(rest)


def read_stream(
    stream: io.BufferedIOBase, rate: int, name: str
) -> tuple[int, Iterator[Samples]]:
    """The rate and the blocks of a WAV stream, or else of raw 16-bit mono."""
    head = stream.read(12)
    encoding = Encoding(rate)
    if head[:4] in _BYTE_ORDERS:
        encoding, head = _header(head, stream, name)[0], b""

    def blocks(data: bytes) -> Iterator[Samples]:
        size = encoding.rate // 10 * encoding.channels * encoding.width
        while data := data + stream.read(size - len(data)):
            yield _mixed(_decoded(memoryview(data), encoding, name))
            data = b""

    return encoding.rate, blocks(head)


def _header(head: bytes, stream: io.BufferedIOBase, name: str) -> tuple[Encoding, int]:
    """Read up to the samples, and give their encoding and stated size."""
    order = _BYTE_ORDERS.get(head[:4])
    if not order or head[8:] != b"WAVE":
        for mark, other in _OTHER_FORMATS.items():
            if head.startswith(mark):
                raise input_error(name, f"this is {other}; {_CONVERT}")
        problem = "this is not a WAV file" if head else "the file is empty"
        raise input_error(name, f"{problem}; raw audio goes to standard input, as `-`")
    encoding, passed = None, 0
    while len(chunk := stream.read(8)) == 8:
        kind, size = struct.unpack(f"{order}4sI", chunk)
        if kind == b"data" and encoding:
            return encoding, size
        passed += size + 1024
        if passed > _MAX_HEADER_BYTES:
            break
        content = stream.read(size + size % 2)
        if kind == b"fmt " and len(content) >= 16:
            encoding = _encoding(content, order, name)
    lacking = "data" if encoding else "fmt"
    raise input_error(name, f"the WAV file is damaged: it has no `{lacking}` chunk")


def _encoding(chunk: bytes, order: str, name: str) -> Encoding:
    kind, channels, rate, _, block, bits = struct.unpack_from(f"{order}HHIIHH", chunk)
    if kind == _EXTENSIBLE and len(chunk) >= 26:
        (kind,) = struct.unpack_from(f"{order}H", chunk, 24)
    if kind not in _WIDTHS:
        raise input_error(name, f"the audio is compressed (format {kind}); {_CONVERT}")
    if not 1 <= channels <= 64:
        raise input_error(name, f"the WAV file claims {channels} channels")
    width = (bits + 7) // 8
    if width == 3 and block == 4 * channels:
        width = 4
    if width not in _WIDTHS[kind]:
        raise input_error(name, f"samples of {bits} bits are not supported; {_CONVERT}")
    if not MIN_RATE <= rate <= MAX_RATE:
        message = f"the rate of {rate:,} Hz is not from {MIN_RATE:,} to {MAX_RATE:,}"
        raise input_error(name, message)
    return Encoding(rate, channels, width, kind, order)


def _decoded(data: memoryview, encoding: Encoding, name: str) -> Samples:
    """A row for each instant, and a column for each channel."""
    _, channels, width, kind, order = encoding
    data = data[: len(data) - len(data) % (channels * width)]
    if kind == _FLOAT:
        values = np.frombuffer(data, f"{order}f{width}")
        if not (np.abs(values) < 1e15).all():
            raise input_error(name, "some samples are infinite or not numbers")
        samples = values.astype(np.float32)
    elif width == 1:
        samples = _byte_values(kind)[np.frombuffer(data, np.uint8)]
    elif width == 3:
        octets = np.frombuffer(data, np.uint8).reshape(-1, 3)
        wide = np.zeros((len(octets), 4), np.uint8)
        wide[:, 1:] = octets if order == "<" else octets[:, ::-1]
        samples = wide.view("<i4").astype(np.float32) / np.float32(2**31)
    else:
        samples = np.frombuffer(data, f"{order}i{width}").astype(np.float32)
        samples /= 2 ** (8 * width - 1)
    return samples.reshape(-1, channels)


def _byte_values(kind: int) -> Samples:
    """The value of each byte: unsigned, or companded as in G.711."""
    codes = np.arange(256)
    if kind == _PCM:
        return ((codes - 128) / 128).astype(np.float32)
    codes ^= 0x55 if kind == _A_LAW else 0x7F
    exponent, mantissa = codes >> 4 & 7, codes & 15
    if kind == _MU_LAW:
        size = ((mantissa * 8 + 132) << exponent) - 132
    else:
        size = np.where(exponent, (mantissa * 8 + 132) << exponent, mantissa * 16 + 8)
    return np.asarray(np.where(codes & 0x80, size, -size) / 32768, np.float32)


def _mixed(channels: Samples) -> Samples:
    """The mean, or the loudest channel where the mean loses much of it."""
    mean: Samples = channels.mean(axis=1, dtype=np.float32)
    if channels.shape[1] == 1 or not len(channels):
        return mean
    powers = channels.var(axis=0, dtype=np.float64)
    if mean.var(dtype=np.float64) < powers.max() / 2:
        return channels[:, int(powers.argmax())].copy()
    return mean
