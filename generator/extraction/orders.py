"""The orders that a concept's modalities allow, as one deterministic automaton.

The subset construction runs over partial derivatives, so free order costs 2^n states,
and an order that two modalities allow is there once.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import cached_property

from ..network.limits import MAX_ORDER_STATES, MAX_ORDER_TRANSITIONS, MAX_ORDER_WORK
from ..network.model import ATTACH, Classic, Concept, Group, Name, Network, Order, Words
from ..network.occurrences import repetition, runs
from ..runtime.core.graphs import bit_set, components
from ..source.limits import MAX_NESTING
from ..source.report import Report
from .terms import EMPTY, Host, Letter, Matrix, Terms

# The (alternative, term) pairs that are still possible, preferred first.
_Subset = tuple[tuple[int, int], ...]


class Orders:
    """State 0 is the start, and nothing leads back to it."""

    def __init__(self, network: Network, concept: Concept, report: Report) -> None:
        self._network = network
        self._concept = concept
        self._report = report
        self._work = 0
        self._terms = Terms(self._spend)
        self._tags: Counter[str] = Counter()
        self._depth = 0
        self._start: _Subset = tuple(enumerate(self._alternatives()))
        self.transitions: list[dict[Letter, int]] = []
        # By state: the first alternative that may end there, if any.
        self.accepting: list[int | None] = []
        self._determinise()

    def _refuse(self) -> Exception:
        return self._report.fatal(
            self._concept.location,
            f"the modalities of {self._concept.name} allow too many orders: the limit "
            f"is an automaton of {MAX_ORDER_STATES:,} states and "
            f"{MAX_ORDER_TRANSITIONS:,} transitions, or 14 roles in free order; "
            "group some roles in a concept of their own",
        )

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > MAX_ORDER_WORK:
            raise self._refuse()

    def _alternatives(self) -> Iterable[int]:
        for modality in self._concept.modalities:
            order = modality.order
            operands: Iterable[Order] = [order]
            if isinstance(order, Group) and order.kind == "choice":
                operands = order.operands
            for operand in operands:
                self._tags.clear()
                yield self._term(operand, (self._concept,), False)

    def _term(self, order: Order, owners: tuple[Concept, ...], free: bool) -> int:
        """`owners` ends with the order's concept; `free` says that it is under `&`."""
        self._spend(1)
        self._depth += 1
        if self._depth > MAX_NESTING + 10:
            raise self._report.fatal(
                self._concept.location,
                f"with its discontinuous parts, {self._concept.name} is nested deeper "
                f"than the limit of {MAX_NESTING} levels",
            )
        term = self._translate(order, owners, free)
        self._depth -= 1
        return term

    def _translate(self, order: Order, owners: tuple[Concept, ...], free: bool) -> int:
        terms = self._terms
        if isinstance(order, Words):
            return self._sequence([terms.letter(Letter(word=w)) for w in order.words])
        if isinstance(order, Classic):
            return self._classic(order, owners, free)
        if isinstance(order, Group) and order.kind == "bracket":
            outer, inner = order.operands
            return terms.bracket(
                self._term(outer, owners, True), self._term(inner, owners, free)
            )
        if isinstance(order, Group) and order.kind == "attached":
            part = self._term(order.operands[0], owners, free)
            return terms.then(terms.letter(Letter(word=ATTACH)), part)
        if isinstance(order, Group):
            free = free or order.kind == "any order"
            parts = [self._term(operand, owners, free) for operand in order.operands]
            if order.kind == "sequence":
                return self._sequence(parts)
            if order.kind == "choice":
                return terms.choice(parts)
            return terms.any_order(tuple(parts))
        operand, count, optional = repetition(owners[-1], order)
        once = (
            self._role(operand.text, owners, free)
            if isinstance(operand, Name)
            else self._term(operand, owners, free)
        )
        return terms.repeat(terms.repeat(once, *count), int(not optional), 1)

    def _sequence(self, parts: list[int]) -> int:
        term = EMPTY
        for part in reversed(parts):
            term = self._terms.then(part, term)
        return term

    def _role(self, role: str, owners: tuple[Concept, ...], free: bool) -> int:
        terms, concepts = self._terms, self._network.concepts
        fillers = self._network.fillers(owners[-1].roles[role].targets)
        loose = {
            concept.name: concept
            for concept in map(concepts.get, fillers if free else ())
            if concept and concept not in owners
            if any(map(concept.has_gaps, concept.modalities))
        }
        if not loose:
            return terms.letter(Letter(role, fillers))
        self._tags[role] += 1
        tag, options = self._tags[role], []
        for name in fillers:
            if name not in loose:
                options.append(terms.letter(Letter(role, (name,))))
                continue
            for modality in loose[name].modalities:
                gaps = loose[name].has_gaps(modality)
                parts = self._term(modality.order, (*owners, loose[name]), gaps)
                options.append(terms.hosted(Host(role, tag, name), parts, gaps))
        return terms.choice(options)

    def _classic(self, order: Classic, owners: tuple[Concept, ...], free: bool) -> int:
        terms, listed, rows = self._terms, runs(owners[-1], order), order.adjacency
        free = free or (rows is None and len(listed) > 1)
        parts = [
            terms.repeat(self._role(name.text, owners, free), *count)
            for name, count, _ in listed
        ]
        if rows is None:
            needs = (int(not optional) for _, _, optional in listed)
            return terms.any_order(
                tuple(terms.repeat(part, low, 1) for part, low in zip(parts, needs))
            )
        roles = range(len(listed))
        every = first = last = bit_set(roles)
        if len(rows) > len(listed):
            first = bit_set(role for role in roles if rows[0][role + 1])
            last = bit_set(role for role in roles if rows[role + 1][0])
            rows = tuple(row[1:] for row in rows[1:])
        followers = tuple(bit_set(i for i in roles if rows[i][k]) for k in roles)
        obligatory = bit_set(role for role in roles if not listed[role][2])
        matrix = Matrix(tuple(parts), followers, obligatory, last)
        return terms.adjacent(matrix, every, first, True)

    def _determinise(self) -> None:
        subsets = [self._start]
        numbers: dict[_Subset, int] = {}
        size = 0
        for subset in subsets:
            accepting = None
            successors: dict[Letter, dict[tuple[int, int], None]] = {}
            for alternative, term in subset:
                moves = self._terms.moves(term)
                self._spend(len(moves))
                for letter, rest, _ in moves:
                    if letter:
                        successors.setdefault(letter, {})[alternative, rest] = None
                    elif accepting is None:
                        accepting = alternative
            row = {}
            for letter, pairs in successors.items():
                row[letter] = numbers.setdefault(tuple(pairs), len(subsets))
                if row[letter] == len(subsets):
                    subsets.append(tuple(pairs))
            self.transitions.append(row)
            self.accepting.append(accepting)
            size += len(row)
            if len(subsets) > MAX_ORDER_STATES or size > MAX_ORDER_TRANSITIONS:
                raise self._refuse()

    @cached_property
    def letters(self) -> list[Letter]:
        return list(dict.fromkeys(letter for row in self.transitions for letter in row))

    @cached_property
    def roles_ahead(self) -> dict[int, frozenset[str]]:
        """By state: the concept's own roles that may still come."""
        ahead: dict[int, frozenset[str]] = {}
        for states in components([0], lambda state: self.transitions[state].values()):
            roles = set()
            for state in states:
                for letter, target in self.transitions[state].items():
                    roles.add(
                        letter.within[0].role if letter.within else letter.role or ""
                    )
                    roles.update(ahead.get(target, ()))
            ahead.update(dict.fromkeys(states, frozenset(roles)))
        return ahead

    def rank(self, alternative: int, letters: Iterable[Letter]) -> list[int]:
        """A key that sorts orders as a backtracking matcher would find them."""
        history: list[list[tuple[int, int]]] = []
        alive = [self._start[alternative][1]]
        for wanted in [*letters, None]:
            origins: dict[int, tuple[int, int]] = {}
            for origin, term in enumerate(alive):
                for index, (letter, rest, _) in enumerate(self._terms.moves(term)):
                    if letter == wanted:
                        origins.setdefault(rest, (origin, index))
            alive = list(origins)
            history.append(list(origins.values()))
        key, origin = [], 0
        for steps in reversed(history):
            origin, index = steps[origin]
            key.append(index)
        return [alternative, *reversed(key)]
