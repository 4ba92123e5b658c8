"""From templates to rules over word pieces, without multiplying them out.

A template's spaces are not tokens. Instead a piece has two terminals: one that begins
a word, and one that is attached to what precedes it (`light`, `~s`). Which of them is
meant can depend on the choices before it, as in `[Einkaufs[ ]]Liste`. So each part is
lowered for whether a space is pending before it, and gives its alternatives by whether
one is pending after it. The two tracks of a sequence join again as soon as they agree.
Equal sets of alternatives are one nonterminal, in whichever templates they occur.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence

from ..grammar.model import Symbol, Terminal
from ..runtime.text.diagnostics import input_error
from ..source.documents import Value
from ..source.limits import MAX_NESTING
from ..source.report import did_you_mean
from .templates import SPACE, Group, Item, Reference, parse_template

Choices = tuple[tuple[Symbol, ...], ...]
# By whether a space is pending afterwards.
Outcome = dict[bool, Choices]
_NOTHING: Choices = ((),)


class Helpers:
    """The nonterminals for sets of alternatives."""

    def __init__(self) -> None:
        self.names: dict[Choices, str] = {}
        self.rule_count = 0
        self._taken: set[str] = set()

    def reserve(self, wanted: str) -> str:
        """A name like the one wanted that no other nonterminal has."""
        name = base = re.sub(r"\W", "_", wanted) or "_"
        while name in self._taken:
            name = f"{base}_{len(self._taken)}" if name == base else f"{name}_"
        self._taken.add(name)
        return name

    def symbols(self, choices: Choices, name: str = "") -> tuple[Symbol, ...]:
        """A sequence that derives the choices; with a name, at most one symbol."""
        if len(choices) == 1 and (not name or len(choices[0]) < 2):
            return choices[0]
        if choices not in self.names:
            self.rule_count += len(choices)
            self.names[choices] = self.reserve(name or f"part_{len(self.names)}")
        return (self.names[choices],)


class Lowering:
    """Lowers the templates of one scope of expansion rules and lists."""

    def __init__(
        self,
        helpers: Helpers,
        rules: Mapping[str, Value],
        terminal: Callable[[str | Reference, bool], Terminal],
    ) -> None:
        """`terminal` gives that of a piece or list, by whether a space precedes it."""
        self._helpers = helpers
        self._rules = rules
        self._terminal = terminal
        self._known: dict[tuple[str, bool], Outcome] = {}
        # The groups and references that are being lowered, the outermost first.
        self._path: list[Reference | Group] = []

    def choices(self, template: Group) -> Choices:
        """The right sides that derive the template. Raises `InputError`."""
        self._path = []
        outcome = self._group(template, True)
        return _either(*outcome.values())

    def _item(self, item: Item, spaced: bool) -> Outcome:
        if item == SPACE:
            return {True: _NOTHING}
        if isinstance(item, str) or (isinstance(item, Reference) and item.is_list):
            return {False: ((self._terminal(item, spaced),),)}
        key = item.text if isinstance(item, Group) else f"<{item.name}>", spaced
        if key not in self._known:
            self._enter(item)
            if isinstance(item, Group):
                self._known[key] = self._group(item, spaced)
            else:
                self._known[key] = self._expansion(item, spaced)
            self._path.pop()
        return self._known[key]

    def _enter(self, item: Reference | Group) -> None:
        self._path.append(item)
        references = [step for step in self._path if isinstance(step, Reference)]
        names = [reference.name for reference in references]
        if isinstance(item, Reference) and names.count(item.name) > 1:
            cycle = " > ".join(names[names.index(item.name) :])
            message = f"<{item.name}> expands to itself: {cycle}"
            raise input_error(item.location, message)
        if len(self._path) > 2 * MAX_NESTING and references:
            message = "rules and groups are nested too deeply here"
            raise input_error(references[-1].location, message)

    def _expansion(self, rule: Reference, spaced: bool) -> Outcome:
        if rule.name not in self._rules:
            hint = did_you_mean(rule.name, self._rules)
            message = f"the expansion rule <{rule.name}> is not defined{hint}"
            raise input_error(rule.location, message)
        body = parse_template(self._rules[rule.name], "an expansion rule")
        return {
            after: (self._helpers.symbols(choices, rule.name),)
            for after, choices in self._group(body, spaced).items()
        }

    def _group(self, group: Group, spaced: bool) -> Outcome:
        if group.separator == ";":
            return {True: self._permutation(group.parts)}
        found: dict[bool, list[Choices]] = {}
        for part in group.parts:
            for after, choices in self._sequence(part, spaced).items():
                found.setdefault(after, []).append(choices)
        return {after: _either(*several) for after, several in found.items()}

    def _sequence(self, items: Sequence[Item], spaced: bool) -> Outcome:
        agreed: list[Symbol] = []
        tracks: Outcome = {spaced: _NOTHING}
        for item in items:
            if len(tracks) == 1 and item != SPACE:
                ((spaced, choices),) = tracks.items()
                agreed += self._helpers.symbols(choices)
                tracks = {spaced: _NOTHING}
            longer: Outcome = {}
            for spaced, before in tracks.items():
                for after, choices in self._item(item, spaced).items():
                    joined = self._then(before, choices)
                    longer[after] = _either(longer.get(after, ()), joined)
            tracks = longer
        head = (tuple(agreed),)
        if agreed and len(tracks) > 1:
            head = (self._helpers.symbols(head, "part"),)
        return {after: self._then(head, choices) for after, choices in tracks.items()}

    def _then(self, first: Choices, second: Choices) -> Choices:
        if _NOTHING in (first, second):
            return second if first == _NOTHING else first
        return (self._helpers.symbols(first) + self._helpers.symbols(second),)

    def _permutation(self, parts: Sequence[Sequence[Item]]) -> Choices:
        """Spaces surround each part. What is left to say is a subset of the parts."""
        each = [
            (self._helpers.symbols(self._sequence([*part, SPACE], True)[True], "part"),)
            for part in parts
        ]
        orders = [_NOTHING]
        for left in range(1, 1 << len(parts)):
            firsts = [index for index in range(len(parts)) if left >> index & 1]
            found = [self._then(each[i], orders[left ^ 1 << i]) for i in firsts]
            orders.append(_either(*found))
        return orders[-1]


def _either(*several: Choices) -> Choices:
    return tuple(dict.fromkeys(choice for choices in several for choice in choices))
