"""GBNF leaves llama.cpp's matcher few stacks, and keeps the language."""

import random
import re

import consumers
import oracle
import pytest
from consumers import exported
from llama_matcher import Matcher
from support import NETS, compile_text

from aslgen.driver.compilation import Compilation
from aslgen.export import factoring
from aslgen.export.characters import class_expression
from aslgen.grammar.model import Terminal
from aslgen.language.sampling import sample_sentences
from aslgen.language.stand_ins import in_digits


def most_stacks(compilation):
    matcher = Matcher(exported(compilation, "gbnf"))
    runs = [
        matcher.run(" ".join(s)) for s in sample_sentences(compilation.language, 30)
    ]
    assert all(accepted for accepted, _ in runs)
    return max(most for _, most in runs)


def test_the_matcher_keeps_a_stack_for_each_open_alternative():
    matcher = Matcher('root ::= x "c" | x "d"+\nx ::= "a" | "ab"?\n')
    assert matcher.run("abdd") == (True, 6)
    assert not matcher.run("ab")[0]


@pytest.mark.parametrize("count", ["", "?"])
def test_nine_roles_in_free_order(count):
    rng = random.Random(0)
    roles = "".join(f"  slot r{n}: W{n}\n" for n in range(9))
    order = " & ".join(f"r{n}{count}" for n in range(9))
    lines = ["goal ALL", f"concept ALL {{\n{roles}  modality: {order}\n}}"]
    for n in range(9):
        words = ("".join(rng.choices("abcdefghijkl", k=6)) for _ in range(40))
        lines.append(f"words W{n}: {', '.join(words)}")
    assert most_stacks(compile_text("\n".join(lines), ".ern")) <= 9 * 12


def test_a_regular_language_needs_no_more_stacks_than_next_words():
    assert most_stacks(Compilation(NETS / "coffee.ern")) <= 21


def test_common_beginnings_are_shared_under_self_embedding():
    text = "E -> T '+' E | T '-' E | T\nT -> '(' E ')' '!' | '(' E ')' | 'x'"
    matcher = Matcher(exported(compile_text(text), "gbnf"))
    accepted, most = matcher.run("( " * 8 + "x + x" + " )" * 8)
    assert accepted and most < 10


@pytest.mark.parametrize(
    "limits",
    [
        {},
        {"_MODEST_ARCS": 0, "_COSTLY_COPIES": (9, 0), "_MOST_ALTERNATIVES": 0},
        {"_MODEST_STATES": 0},
    ],
)
def test_every_way_of_cutting_keeps_the_language(monkeypatch, limits):
    for name, value in limits.items():
        monkeypatch.setattr(factoring, name, value)
    chains = list(oracle.chains("abc", 4))
    for seed in range(60):
        rules = oracle.random_rules(random.Random(seed))
        text = exported(compile_text(oracle.cfg_text(rules)), "gbnf")
        matcher = Matcher(text)
        accepted = {chain for chain in chains if matcher.run(" ".join(chain))[0]}
        assert accepted == set(oracle.sentences(rules, 4)), text


def test_a_tree_of_words_has_just_those_words():
    chains = ["".join(chain) for chain in oracle.chains("ab", 10) if chain]
    words = set(random.Random(0).sample(chains, 1_500))
    text = exported(compile_text("S -> " + " | ".join(map(repr, words))), "gbnf")
    matcher, accepts = Matcher(text), consumers.llguidance(text)
    assert {word for word in chains if matcher.run(word)[0]} == words
    assert {word for word in chains if accepts([word])} == words


def test_a_range_with_decimals_is_written_without_listing_it():
    for rng in map(random.Random, range(40)):
        scale = rng.choice([1, 10, 100, 1000])
        low, high = sorted(rng.choices(range(-2500, 2500), k=2))
        form = {"kind": "number", "scale": scale, "decimal_mark": rng.choice(".,")}
        digits = Terminal(1, (), "N", form={**form, "ranges": [(low, high + 1, 1)]})
        matches = re.compile(class_expression(digits)).fullmatch
        found = [v for v in range(-2600, 2600) if matches(in_digits(digits, v))]
        assert found == list(range(low, high + 1))
