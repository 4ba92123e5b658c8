"""The logits processor, under a search that treats rows as `generate` does."""

import numpy as np
import pytest
from steer_support import KINDS, bytes_of, tokenizer_of
from support import NETS, parser_for

import aslgen
from aslgen.steer import LogitsProcessor

TOKENIZER = tokenizer_of("byte-level")
END, PAD = TOKENIZER.eos_token_id, TOKENIZER.pad_token_id


def allowed(processor, rows, width=None):
    scores = np.zeros((len(rows), width or len(TOKENIZER)), np.float32)
    steered = processor(np.array(rows), scores)
    assert steered.dtype == np.float32 and not scores.any()
    return [np.flatnonzero(line == 0).tolist() for line in steered]


def tokens(text):
    return [bytes_of("byte-level").index(bytes([byte])) for byte in text.encode()]


@pytest.mark.parametrize("kind", KINDS)
def test_rows_that_are_reordered_copied_and_padded_end_as_sentences(kind):
    parser, tokenizer = aslgen.load(NETS / "coffee.ern"), tokenizer_of(kind)
    processor, rng = LogitsProcessor(parser, tokenizer), np.random.default_rng(0)
    for length in (3, 3, 5):  # one processor serves call after call
        rows = rng.integers(len(tokenizer), size=(6, length)).tolist()
        while not all(END in row[length:] for row in rows):
            picks = [
                rng.choice(ids) for ids in allowed(processor, rows, len(tokenizer))
            ]
            rows = [[*r, PAD if END in r[length:] else p] for r, p in zip(rows, picks)]
            rows = [rows[i] for i in [*rng.permutation(6)[:5], rng.integers(6)]]
        for row in rows:
            text = b"".join(bytes_of(kind)[token] or b"" for token in row[length:])
            assert parser.accepts(text.decode().removeprefix(" ").split(" "))


def test_a_row_that_left_the_language_may_only_end():
    processor = LogitsProcessor(parser_for("S -> 'xy'"), TOKENIZER)
    allowed(processor, [[PAD]] * 3)
    rows = [[PAD, *tokens("x")], [PAD, *tokens("z")], [PAD, len(TOKENIZER) + 2]]
    assert allowed(processor, rows, len(TOKENIZER) + 5) == [tokens("y"), [END], [END]]


def test_an_answer_can_be_the_next_prompt():
    processor = LogitsProcessor(parser_for("S -> 'x'"), TOKENIZER)
    first = allowed(processor, [[PAD]])
    assert allowed(processor, [[PAD, *tokens("x")]]) == [[END]]
    assert allowed(processor, [[PAD, *tokens("x"), END]]) == first
