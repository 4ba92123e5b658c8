"""Token masks over listed words, against brute force."""

import copy
import random

import numpy as np
import oracle
import pytest
from steer_support import (
    KINDS,
    after_text,
    assert_walks_exact,
    bytes_of,
    text_oracle,
    tokenizer_of,
)
from support import generate, parser_for, write
from tokenizers import Tokenizer, decoders, models
from transformers import PreTrainedTokenizerFast

from aslgen.steer import TokenMasks, masks

each_kind = pytest.mark.parametrize("kind", KINDS)
WORDS = ["a", "ab", "b", "é", "è", "éa", "灯", "灯火", "🙂", "🙃"]
LIGHTS = "S -> 'dim' 'the' 'lamp' | 'dim'"


@pytest.mark.parametrize("seed", range(40))
def test_random_grammars(seed):
    kind = KINDS[seed % 2]
    rng = random.Random(seed)
    rules, spelt = oracle.random_rules(rng), dict(zip("abc", rng.sample(WORDS, 3)))
    source = "".join(
        f"{lhs} -> {' '.join(repr(spelt[s]) if s in spelt else s for s in rhs)}\n"
        for lhs, rhs in rules
    )
    # Six words are longer than any text that the walks ask about.
    cut, whole = oracle.prefixes(rules, 6), oracle.sentences(rules, 6)
    begins, _ = text_oracle(" ".join(map(spelt.get, s)) for s in cut)
    _, is_whole = text_oracle(" ".join(map(spelt.get, s)) for s in whole)
    found = TokenMasks(parser_for(source), tokenizer_of(kind))
    assert_walks_exact(found, kind, rng, begins, is_whole, longest=4)


@each_kind
def test_names_known_at_run_time(kind):
    source = (
        'network n goal G open words D concept G { slot d: D modality: "dim" d "a"? }'
    )
    names = ["desk lamp", "desk", "灯火 é", "Bob's 🙂"]
    parser = parser_for(source, ".ern").with_words(D=names)
    texts = [f"dim {name}{tail}" for name in names for tail in ("", " a")]
    found = TokenMasks(parser, tokenizer_of(kind))
    assert_walks_exact(found, kind, random.Random(0), *text_oracle(texts), walks=30)


def test_the_tokenizers_split_characters_and_span_words():
    tokens = list(filter(None, bytes_of("byte-level")))
    assert any(len(t) > 1 and "\ufffd" in t.decode(errors="replace") for t in tokens)
    for kind in KINDS:
        assert any(b" " in token.strip() for token in filter(None, bytes_of(kind)))


def test_a_generated_module_takes_the_tokenizers_own_tokens(tmp_path):
    tokenizer = tokenizer_of("sentencepiece")
    module = generate(write(tmp_path, "lights.cfg", LIGHTS), tmp_path)
    state = TokenMasks(module, tokenizer).start()
    assert state.mask.shape == (len(tokenizer),) and state.mask.dtype == bool
    for token in tokenizer.encode("dim the lamp"):
        state = state.advance(token)
    assert state.complete


def test_states_are_immutable():
    tokenizer = tokenizer_of("byte-level")
    start = TokenMasks(parser_for(LIGHTS), tokenizer).start()
    before, state = start.mask.copy(), start
    for token in np.array(tokenizer.encode("dim")):
        state = state.advance(token)
    assert state.complete and (start.mask == before).all()
    assert copy.deepcopy(state) is state
    with pytest.raises(ValueError, match="read-only"):
        state.mask[0] = True
    ended = state.advance(tokenizer.eos_token_id)
    assert np.flatnonzero(ended.mask).tolist() == [tokenizer.eos_token_id]


def test_a_token_that_is_not_allowed_is_refused():
    tokenizer = tokenizer_of("byte-level")
    start = TokenMasks(parser_for(LIGHTS), tokenizer).start()
    for token in [*np.flatnonzero(~start.mask), -1, len(tokenizer)]:
        with pytest.raises(ValueError, match="token"):
            start.advance(token)


def test_states_outlast_the_memory(monkeypatch):
    monkeypatch.setattr(masks, "MEMORY", 10_000)
    found = TokenMasks(parser_for("S -> 'a' S 'b' | 'é'"), tokenizer_of("byte-level"))
    texts = text_oracle("a " * n + "é" + " b" * n for n in range(30))
    assert_walks_exact(found, "byte-level", random.Random(0), *texts, walks=20)
    assert len(found._states) < 5


def test_another_end_token():
    tokenizer = tokenizer_of("byte-level")
    line_end = bytes_of("byte-level").index(b"\n")
    found = TokenMasks(parser_for(LIGHTS), tokenizer, end_token=line_end)
    mask = after_text(found, "byte-level", "dim the lamp").mask
    assert np.flatnonzero(mask).tolist() == [line_end]


def test_what_cannot_be_steered_is_named():
    parser, tokenizer = parser_for(LIGHTS), tokenizer_of("byte-level")
    pieces = Tokenizer(models.WordPiece({"[UNK]": 0, "dim": 1}))
    pieces.decoder = decoders.WordPiece()
    with pytest.raises(ValueError, match="neither byte-level BPE nor SentencePiece"):
        TokenMasks(parser, PreTrainedTokenizerFast(tokenizer_object=pieces))
    endless = PreTrainedTokenizerFast(tokenizer_object=tokenizer.backend_tokenizer)
    with pytest.raises(ValueError, match="give `end_token`"):
        TokenMasks(parser, endless)
    with pytest.raises(TypeError, match="a tokenizer of `transformers`, not str"):
        TokenMasks(parser, "gpt2")
    with pytest.raises(TypeError, match="a parser, not str"):
        TokenMasks("nets/coffee.ern", tokenizer)
