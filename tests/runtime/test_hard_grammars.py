"""Cases that other generators get wrong, and inputs of great length."""

import itertools
import math
import pickle
import random
import sys
import threading

import oracle
import pytest
from support import DATA, needs_data, parser_for

import aslgen
from aslgen.runtime.core import recogniser
from aslgen.runtime.text.decoding import read_text

LONG = 5_000


def test_merged_lookaheads_are_not_offered():
    parser = parser_for('S -> T ";"\nT -> "a" | "(" T ")"')
    assert parser.next_words("( a") == [")"]
    both = tuple(sorted([parser.WORDS[";"], parser.WORDS[")"]]))
    assert both in parser.yyerlaubte_symbole


def test_a_shift_does_not_hide_a_reduction():
    parser = parser_for('S -> U U "c"\nU -> "a" | "a" "b" U')
    assert parser.next_words("a a") == ["b", "c"]


def test_subtrees_are_shared_between_stacks():
    parser = parser_for(
        "S -> E C | E D D D D | I C | I D D D D\nE ->\nI ->\n"
        "C -> 'd' D | F\nF -> D D\nD -> 'd'"
    )
    forest = parser.forest("d d")
    assert forest.count() == 4
    assert list(map(str, forest.trees())) == [
        "(S (E) (C d (D d)))",
        "(S (E) (C (F (D d) (D d))))",
        "(S (I) (C d (D d)))",
        "(S (I) (C (F (D d) (D d))))",
    ]


def test_hidden_left_recursion():
    parser = parser_for("S -> A S 'b' | 'x'\nA ->")
    assert parser.next_words("x b b") == ["b"]
    assert parser.forest("x b b b").count() == 1


def test_counting_and_listing_an_astronomical_forest():
    forest = parser_for("S -> S S | 'a'").forest(["a"] * 41)
    assert forest.count() == math.comb(80, 40) // 41
    assert len(set(itertools.islice(forest, 50))) == 50


def test_a_cycle_gives_the_short_trees_first():
    forest = parser_for("S -> S | 'a'").forest("a")
    assert forest.count() == math.inf
    trees = list(map(str, itertools.islice(forest, 3)))
    assert trees == ["(S a)", "(S (S a))", "(S (S (S a)))"]


@pytest.mark.parametrize(
    "text",
    [
        "S -> S 'a' | 'a'",
        "S -> 'a' S | 'a'",
        "S -> 'a' S E | 'a'\nE ->",
        "S -> A S | B\nA -> 'a'\nB -> 'a'\nB -> C\nC -> 'a'",
    ],
)
def test_long_chains_need_no_recursion(text):
    parser = parser_for(text)
    cursor = parser.start()
    for _ in range(LONG):
        cursor = cursor.advance("a")
        assert cursor.complete and cursor.allowed == {"a"}
    words = ["a"] * LONG
    assert parser.parse(words).end == LONG
    tree = next(parser.forest(words).trees())
    assert tree.words == words
    assert pickle.loads(pickle.dumps(tree)) == tree
    assert repr(tree).count("a") == LONG


def test_cursors_outlive_the_cache(monkeypatch):
    monkeypatch.setattr(recogniser, "MEMORY_UNITS", 50)
    parser = parser_for("S -> '(' S ')' | '[' S ']' | 'x'")
    closing = {"(": ")", "[": "]"}
    kept = [(parser.start(), "")]
    rng = random.Random(0)
    for _ in range(2000):
        cursor, opened = rng.choice(kept)
        word = rng.choice("([")
        kept.append((cursor.advance(word), opened + word))
    for cursor, opened in kept[1:]:
        assert cursor.advance("x").allowed == {closing[opened[-1]]}
    assert len(parser._engine.recogniser._nodes) <= 50


def test_eight_threads_share_one_parser(monkeypatch, request):
    monkeypatch.setattr(recogniser, "MEMORY_UNITS", 300)
    interval = sys.getswitchinterval()
    request.addfinalizer(lambda: sys.setswitchinterval(interval))
    sys.setswitchinterval(1e-6)
    rules = [("S", tuple(rhs)) for rhs in ("ASb", "aSa", "c", "SB")]
    rules += [("A", ()), ("A", ("c",)), ("B", ("a", "A"))]
    parser = parser_for(oracle.cfg_text(rules))
    sentences, prefixes = oracle.sentences(rules, 5), oracle.prefixes(rules, 6)
    checked = []

    def work(seed):
        chains = sorted(chain for chain in prefixes if len(chain) < 6)
        random.Random(seed).shuffle(chains)
        for chain in chains:
            cursor = parser.start()
            for word in chain:
                cursor = cursor.advance(word)
            assert cursor.allowed == {w for w in "abc" if (*chain, w) in prefixes}
            assert bool(parser.forest(chain)) == cursor.complete == (chain in sentences)
        checked.append(seed)

    threads = [threading.Thread(target=work, args=(seed,)) for seed in range(8)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len(checked) == 8


@needs_data
@pytest.mark.filterwarnings("ignore::aslgen.SourceWarning")
@pytest.mark.parametrize(
    ("name", "states", "size"), [("atis", 10_673, 98), ("commandtalk", 51_103, 162)]
)
def test_published_tree_counts(name, states, size):
    parser = aslgen.load(DATA / "grammars" / f"{name}.cfg")
    assert len(parser.yyerlaubte_symbole) == len(parser.yynerlsym) == states
    first = [parser.WORDS[word] for word in parser.next_words("")]
    assert list(parser.yyerlaubte_symbole[0]) == sorted(first)
    lines = read_text(DATA / "grammars" / f"{name}_sentences.txt").splitlines()
    cases = [line.split(":", 1) for line in lines if line[:1].isdigit()]
    assert len(cases) == size
    for count, sentence in cases:
        assert parser.forest(sentence).count() == int(count), sentence
        assert parser.accepts(sentence.split()) == (int(count) > 0)


def test_a_filled_parser_can_be_pickled():
    text = "goal K open words A open words N concept K { slot a: A slot n: N }"
    parser = parser_for(text, ".ern").with_words(A={"Anna Lena": 7}, N=int)
    assert parser.accepts("3 Anna Lena")
    twin = pickle.loads(pickle.dumps(parser))
    assert twin.parse("Anna Lena 12").slots == {"a": 7, "n": 12}


def test_a_word_number_in_place_of_a_word():
    with pytest.raises(aslgen.ParseError, match="unexpected 258 as word 1; expected"):
        parser_for("S -> 'a'").start().advance(258)
