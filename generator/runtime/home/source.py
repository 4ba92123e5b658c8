"""What the tables say of their source: its phrases, lists, groups and skip words."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from ..core.graphs import bit_set
from ..core.lexicon import Lexicon
from ..core.rows import Memo
from ..core.tables import Tables
from .context import ContextTests
from .phrases import (
    AFTER_ELISION,
    AFTER_ENTRY,
    AFTER_PIECE,
    ListedPhrase,
    PhraseIndex,
    piece_of,
)
from .readings import TextReader, cleaned_text, fold_case, without_gaps


class HomeSource:
    def __init__(self, tables: Tables) -> None:
        settings = tables.options["home"]
        self.tables = tables
        self.spaced: bool = tables.options["spaced"]
        self.tests = ContextTests(settings["tests"])
        self.reader = TextReader(
            settings["skip_words"], settings["skip_inside_words"], self.spaced
        )
        self.groups = Memo(lambda row: tables.meaning[settings["first_group"] + row])
        forms = tables.forms
        self.kinds = Memo(lambda k: bit_set(t for t in forms if forms[t]["kind"] == k))
        self.attached_lists = bit_set(t for t in forms if "attached" in forms[t])

    @cached_property
    def phrases(self) -> dict[int, list[ListedPhrase]]:
        """By terminal: all that the source lists."""
        found: dict[int, list[ListedPhrase]] = {}
        for spelling, terminal in Lexicon(self.tables, {}).by_word.items():
            text, attached = piece_of(spelling)
            masks = (0, 1 << terminal) if attached else (1 << terminal, 0)
            last = AFTER_ELISION if text[-1] == "'" else AFTER_PIECE
            piece = ListedPhrase(fold_case(text), text, *masks, last, len(text))
            found.setdefault(terminal, []).append(piece)
        rows: dict[tuple[int, bool], list[int]] = {}
        for terminal, form in self.tables.forms.items():
            if "row" in form:
                rows.setdefault((form["row"], "range" in form), []).append(terminal)
        for (row, are_numbers), terminals in rows.items():
            mask = bit_set(terminals)
            entries = [
                self._entry(mask, are_numbers, *e) for e in self.tables.meaning[row]
            ]
            found.update(dict.fromkeys(terminals, entries))
        return found

    def _entry(
        self, mask: int, is_number: bool, text: str, value: Any, *extras: dict[str, Any]
    ) -> ListedPhrase:
        attributes = {"value": value}
        if extras:
            context, metadata = extras
            attributes = {**context, **attributes}
            attributes.update({"metadata": metadata} if metadata else {})
        entry = self.entry(text, mask, attributes)
        # hassil counts a number's words as the template's own.
        return (
            entry._replace(last=AFTER_PIECE, literal=len(text)) if is_number else entry
        )

    def entry(
        self, text: str, mask: int, attributes: Mapping[str, Any]
    ) -> ListedPhrase:
        """The entry of a list that has these terminals."""
        folded = fold_case(text if self.spaced else without_gaps(text))
        attached = mask & self.attached_lists
        effect = self.tests.effect(attributes) if len(attributes) > 1 else 0
        return ListedPhrase(
            folded, text, mask ^ attached, attached, AFTER_ENTRY, 0, attributes, effect
        )

    @cached_property
    def index(self) -> PhraseIndex:
        lists = {id(phrases): phrases for phrases in self.phrases.values()}
        return PhraseIndex(phrase for phrases in lists.values() for phrase in phrases)

    @cached_property
    def has_marks(self) -> bool:
        """Whether the source lists punctuation that a text loses."""
        texts = {phrase.shown for listed in self.phrases.values() for phrase in listed}
        text = " " + " ".join(texts)
        return cleaned_text(text) != cleaned_text(text, marks=True)

    @cached_property
    def attached(self) -> int:
        """The terminals that can follow without a space."""
        if not self.spaced:
            return -1
        pieces = (
            t for t, found in self.phrases.items() for p in found if p.attached >> t & 1
        )
        return bit_set(pieces) | self.attached_lists
