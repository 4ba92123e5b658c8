"""Sets of alternatives as nonterminals, and sequences whose parts depend on a state.

Equal sets are one nonterminal, in whichever templates they occur. A sequence runs on
one track for each state that its parts can leave, and the tracks join again as soon as
they agree, so only the stretch between is written more than once.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import TypeVar

from ..grammar.model import Rule, Symbol
from ..runtime.text.diagnostics import Location

Choices = tuple[tuple[Symbol, ...], ...]
NOTHING: Choices = ((),)
_State = TypeVar("_State", bound=Hashable)
_Part = TypeVar("_Part")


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

    def rules(self, location: Location) -> list[Rule]:
        """Each after those of the helpers that it uses."""
        sides = self.names.items()
        return [
            Rule(name, rhs, location=location) for own, name in sides for rhs in own
        ]

    def then(self, first: Choices, second: Choices) -> Choices:
        if NOTHING in (first, second):
            return second if first == NOTHING else first
        return (self.symbols(first) + self.symbols(second),)

    def sequence(
        self,
        parts: Iterable[_Part],
        state: _State,
        step: Callable[[_Part, _State], Mapping[_State, Choices]],
    ) -> dict[_State, Choices]:
        """The choices by the state that they leave, as `step` gives them for a part."""
        agreed: list[Symbol] = []
        tracks = {state: NOTHING}
        for part in parts:
            if len(tracks) == 1:
                ((state, choices),) = tracks.items()
                agreed += self.symbols(choices)
                tracks = {state: NOTHING}
            longer = []
            for state, before in tracks.items():
                for after, choices in step(part, state).items():
                    longer.append((after, self.then(before, choices)))
            tracks = gathered(longer)
        head = (tuple(agreed),)
        if len(tracks) > 1:
            head = (self.symbols(head, "part"),)
        return {after: self.then(head, choices) for after, choices in tracks.items()}


def either(several: Iterable[Choices]) -> Choices:
    return tuple(dict.fromkeys(choice for choices in several for choice in choices))


def gathered(pairs: Iterable[tuple[_State, Choices]]) -> dict[_State, Choices]:
    found: dict[_State, list[Choices]] = {}
    for state, choices in pairs:
        found.setdefault(state, []).append(choices)
    return {state: either(several) for state, several in found.items()}
