"""From nested expansions to plain rules.

Groups and repeats become helpers, and equal ones share a helper. A tag belongs to the
rule that ends where it stands. A repeat has one tree for each way to divide its words:
its optional part is a chain, and rounds without words are left out.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from typing import NamedTuple

from ..grammar.analysis import trimmed
from ..grammar.builder import GrammarBuilder
from ..grammar.emptiness import Splitter
from ..grammar.model import Grammar, Rule, Symbol
from ..grammar.rule_set import RuleSet
from ..runtime.text.diagnostics import Location
from ..source.report import Report
from .classes import Classes
from .expansions import (
    Choice,
    Definition,
    Expansion,
    Reference,
    Repeat,
    Tag,
    Token,
    Unlisted,
    parts_of,
)

Resolver = Callable[[Reference], str]
# What a tag adds to its rule's meaning: its text, an action, or both.
Interpreter = Callable[[Tag], tuple[Hashable, ...]]


def as_text(tag: Tag) -> tuple[Hashable, ...]:
    return (tag.text,)


class _Alternative(NamedTuple):
    symbols: tuple[Symbol, ...]
    tags: tuple[Hashable, ...] = ()
    weight: float | None = None


class _Loop(NamedTuple):
    body: Symbol
    least: int
    most: int | None
    probability: float | None


class Lowering:
    def __init__(self, names: Iterable[str], where: Location, report: Report) -> None:
        self.rules = RuleSet(names, {}, where)
        self._builder = GrammarBuilder(report)
        self._classes = Classes(self._builder, self.rules)
        self._helpers: dict[Hashable, str] = {}
        self._loops: dict[str, _Loop] = {}

    def define(
        self, name: str, definition: Definition, resolve: Resolver, mean: Interpreter
    ) -> None:
        self._owner, self._resolve, self._mean = name, resolve, mean
        self.rules.location = definition.location
        self._add(name, self._alternatives(definition.expansion))

    def grammar(
        self, name: str, goals: dict[str, Location], parts: tuple[str, ...]
    ) -> Grammar:
        """The grammar of all that is defined, trimmed to what its goals need."""
        self._write_loops()
        start, where = next(iter(goals.items()))
        if len(goals) > 1:
            start = self.rules.fresh(name)
            for goal, location in goals.items():
                self.rules.add(Rule(start, (goal,), location=location))
        for rule in self.rules:
            self._builder.add(
                rule.lhs, rule.rhs, rule.location or where, rule.meaning, rule.weight
            )
        self._builder.concepts.update(self.rules.concepts)
        grammar = trimmed(self._builder.finish(name, start, where))
        return replace(self._classes.completed(grammar), parts=parts)

    def _write_loops(self) -> None:
        """Write out the repeats, now that it is known which bodies may be empty."""
        splitter = Splitter(self.rules)
        for name, loop in self._loops.items():
            (placeholder,) = self.rules.take(name)
            self.rules.location = placeholder.location or self.rules.location
            self._write_loop(name, loop, splitter)
        splitter.finish()

    def _add(self, name: str, alternatives: list[_Alternative]) -> None:
        where = self.rules.location
        first_tags: dict[tuple[Symbol, ...], tuple[Hashable, ...]] = {}
        for symbols, tags, weight in alternatives:
            if first_tags.setdefault(symbols, tags) != tags:
                # A second reading, which would be lost as a repeated rule.
                symbols, tags = (self._helper([_Alternative(symbols, tags)]),), ()
            self.rules.add(Rule(name, symbols, tags or None, None, weight, where))

    def _helper(self, alternatives: list[_Alternative], key: Hashable = None) -> str:
        key = key or tuple(alternatives)
        if key not in self._helpers:
            self._helpers[key] = self.rules.fresh(self._owner)
            self._add(self._helpers[key], alternatives)
        return self._helpers[key]

    def _alternatives(self, expansion: Expansion) -> list[_Alternative]:
        if not isinstance(expansion, Choice):
            return [self._alternative(expansion, None)]
        alternatives = []
        for index, item in enumerate(expansion.items):
            weight = expansion.weights[index] if expansion.weights else None
            alternatives.append(self._alternative(item, weight))
        return alternatives

    def _alternative(self, expansion: Expansion, weight: float | None) -> _Alternative:
        done: list[Symbol] = []
        symbols: list[Symbol] = []
        tags: list[Hashable] = []
        for item in parts_of(expansion):
            if isinstance(item, Tag):
                tags += self._mean(item)
                continue
            if tags:
                done.append(self._helper([_Alternative(tuple(symbols), tuple(tags))]))
                symbols, tags = [], []
            symbols.append(self._symbol(item))
        return _Alternative((*done, *symbols), tuple(tags), weight)

    def _symbol(self, item: Expansion) -> Symbol:
        if isinstance(item, Token):
            return self._builder.word(item.word)
        if isinstance(item, Unlisted):
            return self._classes.symbol(item)
        if isinstance(item, Reference):
            return self._resolve(item)
        if not isinstance(item, Repeat):
            return self._helper(self._alternatives(item))
        loop = _Loop(self._symbol(item.item), item.least, item.most, item.probability)
        # Until `finish`, rules that are empty exactly when the repeat can be.
        name = self._helper([_Alternative((loop.body,) if loop.least else ())], loop)
        self._loops[name] = loop
        return name

    def _write_loop(self, name: str, loop: _Loop, splitter: Splitter) -> None:
        body, least, most, go_on = loop
        stop = None if go_on is None else 1 - go_on
        if body in splitter.nullable and most != 0:
            # Only a round that is due, or a lone option, gives its tags without words.
            nothing = (splitter.silent(body),) if least or most == 1 else ()
            rounds = self.rules.fresh(name)
            self._add(
                name,
                [_Alternative((rounds,), (), go_on), _Alternative(nothing, (), stop)],
            )
            name, body, least = rounds, splitter.spoken(body), 1
        if most is None:
            # Left recursion keeps an LR parser's stack flat.
            first = _Alternative((body,) * least, (), stop)
            self._add(name, [_Alternative((name, body), (), go_on), first])
            return
        rest: tuple[Symbol, ...] = ()
        for count in range(1, most - least + 1):
            link = name if count == most else self.rules.fresh(name)
            self._add(
                link,
                [_Alternative((body, *rest), (), go_on), _Alternative((), (), stop)],
            )
            splitter.note_nullable(Rule(link, ()))
            rest = (link,)
        if least or not most:
            self._add(name, [_Alternative((body,) * least + rest)])
