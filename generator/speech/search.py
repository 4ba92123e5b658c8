"""A* over the word chains that the parser allows, scored by forward probabilities.

A chain keeps its profile, so an extension computes only the new word. Its priority is
the product of that profile with the estimate's bound. Scores are sums over alignments,
so two chains in one parser state cannot be merged as in Viterbi's algorithm. But where
one's profile lies below the other's, it can wait until the other has led to a result.
"""

from __future__ import annotations

import heapq
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, Union

import numpy as np

from ..runtime.core.cursor import Prefix, Stepper
from ..runtime.lattice.chart import SearchLimitError
from .estimate import MAX_TABLE_CELLS, Estimate, Guide
from .scorer import (
    Floats,
    Indices,
    Scorer,
    log_sum,
    loop_forward,
    running_sums,
)

MAX_CHAINS = 200_000
MAX_CHAINS_PER_RESULT = 10_000
# A long profile makes a chain count as one more for each of this many boundaries.
_BOUNDARIES_PER_CHAIN = 500
# A chain is compared with this many earlier ones, each scaled by these factors.
_RIVALS = 4
_FACTORS = np.array([[0.5], [0.99]])


class Found(NamedTuple):
    """A complete chain between two boundaries."""

    words: list[str]
    start: int
    end: int
    cost: float


@dataclass(eq=False)
class _Chain:
    parent: _Chain | None
    word: str
    start: int
    prefix: Prefix
    state: int
    profile: Floats
    numerals: int = 0
    expanded: bool = False
    fruitful: bool = False  # whether it has led to a result
    waiting: list[tuple[float, _Chain]] = field(default_factory=list)


class _Extensions(NamedTuple):
    """A chain's next steps, best first, of which only one is in the queue at a time."""

    chain: _Chain
    steps: Indices
    scores: Floats
    rank: int


class _Result(NamedTuple):
    chain: _Chain
    end: int


# A number is a boundary at which chains may start.
_Entry = Union[int, _Chain, _Extensions, _Result]  # noqa: UP007


