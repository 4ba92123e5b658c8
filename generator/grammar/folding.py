"""Folding the interchangeable words of a large lexicon into one terminal.

Two words are interchangeable if putting one for the other turns every rule into a rule
of the same meaning. Each tree then has exactly one image, so counts do not change.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace

from .model import Grammar, Rule, Symbol, Terminal

# A nonterminal is a large lexicon from this many rules of words alone. Smaller grammars
# stay as they were written, one token a word.
LARGE_LEXICON = 500
# Comparing a word's contexts takes time quadratic in a rule's length.
_LONGEST_COMPARED_RULE = 12


def fold_lexicon(grammar: Grammar) -> Grammar:
    sizes = Counter(rule.lhs for rule in grammar.rules if _lexical(rule))
    large = {name for name, size in sizes.items() if size >= LARGE_LEXICON}
    if not large:
        return grammar
    candidates = {
        symbol
        for name in large
        for rule in grammar.rules_of[name]
        for symbol in rule.rhs
        if isinstance(symbol, Terminal)
        and symbol.words
        and not (symbol.precedence or symbol.source_name)
    }
    folded = fold_words(
        _in_context(grammar), [t for t in grammar.terminals if t in candidates]
    )
    rules = dict.fromkeys(_renamed(rule, folded) for rule in grammar.rules)
    terminals = dict.fromkeys(folded.get(t, t) for t in grammar.terminals)
    return replace(grammar, terminals=tuple(terminals), rules=tuple(rules))


def _lexical(rule: Rule) -> bool:
    return all(isinstance(symbol, Terminal) for symbol in rule.rhs)


def _in_context(grammar: Grammar) -> Iterator[tuple[Hashable, tuple[Symbol, ...]]]:
    # Rules of words alone may trade places with their like, but not pass other rules:
    # that would change which tree is preferred.
    run: Counter[str] = Counter()
    for rule in grammar.rules:
        run[rule.lhs] += not _lexical(rule)
        context = rule.lhs, run[rule.lhs], rule.meaning, rule.precedence, rule.weight
        yield context, rule.rhs


def fold_words(
    sides: Iterable[tuple[Hashable, tuple[Symbol, ...]]], words: Iterable[Terminal]
) -> dict[Symbol, Terminal]:
    """One terminal for each two or more of the words that fit the same holes.

    `sides` has the right side of each rule, after what else must be equal in it.
    """
    holes: dict[Hashable, int] = {}
    fits: dict[Terminal, set[int]] = {word: set() for word in words}
    for number, (context, rhs) in enumerate(sides):
        for index, symbol in enumerate(rhs):
            if isinstance(symbol, Terminal) and symbol in fits:
                hole: Hashable = number, index
                if len(rhs) <= _LONGEST_COMPARED_RULE:
                    hole = context, rhs[:index], rhs[index + 1 :]
                fits[symbol].add(holes.setdefault(hole, len(holes)))
    groups: dict[frozenset[int], list[Terminal]] = defaultdict(list)
    for word, places in fits.items():
        groups[frozenset(places)].append(word)
    folded: dict[Symbol, Terminal] = {}
    for group in groups.values():
        if len(group) > 1:
            members = tuple(word for terminal in group for word in terminal.words)
            folded.update(dict.fromkeys(group, Terminal(group[0].number, members)))
    return folded


def _renamed(rule: Rule, folded: dict[Symbol, Terminal]) -> Rule:
    rhs = tuple(folded.get(s, s) for s in rule.rhs)
    return rule if rhs == rule.rhs else replace(rule, rhs=rhs)
