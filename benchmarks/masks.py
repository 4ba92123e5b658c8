"""Token masks beside llguidance, on the same languages and GPT-2's vocabulary."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import llguidance
import llguidance.hf
import llguidance.numpy
import numpy as np
from transformers import AutoTokenizer

import aslgen
from aslgen.steer import TokenMasks

from .harness import DATA, NETS, Result, duration, race, seconds

# A regular language is fastest for llguidance as one lexeme.
COFFEE = """
start: TEXT
TEXT: " "? REQUEST (" a " | " an ") KINDS? DRINK (" with " EXTRAS)?
KINDS: SIZE (ROAST SHOTS? | SHOTS ROAST?)? | ROAST (SIZE SHOTS? | SHOTS SIZE?)?
     | SHOTS (SIZE ROAST? | ROAST SIZE?)?
EXTRAS: MILK (" and " SUGAR)? | SUGAR (" and " MILK)?
REQUEST: /brew|can i (get|have)|i want|i'd like|(get|give|make) me|may i have/
SIZE: /(small|medium|large|(eight|twelve|sixteen|twenty) ounce) /
ROAST: /(light|medium|dark) roast /
SHOTS: /(single|double|triple) shot /
DRINK: /americano|cappuccino|espresso|latte|(iced )?mocha|((drip|house|iced) )?coffee/
AMOUNT: /(some|a (little )?bit of|a lot of|lots of) /
MILK: AMOUNT? /((skim|whole|soy|almond) )?milk|cream/
SUGAR: AMOUNT? /(brown )?sugar|sweetener/
"""
NOTES = r"start: / ?(note|remind me to) [^\s\x1c-\x1f]+( [^\s\x1c-\x1f]+)*/"
NOTES_NETWORK = """network notes goal NOTE text TEXT
concept NOTE { slot text: TEXT  modality: ("note" | "remind me to") text }
"""
REPEATS = 3

Sentences = list[list[int]]


class _Peer:
    def __init__(self, grammar: str, tokenizer: Any) -> None:
        vocabulary = llguidance.hf.from_tokenizer(tokenizer)
        # Otherwise it allows only the tokenizer's own way to split a forced word.
        source = '%llguidance {"no_forcing": true}\n' + grammar
        self.matcher = llguidance.LLMatcher(vocabulary, source)
        self.mask = llguidance.numpy.allocate_token_bitmask(1, vocabulary.vocab_size)

    def steps(self, sentences: Sentences) -> None:
        matcher, address, size = self.matcher, self.mask.ctypes.data, self.mask.nbytes
        for tokens in sentences:
            matcher.reset()
            for token in tokens:
                matcher.unsafe_compute_mask_ptr(address, size)
                assert matcher.consume_token(token)


def _steps(masks: TokenMasks, sentences: Sentences) -> None:
    for tokens in sentences:
        state = masks.start()
        for token in tokens:
            assert state.mask is not None
            state = state.advance(token)


def _require_same(masks: TokenMasks, peer: _Peer, sentences: Sentences) -> None:
    for tokens in sentences:
        state = masks.start()
        peer.matcher.reset()
        for token in tokens:
            llguidance.numpy.fill_next_token_bitmask(peer.matcher, peer.mask)
            theirs = np.unpackbits(peer.mask.view(np.uint8), bitorder="little")
            assert (theirs[: len(state.mask)] == state.mask).all()
            state = state.advance(token)
            peer.matcher.consume_token(token)


def _beside(work: str, ours: float, theirs: float) -> Result:
    return Result(work, duration(ours), f"llguidance: {duration(theirs)}")


def _language(
    name: str, source: Path, grammar: str, texts: list[str], tokenizer: Any
) -> Iterator[Result]:
    sentences = [tokenizer.encode(text) for text in texts]
    parser, made = aslgen.load(source), []
    makers = partial(TokenMasks, parser, tokenizer), partial(_Peer, grammar, tokenizer)
    times = [seconds(lambda make=make: made.append(make())) for make in makers]
    yield _beside(f"{name}: set-up, with the vocabulary", *times)
    masks, peer = made

    def each_token(part: Sentences, repeats: int = 1) -> list[float]:
        jobs = partial(_steps, masks, part), partial(peer.steps, part)
        return [seconds(job, repeats) / sum(map(len, part)) for job in jobs]

    yield _beside(f"{name}: a mask, first pass", *each_token(sentences[::2]))
    yield _beside(
        f"{name}: a mask, then in new sentences", *each_token(sentences[1::2])
    )
    ours, theirs = each_token(sentences, REPEATS)
    yield race(f"{name}: a mask, warm", ours, "llguidance", theirs, 1)
    _require_same(masks, peer, sentences[::10])


def run() -> Iterator[Result]:
    tokenizer = AutoTokenizer.from_pretrained("openai-community/gpt2")
    lines = (DATA / "coffee" / "transcripts.tsv").read_text().splitlines()
    orders = [line.partition("\t")[2] for line in lines]
    yield from _language("coffee", NETS / "coffee.ern", COFFEE, orders, tokenizer)
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "notes.ern")
        source.write_text(NOTES_NETWORK)
        notes = [f"remind me to {order}" for order in orders]
        yield from _language("free text", source, NOTES, notes, tokenizer)
