import itertools
import math
import random

import oracle
import pytest
from support import parser_for

from aslgen.runtime.core import recogniser


def leftmost(tree, rules):
    rhs = tuple(getattr(child, "symbol", child) for child in tree.children)
    parts = [leftmost(c, rules) for c in tree.children if not isinstance(c, str)]
    return sum(parts, (rules.index((tree.symbol, rhs)),))


@pytest.mark.parametrize("seed", range(150))
def test_acceptance_and_next_words(seed, monkeypatch):
    if seed % 3 == 0:
        monkeypatch.setattr(recogniser, "MEMORY_UNITS", 20)
    rules = oracle.random_rules(random.Random(seed))
    parser = parser_for(oracle.cfg_text(rules))
    sentences, prefixes = oracle.sentences(rules, 4), oracle.prefixes(rules, 5)
    for chain in oracle.chains(parser.WORDS, 4):
        expected = [word for word in "abc" if (*chain, word) in prefixes]
        assert parser.next_words(chain) == expected
        assert parser.accepts(chain) == (chain in sentences)
        numbers = [parser.WORDS[word] for word in chain]
        following = [0] * (chain in sentences) + [parser.WORDS[w] for w in expected]
        assert parser.yyparse_mod(numbers) == sorted(following)
        verdict = 0 if chain in sentences else 2 if chain in prefixes else 1
        assert parser.yyparse(numbers) == verdict


@pytest.mark.parametrize("seed", range(150))
def test_trees(seed):
    rules = oracle.random_rules(random.Random(1000 + seed))
    parser = parser_for(oracle.cfg_text(rules))
    for chain in oracle.chains(parser.WORDS, 3):
        expected = oracle.derivations(rules, chain)
        forest = parser.forest(chain)
        trees = list(itertools.islice(forest.trees(), 200))
        found = [leftmost(tree, rules) for tree in trees]
        assert len(set(found)) == len(found)
        assert all(tree.words == list(chain) for tree in trees)
        if expected is None:
            assert (forest.count(), len(trees)) == (math.inf, 200)
            assert parser.parse(chain).text == " ".join(chain)
            continue
        assert forest.count() == len(expected)
        assert set(found) <= set(expected) and len(found) == min(len(expected), 200)
        if expected:
            assert found[0] == min(expected)
            assert parser.parse(chain).text == " ".join(chain)
