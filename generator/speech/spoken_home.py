"""What can be said in one home, from the tables of Home Assistant's sentences.

Their rules are over word pieces, and leave the context to the matcher. Here each symbol
is split by the effect that its entries have on the context, so that a template keeps
only the names that it admits. The pieces are joined into words in the automaton.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import reduce
from itertools import product
from operator import or_

from ..grammar.model import Grammar
from ..language.automaton import WordAutomaton
from ..runtime.core.graphs import components
from ..runtime.core.tables import Production
from ..runtime.home.context import group_admits
from ..runtime.home.lexicon import HomeLexicon
from .sphinx import Arc
from .spoken import SpokenRules

_ATTACHED = " "  # It begins a piece that is attached, as no word can.


def home_grammar(lexicon: HomeLexicon, name: str) -> Grammar:
    """Over pieces. A skip word may stand before a sentence, and after it."""
    tables, rules = lexicon.tables, SpokenRules(name)
    effects: dict[int, set[int]] = defaultdict(set)
    for terminal in range(1, tables.first_nonterminal):
        phrases = lexicon.phrases_of(terminal)
        for phrase in phrases:
            first, *rest = phrase.shown.split()
            mark = _ATTACHED * (phrase.attached >> terminal & 1)
            rules.add_words((terminal, phrase.effect), [mark + first, *rest])
        effects[terminal] = {phrase.effect for phrase in phrases}
        if not phrases and lexicon.is_unlisted(terminal):
            (effect,) = effects[terminal] = set(lexicon.effects_of(terminal))
            rules.add_unheard((terminal, effect), tables.forms[terminal])
    given = lexicon.moves.tests.effect(lexicon.context or {})
    for lhs, rhs, meaning in _bottom_up(lexicon):
        group = meaning and lexicon.moves.groups[meaning[0]]
        if group and lexicon.goals and group["intent"] not in lexicon.goals:
            continue
        for choice in product(*(sorted(effects[symbol]) for symbol in rhs)):
            effect, parts = reduce(or_, choice, 0), map(str, zip(rhs, choice))
            if not group:
                effects[lhs].add(effect)
                rules.add((lhs, effect), parts)
            elif group_admits(group, given | effect):
                rules.add("sentence", parts)
    for skipped in ("", *tables.options["home"]["skip_words"]):
        rules.add_words("skipped", skipped.split())
    rules.add("start", ["skipped", "sentence", "skipped"])
    return rules.finish("start")


def _bottom_up(lexicon: HomeLexicon) -> Iterator[Production]:
    """No template is recursive."""
    tables = lexicon.tables
    rules_of: dict[int, list[Production]] = defaultdict(list)
    for number in range(tables.rule_count):
        rules_of[tables.rules[number].lhs].append(tables.rules[number])

    def used(symbol: int) -> list[int]:
        return [part for rule in rules_of[symbol] for part in rule.rhs]

    for (symbol,) in components(tables.rules[0].rhs[:1], used):
        yield from rules_of[symbol]


def joined_arcs(automaton: WordAutomaton, is_word: Callable[[str], bool]) -> list[Arc]:
    """The arcs of whole words. Templates spell much that nobody says, like `tvs`."""
    attached: dict[int, list[tuple[str, int]]] = defaultdict(list)
    arcs = []
    for state, piece, target in automaton.word_arcs():
        if not piece.startswith(_ATTACHED):
            arcs.append((state, piece, target))
        elif piece[1:].isalpha():
            attached[state].append((piece[1:], target))
    ends = {*automaton.finals, *(state for state, _, _ in arcs)}
    for state, word, target in arcs:
        arcs += [(state, word + piece, after) for piece, after in attached[target]]
    return [arc for arc in arcs if arc[2] in ends and is_word(arc[1])]
