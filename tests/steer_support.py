"""Tiny tokenizers, trained on the spot, and their tokens' bytes by another route."""

from functools import cache

import numpy as np
from tokenizers import Tokenizer, decoders, models, pre_tokenizers, trainers
from transformers import PreTrainedTokenizerFast
from transformers.convert_slow_tokenizer import bytes_to_unicode

KINDS = ("byte-level", "sentencepiece")
END = "</s>"
CORPUS = (
    "a ab a b ba b c a  b é éa aé è 灯 灯火 火灯 🙂 🙃",
    "dim the desk lamp to 50% 100 percent",
    "heat to -3.5°C 21.5 degrees remind me to eat in 5min 1,000 show route ::/0 fifty",
)


@cache
def tokenizer_of(kind):
    """With tokens that span words and, if byte-level, that split characters."""
    backend = Tokenizer(models.BPE(byte_fallback=kind == "sentencepiece"))
    if kind == "byte-level":
        backend.pre_tokenizer = pre_tokenizers.ByteLevel(False, use_regex=False)
        backend.decoder = decoders.ByteLevel()
        options = {"initial_alphabet": pre_tokenizers.ByteLevel.alphabet()}
    else:
        backend.pre_tokenizer = pre_tokenizers.Metaspace(split=False)
        steps = [decoders.Replace("▁", " "), decoders.ByteFallback(), decoders.Fuse()]
        backend.decoder = decoders.Sequence(steps)
        options = {}
    trainer = trainers.BpeTrainer(
        special_tokens=[END, "<pad>"],
        max_token_length=6,
        show_progress=False,
        **options,
    )
    backend.train_from_iterator([*CORPUS, *" ".join(CORPUS).split()], trainer)
    if kind == "sentencepiece":
        backend.add_tokens([f"<0x{byte:02X}>" for byte in range(256)])
    return PreTrainedTokenizerFast(
        tokenizer_object=backend, eos_token=END, pad_token="<pad>"
    )


@cache
def bytes_of(kind):
    """By token; None for the special ones."""
    tokenizer = tokenizer_of(kind)
    byte_of = {character: byte for byte, character in bytes_to_unicode().items()}

    def decoded(name):
        if name in tokenizer.all_special_tokens:
            return None
        if kind == "byte-level":
            return bytes(map(byte_of.get, name))
        if name.startswith("<0x"):
            return bytes([int(name[3:5], 16)])
        return name.replace("▁", " ").encode()

    return list(map(decoded, tokenizer.convert_ids_to_tokens(range(len(tokenizer)))))


def after_text(masks, kind, text):
    """The state after a text, byte by byte."""
    state = masks.start()
    for byte in text if isinstance(text, bytes) else text.encode():
        state = state.advance(bytes_of(kind).index(bytes([byte])))
    return state


def assert_exact(state, kind, text, begins, is_whole):
    """Compare a state's mask with a test of each token's bytes after the text."""
    end, tokens = tokenizer_of(kind).eos_token_id, bytes_of(kind)
    expected = {n for n, data in enumerate(tokens) if data and begins(text + data)}
    expected |= {end} if is_whole(text) else set()
    wrong = expected ^ set(np.flatnonzero(state.mask).tolist())
    assert not wrong, (text, [(tokens[n], n in expected) for n in wrong])
    assert state.complete == bool(is_whole(text))


def assert_walks_exact(masks, kind, rng, begins, is_whole, walks=6, longest=30):
    """Along random texts of allowed tokens, up to so many bytes."""
    tokens = bytes_of(kind)
    for _ in range(walks):
        state, text = masks.start(), b""
        while len(text) <= longest:
            assert_exact(state, kind, text, begins, is_whole)
            allowed = [n for n in np.flatnonzero(state.mask) if tokens[n]]
            if not allowed:
                break
            token = rng.choice(allowed)
            state, text = state.advance(token), text + tokens[token]


def text_oracle(sentences):
    """Whether bytes begin one of these sentences' texts, and whether they are one."""
    whole = {
        form.encode() for text in sentences for form in (text, text and f" {text}")
    }
    begun = {text[:end] for text in whole for end in range(len(text) + 1)}
    return begun.__contains__, whole.__contains__
