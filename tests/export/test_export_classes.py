"""Numbers, patterns, text and filled classes, read back by each format's consumer."""

import random
import re

import consumers
import pytest
from support import compile_text, run, write

import aslgen
from aslgen.language.patterns import some_matches

BY_CHARACTER = {"gbnf": consumers.llguidance, "lark": consumers.lark}
BY_WORD = {
    "jsgf": consumers.pocketsphinx,
    "srgs": lambda text: consumers.aslgen(text, ".grxml"),
    "cfg": consumers.nltk,
    "fsg": lambda text: consumers.pocketsphinx(text, ".fsg"),
}
DIM = """language en  goal G
open words DEVICE
number LEVEL: -1..25 step 0.5
concept G {
  slot device: DEVICE where kind = light
  slot level: LEVEL
  modality: "dim" device level ~"%"
}"""
WORDS = '{"DEVICE": [["dim lamp", {"kind": "light"}], "fan"]}'


def exported(declaration, target, warnings=None):
    text = f'goal G {declaration} concept G {{ slot x: X modality: "go" x "now" }}'
    return consumers.exported(compile_text(text, ".ern"), target, warnings)


@pytest.mark.parametrize("target", [*BY_CHARACTER, *BY_WORD, "fst"])
def test_words_and_digits_are_listed(tmp_path, target):
    source, words = write(tmp_path, "g.ern", DIM), write(tmp_path, "w.json", WORDS)
    command = ["export", source, "--to", target, "-o", tmp_path / "out"]
    assert "give them with --words" in run(*command).stderr
    assert "where ~ lets them" in run(*command, "--words", words).stderr
    text = (tmp_path / "out").read_text()
    if target == "fst":
        accepts = consumers.openfst(text, (tmp_path / "out.syms").read_text())
    else:
        accepts = {**BY_CHARACTER, **BY_WORD}[target](text)
    for level in ("-0.5", "25", "twenty one", "two point five"):
        assert accepts(f"dim dim lamp {level} %".split())
    for rest in ("fan 5", "dim lamp 25.5", "dim lamp 0.25", "dim lamp thirty"):
        assert not accepts(f"dim {rest} %".split())


@pytest.mark.parametrize("target", BY_CHARACTER)
@pytest.mark.parametrize("seed", range(8))
def test_a_range_of_any_size_is_a_few_blocks_of_digits(target, seed):
    rng = random.Random(seed)
    low, high = sorted(
        rng.randint(-(10**n), 10**n) for n in rng.sample(range(1, 10), 2)
    )
    accepts = BY_CHARACTER[target](exported(f"number X: {low}..{high}", target))
    edges = [low, high, 0, *(sign * 10**n for n in range(9) for sign in (1, -1))]
    inner = [rng.randint(low, high) for _ in range(20)]
    for value in {edge + by for edge in edges + inner for by in (-1, 0, 1)}:
        assert accepts(["go", str(value), "now"]) == (low <= value <= high), value


@pytest.mark.parametrize("target", BY_CHARACTER)
@pytest.mark.parametrize(
    "pattern",
    [
        r"[0-9a-f:.]+/[0-9]+",
        r"^\d{1,3}(\.\d{1,3}){3}$",
        r"(?i)eth(ernet|)[0-9]{2,}",
        r"[^\s,a-c]x?|é+?",
        r"""[]\\^"'/-]{2}["][']\\/""",
        r"\w\W(a|b*)c{0}",
    ],
)
def test_a_pattern_matches_what_re_does(target, pattern):
    quoted = pattern.replace("\\", "\\\\").replace('"', '\\"')
    accepts = BY_CHARACTER[target](exported(f'pattern X: "{quoted}"', target))
    rng, matches = random.Random(0), some_matches(pattern, 8)
    assert matches
    for word in matches * 6:
        assert accepts(["go", word, "now"]), word
        at = rng.randrange(len(word))
        word = (
            word[:at] + rng.choice("aEé٣5./\\]^-,'\"") + word[at + rng.randrange(2) :]
        )
        assert accepts(["go", word, "now"]) == bool(re.fullmatch(pattern, word)), word


@pytest.mark.parametrize("target", BY_CHARACTER)
def test_text_is_any_words(target):
    accepts = BY_CHARACTER[target](exported("text X", target))
    assert accepts(["go", "now", "s3cret!", "now", "nowhere", "now"])
    assert not accepts(["go", "now"]) and not accepts(["go", "on", "nowhere"])


@pytest.mark.parametrize(
    "declaration, target, message",
    [
        ("text X", "jsgf", "jsgf cannot express X, which is any text; gbnf and lark"),
        ('pattern X: "a+"', "fst", "fst cannot express X, which is a match of a"),
        ('pattern X: "(a)\\\\1"', "gbnf", "pattern of X: it looks around, refers back"),
        ("number X: 0..99999", "srgs", "X has more than 10,001 numbers"),
    ],
)
def test_a_format_says_what_it_cannot_express(declaration, target, message):
    with pytest.raises(aslgen.InputError, match=rf"ern:1:\d+: error: .*{message}"):
        exported(declaration, target)


def test_a_wide_range_keeps_its_words():
    warnings = []
    text = exported("language en number X: 0..99999", "cfg", warnings)
    assert consumers.nltk(text)(["go", "ninety", "thousand", "now"])
    assert "so the export leaves those digits out" in warnings[0]
