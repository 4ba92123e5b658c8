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
from ..core.tables import Tables
from ..core.tree import Derivation
from ..text.typed_text import Walker
from .frame import Frame
from .network_frames import NetworkFrames
from .plain_frames import PlainFrames

# From here on, the collector would take longer than the parse.
_LONG_CHAIN = 1_000


class Engine:
    """One grammar with one filling of its open classes."""

    def __init__(self, lexicon: Lexicon, sibling: Engine | None = None) -> None:
        """What does not depend on open classes is shared with the `sibling`."""
        self.lexicon = lexicon
        self.tables: Tables = lexicon.tables
        self.recogniser: Recogniser = (
            sibling.recogniser if sibling else Recogniser(self.tables)
        )
        self._plain: PlainParser = (
            sibling._plain if sibling else PlainParser(self.tables)
        )
        self.frames: NetworkFrames | PlainFrames = (
            sibling.frames if sibling else _frames_for(self.tables)
        )
        self.stepper = Stepper(self.recogniser, lexicon)
        self.walker = Walker(self.stepper)

    def forest(self, words: Sequence[str]) -> Forest:
        """The forest of exactly these words."""
        tokens = [
            [
                (terminal, end, " ".join(words[start:end]))
                for terminal, end in self.lexicon.tokens(words, start)
            ]
            for start in range(len(words))
        ]
        with fewer_collections():
            return build_forest(self.tables, [*tokens, []], (len(words),))

    def derive(self, words: Sequence[str]) -> Derivation | None:
        """The preferred tree of exactly these words."""
        if not self.lexicon.classes:
            by_word = self.lexicon.by_word
            try:
                terminals = [by_word[word] for word in words]
            except KeyError:
                return None
            tree = self._plain.derive(terminals)
            if tree is not None:
                return tree
        return next(self.forest(words)._derivations(), None)

    def parse(self, text: str | Iterable[str]) -> Frame:
        words = text.split() if isinstance(text, str) else list(text)
        if len(words) < _LONG_CHAIN:
            return self._parse(text, words)
        with fewer_collections():
            return self._parse(text, words)

    def _parse(self, text: str | Iterable[str], words: list[str]) -> Frame:
        tree = None if self._needs_spelling(text) else self.derive(words)
        if tree is None:
            words = self.walker.walk(
                text if isinstance(text, str) else words, True
            ).words
            tree = self.derive(words)
            assert tree is not None
        return self.frames.frame(tree, words, self.lexicon)

    def text_forest(self, text: str | Iterable[str]) -> Forest:
        words = text.split() if isinstance(text, str) else list(text)
        forest = self.forest(words)
        if isinstance(text, str) and (not forest or self._needs_spelling(text)):
            with suppress(ParseError):
                return self.forest(self.walker.walk(text, True).words)
        return forest

    def _needs_spelling(self, text: str | Iterable[str]) -> bool:
        """An open class's function might take a word with its punctuation."""
        return bool(self.lexicon.classes) and isinstance(text, str)


def _frames_for(tables: Tables) -> NetworkFrames | PlainFrames:
    is_network = len(tables.text["meaning"]) > 1
    return NetworkFrames(tables) if is_network else PlainFrames(tables)
