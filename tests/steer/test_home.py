"""Token masks over Home Assistant's sentences, against brute force."""

import random

import pytest
from steer_support import KINDS, assert_walks_exact, text_oracle, tokenizer_of
from support import parser_for

from aslgen.steer import TokenMasks

SOURCE = """
language: en
intents:
  Dim:
    data:
      - sentences: ["dim [the] {name} to {level}[ ]%", "{area}light[s]", "l'{area}"]
        requires_context: {domain: light}
  Stop:
    data:
      - sentences: ["stop [{name}]"]
lists:
  level: {range: {from: 8, to: 11}}
  area: {values: [hall, é]}
"""


@pytest.mark.parametrize("kind", KINDS)
def test_pieces_names_numbers_and_context(kind):
    names = [("Desk Lamp", {"domain": "light"}), ("Door", {"domain": "lock"})]
    home = parser_for(SOURCE, ".yaml").with_words(name=names)
    home = home.with_context({"domain": "light"})
    levels = ["eight", "nine", "ten", "eleven"]
    levels += [f"{n:0{width}}" for n in range(8, 12) for width in range(1, 16)]
    texts = ["stop", "stop Desk Lamp", "stop Door"]
    texts += [
        t.format(a) for t in ("{}light", "{}lights", "l'{}") for a in ("hall", "é")
    ]
    texts += [
        f"dim {the}Desk Lamp to {level}{space}%"
        for the in ("", "the ")
        for level in levels
        for space in ("", " ")
    ]
    assert [text for text in texts if not home.accepts(text)] == []
    masks = TokenMasks(home, tokenizer_of(kind))
    assert_walks_exact(masks, kind, random.Random(0), *text_oracle(texts), walks=40)
