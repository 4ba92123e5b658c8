"""A parser's functions for lattices."""

from __future__ import annotations

import os
from functools import cached_property

from ..core.forest import Forest
from ..meaning.api import BaseParser
from ..text.diagnostics import InputError
from .bigram import Bigram, read_arpa
from .files import read_lattice_file
from .forest import forest_of_lattice
from .model import Edge, Lattice
from .places import SearchGraph
from .reading import Reading
from .search import LatticeSearch
from .stream import LatticeStream
from .verbmobil import verbmobil_text


class LatticeParser(BaseParser):
    @cached_property
    def _search(self) -> LatticeSearch:
        return LatticeSearch(self._engine)

    def spot_concept(
        self, lattice: Lattice, concept: str, nbest: int = 1
    ) -> list[Reading]:
        """The best stretches of a lattice that form a concept, each with other words.

        A stretch costs as much as the cheapest path through it, whatever is around it.
        """
        return self._search.stretches(lattice, concept, nbest)

    def lattice_forest(self, lattice: Lattice) -> Forest:
        """The parse trees of all paths of a lattice, packed."""
        graph = SearchGraph(lattice, self._search.matcher, names=self._search.names)
        return forest_of_lattice(graph, self._engine.lexicon)

    def lattice_stream(self, start: int = 0) -> LatticeStream:
        """A lattice that begins at a node, and is searched as its edges are added."""
        return LatticeStream(self._search, start)

    def read_lattices(
        self,
        path: str | os.PathLike[str],
        *,
        symbols: str | os.PathLike[str] | dict[int, str] | None = None,
        overlap: int | None = None,
        acoustic_scale: float | None = None,
        scores: str | None = None,
    ) -> list[Lattice]:
        """The lattices or n-best lists in a file. Raises `InputError`.

        `symbols` names the labels of OpenFst and Kaldi. With `overlap`, the words of a
        Verbmobil graph are neighbours if they abut or share up to that many frames.
        `scores` says if "lower" or "higher" ones are better in an n-best list.
        """
        return read_lattice_file(path, symbols, overlap, acoustic_scale, scores)

    def format_lattice(self, lattice: Lattice) -> str:
        """The lattice as a Verbmobil word graph."""
        return verbmobil_text(lattice)

    def read_bigram(self, path: str | os.PathLike[str], weight: float = 1.0) -> Bigram:
        """The words and pairs of an ARPA language model. Raises `InputError`."""
        return read_arpa(path, weight)

    # Last, so that the annotations above mean the classes and not these attributes.
    Bigram = Bigram
    Edge = Edge
    InputError = InputError
    Lattice = Lattice
    LatticeStream = LatticeStream
    Reading = Reading
