"""The rules as a recursive transition network, built as far as it is walked.

A state is the set of what remains of a nonterminal's rules (Brzozowski's derivative),
so rules share their beginnings and their ends. Where precedence has removed actions, a
state also holds the LALR state and the lookaheads that the reductions so far admit.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from ..core.lexicon import Lexicon
from ..core.rows import Memo
from ..core.tables import END, State
from ..text.classes import Trie
from ..text.spelling import STRAY
from .rule_index import RuleIndex

ANY_TERMINAL = -1
# Terminals, words, and goals to call: nonterminals, or tuples that begin with one.
Labels = tuple[Any, ...]


def symbol_of(label: Any) -> int:
    symbol: int = label[0] if isinstance(label, tuple) else label
    return symbol


class Gap(NamedTuple):
    """A way to get past a label without hearing it."""

    # It costs as much as so many skipped words, and so many supplied ones.
    skips: float
    supplies: float
    word: str = ""  # that is supplied
    slots: tuple[str, ...] = ()  # that are missing


class Descent(NamedTuple):
    """A transition that calls a goal."""

    goal: Any
    first: int  # the terminals that can come next
    start: Remainder  # of the goal
    after: Memo[Remainder]  # by the goal's result


class Remainder:
    """A state. `RuleNetwork.expand` fills in its transitions."""

    __slots__ = ("descents", "first", "gaps", "key", "result", "scans", "tight")

    def __init__(self, key: Any, first: int, result: int, tight: bool = False) -> None:
        self.key = key  # None once it is expanded
        self.first = first  # the terminals that can come next
        self.result = result  # the lookaheads before which a rule ends here
        self.tight = tight  # whether the words here make up a slot together
        self.scans: dict[Any, Remainder] = {}
        self.descents: list[Descent] = []
        self.gaps: list[tuple[Any, Gap, Remainder]] = []


class RuleNetwork:
    """A subclass may refine the goals, and open gaps. Threads may share it."""

    def __init__(self, lexicon: Lexicon, index: RuleIndex) -> None:
        self.lexicon = lexicon
        self.tables = lexicon.tables
        self.index = index
        # By goal: the first rule for each sequence of labels.
        self.expansions: Memo[dict[Labels, int]] = Memo(self._expansions)
        self._remainders: Memo[Remainder] = Memo(self._remainder)
        self._starts: Memo[Remainder] = Memo(self._start)

    def _expansions(self, goal: Any) -> dict[Labels, int]:
        found: dict[Labels, int] = {}
        for rule in self.index.rules_of.get(goal, ()):
            found.setdefault(tuple(self.tables.rules[rule].rhs), rule)
        return found

    def goal_of(self, symbol: int) -> Any:
        return symbol

    def _manner(self, goal: Any) -> int:
        """What the states of a goal's rules keep of it; here, what may follow it."""
        return self.index.follow[goal]

    def _first(self, manner: int, labels: Labels) -> int:
        first = 0
        for label in labels:
            first |= self.index.first[label]
            if label not in self.index.nullable:
                return first
        return first | manner | 1 << END  # A spotted stretch may end after any goal.

    def _gap(self, manner: int, label: Any) -> Gap | None:
        return None

    def _is_tight(self, manner: int) -> bool:
        return False

    def root(self, symbols: Iterable[int] | None = None) -> Remainder:
        """The state before a sentence and its end, or before any of some symbols."""
        state = None
        if symbols is None:
            symbols = self.tables.rules[0].rhs[:1]
            state = self.tables.start if self.tables.resolved else None
        known = [self.goal_of(s) for s in symbols if s in self.index.rules_of]
        tails = tuple(((goal, END), None) for goal in known)
        return self._remainders[0, tails, state, ANY_TERMINAL]

    def _start(self, key: tuple[Any, State | None, int]) -> Remainder:
        goal, state, admitted = key
        # In its LALR state, a rule is known by its left side and its length.
        tails = tuple(
            (labels, state and (symbol_of(goal), len(labels)))
            for labels in self.expansions[goal]
        )
        return self._remainders[self._manner(goal), tails, state, admitted]

    def _remainder(self, key: Any) -> Remainder:
        if isinstance(key, Trie):
            ends = bool(key.entries)
            return Remainder(key, ANY_TERMINAL, ANY_TERMINAL * ends, True)
        manner, tails, state, admitted = key
        first = result = 0
        for labels, shape in tails:
            first |= self._first(manner, labels)
            if not labels and state is None:
                result = ANY_TERMINAL
            elif not labels:
                for reduction in state.reductions:
                    if reduction[1:3] == shape:
                        result |= reduction.lookaheads & admitted
        return Remainder(key, first, result, self._is_tight(manner))

    def expand(self, remainder: Remainder) -> None:
        key = remainder.key
        if isinstance(key, Trie):
            branches = key.branches.items()
            remainder.scans = {word: self._remainders[t] for word, t in branches}
            # A name may have a mark for a word, which is not spoken.
            marks = (
                item for item in remainder.scans.items() if not item[0].strip(STRAY)
            )
            remainder.gaps = [(mark, Gap(0, 0, mark), target) for mark, target in marks]
        elif key is not None:
            found = self._transitions(*key)
            remainder.scans, remainder.descents, remainder.gaps = found
        remainder.key = None

    def _transitions(
        self, manner: int, tails: Any, state: State | None, admitted: int
    ) -> tuple[Any, Any, Any]:
        by_label: dict[Any, dict[Any, None]] = {}
        firsts: dict[Any, int] = {}
        for labels, shape in tails:
            if labels:
                by_label.setdefault(labels[0], {})[labels[1:], shape] = None
                first = self._first(manner, labels)
                firsts[labels[0]] = firsts.get(labels[0], 0) | first
        scans: dict[Any, Remainder] = {}
        descents = []
        gaps: dict[Any, tuple[Any, Gap, Remainder]] = {}
        for label, rests in by_label.items():
            if isinstance(label, str):
                scans[label] = self._after(manner, tuple(rests), None)[ANY_TERMINAL]
                continue
            symbol = symbol_of(label)
            terminal = symbol < self.tables.first_nonterminal
            if terminal and state and not (state.shifts & admitted) >> symbol & 1:
                continue
            after = self._after(manner, tuple(rests), state and state.after[symbol])
            open_class = self.lexicon.classes.get(symbol)
            if not terminal:
                callee = self._starts[label, state, admitted]
                descents.append(Descent(label, firsts[label], callee, after))
            elif open_class and not open_class.function:
                callee = self._remainders[open_class.root]
                descents.append(Descent(label, 1 << symbol, callee, after))
            else:
                scans[symbol] = after[ANY_TERMINAL]
            gap = self._gap(manner, label)
            if gap:
                target = after[ANY_TERMINAL]
                gaps.setdefault((gap._replace(word=""), target), (label, gap, target))
        return scans, descents, list(gaps.values())

    def _after(self, manner: int, tails: Any, state: State | None) -> Memo[Remainder]:
        return Memo(lambda admitted: self._remainders[manner, tails, state, admitted])
