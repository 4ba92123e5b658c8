"""A parser's functions that can repair what was said."""

from __future__ import annotations

from functools import cached_property

from ..lattice.api import LatticeParser
from ..lattice.bigram import Bigram
from ..lattice.model import Lattice
from ..lattice.reading import Reading
from .repairer import EditCosts, Repairer


class RobustParser(LatticeParser):
    @cached_property
    def _repairer(self) -> Repairer:
        return Repairer(self._search)

    def parse_lattice(
        self,
        lattice: Lattice,
        nbest: int = 1,
        *,
        bigram: Bigram | None = None,
        beam: float | None = None,
        robust: bool = False,
        skip_cost: float | None = None,
        supply_cost: float | None = None,
        min_confidence: float = 0.0,
    ) -> list[Reading]:
        """The `nbest` cheapest distinct sentences in a lattice, which may be none.

        The search is exact, unless it has a `beam` in units of cost. A `robust` one
        may skip words, and supply those that carry no slot's value, at costs that by
        default scale with the lattice's. A `min_confidence` of 0.5 rejects unrelated
        speech.
        """
        if robust:
            costs = EditCosts(skip_cost, supply_cost)
            readings = self._repairer.readings(lattice, nbest, costs, bigram, beam)
        else:
            readings = self._search.sentences(lattice, nbest, bigram, beam)
        return [reading for reading in readings if reading.confidence >= min_confidence]

    def parse_robustly(
        self,
        text: str,
        nbest: int = 1,
        *,
        skip_cost: float | None = None,
        supply_cost: float | None = None,
        min_confidence: float = 0.0,
    ) -> list[Reading]:
        """The sentences closest to a text, as a `robust` lattice search finds them."""
        costs = EditCosts(skip_cost, supply_cost)
        readings = self._repairer.text_readings(text, nbest, costs)
        return [reading for reading in readings if reading.confidence >= min_confidence]
