"""The concepts, roles and words that no sentence of the goal uses.

This is read off the unmerged grammar, so it is exact under restrictions and agreement.
An included file is a library, of which a network may use a part, and is not reported.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from ..extraction.extract import Extraction, class_entries
from ..extraction.orders import Orders
from ..extraction.rules import Node
from ..extraction.script import all_roles, reached
from ..network.model import Concept, Name, Network, Role, WordClass, leaves
from ..network.questions import is_dialogue
from ..runtime.core.graphs import components
from ..runtime.text.diagnostics import Location
from ..source.report import Report
from .findings import Finding, listed


class Usage:
    """What the sentences of a network's goal consist of."""

    def __init__(self, extraction: Extraction, report: Report) -> None:
        self._network = network = extraction.network
        self._goals = extraction.goals
        self._report = report
        self._roles: set[Role] = set()
        fillers = dict.fromkeys(extraction.goal_fillers())
        for concept, role, filler in extraction.spoken():
            self._roles.add(network.concepts[concept].roles[role])
            fillers[filler] = None
        self._concepts = _with_ancestors(
            network, (filler for filler in fillers if isinstance(filler, str))
        )
        # What only the answer to a question can hold is not looked into.
        spoken = {f if isinstance(f, str) else f.name for f in fillers}
        roles = (
            r for name in self._concepts for r in all_roles(network.concepts[name])
        )
        asked = (f for r in roles if is_dialogue(r) for f in network.fillers(r.targets))
        below = reached(network, [f for f in asked if f not in spoken], all_roles)
        self._answers = {a for name in below for a in network.ancestry(name)} - spoken
        self._entries: dict[str, set[str]] = defaultdict(set)
        for filler in fillers:
            if isinstance(filler, Node):
                self._entries[filler.name].update(class_entries([filler]))

    def findings(self) -> Iterator[Finding]:
        network = self._network
        linked = _with_ancestors(network, _linked(network, self._goals))
        for concept in network.concepts.values():
            is_used = concept.name in self._concepts or concept.name in self._answers
            if not is_used and self._own(concept.location):
                yield self._unreachable(concept, concept.name in linked)
        for role, owners in self._unspoken_roles().items():
            yield self._unused_role(role, owners)
        for words in network.classes.values():
            if words.name not in self._answers:
                yield from self._unused_words(words)

    def _own(self, location: Location) -> bool:
        return location.file == self._network.location.file

    def _unreachable(self, concept: Concept, linked: bool) -> Finding:
        goals = " or ".join(goal.text for goal in self._goals)
        cause = (
            "no sentence can hold it where roles ask for it"
            if linked
            else f"no role leads to it from {goals}"
        )
        return Finding(
            "unreachable",
            concept.location,
            f"the concept {concept.name} is unreachable: {cause}",
            {"concept": concept.name},
        )

    def _unspoken_roles(self) -> dict[Role, list[Concept]]:
        """With the spoken concepts that have them; heirs share their parent's roles."""
        found: dict[Role, list[Concept]] = defaultdict(list)
        for concept in self._network.concepts.values():
            if concept.name in self._concepts and not concept.abstract:
                for role in concept.roles.values():
                    is_used = role in self._roles or is_dialogue(role)
                    if not is_used and self._own(role.location):
                        found[role].append(concept)
        return found

    def _unused_role(self, role: Role, owners: list[Concept]) -> Finding:
        if not any(_mentions(concept, role) for concept in owners):
            cause = "no order can hold it, as no modality names it"
        elif not any(role.name in self._placed(concept) for concept in owners):
            cause = "no order can hold it together with the obligatory roles"
        else:
            cause = "nothing can fill it that meets the restrictions and agrees"
        concept = owners[0].name
        return Finding(
            "unused-role",
            role.location,
            f"the role {concept}.{role.name} is never spoken: {cause}",
            {"concept": concept, "role": role.name},
        )

    def _placed(self, concept: Concept) -> set[str | None]:
        """The roles on some path that leads to the end of a modality."""
        orders = Orders(self._network, concept, self._report)
        rows = orders.transitions
        live: set[int] = set()
        for states in components([0], lambda state: rows[state].values()):
            if any(
                orders.accepting[state] is not None
                or not live.isdisjoint(rows[state].values())
                for state in states
            ):
                live.update(states)
        return {
            letter.within[0].role if letter.within else letter.role
            for row in rows
            for letter, target in row.items()
            if target in live
        }

    def _unused_words(self, words: WordClass) -> Iterator[Finding]:
        used = self._entries.get(words.name, set())
        unused = [
            text
            for text, place in words.places.items()
            if text not in used and self._own(place)
        ]
        details = {"class": words.name, "words": unused}
        if not used and self._own(words.location):
            message = f"no sentence uses the word class {words.name}"
            yield Finding("unused-words", words.location, message, details)
        elif unused:
            message = f"no sentence uses {listed(unused)} as {words.name}"
            yield Finding("unused-words", words.places[unused[0]], message, details)


def _linked(network: Network, goals: tuple[Name, ...]) -> list[str]:
    """The concepts that roles lead to, whatever their restrictions."""
    found = reached(network, network.fillers(goals), all_roles)
    return [name for name in found if name in network.concepts]


def _with_ancestors(network: Network, names: Iterable[str]) -> set[str]:
    found: set[str] = set()
    for name in names:
        while name not in found:
            found.add(name)
            parent = network.concepts[name].parent
            name = parent.text if parent else name
    return found


def _mentions(concept: Concept, role: Role) -> bool:
    named = (leaf for modality in concept.modalities for leaf in leaves(modality.order))
    return any(isinstance(leaf, Name) and leaf.text == role.name for leaf in named)
