"""Expanding views: the product of a concept's orders with its registers.

A phrase's signature is the set of features that it can show. It is a function of the
phrase's structure, so splitting nonterminals by signature makes agreement exact and
adds no tree. The signatures of recursive views are a least fixed point.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..network.limits import MAX_COMBINATIONS
from ..network.model import Network
from ..runtime.core.attributes import Features
from ..runtime.core.graphs import components
from ..source.report import Report
from .orders import Orders
from .terms import Host, Letter
from .views import View, Views
from .wildcards import Wildcards
from .word_sets import Signature, WordSet, too_many_combinations

# A view with one of its signatures.
Variant = tuple[View, Signature]
_Hosts = tuple[Host, ...]
# The possible configurations of the concept, and of each host that is under way.
_Memory = tuple[tuple[_Hosts, frozenset[Features]], ...]
# By value of one feature: the signatures that can show it, with their places.
_Index = dict[object, list[tuple[int, Signature]]]


class Ending(NamedTuple):
    alternative: int
    signature: Signature


@dataclass
class Machine:
    """A deterministic automaton over letters and variants. State 0 is the start."""

    edges: list[list[tuple[Letter, Variant | None, int]]] = field(default_factory=list)
    endings: dict[int, Ending] = field(default_factory=dict)


class Expansion:
    def __init__(self, network: Network, report: Report) -> None:
        self.network = network
        self.report = report
        self.views = Views(network, report)
        self.word_sets: dict[View, WordSet] = {}
        self.machines: dict[View, Machine] = {}
        # A view without a signature has no phrase.
        self.signatures: dict[View, dict[Signature, None]] = {}
        self._wildcards = Wildcards(network, report)
        self._orders: dict[str, Orders] = {}
        self._parts: dict[View, dict[Letter, list[View]]] = {}
        self._stepped: dict[tuple[object, ...], frozenset[Features]] = {}
        self._indices: dict[View, dict[int, _Index]] = defaultdict(dict)
        self._work: Counter[View] = Counter()

    def orders(self, name: str) -> Orders:
        if name not in self._orders:
            concept = self.network.concepts[name]
            self._orders[name] = Orders(self.network, concept, self.report)
        return self._orders[name]

    def host_view(self, view: View, hosts: _Hosts) -> View:
        for host in hosts:
            view = self.views.below(view, host.role, host.concept)
        return view

    def parts(self, view: View) -> dict[Letter, list[View]]:
        """The views that each letter of a concept stands for."""
        if view not in self._parts:
            found = self._parts[view] = {}
            is_concept = view.name in self.network.concepts
            if is_concept and self.views.plan(view).possible:
                for letter in self.orders(view.name).letters:
                    owner = self.host_view(view, letter.within)
                    found[letter] = [
                        self.views.below(owner, letter.role or "", filler)
                        for filler in letter.fillers
                    ]
        return self._parts[view]

    def expand(self, roots: Iterable[View]) -> None:
        """Find the signatures of these views and of all below them."""

        def unsolved(views: Iterable[View]) -> list[View]:
            return [view for view in views if view not in self.signatures]

        def below(view: View) -> list[View]:
            return unsolved(v for views in self.parts(view).values() for v in views)

        for component in list(components(unsolved(roots), below)):
            users: dict[View, dict[View, None]] = defaultdict(dict)
            for view in component:
                for part in below(view):
                    users[part][view] = None
            self.signatures.update({view: {} for view in component})
            pending = dict.fromkeys(component)
            while pending:
                view, _ = pending.popitem()
                before = len(self.signatures[view])
                self.signatures[view].update(dict.fromkeys(self._solve(view)))
                if len(self.signatures[view]) > before:
                    pending.update(users[view])
                    self._indices.pop(view, None)

    def _solve(self, view: View) -> Iterable[Signature]:
        if view.name in self.network.classes:
            self.word_sets[view] = WordSet(view, self._wildcards, self.report)
            return self.word_sets[view].signatures.values()
        plan = self.views.plan(view)
        if plan.reads_text:
            self.report.error(
                plan.concept.location,
                f"{view.name} is a concept, so agreement and restrictions cannot use "
                "its words; lift one, as in attribute word = role.word",
            )
        if not plan.possible:
            return ()
        machine = self.machines[view] = self._product(view)
        endings = sorted(machine.endings.values(), key=lambda end: end.alternative)
        return [ending.signature for ending in endings]

    def _product(self, view: View) -> Machine:
        orders, plan = self.orders(view.name), self.views.plan(view)
        machine = Machine()
        states: list[tuple[int, _Memory]] = [(0, (((), self._initial(view)),))]
        numbers: dict[tuple[int, _Memory], int] = {}
        # Free order meets the same letter with the same memory in many states.
        known: dict[tuple[_Memory, Letter], list[tuple[Variant | None, _Memory]]] = {}
        for number, (state, memory) in enumerate(states):
            alternative = orders.accepting[state]
            if alternative is not None and (result := self._result(view, memory[0][1])):
                machine.endings[number] = Ending(alternative, result)
            edges = []
            for letter, target in orders.transitions[state].items():
                moves = known.get((memory, letter))
                if moves is None:
                    moves = known[memory, letter] = [
                        *self._advance(view, memory, letter)
                    ]
                else:
                    self._spend(view, len(moves))
                for variant, after in moves:
                    if plan.agreeing:
                        after = _forget(
                            after, plan.agreeing, orders.roles_ahead[target]
                        )
                    successor = numbers.setdefault((target, after), len(states))
                    if successor == len(states):
                        states.append((target, after))
                        self._spend(view, 8)
                    edges.append((letter, variant, successor))
            machine.edges.append(edges)
        return machine

    def _advance(
        self, view: View, memory: _Memory, letter: Letter
    ) -> Iterator[tuple[Variant | None, _Memory]]:
        hosts = letter.within
        owner, held = self.host_view(view, hosts), dict(memory)
        if letter.word is not None:
            yield None, memory
        elif letter.role is None:
            result = self._result(owner, held.pop(hosts, ()) or self._initial(owner))
            above = self.host_view(view, hosts[:-1])
            if after := self._step(above, held, hosts[:-1], hosts[-1].role, result):
                yield None, after
        else:
            before = held.get(hosts, frozenset())
            updates = self.views.plan(owner).registers.updates.get(letter.role, ())
            for part in self._parts[view][letter]:
                candidates = self._candidates(part, before, updates)
                self._spend(view, len(candidates))
                for signature in candidates:
                    if after := self._step(owner, held, hosts, letter.role, signature):
                        yield (part, signature), after

    def _candidates(
        self, part: View, before: frozenset[Features], updates: Sequence[Sequence[int]]
    ) -> Collection[Signature]:
        """The part's signatures that might agree: a hash join on one known value."""
        for column, register, agrees in updates:
            known = {configuration[register] for configuration in before}
            if agrees and known and None not in known:
                index = self._index(part, column)
                found = {pair for value in (None, *known) for pair in index[value]}
                return [signature for _, signature in sorted(found)]
        return self.signatures[part]

    def _index(self, view: View, column: int) -> _Index:
        indices = self._indices[view]
        if column not in indices:
            indices[column] = defaultdict(list)
            for place, signature in enumerate(self.signatures[view]):
                for features in signature:
                    indices[column][features[column]].append((place, signature))
        return indices[column]

    def _initial(self, view: View) -> frozenset[Features]:
        plan = self.views.plan(view)
        return frozenset([plan.registers.empty] if plan.possible else [])

    def _step(
        self,
        view: View,
        held: dict[_Hosts, frozenset[Features]],
        hosts: _Hosts,
        role: str,
        part: Signature,
    ) -> _Memory | None:
        before = held.get(hosts) or self._initial(view)
        key = view, before, role, part
        after = self._stepped.get(key)
        if after is None:
            self._spend(view, len(before) * len(part))
            step = self.views.plan(view).registers.step
            reached = (step(old, role, features) for old in before for features in part)
            after = frozenset(new for new in reached if new is not None)
            if after:
                self._stepped[key] = after
        return tuple(sorted({**held, hosts: after}.items())) if after else None

    def _result(self, view: View, configurations: Iterable[Features]) -> Signature:
        results = map(self.views.plan(view).registers.result, configurations)
        return frozenset(result for result in results if result is not None)

    def _spend(self, view: View, work: int) -> None:
        self._work[view] += work
        if self._work[view] > MAX_COMBINATIONS:
            location = self.network.concepts[view.name].location
            raise too_many_combinations(view.name, location, self.report)


def _forget(
    memory: _Memory, agreeing: list[frozenset[str]], ahead: frozenset[str]
) -> _Memory:
    """Clear the registers of agreements that no later role takes part in."""
    done = {index for index, roles in enumerate(agreeing) if roles.isdisjoint(ahead)}
    if not done:
        return memory
    cleared = frozenset(
        tuple(None if index in done else value for index, value in enumerate(old))
        for old in memory[0][1]
    )
    return ((), cleared), *memory[1:]
