"""The grammar and its LALR(1) tables, as the parser reads them.

Symbols are numbers: 0 is the end of input, then come the other terminals, then the
nonterminals. Rule 0 is `$accept: START $end`. A set of terminals is a bit set.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from .graphs import bit_set
from .rows import LazyRows, Memo, json_rows

END = 0
# Below this many cells the continuation table is unpacked at once, into tuples.
_SMALL_TABLE = 50_000
_Part = TypeVar("_Part")


class Production(NamedTuple):
    lhs: int
    rhs: list[int]
    meaning: Any = None


class Reduction(NamedTuple):
    rule: int
    lhs: int
    length: int
    lookaheads: int


class State:
    """An LALR state with all its actions, conflicting ones included."""

    __slots__ = (
        "_own",
        "_shared",
        "_states",
        "after",
        "number",
        "reductions",
        "shifts",
    )

    def __init__(self, tables: Tables, number: int) -> None:
        shared, own, reductions = tables.state_rows[number]
        self.number = number
        self._states = tables.states
        self._shared, shared_shifts = tables.shared_rows[shared]
        self._own, own_shifts = tables.transitions(own)
        self.shifts = shared_shifts | own_shifts
        # By symbol: the successor. Check `shifts` before asking for a terminal's.
        self.after = Memo(self._successor)
        self.reductions = []
        for rule, lookaheads in zip(reductions[::2], reductions[1::2]):
            lhs, rhs, _ = tables.rules[rule]
            self.reductions.append(
                Reduction(rule, lhs, len(rhs), tables.sets[lookaheads])
            )

    def _successor(self, symbol: int) -> State:
        return self._states[self._own.get(symbol) or self._shared[symbol]]


class Tables:
    """Unpacks the text of the tables lazily. Each table has one JSON value a line."""

    def __init__(self, words: Mapping[str, int], text: Mapping[str, str]) -> None:
        self.words = words
        self.text = text
        self.options = options = dict(json_rows(text["options"]))
        # Whether precedence removed actions, so that the rules alone say too much.
        self.resolved: bool = options["resolved"]
        # By terminal without listed words: its class, and what it takes.
        self.forms: dict[int, dict[str, Any]] = dict(options.get("forms", ()))
        # The empty rule of `~`, which lets the next word stand without a space.
        self.attach: int | None = options.get("attach")
        # A restriction changes these: the terminals that are gone, the goal's concepts
        # that are left, and by rule of its new start symbol, the shape of that concept.
        self.whole, self.dead = self, 0
        self.goals: tuple[str, ...] | None = None
        self.goal_shapes: dict[int, int | None] = {}
        # By terminal: its word numbers.
        self.terminals: Sequence[list[int]] = json_rows(text["terminals"])
        self.first_nonterminal = len(self.terminals)
        self.state_rows = json_rows(text["states"])
        self._names = json_rows(text["nonterminals"])
        self._rule_rows = json_rows(text["rules"])
        self._set_rows = json_rows(text["sets"])
        shared = json_rows(text["shared"])
        self.rule_count = len(self._rule_rows)
        self.rules = Memo(lambda rule: Production(*self._rule_rows[rule]))
        self.sets = Memo(lambda index: bit_set(self._set_rows[index]))
        self.shared_rows = Memo(lambda index: self.transitions(shared[index]))
        self.states: Memo[State] = Memo(lambda number: State(self, number))
        # By nonterminal: its name, and the concept of its frame in a plain grammar.
        self.names: Memo[str] = Memo(lambda symbol: self._name_row(symbol)[0])
        self.concepts: Memo[str] = Memo(lambda symbol: self._name_row(symbol)[-1])
        self.symbol_count = self.first_nonterminal + len(self._names)
        self.start = self.states[0]

    def part(self, base: type[_Part]) -> type[_Part]:
        """The class for a job: the subclass that the tables name, or else `base`."""
        names = {part.split(".")[1] for part in self.options["parts"]}
        family = [base]
        for member in family:
            family += member.__subclasses__()
        return [base, *(c for c in family if c.__name__ in names)][-1]

    def restricted(self, goals: tuple[str, ...] | None, dead: int) -> Tables:
        """For some of the goal's concepts, and without a set of terminals."""
        return self.part(Tables).narrow(self.whole, goals, dead)

    @classmethod
    def narrow(cls, whole: Tables, goals: tuple[str, ...] | None, dead: int) -> Tables:
        return whole  # There is nothing to take away, or the tables name a subclass.

    def __reduce__(self) -> tuple[Any, ...]:
        return Tables, (self.words, self.text)

    def _name_row(self, symbol: int) -> list[str]:
        row: list[str] = self._names[symbol - self.first_nonterminal]
        return row

    @cached_property
    def meaning(self) -> Sequence[Any]:
        """A network's rows of meaning; a plain grammar has none."""
        return json_rows(self.text["meaning"])

    def transitions(self, flat: list[int]) -> tuple[dict[int, int], int]:
        """A row of symbols and targets as a dict, with the terminals among them."""
        row = dict(zip(flat[::2], flat[1::2]))
        return row, bit_set(s for s in row if s < self.first_nonterminal)

    @cached_property
    def numbers(self) -> list[list[int]]:
        """`terminals`, unpacked."""
        return list(self.terminals)

    def word_numbers(self, terminals: list[int]) -> list[int]:
        return sorted(number for t in terminals for number in self.numbers[t])

    @cached_property
    def continuations(self) -> tuple[Sequence[tuple[int, ...]], Sequence[int]]:
        """`yyerlaubte_symbole` and `yynerlsym`."""
        indices = json_rows(self.text["continuations"])
        by_set = Memo(lambda index: tuple(self.word_numbers(self._set_rows[index])))
        rows = LazyRows(len(indices), lambda state: by_set[indices[state]])
        counts = LazyRows(len(indices), lambda state: len(rows[state]))
        if len(indices) * len(self.words) < _SMALL_TABLE:
            return tuple(rows), tuple(counts)
        return rows, counts
