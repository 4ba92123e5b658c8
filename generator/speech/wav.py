"""Audio files and streams as mono samples, decoded by libsndfile.

It must seek, and it trusts the sizes in a WAV header, which a writer to a pipe cannot
know. So the samples of plain WAV are found here, and given to it as raw data.
"""

from __future__ import annotations

import io
import os
import re
import struct
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import soundfile
from numpy.typing import NDArray

from ..runtime.text.decoding import read_bytes
from ..runtime.text.diagnostics import input_error

MAX_WAV_BYTES = 256 << 20
MAX_SAMPLES = 256 << 20
MIN_RATE, MAX_RATE = 4_000, 768_000

Samples = NDArray[np.float32]

_WAV_MARKS = b"RIFF", b"RF64", b"BW64", b"RIFX"
_OTHER_MARKS = {b"fLaC": "FLAC", b"OggS": "Ogg", b"ID3": "MP3", b"FORM": "AIFF"}
# By WAV's format number: libsndfile's name for samples of each number of bytes.
_SUBTYPES = {
    1: {1: "PCM_U8", 2: "PCM_16", 3: "PCM_24", 4: "PCM_32"},
    3: {4: "FLOAT", 8: "DOUBLE"},
    6: {1: "ALAW"},
    7: {1: "ULAW"},
}
_EXTENSIBLE = 0xFFFE
_CONVERT = "convert it to plain WAV, as with `sox IN -b 16 OUT.wav`"
_CHUNK_NAME = re.compile(rb"\0?[A-Za-z_][ -~]{3}|\0?ID3|\0?TAG")
_MAX_HEADER_BYTES = 16 << 20
_BLOCK_SAMPLES = 1 << 20


class Audio(NamedTuple):
    """Mono `samples`, from -1 to 1, at `rate` a second."""

    samples: Samples
    rate: int


class _Format(NamedTuple):
    rate: int
    channels: int = 1
    width: int = 2  # bytes a sample
    kind: int = 1
    order: str = "<"

    def decode(self, data: bytes, name: str) -> Audio:
        layout = {
            "samplerate": self.rate,
            "channels": self.channels,
            "subtype": _SUBTYPES[self.kind][self.width],
            "endian": "LITTLE" if self.order == "<" else "BIG",
        }
        return _decoded(data, name, "the samples are damaged", format="RAW", **layout)


def read_wav(path: str | os.PathLike[str]) -> Audio:
    """Read WAV, FLAC, Ogg, MP3 or AIFF, and mix the channels. Raises `InputError`."""
    name, data = os.fspath(path), read_bytes(path, MAX_WAV_BYTES)
    stream = io.BytesIO(data)
    if not _is_wav(head := stream.read(12)):
        # MP3 needs no mark, but libsndfile would take much raw audio for it.
        if other := _other_format(head, name):
            problem = f"this is {other}, but damaged or of an unknown kind; {_CONVERT}"
            return _decoded(data, name, problem)
        problem = "this is not a WAV file" if head else "the file is empty"
        raise input_error(name, f"{problem}; raw audio goes to standard input, as `-`")
    form, size = _header(head, stream, name)
    body = stream.read()
    # A writer that cannot seek leaves a size of 0, a huge one, or its first block's.
    return form.decode(body[:size] if _is_trailer(body[size:]) else body, name)


def read_stream(
    stream: io.BufferedIOBase, rate: int, name: str
) -> tuple[int, Iterator[Samples]]:
    """The rate and the blocks of a WAV stream, or else of raw 16-bit mono."""
    head, form = stream.read(12), _Format(rate)
    if _is_wav(head):
        form, head = _header(head, stream, name)[0], b""
    elif other := _other_format(head, name):
        raise input_error(name, f"this is {other}, which is read only from a file")

    def blocks(data: bytes) -> Iterator[Samples]:
        size = form.rate // 10 * form.channels * form.width
        while data := data + stream.read(size - len(data)):
            yield form.decode(data, name).samples
            data = b""

    return form.rate, blocks(head)


def _is_wav(head: bytes) -> bool:
    return head[:4] in _WAV_MARKS and head[8:] == b"WAVE"