class Search:
    """Yields each pair of start and sentence once, with its best end, best first."""

    def __init__(
        self, stepper: Stepper, guide: Guide, scorer: Scorer, whole: bool
    ) -> None:
        self._stepper, self._guide, self._scorer = stepper, guide, scorer
        self._whole = whole
        self._pause_sums = sums = running_sums(scorer.pauses)
        self._ending = sums[-1] - sums if whole else np.zeros_like(sums)
        self._estimate = Estimate(guide, scorer, self._ending)
        self._queue: list[tuple[float, int, int, _Entry]] = []
        self._serial = itertools.count()
        self._rivals: dict[tuple[Prefix, int], list[_Chain]] = {}
        self._room = min(MAX_CHAINS, MAX_TABLE_CELLS // len(self._ending))
        self._patience = MAX_CHAINS_PER_RESULT

    def __iter__(self) -> Iterator[Found]:
        bounds = self._estimate.at_state[0]
        for start in range(1 if self._whole else len(bounds) - 1):
            self._push(bounds[start], start)
        while self._queue:
            cost, _, _, entry = heapq.heappop(self._queue)
            if isinstance(entry, _Result):
                words = self._harvest(entry.chain)
                self._patience = MAX_CHAINS_PER_RESULT
                yield Found(words, entry.chain.start, entry.end, cost)
            elif isinstance(entry, _Extensions):
                self._extend(entry)
            elif isinstance(entry, _Chain):
                self._expand(entry)
            else:
                self._begin(entry)

    def _push(self, score: float, entry: _Entry) -> None:
        if score > -math.inf:
            # Of results that sound alike, "zehn" comes before "10".
            numerals = entry.chain.numerals if isinstance(entry, _Result) else 0
            item = -float(score), numerals, next(self._serial), entry
            heapq.heappush(self._queue, item)

    def _spend(self) -> None:
        self._room -= 1
        self._patience -= 1 + len(self._ending) // _BOUNDARIES_PER_CHAIN
        if self._room < 0 or self._patience < 0:
            raise SearchLimitError(
                "the search reached its limit, as too many chains score alike"
            )

    def _begin(self, start: int) -> None:
        self._spend()
        profile = np.full(len(self._ending), -np.inf)
        profile[start] = 0
        self._expand(_Chain(None, "", start, self._stepper.start, 0, profile))

    def _after_pause(self, chain: _Chain) -> Floats:
        if not chain.parent and not self._whole:
            return chain.profile
        return loop_forward(chain.profile, self._pause_sums)

    def _expand(self, chain: _Chain) -> None:
        if chain.expanded:
            return
        chain.expanded = True
        allowed = self._stepper.allowed(chain.prefix)
        steps = self._guide.steps_from[chain.state]
        steps = steps[[self._guide.words[step] in allowed for step in steps.tolist()]]
        if len(steps):
            scores = log_sum(
                self._estimate.before_step[steps] + self._after_pause(chain)
            )
            order = np.argsort(-scores, kind="stable")
            self._push(
                scores[order[0]], _Extensions(chain, steps[order], scores[order], 0)
            )
        if chain.parent and chain.prefix.stacks.terminals & 1:
            self._complete(chain)

    def _complete(self, chain: _Chain) -> None:
        if self._whole:
            score = float(log_sum(chain.profile + self._ending))
            self._push(score, _Result(chain, len(self._ending) - 1))
        else:
            end = chain.start + 1 + int(chain.profile[chain.start + 1 :].argmax())
            self._push(chain.profile[end], _Result(chain, end))

    def _extend(self, extensions: _Extensions) -> None:
        parent, steps, scores, rank = extensions
        if rank + 1 < len(steps):
            self._push(scores[rank + 1], extensions._replace(rank=rank + 1))
        self._spend()
        word, state = self._guide.words[steps[rank]], self._guide.targets[steps[rank]]
        prefix = self._stepper.step(parent.prefix, word)
        assert prefix is not None
        profile = self._scorer.forward([word], self._after_pause(parent)[None])[0]
        numerals = parent.numerals + word[0].isdigit()
        chain = _Chain(
            parent, word, parent.start, prefix, int(state), profile, numerals
        )
        if not self._defer(chain, float(scores[rank])):
            self._expand(chain)

    def _defer(self, chain: _Chain, score: float) -> bool:
        """Let a chain wait behind an earlier one that has the same continuations.

        If its profile is at most c times the rival's plus a rest r, then any result of
        it above (r times the bound) / (1 - c) loses to the rival's with that ending.
        """
        shares = chain.profile + self._estimate.at_state[chain.state]
        rivals = self._rivals.setdefault((chain.prefix, int(shares.argmax())), [])
        rivals[:] = [rival for rival in rivals if not rival.fruitful]
        bounds = [self._bound_behind(chain, rival, shares) for rival in rivals]
        if not bounds or min(bounds) >= score - 1:
            if len(rivals) < _RIVALS:
                rivals.append(chain)
            return False
        rivals[bounds.index(min(bounds))].waiting.append((score, chain))
        self._push(min(bounds), chain)
        return True

    def _bound_behind(self, chain: _Chain, rival: _Chain, shares: Floats) -> float:
        ours, theirs = chain.profile, rival.profile
        if rival.start > chain.start:
            # The rival has no result that ends where it starts.
            theirs = theirs.copy()
            theirs[rival.start] = -np.inf
        if (ours <= theirs).all():
            return -math.inf
        rests = np.where(ours <= theirs + np.log(_FACTORS), -np.inf, shares)
        return float((log_sum(rests) - np.log1p(-_FACTORS[:, 0])).min())

    def _harvest(self, chain: _Chain) -> list[str]:
        """The words of a result. The chains that waited for it may now go on."""
        words = []
        while chain.parent:
            words.append(chain.word)
            chain.fruitful = True
            while chain.waiting:
                self._push(*chain.waiting.pop())
            chain = chain.parent
        return words[::-1]
