"""The parser of `aslgen.load` and the commands, which has every layer.

Each layer's `api.py` has one class. A generated module makes its own `Parser` of those
that it needs, and has a function for each of their public methods, with the same
signature and docstring. Those stand above the runtime, so defaults must be literals.

The parts that only some tables name (see `Tables.part`) are imported here too.
"""

from __future__ import annotations

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any

from .core import restriction  # noqa: F401
from .core.tables import Tables
from .dialogue.api import DialogueParser
from .home.api import HomeParser
from .home.engine import in_pieces
from .lattice.search import LatticeSearch
from .meaning import agreement, entities, network_frames, script  # noqa: F401
from .repair.api import RobustParser
from .text import descriptions, shortcuts  # noqa: F401
from .times.api import TimeParser
from .times.resolution import resolved_time


class Parser(DialogueParser, TimeParser, RobustParser):
    """Has the functions, tables and classes of a generated module.

    A sequence of words is taken exactly. A string is text as people type it: exact
    spelling first, then regardless of case, Unicode form and stray punctuation.
    """


class _HomeParser(HomeParser, Parser):
    """That of Home Assistant's sentences, whose modules have no lattice layer."""

    @property
    def _search(self) -> LatticeSearch:
        raise in_pieces(self._engine.tables.options, "lattice search or repair")


def make_parser(tables: Tables) -> Parser:
    return (_HomeParser if "home" in tables.options else Parser)._of(tables)


def resolve_time(
    slots: Mapping[str, Any], now: datetime | None = None
) -> datetime | timedelta | tuple[datetime, datetime]:
    """`Parser.resolve_time`, which needs nothing of a parser."""
    return resolved_time(slots, now)
