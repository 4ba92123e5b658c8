"""A home's sentences as a grammar of whole words, for listing, exports and `check`.

Each symbol is rewritten for the word that is unfinished before it, and for whether
something can be attached after it. So only the pieces within a word are multiplied
out. The state also has the context keys that entries have brought so far, and a list
keeps only the entries that its group admits. As in a cursor, a token that is attached
to digits, a wildcard or an unfilled class is a word of its own.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..grammar.analysis import trimmed
from ..grammar.model import FIRST_WORD_NUMBER, Grammar, Rule, Symbol, Terminal
from ..runtime.home.lexicon import HomeLexicon
from ..runtime.text.diagnostics import InputError, Location, input_error
from ..source.limits import MAX_RULES
from .helpers import Choices, Helpers, either, gathered

# The unfinished word, and the bits of the keys that are still needed.
_State = tuple[str, int]


class Demands(NamedTuple):
    """What the sentences of one intent ask of the context."""

    intent: str
    needs: int
    forbids: int


def whole_word_grammar(lexicon: HomeLexicon) -> Grammar:
    """It is trimmed. Raises `InputError` if it is empty or too large."""
    words = WholeWords(lexicon, str.split)
    effect = lexicon.effect
    sides: dict[str, list[Choices]] = {}
    for (intent, needs, forbids), templates in templates_by_demands(lexicon).items():
        if not effect & forbids and (not lexicon.goals or intent in lexicon.goals):
            found = words.choices(templates, needs & ~effect, forbids)
            sides.setdefault(intent, []).append(found)
    grammar, _ = words.grammar([(name, either(own)) for name, own in sides.items()])
    if not grammar.rules:
        raise input_error(grammar.location, "with these words there is no sentence")
    return grammar


def templates_by_demands(lexicon: HomeLexicon) -> dict[Demands, list[Sequence[int]]]:
    found: dict[Demands, list[Sequence[int]]] = {}
    for rule in range(lexicon.tables.rule_count):
        _, rhs, meaning = lexicon.tables.rules[rule]
        if meaning:
            group = lexicon.moves.groups[meaning[0]]
            bits = group.get("needs", 0), group.get("forbids", 0)
            found.setdefault(Demands(group["intent"], *bits), []).append(rhs)
    return found


class WholeWords:
    def __init__(self, lexicon: HomeLexicon, split: Callable[[str], list[str]]) -> None:
        """`split` gives the words of a phrase."""
        self._lexicon = lexicon
        self._split = split
        self._place = Location(lexicon.tables.options["home"]["source"])
        self._helpers = Helpers()
        self._terminals: dict[Any, Terminal] = {}
        self._texts: dict[str, Terminal] = {}  # by the nonterminal that repeats it
        self._known: dict[Any, Mapping[_State, Choices]] = {}
        tables = lexicon.tables
        self._sides: dict[int, list[list[int]]] = {}
        # The symbols that can be empty, begin attached, and set bits of the context.
        self._empty: set[int] = set()
        terminals = range(1, tables.first_nonterminal)
        attached = lexicon.moves.attached if lexicon.moves.spaced else 0
        self._attached = {t for t in terminals if attached >> t & 1}
        self._telling = {t for t in tables.forms if any(lexicon.effects_of(t))}
        for lhs, rhs, _ in (tables.rules[rule] for rule in range(tables.rule_count)):
            self._sides.setdefault(lhs, []).append(rhs)
            if self._empty.issuperset(rhs):
                self._empty.add(lhs)
            if self._open_ends(rhs, False)[0]:
                self._attached.add(lhs)
            if not self._telling.isdisjoint(rhs):
                self._telling.add(lhs)

    def choices(
        self, sides: Iterable[Sequence[int]], needs: int, forbids: int
    ) -> Choices:
        """Of templates whose entries must bring some bits, and must not set others."""
        try:
            found = [self._sequence(rhs, ("", needs), False, forbids) for rhs in sides]
        except RecursionError:
            raise self._too_large() from None
        return either(outcome.get(("", 0), ()) for outcome in found)

    def grammar(
        self, parts: Sequence[tuple[str, Choices]]
    ) -> tuple[Grammar, list[str]]:
        """The trimmed grammar of any of the named parts, and their nonterminals."""
        start = self._helpers.reserve("sentence")
        names = [self._helpers.reserve(name) for name, _ in parts]
        sides = [(start, (name,)) for name in names]
        rules = [Rule(lhs, rhs) for lhs, rhs in sides]
        rules += [Rule(n, rhs) for n, (_, own) in zip(names, parts) for rhs in own]
        for name, word in self._texts.items():
            rules += [Rule(name, (word,)), Rule(name, (name, word))]
        rules += self._helpers.rules(self._place)
        given = self._lexicon.tables.options
        grammar = Grammar(
            Path(self._place.file).stem,
            start,
            tuple(self._terminals.values()),
            (start, *names, *self._texts, *self._helpers.names.values()),
            tuple(rules),
            self._place,
            options={key: given[key] for key in ("spaced", "language") if key in given},
        )
        return trimmed(grammar), names

    def _open_ends(self, rhs: Sequence[int], is_open: bool) -> list[bool]:
        """Before each symbol and after the last: can something attached come next?"""
        found = [is_open]
        for symbol in reversed(rhs):
            found.append(
                symbol in self._attached or (symbol in self._empty and found[-1])
            )
        return found[::-1]

    def _sequence(
        self, rhs: Sequence[int], state: _State, is_open: bool, forbids: int
    ) -> Mapping[_State, Choices]:
        if not rhs:
            done = () if is_open else self._words([state[0]])
            return {state if is_open else ("", state[1]): (done,)}
        parts = zip(rhs, self._open_ends(rhs, is_open)[1:])
        return self._helpers.sequence(
            parts, state, lambda part, state: self._symbol(*part, state, forbids)
        )

    def _symbol(
        self, symbol: int, is_open: bool, state: _State, forbids: int
    ) -> Mapping[_State, Choices]:
        word, needs = state
        if (needs or forbids) and symbol not in self._telling:
            plain = self._symbol(symbol, is_open, (word, 0), 0)
            return {(after, needs): choices for (after, _), choices in plain.items()}
        key = symbol, is_open, state, forbids
        if key not in self._known:
            if symbol in self._sides:
                sides = self._sides[symbol]
                each = (self._sequence(rhs, state, is_open, forbids) for rhs in sides)
                found = gathered(pair for outcome in each for pair in outcome.items())
            else:
                found = gathered(self._terminal(symbol, is_open, state, forbids))
            self._known[key] = found
            if self._helpers.rule_count + len(self._terminals) > MAX_RULES:
                raise self._too_large()
        return self._known[key]

    def _terminal(
        self, terminal: int, is_open: bool, state: _State, forbids: int
    ) -> Iterable[tuple[_State, Choices]]:
        lexicon, (begun, needs) = self._lexicon, state
        for phrase in lexicon.phrases_of(terminal):
            if not phrase.effect & forbids:
                gap = "" if phrase.attached >> terminal & 1 else " "
                words = self._split(begun + gap + phrase.shown)
                rest = words.pop() if is_open else ""
                yield (rest, needs & ~phrase.effect), (self._words(words),)
        if lexicon.is_unlisted(terminal):
            (effect,) = lexicon.effects_of(terminal)
            unlisted = self._unlisted(lexicon.tables.forms[terminal])
            yield ("", needs & ~effect), ((*self._words([begun]), unlisted),)

    def _words(self, words: Iterable[str]) -> tuple[Terminal, ...]:
        known = self._terminals
        for word in words:
            if word and word not in known:
                known[word] = Terminal.of(word, FIRST_WORD_NUMBER + len(known))
        return tuple(known[word] for word in words if word)

    def _unlisted(self, form: Mapping[str, Any]) -> Symbol:
        """As a network would have the class."""
        key = form["name"], form["kind"], str(form.get("range"))
        if key not in self._terminals:
            own = {name: form[name] for name in ("kind", "description") if name in form}
            if form["kind"] == "number":
                first, stop, step = (10 * bound for bound in form["range"])
                ranges = [[first + t, stop, step] for t in form.get("tenths", [0])]
                own.update(ranges=ranges, scale=10, decimal_mark=".", group_marks="")
            number = FIRST_WORD_NUMBER + len(self._terminals)
            self._terminals[key] = Terminal(number, (), form["name"], form=own)
            if form["kind"] == "text":
                self._texts[self._helpers.reserve(form["name"])] = self._terminals[key]
        terminal = self._terminals[key]
        return next(
            (n for n, word in self._texts.items() if word is terminal), terminal
        )

    def _too_large(self) -> InputError:
        message = f"in whole words, the grammar passes the limit of {MAX_RULES:,} rules"
        return input_error(self._place, message + "; choose intents with --goal")
