"""The concepts of what may be said in reply to a question, made from those that ask.

They are ordinary concepts, so restrictions, run-time classes and next words work in a
reply as in a command. `runtime.dialogue.script` has their names.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from ..network.forms import NumberForm, TextForm
from ..network.model import (
    Concept,
    Count,
    Group,
    Modality,
    Name,
    Network,
    Order,
    Repeat,
    Role,
    Words,
    leaves,
)
from ..network.occurrences import MANY, role_counts
from ..runtime.dialogue import script as names
from ..source.report import Report
from .answers import Answer
from .reply_words import reply_words
from .script import Cast, may_hold, own_slots, roles_in, tied_roles
from .surroundings import choice, optional, sequence

# A reply may give this many of a concept's slots together. Their orders double by each.
MAX_SLOTS_TOGETHER = 6
_DENIAL = ".denial"


class _Phrases(NamedTuple):
    """The concepts that give a slot in each kind of reply, if it can be given there."""

    alone: Name | None
    among_others: Name | None
    after_no: Name | None


class ReplyConcepts:
    """Adds them to a network."""

    def __init__(self, network: Network, cast: Cast, report: Report) -> None:
        self._network = network
        self._cast = cast
        self._where = network.location
        self._words = {
            kind: choice(*(Words(tuple(phrase.split())) for phrase in phrases))
            for kind, phrases in reply_words(network, report).items()
        }
        self._polite = optional(self._words["polite"])
        self._correction = Name(names.CORRECTION_ROLE, self._where)

    def add(self) -> list[str]:
        """Gives those that are goals."""
        words, cast = self._words, self._cast
        no = Repeat(words["denial"], Count(1, 2))
        marks = sequence(optional(no), Repeat(words["correction"], Count(1, 2)))
        self._add(_DENIAL, no)
        self._add(names.CORRECTION_ROLE, marks)
        cancel = sequence(optional(choice(no, marks)), words["cancel"], self._polite)
        goals = [
            self._add(names.SAID_YES, sequence(words["yes"], self._polite)),
            self._add(names.SAID_NO, sequence(words["no"], self._polite)),
            self._add(names.SAID_CANCEL, cancel),
        ]
        for concept in cast.waiting:
            goals += self._replies(concept)
        for concept in cast.recalling:
            slots = (slot for slot in own_slots(concept) if slot.recall)
            goals += [self._recalled(concept, slot) for slot in slots]
        for concept in filter(tied_roles, dict.fromkeys(cast.waiting + cast.recalling)):
            goals.append(self._all_roles(concept))
        for command in cast.commands if cast.waiting else ():
            role = self._part("command", command)
            order = sequence(self._correction, Name(role.name, self._where))
            goals.append(self._add(command + names.SAID_INSTEAD, order, [role]))
        return [*goals, *cast.commands]

    def _part(self, name: str, target: str) -> Role:
        return Role(name, "part", (Name(target, self._where),), self._where)

    def _add(self, name: str, order: Order, roles: Iterable[Role] = ()) -> str:
        """A concept. A role that is not given is a part, named as its concept is."""
        mentioned = (leaf.text for leaf in leaves(order) if isinstance(leaf, Name))
        given = {role.name: role for role in roles}
        self._network.concepts[name] = Concept(
            name,
            self._where,
            roles={n: given.get(n) or self._part(n, n) for n in mentioned},
            modalities=[Modality(order, self._where)],
        )
        return name

    def _recalled(self, concept: Concept, slot: Role) -> str:
        name = names.slot_goal(concept.name, slot.name) + names.RECALLED
        answer = Answer(self._network, concept, slot)
        self._phrase(name, answer, answer.bare())
        return name

    def _replies(self, concept: Concept) -> Iterator[str]:
        slots = sorted(own_slots(concept), key=lambda s: (s.ask is None, not s.recall))
        # Beside another number, `one hundred fifty` must not come apart.
        numbers = [slot for slot in slots if may_hold(self._network, slot, NumberForm)]
        tight = numbers if len(numbers) > 1 else []
        phrases = {slot: self._phrases(concept, slot, slot in tight) for slot in slots}
        joining = {s: p.among_others for s, p in phrases.items() if p.among_others}

        def others(slot: Role) -> Order | None:
            rest = [p for s, p in [*joining.items()][:MAX_SLOTS_TOGETHER] if s != slot]
            once = tuple(Repeat(self._joined(phrase), Count(0, 1)) for phrase in rest)
            return Group("any order", once) if once else None

        denial = self._part(names.CORRECTION_ROLE, _DENIAL)
        for slot, (alone, _, after_no) in phrases.items():
            name = names.slot_goal(concept.name, slot.name)
            is_text = may_hold(self._network, slot, TextForm)
            yield self._add(name, sequence(alone) if is_text else self._reply(alone))
            if after_no:
                rest = None if slot in tight else others(slot)
                order = sequence(self._correction, after_no, rest, self._polite)
                yield self._add(name + names.CORRECTED, order, [denial])
        if joining:
            orders = [sequence(phrase, others(s)) for s, phrase in joining.items()]
            name = concept.name + names.SEVERAL_SLOTS
            yield self._add(name, self._reply(choice(*orders)))

    def _phrases(self, concept: Concept, slot: Role, tight: bool) -> _Phrases:
        name = names.slot_goal(concept.name, slot.name)
        answer = Answer(self._network, concept, slot)
        loose = self._phrase(f"{name}.loose", answer, answer.loosely())
        led = self._phrase(f"{name}.led", answer, answer.led())
        if may_hold(self._network, slot, TextForm):
            return _Phrases(loose, led, led)
        among = loose
        if tight:
            among = self._phrase(f"{name}.tight", answer, answer.tightly())
        # `no sugar` refuses what can be left out, and corrects nothing.
        return _Phrases(loose, among, loose if answer.is_needed else led)

    def _phrase(self, name: str, answer: Answer, orders: list[Order]) -> Name | None:
        if not orders:
            return None
        order = choice(*dict.fromkeys(orders))
        if answer.count.high != 1:
            low, high = answer.count
            more = Count(max(low - 1, 0), high and high - 1)
            order = sequence(order, Repeat(self._joined(order), more))
        added = self._network.concepts[self._add(name, order, answer.roles)]
        added.agreements = answer.agreements(added.roles)
        return Name(name, self._where)

    def _reply(self, order: Order | None) -> Order:
        return sequence(optional(self._correction), order, self._polite)

    def _joined(self, order: Order) -> Order:
        return sequence(optional(self._words["joining"]), order)

    def _all_roles(self, concept: Concept) -> str:
        """The concept with its tied roles alone, each after a word of its own."""
        tied = tied_roles(concept)
        marked = [
            Repeat(
                sequence(Words((names.role_mark(index),)), Name(role, self._where)),
                Count(0, None if role_counts(concept).get(role) == MANY else 1),
            )
            for index, role in enumerate(tied)
        ]
        roles = [replace(concept.roles[role], count=None) for role in tied]
        name = self._add(concept.name + names.ALL_ROLES, sequence(*marked), roles)
        added = self._network.concepts[name]
        added.agreements, added.requirements = concept.agreements, concept.requirements
        for attribute in concept.attributes.values():
            if set(roles_in(attribute.formula)).issubset(tied):
                added.attributes[attribute.name] = attribute
        return name
