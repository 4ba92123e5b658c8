"""The Python types of each concept's slots, inferred from entries and formulas.

The inference follows how frames compute values. It errs on the safe side: where it
cannot tell, or a concept is nested too deeply or in itself, the type is `Any`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache, partial, reduce
from typing import Any, NamedTuple

from ..grammar.model import SlotType
from ..network.forms import NumberForm
from ..network.model import Concept, Formula, Network, Path, Role, WordClass
from ..network.occurrences import MANY, obligatory_roles, slot_counts
from .script import all_roles, own_slots, reached

_DEEPEST = 60
_ANY = "Any"


class _Values(NamedTuple):
    """Names of Python's types, and of concepts after a space."""

    kinds: frozenset[str] = frozenset()
    always: bool = False


def _values(*kinds: str, always: bool = True) -> _Values:
    return _Values(frozenset(kinds), always)


def _one_of(options: Iterable[_Values]) -> _Values:
    def either(a: _Values, b: _Values) -> _Values:
        return _Values(a.kinds | b.kinds, a.always and b.always)

    return reduce(either, options, _values())


def slot_types(network: Network, goals: list[str]) -> dict[str, dict[str, SlotType]]:
    """For the goals, and the concepts below them that have slots; in source order."""
    inference = _Inference(network)
    spoken = [n for n in reached(network, goals, all_roles) if n in network.concepts]
    heirs: dict[str, list[str]] = {name: [name] for name in spoken}
    for name in spoken:
        for ancestor in network.ancestry(name):
            if network.concepts[ancestor].abstract:
                heirs.setdefault(ancestor, []).append(name)
    found = {n: inference.declared(heirs[n]) for n in network.concepts if n in heirs}
    if not any(found.values()):
        return {}
    return {name: slots for name, slots in found.items() if slots or name in goals}


class _Inference:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._counts = slot_counts(network)
        self._obligatory = cache(obligatory_roles)
        self._slots = cache(self._slot_names)
        self._known: dict[tuple[Any, ...], _Values] = {}
        self._depth = 0
        self._at = partial(self._once, self._attribute)
        self._slot = partial(self._once, self._slot_values)
        self._computed = partial(self._once, self._formula)

    def _once(self, infer: Callable[..., _Values], *arguments: Any) -> _Values:
        key = (infer, *arguments)
        if key not in self._known:
            # This stands meanwhile, and so answers for whatever depends on itself.
            self._known[key] = _values(_ANY, always=False)
            if self._depth < _DEEPEST:
                self._depth += 1
                self._known[key] = infer(*arguments)
                self._depth -= 1
        return self._known[key]

    def declared(self, names: list[str]) -> dict[str, SlotType]:
        """The slots of a frame that is of one of these concepts."""
        declared = {}
        for slot in dict.fromkeys(s for name in names for s in self._slots(name)):
            kinds, always = _one_of(self._slot(name, slot) for name in names)
            having = [name for name in names if slot in self._slots(name)]
            lists = {self._counts[name].get(slot) == MANY for name in having}
            concepts = [kind[1:] for kind in kinds if kind.startswith(" ")]
            if len(lists) > 1 or _ANY in kinds or (concepts and len(kinds) > 1):
                declared[slot] = SlotType(is_list=lists == {True}, always=always)
            elif concepts:
                declared[slot] = SlotType((), concepts[0], True in lists, always)
            else:
                builtins = sorted(kinds - {"int"} if "float" in kinds else kinds)
                declared[slot] = SlotType((*builtins,), None, True in lists, always)
        return declared

    def _slot_names(self, name: str) -> dict[str, None]:
        own = [role.name for role in own_slots(self._network.concepts[name])]
        return dict.fromkeys([*own, *self._counts[name]])

    def _slot_values(self, name: str, slot: str) -> _Values:
        concept = self._network.concepts.get(name)
        if concept is None or slot not in self._slots(name):
            return _Values()
        computed = slot in concept.attributes and concept.attributes[slot].reported
        sources = [self._at(name, (slot,))] if computed else []
        for role in concept.roles.values():
            fillers = self._network.fillers(role.targets)
            if role.kind != "slot" and not computed:
                if any(slot in self._counts.get(filler, ()) for filler in fillers):
                    below = _one_of(self._slot(f, slot) for f in fillers)
                    sources.append(self._through(concept, role, below))
            elif role.kind == "slot" and role.name == slot:
                own = _one_of(self._filling(f) for f in fillers)
                sources.append(self._through(concept, role, own))
                if role.default is not None:
                    sources.append(_values(type(role.default).__name__))
        return _Values(_one_of(sources).kinds, any(s.always for s in sources))

    def _through(self, concept: Concept, role: Role, values: _Values) -> _Values:
        spoken = role.name in self._obligatory(concept)
        return values._replace(always=values.always and spoken)

    def _filling(self, name: str) -> _Values:
        """What a slot holds: the value, or else the slots, or else the words."""
        kinds, always = self._at(name, ("value",))
        slots = self._counts.get(name)
        if always:
            return _values(*kinds)
        if not slots:
            is_exact = name in self._network.classes or kinds <= {"str"}
            return _values(*kinds, "str") if is_exact else _values(_ANY)
        if not kinds and any(self._slot(name, slot).always for slot in slots):
            return _values(f" {name}")
        return _values(_ANY)

    def _attribute(self, name: str, path: Path) -> _Values:
        concept = self._network.concepts.get(name)
        if concept and path == ("word",):
            return _values(_ANY, always=False)
        if concept is None:
            words = self._network.classes[name]
            return _of_entries(words, path[0]) if len(path) == 1 else _Values()
        if len(path) == 1:
            own = concept.attributes.get(path[0])
            return self._formula(concept, own.formula) if own else _Values()
        role = concept.roles.get(path[0])
        if role is None:
            return _Values()
        fillers = self._network.fillers(role.targets)
        below = _one_of(self._at(filler, path[1:]) for filler in fillers)
        return self._through(concept, role, below)

    def _formula(self, concept: Concept, formula: Formula) -> _Values:
        kind, *operands = formula
        if kind == "path":
            return self._at(concept.name, tuple(operands))
        if kind == "const":
            return (
                _Values()
                if operands[0] is None
                else _values(type(operands[0]).__name__)
            )
        left, right = (self._computed(concept, part) for part in operands)
        kinds, always = _one_of([left, right])
        if kind == "else":
            return _Values(kinds, left.always or right.always)
        if kind == "if":
            return _Values(right.kinds)
        if kind not in ("+", "-", "*", "/", "%"):
            return _values("bool", always=False)
        result = _ANY if _ANY in kinds else "float" if "float" in kinds else "int"
        is_safe = kind not in "/%" or (
            operands[1][0] == "const" and operands[1][1] != 0
        )
        return _values(result, always=always and is_safe and kinds <= {"int", "float"})


def _of_entries(words: WordClass, attribute: str) -> _Values:
    if attribute == "word":
        return _values("str")
    found = [
        (
            _values(*(type(v).__name__ for v in reading.get(attribute, ())))
            if attribute in reading
            else _Values()
        )
        for readings in words.entries.values()
        for reading in readings
    ]
    if words.open_reading is not None:
        found.append(_values(_ANY, always=False))
    elif isinstance(words.form, NumberForm) and attribute == "value":
        found.append(_values("int" if words.form.scale == 1 else "float"))
    elif words.form:
        found.append(_values("str") if attribute == "value" else _Values())
    return _one_of(found)
