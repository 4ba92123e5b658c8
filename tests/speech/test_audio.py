"""WAV reading against SoX, and finding speech."""

import contextlib
import io
import random
import shutil
import struct
import subprocess

import numpy as np
import pytest
import soundfile
from support import ROOT

from aslgen import InputError
from aslgen.speech import read_wav
from aslgen.speech.endpoints import stretches, utterances
from aslgen.speech.wav import read_stream

ORDER = ROOT / "docs" / "order.wav"
SAMPLES, RATE = read_wav(ORDER)
BYTES = ORDER.read_bytes()


def read(folder, data):
    path = folder / "a.wav"
    path.write_bytes(data)
    return read_wav(path)


def patched(offset, form, value):
    data = bytearray(BYTES)
    struct.pack_into(form, data, offset, value)
    return bytes(data)


@pytest.mark.skipif(not shutil.which("sox"), reason="no SoX")
@pytest.mark.parametrize(
    "options",
    [
        "-b 8",
        "-b 16 -c 2",
        "-b 16 -B",
        "-b 24",
        "-b 24 -c 6",
        "-b 24 -t wavpcm",
        "-b 32",
        "-b 32 -e float",
        "-b 64 -e float -c 2",
        "-e a-law",
        "-e mu-law",
    ],
)
def test_samples_are_those_that_sox_reads(tmp_path, options):
    path = tmp_path / "a.wav"
    subprocess.run(["sox", "-D", ORDER, *options.split(), path], check=True)
    raw = subprocess.check_output(["sox", path, "-t", "f32", "-L", "-c", "1", "-"])
    samples, rate = read_wav(path)
    assert rate == RATE and np.allclose(samples, np.frombuffer(raw, "<f4"), atol=1e-6)
    rate, blocks = read_stream(io.BytesIO(path.read_bytes()), 8000, "-")
    assert (
        rate == RATE and (np.concatenate(list(blocks))[: len(samples)] == samples).all()
    )


@pytest.mark.parametrize("size", [0, 1000, 0x7FFFFFFF, 0xFFFFFFFF])
def test_a_streamed_header_has_any_size(tmp_path, size):
    assert (read(tmp_path, patched(40, "<I", size)).samples == SAMPLES).all()


def test_other_chunks_are_not_samples(tmp_path):
    chunk = b"LIST\3\0\0\0abc\0"
    assert (read(tmp_path, BYTES[:36] + chunk + BYTES[36:] + chunk)[0] == SAMPLES).all()


def test_channels_in_opposite_phase_do_not_cancel(tmp_path):
    values = np.frombuffer(BYTES[44:], "<i2")
    stereo = np.stack([values, -values], axis=1).tobytes()
    assert (
        read(tmp_path, patched(22, "<H", 2)[:40] + bytes(4) + stereo)[0] == SAMPLES
    ).all()


@pytest.mark.parametrize(
    "data, message",
    [
        (b"", "empty"),
        (b"fLaC" + bytes(40), "this is FLAC"),
        (BYTES[44:], "not a WAV file"),
        (b"\xff\xfb\x10\0" + BYTES[44:], "not a WAV file"),
        (BYTES[:30], "no `fmt` chunk"),
        (BYTES[:40], "no `data` chunk"),
        (patched(20, "<H", 85), "compressed"),
        (patched(22, "<H", 0), "0 channels"),
        (patched(24, "<I", 1), "rate of 1 Hz"),
        (patched(34, "<H", 0), "0 bits"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_audio_names_the_cause(tmp_path, data, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, data)


def fuzz(folder, seed):
    rng = random.Random(seed)
    data = bytearray(BYTES[: rng.choice([44, 45, 2001])])
    for _ in range(rng.randint(1, 3)):
        data[rng.randrange(44)] = rng.choice([0, 1, 3, 6, 8, 24, 32, 64, 255])
    with contextlib.suppress(InputError):
        assert np.isfinite(read(folder, data).samples).all()


def test_damaged_headers_raise_only_input_errors(tmp_path):
    for seed in range(400):
        fuzz(tmp_path, seed)


@pytest.mark.parametrize("suffix", ["flac", "aiff", "ogg", "mp3"])
def test_other_formats_are_read_from_files(tmp_path, suffix):
    path = tmp_path / f"b.{suffix}"
    soundfile.write(path, SAMPLES, RATE)
    samples, rate = read_wav(path)
    assert rate == RATE and np.corrcoef(samples, SAMPLES)[0, 1] > 0.95


def test_a_stream_of_another_format_is_not_taken_for_raw_audio():
    with pytest.raises(InputError, match="FLAC, which is read only from a file"):
        read_stream(io.BytesIO(b"fLaC" + bytes(40)), 8000, "-")


def test_steady_noise_is_not_speech():
    noise = np.random.default_rng(0).normal(size=5 * RATE).astype(np.float32)
    for samples in (noise, noise * 0, noise[:10], noise[:0], noise * 0 + 1):
        assert not stretches(samples)


@pytest.mark.parametrize("level", [0, 0.002])
@pytest.mark.parametrize("size", [333, 10**6])
def test_a_stream_is_cut_at_its_pauses(level, size):
    audio = np.concatenate(
        [SAMPLES, np.zeros(5 * RATE), SAMPLES / 4, np.zeros(2 * RATE), SAMPLES]
    )
    audio += np.random.default_rng(0).normal(size=len(audio)) * level
    blocks = np.split(audio.astype(np.float32), range(size, len(audio), size))
    spans = [(u.offset, u.offset + len(u.samples) / RATE) for u in utterances(blocks)]
    seconds = len(SAMPLES) / RATE
    for (start, end), begun in zip(
        spans, [0, seconds + 5, 2 * seconds + 7], strict=True
    ):
        assert start <= begun + 0.1 and begun + 3.2 < end < begun + seconds + 1.2
