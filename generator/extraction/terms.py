"""Regular expressions over roles, with Antimirov's partial derivatives.

Terms are interned as numbers. A term's moves are listed in order of preference.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from ..runtime.core.graphs import bits


class Host(NamedTuple):
    """A discontinuous constituent, whose parts stand among those of the one above."""

    role: str
    tag: int  # tells two of the same role apart
    concept: str


class Letter(NamedTuple):
    """A role with some of its fillers, a literal word, or else the end of a host."""

    role: str | None = None
    fillers: tuple[str, ...] = ()
    word: str | None = None
    within: tuple[Host, ...] = ()

    @property
    def closes(self) -> bool:
        return self.role is None and self.word is None


class Move(NamedTuple):
    letter: Letter | None  # None is to stop here
    rest: int = 0
    after_gap: bool = False  # whether others may speak first


class Matrix(NamedTuple):
    """An adjacency matrix; sets of roles are bit sets."""

    runs: tuple[int, ...]
    followers: tuple[int, ...]
    obligatory: int
    last: int


EMPTY = 0
STOP = Move(None)


class Terms:
    def __init__(self, spend: Callable[[int], None]) -> None:
        self._spend = spend
        self._terms: list[tuple[Any, ...]] = []
        self._numbers: dict[tuple[Any, ...], int] = {}
        self._moves: dict[int, list[Move]] = {}
        self._term(self._empty)

    def _term(self, *term: Any) -> int:
        """A term is the method that gives its moves, and that method's arguments."""
        number = self._numbers.setdefault(term, len(self._terms))
        if number == len(self._terms):
            self._terms.append(term)
        return number

    def moves(self, term: int) -> list[Move]:
        if term not in self._moves:
            method, *arguments = self._terms[term]
            self._moves[term] = list(dict.fromkeys(method(*arguments)))
            self._spend(len(self._moves[term]))
        return self._moves[term]

    def _empty(self) -> Iterator[Move]:
        yield STOP

    def letter(self, letter: Letter) -> int:
        return self._term(self._letter, letter)

    def _letter(self, letter: Letter) -> Iterator[Move]:
        yield Move(letter)

    def choice(self, terms: Sequence[int]) -> int:
        return terms[0] if len(terms) == 1 else self._term(self._choice, *terms)

    def _choice(self, *terms: int) -> Iterator[Move]:
        for term in terms:
            yield from self.moves(term)

    def then(self, head: int, tail: int) -> int:
        return self._term(self._then, head, tail) if head and tail else head or tail

    def _then(self, head: int, tail: int) -> Iterator[Move]:
        # A loop down the tail, as a sequence may be long.
        postponed: list[Move] = []
        while True:
            moves = [
                Move(letter, self.then(rest, tail), gap) if letter else STOP
                for letter, rest, gap in self.moves(head)
            ]
            if STOP not in moves:
                yield from moves
                break
            stop = moves.index(STOP)
            yield from moves[:stop]
            postponed[:0] = moves[stop + 1 :]
            if self._terms[tail][0] != self._then:
                yield from self.moves(tail)
                break
            _, head, tail = self._terms[tail]
        yield from postponed

    def repeat(self, term: int, low: int, high: int | None) -> int:
        if high == 0 or (low, high) == (1, 1):
            return term if high else EMPTY
        return self._term(self._repeat, term, low, high)

    def _repeat(self, term: int, low: int, high: int | None) -> Iterator[Move]:
        moves = self.moves(term)
        again = self.repeat(term, max(low - 1, 0), high and high - 1)
        for letter, rest, gap in moves:
            if letter:
                yield Move(letter, self.then(rest, again), gap)
        if not low or STOP in moves:
            yield STOP

    def any_order(self, terms: tuple[int, ...], current: int = EMPTY) -> int:
        """The terms one after another, once `current` has ended or is at a gap."""
        return self._term(self._any_order, terms, current) if terms else current

    def _any_order(self, terms: tuple[int, ...], current: int) -> Iterator[Move]:
        if current == EMPTY:
            yield from self._begin_one(terms)
            return
        for letter, rest, gap in self.moves(current):
            if letter:
                yield Move(letter, self.any_order(terms, rest), gap)
            else:
                yield from self.moves(self.any_order(terms))
        if any(move.after_gap for move in self.moves(current)):
            waiting = self._term(self._waiting, current)
            yield from self.moves(self.any_order((waiting, *terms)))

    def _begin_one(self, terms: tuple[int, ...]) -> Iterator[Move]:
        in_gap = self._terms[terms[0]][0] == self._waiting
        self._spend(len(terms) ** 2 // 32)
        for index, term in enumerate(terms):
            others = terms[:index] + terms[index + 1 :]
            for letter, rest, _ in self.moves(term):
                if letter:
                    yield Move(letter, self.any_order(others, rest), in_gap)
        if all(STOP in self.moves(term) for term in terms):
            yield STOP

    def _waiting(self, term: int) -> Iterator[Move]:
        return (move for move in self.moves(term) if move.after_gap)

    def bracket(self, outer: int, inner: int) -> int:
        """`inner` in the first gap of `outer`, or after it if it has none."""
        return self._term(self._bracket, outer, inner)

    def _bracket(self, outer: int, inner: int) -> Iterator[Move]:
        for letter, rest, gap in self.moves(outer):
            if letter is None:
                yield from self.moves(inner)
            elif gap:
                yield from self.moves(
                    self.then(inner, self._term(self._waiting, outer))
                )
            else:
                yield Move(letter, self.bracket(rest, inner))

    def hosted(self, host: Host, term: int, gaps: bool, begun: bool = False) -> int:
        """The parts of a constituent, and then its end."""
        return self._term(self._hosted, host, term, gaps, begun)

    def _hosted(self, host: Host, term: int, gaps: bool, begun: bool) -> Iterator[Move]:
        for letter, rest, _ in self.moves(term):
            if letter:
                yield Move(
                    letter._replace(within=(host, *letter.within)),
                    self.hosted(host, rest, gaps, True),
                    gaps and begun and not letter.closes,
                )
            else:
                yield Move(Letter(within=(host,)))

    def adjacent(self, matrix: Matrix, unused: int, first: int, may_end: bool) -> int:
        """Runs of unused roles, beginning with one of `first`."""
        # Roles that can no longer be reached are forgotten, so that states coincide.
        reached = fresh = first = first & unused
        while fresh:
            following = 0
            for role in bits(fresh):
                following |= matrix.followers[role]
            self._spend(fresh.bit_count() // 8)
            fresh = following & unused & ~reached
            reached |= fresh
        missing = matrix.obligatory & unused
        if missing & ~reached:
            return self.choice(())
        return self._term(
            self._adjacent, matrix, reached, first, may_end and not missing
        )

    def _adjacent(
        self, matrix: Matrix, unused: int, first: int, may_end: bool
    ) -> Iterator[Move]:
        for role in bits(first):
            bit = 1 << role
            after = self.adjacent(
                matrix, unused & ~bit, matrix.followers[role], bool(matrix.last & bit)
            )
            yield from self.moves(self.then(matrix.runs[role], after))
        if may_end:
            yield STOP
