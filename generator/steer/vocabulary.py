"""The bytes that each token of a tokenizer stands for, and their trie."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

from .spellings import Trie

_BYTE_TOKEN = re.compile(r"<0x([0-9A-Fa-f]{2})>")
# Byte-level BPE writes a printable byte as itself, and the others from U+0100 on.
_PRINTABLE = [*range(0x21, 0x7F), *range(0xA1, 0xAD), *range(0xAE, 0x100)]
_AS_LATIN_1 = dict(enumerate(sorted(set(range(0x100)) - set(_PRINTABLE)), 0x100))


@lru_cache(maxsize=4)
def trie_of(texts: tuple[bytes, ...]) -> Trie[int]:
    """Of each token's bytes. Parsers that steer one model share it."""
    return Trie(sorted((text, n) for n, text in enumerate(texts) if text))


def token_bytes(tokenizer: Any) -> list[bytes]:
    """By token number, and empty for a special token. Raises `ValueError`."""
    if not hasattr(tokenizer, "convert_ids_to_tokens"):
        kind = type(tokenizer).__name__
        raise TypeError(f"expected a tokenizer of `transformers`, not {kind}")
    decoded = _decoder(tokenizer)
    numbers = tokenizer.get_vocab()
    texts = [b""] * max(len(tokenizer), max(numbers.values()) + 1)
    added = tokenizer.added_tokens_decoder
    for name, number in numbers.items():
        if number not in added or not added[number].special:
            texts[number] = decoded(name)
    for number in tokenizer.all_special_ids:
        texts[number] = b""
    return texts


def _decoder(tokenizer: Any) -> Callable[[str], bytes]:
    backend = getattr(tokenizer, "backend_tokenizer", None)
    steps = set()
    if backend is not None and backend.decoder is not None:
        steps = set(_kinds(json.loads(backend.decoder.__getstate__())))
    if "ByteLevel" in steps or hasattr(tokenizer, "byte_decoder"):
        return _byte_level
    if steps & {"Metaspace", "Replace"} or hasattr(tokenizer, "sp_model"):
        return _sentence_piece
    raise ValueError(
        f"{type(tokenizer).__name__} is neither byte-level BPE nor SentencePiece, "
        "so its tokens do not stand for bytes"
    )


def _kinds(decoder: dict[str, Any]) -> Iterator[str]:
    yield decoder["type"]
    for step in decoder.get("decoders", ()):
        yield from _kinds(step)


def _byte_level(name: str) -> bytes:
    try:
        return name.translate(_AS_LATIN_1).encode("latin-1")
    except UnicodeEncodeError:  # an added token, which is written as it is
        return name.encode()


def _sentence_piece(name: str) -> bytes:
    byte = _BYTE_TOKEN.fullmatch(name)
    return bytes.fromhex(byte[1]) if byte else name.replace("\u2581", " ").encode()
