"""Steps and parses over the coffee transcripts, beside Lark and llguidance."""

from __future__ import annotations

import importlib.util
import tempfile
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType

import lark

import aslgen
from aslgen.driver.compilation import Compilation

from .guidance import Guide
from .harness import DATA, NETS, Result, race, seconds

# The language of coffee.ern, as a user of Lark would write it.
LARK_GRAMMAR = """
start: request ("a" | "an") kinds? drink ("with" extras)?
kinds: size | roast | shots
     | size roast | size shots | roast size | roast shots | shots size | shots roast
     | size roast shots | size shots roast | roast size shots
     | roast shots size | shots size roast | shots roast size
extras: milk ("and" sugar)? | sugar ("and" milk)?
!request: "brew" | "can" "i" ("get" | "have") | "i" "want" | "i'd" "like"
        | ("get" | "give" | "make") "me" | "may" "i" "have"
!size: "small" | "medium" | "large"
     | ("eight" | "twelve" | "sixteen" | "twenty") "ounce"
!roast: ("light" | "medium" | "dark") "roast"
!shots: ("single" | "double" | "triple") "shot"
!drink: "americano" | "cappuccino" | "espresso" | "latte" | "iced"? "mocha"
      | ("drip" | "house" | "iced")? "coffee"
!amount: "some" | "a" "little"? "bit" "of" | "a" "lot" "of" | "lots" "of"
!milk: amount? (("skim" | "whole" | "soy" | "almond")? "milk" | "cream")
!sugar: amount? ("brown"? "sugar" | "sweetener")
%ignore " "
"""
REPEATS = 7
# One warm pass takes under a millisecond, which is too short to time.
PASSES = 10


def fresh_module(path: Path) -> ModuleType:
    spec = importlib.util.spec_from_file_location(path.stem, path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def our_steps(module: ModuleType, sentences: list[list[str]]) -> None:
    for words in sentences:
        cursor = module.start()
        for word in words:
            assert word in cursor.allowed
            cursor = cursor.advance(word)


def lark_steps(parser: lark.Lark, sentences: list[list[lark.Token]]) -> None:
    for tokens in sentences:
        cursor = parser.parse_interactive()
        for token in tokens:
            assert token.type in cursor.accepts()
            cursor.feed_token(token)


def guided_steps(guide: Guide, sentences: list[list[int]]) -> None:
    matcher, address, size = guide.matcher, guide.mask.ctypes.data, guide.mask.nbytes
    for tokens in sentences:
        matcher.reset()
        for token in tokens:
            matcher.unsafe_compute_mask_ptr(address, size)
            assert matcher.consume_token(token)


def run() -> Iterator[Result]:
    lines = (DATA / "coffee" / "transcripts.tsv").read_text().splitlines()
    texts = [line.split("\t")[1] for line in lines]
    sentences = [text.split() for text in texts]
    words = sum(map(len, sentences))
    many = words * PASSES
    with tempfile.TemporaryDirectory() as folder:
        path = aslgen.build(NETS / "coffee.ern", folder)[0]
        modules = [fresh_module(path) for _ in range(REPEATS)]
    module = modules[0]
    peer = lark.Lark(LARK_GRAMMAR, parser="lalr")
    lexed = [list(peer.lex(text)) for text in texts]
    guide = Guide(Compilation(NETS / "coffee.ern").grammar)
    encoded = list(map(guide.tokens, sentences))

    cold = seconds(lambda: our_steps(modules.pop(), sentences), REPEATS) / words
    warm = seconds(lambda: our_steps(module, sentences * PASSES), REPEATS) / many
    by_lark = seconds(lambda: lark_steps(peer, lexed), REPEATS) / words
    guided = seconds(lambda: guided_steps(guide, encoded * PASSES), REPEATS) / many
    yield race("a step, warm", warm, "Lark", by_lark, 50)
    yield race("a step, warm", warm, "llguidance", guided, 15)
    yield race("a step, first pass", cold, "Lark", by_lark, 1)

    ours = seconds(lambda: [module.parse(text).slots for text in texts], REPEATS)
    theirs = seconds(lambda: [peer.parse(text) for text in texts], REPEATS)
    yield race("`parse` to slots, a word", ours / words, "Lark", theirs / words, 2)