def _other_format(head: bytes, name: str) -> str | None:
    if head.startswith(b"\xff") and name.lower().endswith(".mp3"):
        return "MP3"
    return next(
        (kind for mark, kind in _OTHER_MARKS.items() if head.startswith(mark)), None
    )


def _is_trailer(rest: bytes) -> bool:
    """Whether a chunk or a tag follows the stated samples, and not more of them."""
    match = _CHUNK_NAME.match(rest[:5])
    if not match:
        return len(rest) < 8
    size = rest[match.end() : match.end() + 4]
    is_tag = match[0].lstrip(b"\0").startswith((b"ID3", b"TAG"))
    return is_tag or min(int.from_bytes(size, o) for o in ("little", "big")) < len(rest)


def _header(head: bytes, stream: io.BufferedIOBase, name: str) -> tuple[_Format, int]:
    """Read up to the samples, and give their format and stated size."""
    order = ">" if head.startswith(b"RIFX") else "<"
    form, passed = None, 0
    while len(chunk := stream.read(8)) == 8:
        kind, size = struct.unpack(f"{order}4sI", chunk)
        if kind == b"data" and form:
            return form, size
        passed += size + 1024
        if passed > _MAX_HEADER_BYTES:
            break
        content = stream.read(size + size % 2)
        if kind == b"fmt " and len(content) >= 16:
            form = _format(content, order, name)
    lacking = "data" if form else "fmt"
    raise input_error(name, f"the WAV file is damaged: it has no `{lacking}` chunk")


def _format(chunk: bytes, order: str, name: str) -> _Format:
    kind, channels, rate, _, block, bits = struct.unpack_from(f"{order}HHIIHH", chunk)
    if kind == _EXTENSIBLE and len(chunk) >= 26:
        (kind,) = struct.unpack_from(f"{order}H", chunk, 24)
    if kind not in _SUBTYPES:
        raise input_error(name, f"the audio is compressed (format {kind}); {_CONVERT}")
    if not 1 <= channels <= 64:
        raise input_error(name, f"the WAV file claims {channels} channels")
    width = (bits + 7) // 8
    if width == 3 and block == 4 * channels:
        width = 4
    if width not in _SUBTYPES[kind]:
        raise input_error(name, f"samples of {bits} bits are not supported; {_CONVERT}")
    _check_rate(rate, name)
    return _Format(rate, channels, width, kind, order)


def _check_rate(rate: int, name: str) -> None:
    if not MIN_RATE <= rate <= MAX_RATE:
        message = f"the rate of {rate:,} Hz is not from {MIN_RATE:,} to {MAX_RATE:,}"
        raise input_error(name, message)


def _decoded(file: bytes, name: str, problem: str, **layout: Any) -> Audio:
    """Reads in blocks, since a compressed file's length may be unknown or false."""
    try:
        with soundfile.SoundFile(io.BytesIO(file), **layout) as sound:
            _check_rate(sound.samplerate, name)
            blocks = [np.zeros((0, sound.channels), np.float32)]
            frames = _BLOCK_SAMPLES // sound.channels
            while len(block := sound.read(frames, "float32", always_2d=True)):
                if len(blocks) * _BLOCK_SAMPLES > MAX_SAMPLES:
                    raise input_error(name, f"the limit is {MAX_SAMPLES:,} samples")
                if not (np.abs(block) < 1e15).all():
                    raise input_error(name, "some samples are infinite or not numbers")
                blocks.append(block)
            return Audio(_mixed(np.concatenate(blocks)), sound.samplerate)
    except soundfile.LibsndfileError:
        raise input_error(name, problem) from None


def _mixed(channels: Samples) -> Samples:
    """The mean, or the loudest channel where the mean loses much of it."""
    mean: Samples = channels.mean(axis=1, dtype=np.float32)
    if channels.shape[1] == 1 or not len(channels):
        return mean
    powers = channels.var(axis=0, dtype=np.float64)
    if mean.var(dtype=np.float64) < powers.max() / 2:
        return channels[:, int(powers.argmax())].copy()
    return mean
