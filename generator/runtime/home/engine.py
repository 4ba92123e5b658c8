"""The best match of a text, as hassil's `recognize_best` ranks them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, partial
from operator import itemgetter
from typing import Any

from ..core.errors import ParseError
from ..core.forest import Forest
from ..meaning.engine import Engine
from ..meaning.frame import Frame
from ..text.diagnostics import InputError, input_error
from .chart import AS_TYPED, Captures, TokenChart
from .context import group_admits
from .frames import home_frame
from .lexicon import HomeLexicon
from .phrases import AFTER_PIECE
from .readings import TextReading
from .stepping import HomeStepper
from .walking import HomeCompleter, HomeScanner, refuse_abbreviations

# Its cost, its template's rule, its group, its lists, and what it matched.
HomeMatch = tuple[int, int, Mapping[str, Any], Captures, TextReading]
_RANK = itemgetter(0, 1)


def in_pieces(options: Mapping[str, Any], job: str) -> InputError:
    """The error for a job that needs a grammar of whole words."""
    return input_error(
        options["home"]["source"],
        f"there is no {job} for Home Assistant's sentences, whose grammar is one "
        "of word pieces",
    )


class _Rejection(ParseError):
    """Finds its word and the next words when asked, as that takes far longer."""

    def __init__(self, explain: Callable[[], ParseError]) -> None:
        self._explain = explain

    @cached_property
    def _error(self) -> ParseError:
        return self._explain()

    def __getattr__(self, name: str) -> Any:
        if name not in ("position", "word", "expected", "unlisted"):
            raise AttributeError(name)
        return getattr(self._error, name)

    @property
    def _offset(self) -> int:  # type: ignore[override]
        return self._error._offset

    def __reduce__(self) -> Any:
        return self._error.__reduce__()

    def __repr__(self) -> str:
        return repr(self._error)


# A traceback names the class that a program can catch.
_Rejection.__module__, _Rejection.__qualname__ = ParseError.__module__, "ParseError"


class HomeEngine(Engine):
    lexicon: HomeLexicon
    stepper: HomeStepper
    scanner: HomeScanner

    def __init__(self, lexicon: HomeLexicon, sibling: Engine | None = None) -> None:
        if isinstance(sibling, HomeEngine):
            old = sibling.lexicon
            goals = lexicon.goals or old.goals
            lexicon = lexicon.changed(goals=goals, context=old.context)
        self.lexicon = lexicon
        self.tables = lexicon.tables
        self.recogniser = lexicon.moves.recogniser
        self.stepper = HomeStepper(self.recogniser, lexicon)
        self.scanner = HomeScanner(self.stepper)
        self.completer = HomeCompleter(self.scanner)
        self._chart: TokenChart = self.stepper.chart
        self._last = self

    def in_context(self, context: Mapping[str, Any]) -> HomeEngine:
        """The last one is kept, with what it knows of next words."""
        last = self._last
        if last.lexicon.context != context:
            last = self._last = HomeEngine(self.lexicon.changed(context=dict(context)))
        return last

    def matches(
        self, readings: Iterable[TextReading], context: Mapping[str, Any]
    ) -> list[HomeMatch]:
        """For each template that matches, one or more ways in which it does."""
        moves, goals = self.lexicon.moves, self.lexicon.goals
        origin = self.recogniser.start, moves.tests.effect(context), AFTER_PIECE
        found = []
        for reading in readings:
            threads = self._chart.run(
                reading.folded, reading.cased, {0: {origin: (0, None)}}, AS_TYPED
            )
            for (stacks, effect, _), (cost, captures) in threads.items():
                for rule, row, edges in moves.endings(stacks):
                    group = moves.groups[row]
                    if (
                        reading.templates >> edges & 1
                        and group_admits(group, effect)
                        and (goals is None or group["intent"] in goals)
                    ):
                        found.append((cost, rule, group, captures, reading))
        return found

    def parse(
        self,
        text: str | Iterable[str],
        short: bool = False,
        context: Mapping[str, Any] | None = None,
    ) -> Frame:
        refuse_abbreviations(short)
        context = (self.lexicon.context or {}) if context is None else context
        moves, typed = self.lexicon.moves, None
        if isinstance(text, str):
            typed = text
            found = self.matches(moves.reader.readings(text), context)
        else:
            scanner = self.in_context(context).scanner
            text, found = " ".join(scanner.walk(text, True).words), []
        if not found and (typed is None or moves.has_marks):
            found = self.matches([moves.reader.verbatim(text)], context)
        if not found:
            raise _Rejection(partial(self._rejection, text, dict(context)))
        _, _, group, captures, reading = min(found, key=_RANK)
        return home_frame(self.tables.forms, group, captures, reading, typed, context)

    def _rejection(self, text: str, context: Mapping[str, Any]) -> ParseError:
        return self.in_context(context).scanner.rejection(text)

    def forest(self, words: Sequence[str]) -> Forest:
        raise in_pieces(self.tables.options, "forest")

    def text_forest(self, text: str | Iterable[str]) -> Forest:
        return self.forest(())
