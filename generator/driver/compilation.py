"""The passes from a source to a parser, each run when its result is first needed."""

from __future__ import annotations

from contextlib import AbstractContextManager
from functools import cached_property
from typing import cast

from ..grammar.analysis import trimmed
from ..grammar.folding import fold_lexicon
from ..grammar.goals import Goal, goal_names
from ..grammar.model import Grammar
from ..lalr.accepted import accepted_language
from ..lalr.automaton import Automaton
from ..lalr.construct import build_automaton
from ..lalr.contexts import is_plain
from ..lalr.dead_ends import without_dead_ends
from ..lalr.packing import pack_tables
from ..runtime.api import Parser, make_parser
from ..runtime.core.collector import fewer_collections
from ..runtime.core.tables import Tables
from ..runtime.home.lexicon import HomeLexicon
from ..source.progress import Progress, silent
from ..source.report import Report
from .reading import StrPath, read_grammar


class Compilation:
    def __init__(
        self, source: StrPath, goal: Goal = None, progress: Progress = silent
    ) -> None:
        self.source = source
        self.goals = goal_names(goal)
        self.progress = progress
        self.report = Report()

    @cached_property
    def unfolded(self) -> Grammar:
        """The grammar with one terminal for each word."""
        with self._pass("reading the source"):
            return read_grammar(self.source, self.goals, self.report)

    @cached_property
    def grammar(self) -> Grammar:
        """The grammar of both back ends."""
        unfolded = self.unfolded
        with self._pass("folding the lexicon"):
            return fold_lexicon(unfolded)

    @cached_property
    def language(self) -> Grammar:
        """A trimmed grammar without precedence, of just what the parser accepts."""
        if "home" in self.grammar.options:
            return self.in_whole_words(self.parser)
        if is_plain(self.grammar):
            return trimmed(self.grammar)
        automaton = self.automaton
        with self._pass("applying precedence to the rules"):
            return accepted_language(automaton)

    @cached_property
    def automaton(self) -> Automaton:
        grammar = self.grammar
        with self._pass("building the automaton"):
            return build_automaton(grammar, self.progress)

    @cached_property
    def engine(self) -> Automaton:
        """The automaton that the parser runs on: one without dead ends."""
        automaton = self.automaton
        if is_plain(self.grammar):
            return automaton
        with self._pass("removing dead ends"):
            return without_dead_ends(automaton)

    @cached_property
    def tables(self) -> Tables:
        automaton, engine = self.automaton, self.engine
        with self._pass("packing the tables"):
            return pack_tables(automaton, engine)

    @cached_property
    def parser(self) -> Parser:
        return make_parser(self.tables)

    def in_whole_words(self, parser: Parser) -> Grammar:
        """The language of a parser of Home Assistant's sentences."""
        from ..home.whole_words import whole_word_grammar

        with self._pass("joining pieces into words"):
            return whole_word_grammar(cast(HomeLexicon, parser._engine.lexicon))

    def of_grammar(self, grammar: Grammar) -> Compilation:
        """The later passes, for a grammar that was made of this one's language."""
        if grammar is self.language and "home" not in self.grammar.options:
            return self
        other = Compilation(self.source, self.goals, self.progress)
        other.unfolded = grammar
        return other

    def _pass(self, activity: str) -> AbstractContextManager[None]:
        self.progress(activity)
        return fewer_collections()
