"""The recogniser, stepped by stretches of text. All homes share this.

For each set of stacks and each word it remembers the tokens that can begin there, and
the stacks after them. A token's terminal says its list and slot, so the tokens of a
sentence are its meaning, and no tree is needed.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from ..core.glr import reduce_all
from ..core.graphs import bit_set, bits
from ..core.lexicon import Lexicon
from ..core.recogniser import Recogniser, Stacks
from ..core.rows import Memo
from ..core.tables import State, Tables
from .context import ContextTests
from .digits import leading_number
from .phrases import (
    AFTER_DIGITS,
    AFTER_ELISION,
    AFTER_ENTRY,
    AFTER_PIECE,
    ListedPhrase,
    PhraseIndex,
    piece_of,
)
from .readings import TextReader, cleaned_text, fold_case, without_gaps

# hassil's ranking as one number, of which less is better: the longest name, then the
# fewest wildcards, the most literal text, and the fewest characters in wildcards.
_NAME_COST, WILDCARD_COST, _LITERAL_COST = -(1 << 84), 1 << 56, -(1 << 28)
# Whether a token that wants a space before it, and one that wants none, may begin.
WANTS_SPACE, WANTS_NONE = 1, 2
_DIGITS = "-0123456789"
_FIRST_CHARACTER = re.compile(r" ?(?:[0-9]+|.)?")
_FIRST_PART = re.compile(r" ?[^\W_]*.?")

# A phrase, its terminal if it is a list's, the stacks after it, and its cost.
Move = tuple[ListedPhrase, int, Stacks, int]
# Those of phrases; each wildcard's terminal, the stacks after it and what may follow
# there; and the terminals of the open classes that may begin.
WordMoves = tuple[list[Move], list[tuple[int, Stacks, int]], int]


class Stretch:
    """A word with the space before it, or the rest of a word."""

    __slots__ = (
        "answers",
        "character",
        "part",
        "phrases",
        "spaced",
        "terminals",
        "word",
    )

    def __init__(self, text: str, index: PhraseIndex) -> None:
        self.spaced = text[:1] == " "
        self.word = text[self.spaced :]
        self.phrases = index.at(self.word)
        self.terminals = 0  # that could begin here
        for phrase in self.phrases:
            self.terminals |= phrase.spaced | phrase.attached
        # A wildcard goes on by a character or a number, or to where a word may begin.
        self.character = len(text) - len(_FIRST_CHARACTER.sub("", text, 1))
        self.part = len(text) - len(_FIRST_PART.sub("", text, 1))
        self.answers: dict[tuple[Stacks, int], WordMoves] = {}


class Moves:
    def __init__(self, tables: Tables) -> None:
        settings = tables.options["home"]
        self.tables = tables
        self.recogniser = Recogniser(tables)
        self.spaced: bool = tables.options["spaced"]
        self.tests = ContextTests(settings["tests"])
        self.reader = TextReader(
            settings["skip_words"], settings["skip_inside_words"], self.spaced
        )
        self.groups = Memo(lambda row: tables.meaning[settings["first_group"] + row])
        forms = tables.forms
        self.kinds = Memo(lambda k: bit_set(t for t in forms if forms[t]["kind"] == k))
        self.attached_lists = bit_set(t for t in forms if "attached" in forms[t])
        self.stretches: dict[str, Stretch] = {}
        # What the homes that are alike in their entries' contexts can still say.
        self.prospects: dict[Any, Any] = {}
        self._shifts: dict[tuple[Stacks, int], list[tuple[int, Stacks]]] = {}
        self._endings: dict[Stacks, list[tuple[int, int, int]]] = {}
        self._actions: Memo[int] = Memo(_terminals_with_actions)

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

    def stretch(self, text: str) -> Stretch:
        stretch = Stretch(text, self.index)
        if stretch.word[:1] in _DIGITS:
            stretch.terminals |= self.kinds["number"]
        stretch.terminals |= self.kinds["words"]
        self.recogniser.remember(self.stretches, text, stretch)
        return stretch

    def at(self, stacks: Stacks, stretch: Stretch, flavours: int) -> WordMoves:
        possible, word = self._possible(stacks), stretch.word
        listed = []
        for phrase in stretch.phrases if possible & stretch.terminals else ():
            if among := possible & _among(phrase, flavours):
                listed += self.by_phrase(stacks, phrase, among)
        wanted = possible if flavours & WANTS_SPACE else possible & self.attached_lists
        wanted &= -1 if flavours & WANTS_NONE else ~self.attached_lists
        # A space may always stand before digits and wildcards.
        unlisted = (possible if stretch.spaced else wanted) if word else 0
        numbers = unlisted & stretch.terminals & self.kinds["number"]
        for terminal in bits(numbers) if numbers else ():
            if number := leading_number(self.tables.forms[terminal], word):
                text, value = number
                digits = ListedPhrase(
                    text, text, -1, 0, AFTER_DIGITS, 0, {"value": value}
                )
                listed += self.by_phrase(stacks, digits, 1 << terminal)
        wildcards = [
            (terminal, after, self._possible(after))
            for terminal, after in self._shifted(stacks, unlisted & self.kinds["text"])
        ]
        found = listed, wildcards, wanted & self.kinds["words"]
        self.recogniser.remember(stretch.answers, (stacks, flavours), found)
        return found

    def by_phrase(self, stacks: Stacks, phrase: ListedPhrase, among: int) -> list[Move]:
        """The moves of a phrase as any of some terminals."""
        found = []
        for terminal, after in self._shifted(
            stacks, among & (phrase.spaced | phrase.attached)
        ):
            form = self.tables.forms.get(terminal)
            cost = phrase.literal * _LITERAL_COST
            if form and form["slot"] == "name":
                cost += len(phrase.shown) * _NAME_COST
            found.append((phrase, terminal if form else 0, after, cost))
        return found

    def _shifted(self, stacks: Stacks, among: int) -> list[tuple[int, Stacks]]:
        found = self._shifts.get((stacks, among)) if among else []
        if found is None:
            found = [(t, after) for t in bits(among) if (after := stacks.shift(t))]
            self.recogniser.remember(self._shifts, (stacks, among), found)
        return found

    def _possible(self, stacks: Stacks) -> int:
        """The tables' bound on what may follow, which is cheaper than the exact set."""
        terminals = 0
        for top in stacks.tops:
            terminals |= self._actions[top.state]
        return terminals

    @cached_property
    def attached(self) -> int:
        """The terminals that can follow without a space."""
        if not self.spaced:
            return -1
        pieces = (
            t for t, found in self.phrases.items() for p in found if p.attached >> t & 1
        )
        return bit_set(pieces) | self.attached_lists

    def endings(self, stacks: Stacks) -> list[tuple[int, int, int]]:
        """The (rule, group, edges) of the templates that end here, in their order."""
        found = self._endings.get(stacks)
        if found is None:
            level = reduce_all(stacks.tops, 1)
            ended = {r.rule for node in level for r in node.state.reductions}
            meanings = [(r, self.tables.rules[r].meaning) for r in sorted(ended)]
            found = [(rule, m[0], m[1]) for rule, m in meanings if m]
            self.recogniser.remember(self._endings, stacks, found)
        return found


def _among(phrase: ListedPhrase, flavours: int) -> int:
    spaced = phrase.spaced if flavours & WANTS_SPACE else 0
    return spaced | phrase.attached if flavours & WANTS_NONE else spaced


def _terminals_with_actions(state: State) -> int:
    terminals = state.shifts
    for reduction in state.reductions:
        terminals |= reduction.lookaheads
    return terminals
