"""Any source seen as a network, and the part of it that a goal reaches."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeVar

from ..grammar.model import Grammar, Symbol
from ..grammar.printing import symbol_text
from ..network.forms import NumberForm, PatternForm
from ..network.model import (
    Concept,
    Group,
    Modality,
    Name,
    Network,
    Order,
    Role,
    WordClass,
    Words,
)
from ..network.printing import numbers_text

_Vertex = TypeVar("_Vertex", bound=Hashable)


def within_reach(
    starts: Iterable[_Vertex],
    successors: Callable[[_Vertex], Iterable[_Vertex]],
    depth: int | None = None,
    most: float = math.inf,
) -> tuple[list[_Vertex], list[_Vertex]]:
    """The vertices up to a depth, breadth first, and those that lie beyond it.

    Without a depth it is the greatest that keeps within `most`, but at least 1.
    """
    distances = dict.fromkeys(starts, 0)
    queue = list(distances)
    for vertex in queue:
        for successor in successors(vertex):
            if successor not in distances:
                distances[successor] = distances[vertex] + 1
                queue.append(successor)
    if depth is None:
        depth = (
            max(distances[queue[int(most)]] - 1, 1) if len(queue) > most else len(queue)
        )
    near = [vertex for vertex in queue if distances[vertex] <= depth]
    return near, queue[len(near) :]


def parts_of(
    network: Network,
    goals: Sequence[str],
    depth: int | None = None,
    most: float = math.inf,
) -> tuple[list[str], list[str]]:
    """The concepts and classes that the goals use or inherit, as `within_reach`."""

    def below(name: str) -> list[str]:
        if name in network.classes:
            return []
        roles = network.concepts[name].roles.values()
        targets = [target.text for role in roles for target in role.targets]
        return targets + network.specialisations[name]

    near, far = within_reach(goals, below, depth, most)
    known = {*near, *far}
    for name in near:
        parent = network.concepts[name].parent if name in network.concepts else None
        if parent and parent.text not in known:
            known.add(parent.text)
            near.append(parent.text)
    return near, far


def class_kind(words: WordClass) -> str:
    """What a class takes that it does not list, if anything."""
    form = words.form
    if isinstance(form, NumberForm):
        only = "" if form.in_words else ", in digits"
        only += "" if form.in_digits else ", in words"
        return numbers_text([form.values], form.scale) + only
    if isinstance(form, PatternForm):
        return f"a match of {form.pattern}"
    if form:
        return "any text"
    return "" if words.open_reading is None else "open: filled when the program runs"


def as_network(grammar: Grammar) -> Network:
    """Each nonterminal as a concept, with a role for each nonterminal that it uses."""
    where = grammar.location

    def leaf(symbol: Symbol) -> Order:
        if isinstance(symbol, str):
            return Name(symbol, where)
        one = len(symbol.words) == 1
        return Words((symbol.words[0].spelling if one else symbol_text(symbol),))

    concepts = {}
    for name, rules in grammar.rules_of.items():
        concept = concepts[name] = Concept(name, where)
        for symbol in (symbol for rule in rules for symbol in rule.rhs):
            if isinstance(symbol, str):
                concept.roles[symbol] = Role(
                    symbol, "part", (Name(symbol, where),), where
                )
        sides = tuple(Group("sequence", tuple(map(leaf, rule.rhs))) for rule in rules)
        if sides:
            concept.modalities.append(Modality(Group("choice", sides), where))
    return Network(grammar.name, where, Name(grammar.start, where), {}, concepts)
