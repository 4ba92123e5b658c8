"""The rule network with gaps: where words may be supplied, missed or disagree.

Goals are refined from the top down by what the slots above read of them, as inherited
attributes are. A word that a value reads, or that picks a constant, is never supplied.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from ..core.attributes import Formula
from ..core.lexicon import Lexicon
from ..core.rows import Memo
from ..core.tables import END
from ..lattice.division import text_terminals
from ..lattice.rule_index import RuleIndex
from ..lattice.rule_network import ANY_TERMINAL, Gap, Labels, RuleNetwork
from ..meaning.shapes import ConceptView, Meaning, ShapeStep, WordView

# What the words of a goal are to the slots: nothing, part of one but not of its value,
# what decides a constant, or a value.
_OUTSIDE, _FRAMING, _DECIDING, _VALUE = range(4)
# Costs as (skipped words, supplied words). Within a slot a word costs more to supply
# than to skip, so a lone word gets its preposition only if the slot is obligatory.
_SUPPLY_UNITS = {_OUTSIDE: (0, 1), _FRAMING: (1, 1)}
_MISSING_UNITS = (1, 2)


class Demand(NamedTuple):
    """What the context asks of a constituent."""

    manner: int = _OUTSIDE
    paths: tuple[tuple[str, ...], ...] = ()  # the attributes that are read; () is all
    reporting: bool = True  # whether its slots are reported
    in_slot: bool = False
    # The features that a restriction reads; within a concept, the registers.
    exact: frozenset[int] = frozenset()


class RepairGoal(NamedTuple):
    """A nonterminal in context. `$accept` stands for the goals that no rule has."""

    symbol: int
    shape: int | None = None
    demand: Demand = Demand()
    slot: str = ""  # the role that it fills, if that is a slot
    needed_by: tuple[str, ...] = ()  # the obligatory slots that it gives
    literal: int = 0  # the terminal that it wraps
    disagrees: bool = False  # whether it is any entry of a class, or the charge for one
    entries: frozenset[str] = frozenset()  # those that may disagree
    is_command: bool = False  # whether it is one of several concepts, outside the slots


def _paths_in(formula: Formula) -> Iterator[tuple[str, ...]]:
    if formula[0] == "path":
        yield tuple(formula[1:])
    elif formula[0] != "const":
        for operand in formula[1:]:
            yield from _paths_in(operand)


def _only_lifts(formula: Formula) -> bool:
    if formula[0] == "else":
        return all(map(_only_lifts, formula[1:]))
    return bool(formula[0] == "path")


def _within_concept(demand: Demand, view: ConceptView) -> Demand:
    """The demand on a concept as one on its roles: each path begins with a role."""
    manner, paths, reporting = demand.manner, list(demand.paths), demand.reporting
    if () in paths:
        paths.remove(())
        reporting = "value" not in view.formulas
        if not reporting:
            paths.append(("value",))
        elif not (view.slots or view.rising or view.reported):
            manner, reporting = _VALUE, False
    paths += [(name,) for name in view.reported if reporting]
    read = {path for path in paths if len(path) > 1}
    for name, *_ in (path for path in paths if len(path) == 1):
        if name in view.formulas:
            read.update(_paths_in(view.formulas[name]))
            if not _only_lifts(view.formulas[name]):
                manner = max(manner, _VALUE if demand.in_slot else _DECIDING)
        elif name == "word":
            manner = _VALUE
    formulas = []
    if view.registers:
        formulas += [formula for formula, _ in view.registers.filters]
        formulas += [view.registers._outputs[column] for column in demand.exact]
    exact = frozenset(int(p[0]) for formula in formulas for p in _paths_in(formula))
    return Demand(manner, tuple(sorted(read)), reporting, demand.in_slot, exact)


def _on_role(demand: Demand, view: ConceptView, role: str) -> Demand:
    paths = tuple(path[1:] for path in demand.paths if path[0] == role)
    updates = view.registers.updates.get(role, ()) if view.registers else ()
    exact = frozenset(update[0] for update in updates if update[1] in demand.exact)
    if demand.reporting and role in view.slots:
        manner = _FRAMING if demand.manner <= _FRAMING else _VALUE
        return Demand(manner, ((), *paths), False, True, exact)
    reporting = demand.reporting and role in view.rising
    return demand._replace(paths=paths, reporting=reporting, exact=exact)


def _slots_from(view: ConceptView, role: str) -> tuple[str, ...]:
    """The slots that an obligatory role is, or that are computed from it."""
    if role not in view.obligatory:
        return ()
    computed = [
        name
        for name in view.reported
        if any(path[0] == role for path in _paths_in(view.formulas[name]))
    ]
    return (role, *computed) if role in view.slots else tuple(computed)


class RepairNetwork(RuleNetwork):
    def __init__(
        self, lexicon: Lexicon, index: RuleIndex, meaning: Meaning | None
    ) -> None:
        """A plain grammar has no `meaning`; there the words under a tag are values."""
        super().__init__(lexicon, index)
        self._meaning: Any = meaning
        self._inner = Memo(self._inner_demand)
        self._within = Memo(lambda key: _within_concept(*key))
        self._needed = Memo(lambda key: _slots_from(*key))
        self._accept = self.tables.first_nonterminal
        self._text = text_terminals(lexicon)

    def goal_of(self, symbol: int) -> RepairGoal:
        has_shape = self._meaning and not self.tables.goal_shapes
        return RepairGoal(symbol, self._meaning.goal if has_shape else None)

    def _shape_of(self, goal: RepairGoal) -> Any:
        return None if goal.shape is None else self._meaning.shapes[goal.shape]

    def _inner_demand(self, goal: RepairGoal) -> Demand:
        """The demand on the symbols of a goal's rules."""
        shape, demand = self._shape_of(goal), self._guarded(goal)
        if isinstance(shape, WordView):
            return Demand(_VALUE if demand.paths else demand.manner, reporting=False)
        if shape and shape.view:
            return self._within[demand, shape.view]
        rules = () if self._meaning else self.index.rules_of[goal.symbol]
        if any(self.tables.rules[rule].meaning for rule in rules):
            return Demand(_DECIDING, reporting=False)
        return demand

    def _guarded(self, goal: RepairGoal) -> Demand:
        """Nothing is supplied beside free text, which would take in any other words."""
        if self._has_text(goal) and not self._is_choice(goal):
            return goal.demand._replace(manner=max(goal.demand.manner, _DECIDING))
        return goal.demand

    def _has_text(self, goal: RepairGoal) -> bool:
        rules = self.index.rules_of.get(goal.symbol, ()) if self._text else ()
        symbols = (symbol for rule in rules for symbol in self.tables.rules[rule].rhs)
        return any(self.index.first[symbol] & self._text for symbol in symbols)

    def _is_choice(self, goal: RepairGoal) -> bool:
        """Whether each of its rules is one concept."""
        shape = self._shape_of(goal)
        if shape is not None:
            return not isinstance(shape, WordView) and shape.view is None
        several = self.tables.goal_shapes or len(self.tables.options["goals"]) > 1
        return bool(several) and goal.symbol == self.tables.rules[0].rhs[0]

    def _manner(self, goal: RepairGoal) -> int:
        return self._inner[goal].manner

    def _is_tight(self, manner: int) -> bool:
        return manner in (_FRAMING, _VALUE)

    def _expansions(self, goal: RepairGoal) -> dict[Labels, int]:
        shape, demand = self._shape_of(goal), self._inner[goal]
        if goal.literal:
            return {(goal.literal,): 0}
        if goal.disagrees:
            charge = goal._replace(entries=frozenset())
            return {(charge, *entry.split(" ")): 0 for entry in sorted(goal.entries)}
        found: dict[Labels, int] = {}
        rules = self.index.rules_of[goal.symbol]
        chooses = len(rules) > 1 and not demand.in_slot and self._is_choice(goal)
        for rule in rules:
            _, rhs, alternative = self.tables.rules[rule]
            row = self.tables.goal_shapes.get(rule)
            labels: list[Any] = [
                symbol if symbol < self._accept else RepairGoal(symbol, row, demand)
                for symbol in rhs
            ]
            if shape and not isinstance(shape, WordView):
                for step in shape.alternatives[alternative]:
                    if step.position >= 0:
                        labels[step.position] = self._part(
                            goal, step, rhs[step.position]
                        )
            if chooses and not isinstance(self._shape_of(labels[0]), WordView):
                labels[0] = labels[0]._replace(is_command=True)
            found.setdefault(tuple(labels), rule)
        if isinstance(shape, WordView) and len(shape.observed) > len(goal.demand.exact):
            entries = frozenset(self._stand_ins(goal, shape))
            if entries:
                loose = RepairGoal(
                    self._accept, None, demand, disagrees=True, entries=entries
                )
                found[loose,] = rules[0]
        return found

    def _stand_ins(self, goal: RepairGoal, view: WordView) -> list[str]:
        """The entries that no restriction can tell from those of a goal."""
        if not goal.demand.exact:
            return view.entries()

        def restricted(entry: str) -> set[tuple[Any, ...]]:
            return {tuple(f[i] for i in goal.demand.exact) for f in view.choices[entry]}

        wanted = restricted(" ".join(self._some_words(goal.symbol)))
        return [e for e in view.entries() if wanted and wanted <= restricted(e)]

    def _some_words(self, symbol: int) -> Iterator[str]:
        """Those of a word class's first entry."""
        if symbol < self._accept:
            yield from self.lexicon.by_terminal[symbol][:1]
        else:
            for part in self.tables.rules[self.index.rules_of[symbol][0]].rhs:
                yield from self._some_words(part)

    def _part(self, goal: RepairGoal, step: ShapeStep, symbol: int) -> RepairGoal:
        view, demand = self._shape_of(goal).view, self._inner[goal]
        for role, _, row in step.within:
            host = self._meaning.views[row]
            demand, view = self._within[_on_role(demand, view, role), host], host
        if step.shape is None:
            return RepairGoal(self._accept, None, demand, literal=symbol)
        if step.role is None:
            return RepairGoal(symbol, step.shape, self._guarded(goal))
        slot = step.role if demand.reporting and step.role in view.slots else ""
        needed_by = self._needed[view, step.role] if demand.reporting else ()
        if self._has_text(goal) and not self.index.first[symbol] & self._text:
            needed_by = ()
        below = _on_role(demand, view, step.role)
        return RepairGoal(symbol, step.shape, below, slot, needed_by)

    def _gap(self, manner: int, label: Any) -> Gap | None:
        if isinstance(label, RepairGoal):
            if label.disagrees and not label.entries:
                # Of two words that disagree, the one that is no value is to blame.
                return Gap(0, 1 + 1e-9 * label.demand.manner)
            return (
                Gap(*_MISSING_UNITS, "", label.needed_by) if label.needed_by else None
            )
        if isinstance(label, str) or manner not in _SUPPLY_UNITS:
            return None
        words = self.lexicon.by_terminal[label]
        return Gap(*_SUPPLY_UNITS[manner], words[0]) if words else None

    def _first(self, manner: int, labels: Labels) -> int:
        # Any word that may disagree has the bit of `$accept`.
        first = 1 << self._accept
        for label in labels:
            if isinstance(label, str):
                return first
            if isinstance(label, RepairGoal):
                if label.entries:
                    return first
                inner = self._inner[label]
                if label.needed_by or label.symbol == self._accept:
                    return ANY_TERMINAL
                if inner.manner in _SUPPLY_UNITS or (inner.reporting and self._meaning):
                    return ANY_TERMINAL
                label = label.symbol
            elif manner in _SUPPLY_UNITS and label != END:
                return ANY_TERMINAL
            first |= self.index.first[label]
            if label not in self.index.nullable:
                return first
        return ANY_TERMINAL

    @cached_property
    def slot_symbols(self) -> dict[str, dict[int, None]]:
        """The nonterminals that fill each slot of a sentence."""
        found: dict[str, dict[int, None]] = {}
        goals = [self.goal_of(self.tables.rules[0].rhs[0])] if self._meaning else []
        seen = set(goals)
        for goal in goals:
            for label in (label for rule in self.expansions[goal] for label in rule):
                if isinstance(label, RepairGoal) and label not in seen:
                    seen.add(label)
                    if label.slot and self.index.first[label.symbol] & self._text:
                        continue  # Free text fits anything, so it corrects nothing.
                    if label.slot:
                        found.setdefault(label.slot, {})[label.symbol] = None
                    elif label.demand.reporting and not label.demand.in_slot:
                        goals.append(label)
        return found

    def agreeing_words(self) -> list[str]:
        """The words of the classes that agreement reads, even those in no sentence."""
        classes = self._meaning.constituents().values() if self._meaning else ()
        rows = dict.fromkeys(row for pairs in classes for _, row in pairs)
        views = (self._shape_of(RepairGoal(0, row)) for row in rows)
        agreeing = (v for v in views if isinstance(v, WordView) and v.observed)
        return [
            w for view in agreeing for text in view.entries() for w in text.split(" ")
        ]
