"""The parts of a parser, wired together."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress

from ..core.collector import fewer_collections
from ..core.cursor import Stepper
from ..core.errors import ParseError
from ..core.forest import Forest
from ..core.lexicon import Lexicon
from ..core.parsing import PlainParser, build_forest
from ..core.recogniser import Recogniser
from ..core.tree import Derivation
from ..text.completion import Completer
from ..text.scanner import Scanner
from ..text.sentence import Sentence
from .frame import Frame, Frames

# From this many characters on, the collector would take longer than the parse.
_LONG_TEXT = 4_000


class Engine:
    """One grammar with one filling of its open classes."""

    def __init__(self, lexicon: Lexicon, sibling: Engine | None = None) -> None:
        """What does not depend on open classes is shared with the `sibling`."""
        self.lexicon = lexicon
        self.tables = tables = lexicon.tables
        twin = sibling if sibling and sibling.tables is tables else None
        self.recogniser: Recogniser = twin.recogniser if twin else Recogniser(tables)
        self._plain: PlainParser = twin._plain if twin else PlainParser(tables)
        self.frames: Frames = sibling.frames if sibling else tables.part(Frames)(tables)
        self.stepper = tables.part(Stepper)(self.recogniser, lexicon)
        self.scanner = tables.part(Scanner)(self.stepper)
        self.completer = tables.part(Completer)(self.scanner)
        self._trees: dict[object, Derivation | None] = {}

    def forest(self, words: Sequence[str]) -> Forest:
        """The forest of exactly these words."""
        tokens = [
            [
                (terminal, end, " ".join(words[start:end]))
                for terminal, end in self.lexicon.tokens(words, start)
            ]
            for start in range(len(words))
        ]
        attached = words.attached if isinstance(words, Sentence) else ()
        with fewer_collections():
            return build_forest(self.tables, [*tokens, []], (len(words),), attached)

    def derive(self, words: Sequence[str]) -> Derivation | None:
        """The preferred tree of exactly these words."""
        route = words.route if isinstance(words, Sentence) else None
        tree = self._trees.get(route)
        if tree is None:
            tree = self._only_tree(words) or next(
                self.forest(words)._derivations(), None
            )
            if route:
                self.stepper.remember(self._trees, route, tree, len(words))
        return tree

    def _only_tree(self, words: Sequence[str]) -> Derivation | None:
        """The tree, if neither the words nor the tables leave a choice."""
        if not self.lexicon.classes:
            by_word = self.lexicon.by_word
            try:
                terminals = [by_word[word] for word in words]
            except KeyError:
                return None
            return self._plain.derive(terminals, range(len(words) + 2))
        terminals, starts = [], [0]
        while starts[-1] < len(words):
            tokens = self.lexicon.tokens(words, starts[-1])
            if len(tokens) != 1:
                return None
            terminals.append(tokens[0][0])
            starts.append(tokens[0][1])
        return self._plain.derive(terminals, [*starts, starts[-1]])

    def parse(self, text: str | Iterable[str], short: bool = False) -> Frame:
        if isinstance(text, str) and len(text) < _LONG_TEXT:
            return self._parse(text, short)
        with fewer_collections():
            return self._parse(text if isinstance(text, str) else list(text), short)

    def _parse(self, text: str | list[str], short: bool) -> Frame:
        tree = None
        # A class might take a word with its punctuation, so there the scanner decides.
        if not self.lexicon.classes:
            words = Sentence(text.split() if isinstance(text, str) else text)
            words.typed = text if isinstance(text, str) else None
            tree = self.derive(words)
        if tree is None:
            words = self.scanner.walk(text, True, short).words
            tree = self.derive(words)
            assert tree is not None
        return self.frames.frame(tree, words, self.lexicon)

    def text_forest(self, text: str | Iterable[str]) -> Forest:
        if not isinstance(text, str):
            return self.forest(list(text))
        with suppress(ParseError):
            return self.forest(self.scanner.walk(text, True).words)
        return build_forest(self.tables, [[]], ())
