"""Parsing: plain LR while the tables leave no choice, and GLR into a packed forest."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from functools import partial

from .forest import Forest, Packing
from .glr import Node, reduce_all, reduce_empty, shift_all
from .rows import Memo
from .tables import END, Reduction, State, Tables
from .tree import Derivation

# (terminal, the later position where it ends, its text)
Token = tuple[int, int, str]
# Precedence can leave an endless run of reductions, so plain LR gives up after so many.
_REDUCTIONS_PER_WORD = 64


class PlainParser:
    """The deterministic parser, for inputs that meet no conflict."""

    def __init__(self, tables: Tables) -> None:
        self._start = tables.start
        self._actions: Memo[Memo[State | Reduction | None]] = Memo(
            lambda state: Memo(partial(_only_action, state))
        )

    def derive(self, terminals: list[int], starts: Sequence[int]) -> Derivation | None:
        """The only tree, or None if the input is wrong or meets a conflict.

        `starts` has the position of each terminal, of the end, and one more.
        """
        actions = self._actions
        state = self._start
        states = [state]
        trees: list[Derivation] = []
        budget = _REDUCTIONS_PER_WORD * (len(terminals) + 1)
        for terminal, position, end in zip([*terminals, END], starts, starts[1:]):
            action = actions[state][terminal]
            while isinstance(action, tuple) and budget:
                budget -= 1
                rule, lhs, length, _ = action
                if length == 1:
                    child = trees[-1]
                    trees[-1] = (rule, child[1], position, (child,))
                    state = states[-1] = states[-2].after[lhs]
                else:
                    cut = len(trees) - length
                    start = trees[cut][1] if length else position
                    trees[cut:] = ((rule, start, position, trees[cut:]),)
                    state = states[cut].after[lhs]
                    states[cut + 1 :] = (state,)
                action = actions[state][terminal]
            if not isinstance(action, State):
                return None
            state = action
            states.append(state)
            trees.append((-1, position, end, ()))
        return trees[0]


def _only_action(state: State, terminal: int) -> State | Reduction | None:
    actions: list[State | Reduction] = [
        reduction
        for reduction in state.reductions
        if reduction.lookaheads >> terminal & 1
    ]
    if state.shifts >> terminal & 1:
        actions.append(state.after[terminal])
    return actions[0] if len(actions) == 1 else None


class _Packer(Packing):
    """Records the GLR parser's steps at one position after another."""

    position = 0

    def place(self, state: State) -> int:
        if self.stride == 1:
            return self.position
        return self.position * self.stride + state.number

    def popped(self, rule: int, dot: int, lower: Node, upper: Node) -> None:
        self.note((rule, dot, lower.place, self.position), upper.place)

    def reduced(self, rule: int, lhs: int, origin: Node) -> None:
        self.note((lhs, -1, origin.place, self.position), rule)


def build_forest(
    tables: Tables,
    tokens: Sequence[Iterable[Token]],
    finals: Collection[int],
    attached: Collection[int] = (),
) -> Forest:
    """The forest of all paths from position 0 to a final one.

    `tokens` lists for each position, the last included, the tokens that begin there.
    Those at an `attached` position must follow a `~`.
    """
    packer = _Packer(tables)
    arriving: dict[int, dict[State, list[Node]]] = {0: {tables.start: []}}
    roots = []
    for position, leaving in enumerate(tokens):
        if position not in arriving:
            continue
        packer.position = position
        lookaheads = int(position in finals)
        steps = []
        for terminal, end, text in leaving:
            lookaheads |= 1 << terminal
            if (terminal, position, end) not in packer.texts:
                steps.append((terminal, end))
            packer.texts.setdefault((terminal, position, end), []).append(text)
        tops = [
            Node(state, below, packer.place(state))
            for state, below in arriving.pop(position).items()
        ]
        level = reduce_all(tops, lookaheads, packer)
        if position in finals and shift_all(level, END):
            roots.append((tables.rules[0].rhs[0], -1, 0, position))
        if position in attached and tables.attach:
            pushed = reduce_empty(level, tables.attach)
            level = reduce_all(
                [n for n in level if n.state in pushed], lookaheads, packer
            )
        for terminal, end in steps:
            for state, nodes in shift_all(level, terminal).items():
                arriving.setdefault(end, {}).setdefault(state, []).extend(nodes)
    return Forest(packer, roots)
