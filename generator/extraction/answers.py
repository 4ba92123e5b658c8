"""The ways to give one slot in a reply: its phrase, with more or fewer words around."""

from __future__ import annotations

from collections.abc import Collection

from ..network.model import Agreement, Concept, Count, Group, Name, Network, Order, Role
from ..network.occurrences import MANY, obligatory_roles, role_counts
from ..network.questions import is_dialogue
from .script import own_slots, reached, roles_in, single_parts
from .surroundings import Surrounded, optional, sequence, surroundings
from .views import formula_at


class Answer:
    """`roles` are the slot, and the parts that are mere words beside it."""

    def __init__(self, network: Network, concept: Concept, slot: Role) -> None:
        self._concept = concept
        self._slot = Name(slot.name, slot.location)
        mute = _mute_parts(network, concept)
        self.roles = [_on_its_own(concept, role) for role in (slot, *mute)]
        many = role_counts(concept).get(slot.name) == MANY
        self.count = slot.count or Count(1, None if many else 1)
        # Whether a command cannot be without it.
        self.is_needed = (
            is_dialogue(slot)
            or slot.default is not None
            or slot.name in obligatory_roles(concept)
        )
        orders = [modality.order for modality in concept.modalities]
        words = [role.name for role in mute]
        if slot.name not in role_counts(concept):
            # It is spoken in some part, if at all.
            names = reached(network, [concept.name], single_parts)
            parts = (network.concepts[n] for n in names if n in network.concepts)
            owners = (p for p in parts if slot.name in (r.name for r in own_slots(p)))
            orders, words = [m.order for p in owners for m in p.modalities], []
        self._mentions, self._own = (
            [s for order in orders for s in surroundings(order, slot.name, words, own)]
            for own in (False, True)
        )

    def bare(self) -> list[Order]:
        return [self._slot]

    def loosely(self) -> list[Order]:
        """With any of the words around it, or none."""
        unled = [sequence(self._slot, optional(m.after)) for m in self._mentions]
        return [*self.bare(), *unled, *self.led()]

    def led(self) -> list[Order]:
        """With at least the word before it."""
        return [self._led(m, optional(m.after)) for m in self._mentions if m.before]

    def tightly(self) -> list[Order]:
        """With at least its own word after it or, if it has none, the one before."""
        found = [self._led(m, m.after) for m in self._own if m.before]
        found += [
            sequence(self._slot, m.after) for m in self._own if m.after or not m.before
        ]
        return found if self._own else self.bare()

    def _led(self, mention: Surrounded, after: Order | None) -> Order:
        slot = Group("attached", (self._slot,)) if mention.attached else self._slot
        return sequence(mention.before, slot, after)

    def agreements(self, roles: Collection[str]) -> list[Agreement]:
        """Those of the concept, among these of its roles."""
        return [
            Agreement(agreement.attributes, among)
            for agreement in self._concept.agreements
            if len(among := tuple(r for r in agreement.roles if r.text in roles)) > 1
        ]


def _mute_parts(network: Network, concept: Concept) -> list[Role]:
    """The parts that are listed words, and from which nothing is computed."""
    used = {r for a in concept.attributes.values() for r in roles_in(a.formula)}

    def is_listed(name: str) -> bool:
        words = network.classes.get(name)
        return bool(words and not words.form and words.open_reading is None)

    return [
        role
        for role in single_parts(concept)
        if role.name not in used and all(map(is_listed, network.fillers(role.targets)))
    ]


def _on_its_own(concept: Concept, role: Role) -> Role:
    """The role with what the concept requires of it alone, and nothing else."""
    conditions = list(role.conditions)
    for requirement in concept.requirements:
        formula = formula_at(concept, requirement.path)
        if formula and formula[:2] == ("path", role.name):
            conditions.append(requirement._replace(path=formula[2:]))
    return Role(role.name, role.kind, role.targets, role.location, None, (*conditions,))
