"""The terminals of a network's grammar, and the rules that spell its entries."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import count
from typing import Any

from ..grammar.model import FIRST_WORD_NUMBER, Rule, Symbol, Terminal
from ..network.forms import NumberForm, PatternForm, TextForm
from ..network.model import ATTACH, Network, WordClass
from ..network.terminal_forms import terminal_form
from ..numerals.rules import ATTACHED, NumeralRule, numeral_rules
from ..runtime.core.graphs import components
from ..runtime.meaning.shapes import OPEN_ENTRY
from ..runtime.text.descriptions import HELP
from ..source.report import Report
from .rules import Node
from .unlisted import AS_DECLARED, Case, Numbers

ATTACH_SYMBOL = "ATTACHED"
_Side = tuple[tuple[Symbol, ...], Hashable]  # a right side, and what it means


class Lexical:
    """`helpers` are the rules of number words, of text and of `~`."""

    def __init__(self, network: Network, nodes: Iterable[Node], report: Report) -> None:
        self.helpers: list[Rule] = []
        self._network = network
        self._report = report
        self._terminals: dict[Hashable, Terminal] = {}
        self._helpers: dict[Hashable, str] = {}
        taken = {*network.word_numbers.values(), *network.open_numbers.values()}
        self._free = (n for n in count(FIRST_WORD_NUMBER) if n not in taken)
        self._cases: dict[str, dict[Case, None]] = {}
        for node in nodes:
            for entry in node.entries:
                if isinstance(entry, Case) and node.view:
                    self._cases.setdefault(node.view.name, {})[entry] = None

    @property
    def terminals(self) -> tuple[Terminal, ...]:
        return tuple(sorted(self._terminals.values(), key=lambda t: t.number))

    @property
    def attach(self) -> str | None:
        return self._helpers.get(ATTACH)

    def word(self, spelling: str) -> Symbol:
        if spelling == ATTACH:
            if ATTACH not in self._helpers:
                self._helpers[ATTACH] = ATTACH_SYMBOL
                self.helpers.append(Rule(ATTACH_SYMBOL, ()))
            return ATTACH_SYMBOL
        if spelling not in self._terminals:
            number = self._network.word_numbers.get(spelling) or next(self._free)
            self._terminals[spelling] = Terminal.of(spelling, number)
        return self._terminals[spelling]

    def sides(self, node: Node) -> Iterator[_Side]:
        """The rules of a node's entries."""
        if node.view is None or not node.entries:
            return
        words = self._network.classes[node.view.name]
        for entry in node.entries:
            if isinstance(entry, str):
                yield tuple(map(self.word, entry.split(" "))), _help(words, entry)
            elif isinstance(entry, Numbers):
                yield from self._numbers(words, entry)
            else:
                for symbol in self._unlisted(words, entry):
                    yield (symbol,), (OPEN_ENTRY, 0)

    def _terminal(
        self, words: WordClass, key: Hashable, form: dict[str, Any], own: bool
    ) -> Terminal:
        """The one that is the class's `own` has the number that the network gave it."""
        if (words, key) not in self._terminals:
            number = self._network.open_numbers[words.name] if own else next(self._free)
            self._terminals[words, key] = Terminal(number, (), words.name, form=form)
        return self._terminals[words, key]

    def _unlisted(self, words: WordClass, case: Case | None) -> list[Symbol]:
        if isinstance(words.form, PatternForm):
            form = terminal_form(words.name, words.form)
            return [self._terminal(words, None, form, True)]
        if isinstance(words.form, TextForm):
            return [self._text(words)]
        if case is None and AS_DECLARED in self._cases.get(words.name, ()):
            return [self._case(words, AS_DECLARED), self._case(words, Case(given=True))]
        return [self._case(words, case or Case())]

    def _text(self, words: WordClass) -> str:
        if words not in self._helpers:
            form = terminal_form(words.name, words.form)
            word = self._terminal(words, None, form, True)
            name = self._helpers[words] = f"{words.name}_text"
            for side in [(word,), (name, word)]:
                self.helpers.append(Rule(name, side, location=words.location))
        return self._helpers[words]

    def _case(self, words: WordClass, case: Case) -> Terminal:
        cases = self._cases.get(words.name, {})
        telling = (n for c in cases for n in (*dict(c.tests), *c.observed))
        form: dict[str, Any] = {"kind": "words"}
        if words.open_reading:
            form["declared"] = words.open_reading
        if cases:
            form["telling"] = list(dict.fromkeys(telling))
        if case.given is not None:
            form["given"] = case.given
        if case.tests or case.observed:
            form["filter"] = case.tests, case.observed, case.values["wildcards"]
            form["features"] = case.features
            form.update({key: case.values[key] for key in ("domains", "spares")})
        return self._terminal(words, case, form, case in (AS_DECLARED, Case()))

    def _numbers(self, words: WordClass, numbers: Numbers) -> Iterator[_Side]:
        form = words.form
        assert isinstance(form, NumberForm)
        language = form.language
        if form.in_digits:
            digits = terminal_form(words.name, form, numbers.ranges)
            own = numbers.ranges == (form.values,)
            yield (self._terminal(words, numbers, digits, own),), (OPEN_ENTRY, 0)
        if not (form.in_words and language):
            return
        try:
            rules = numeral_rules(language, numbers.ranges, form.scale)
        except ValueError as error:
            raise self._report.fatal(words.location, str(error)) from None
        if rules:
            yield (self._numerals(words, rules),), (OPEN_ENTRY, form.scale)
        elif not form.in_digits:
            message = f"there are no words for these numbers in {language.tag}"
            raise self._report.fatal(words.location, message)

    def _numerals(self, words: WordClass, rules: Sequence[NumeralRule]) -> str:
        """The start symbol. What two ranges have in common is there once."""
        rules_of: dict[int, list[NumeralRule]] = {}
        for rule in rules:
            rules_of.setdefault(rule.lhs, []).append(rule)
        names: dict[int, str] = {}

        def parts(lhs: int) -> list[int]:
            return [s for rule in rules_of[lhs] for s in rule.rhs if isinstance(s, int)]

        def symbol(part: int | str) -> Symbol:
            if isinstance(part, int):
                return names[part]
            return self.word(ATTACH if part == ATTACHED else part)

        for (lhs,) in components([0], parts):
            sides = tuple(
                (tuple(map(symbol, rule.rhs)), (rule.constant, rule.factors))
                for rule in rules_of[lhs]
            )
            if sides not in self._helpers:
                name = self._helpers[sides] = f"NUMERAL{len(self._helpers)}"
                where = words.location
                self.helpers += [Rule(name, *side, location=where) for side in sides]
            names[lhs] = self._helpers[sides]
        return names[0]


def _help(words: WordClass, entry: str) -> Hashable:
    texts = (reading[HELP][0] for reading in words.entries[entry] if HELP in reading)
    return next(((HELP, text) for text in texts), None)
