"""The recogniser, stepped by stretches of text. All homes share this.

For each set of stacks and each word it remembers the tokens that can begin there, and
the stacks after them. A token's terminal says its list and slot, so the tokens of a
sentence are its meaning, and no tree is needed.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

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
    IN_WILDCARD,
    ListedPhrase,
    PhraseIndex,
    piece_of,
)
from .readings import TextReader, fold_case, without_gaps

# hassil's ranking as one number, of which less is better: the longest name, then the
# fewest wildcards, the most literal text, and the fewest characters in wildcards.
_NAME_COST, WILDCARD_COST, _LITERAL_COST = -(1 << 84), 1 << 56, -(1 << 28)
# Whether a token that wants a space before it, and one that wants none, may begin.
WANTS_SPACE, WANTS_NONE = 1, 2

# A phrase, its terminal if it is a list's, the stacks after it, and its cost.
Move = tuple[ListedPhrase, int, Stacks, int]


class WordMoves(NamedTuple):
    listed: list[Move]
    wildcards: list[tuple[int, Stacks]]
    # The open classes' terminals that may begin here.
    classes: int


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
        self.known: dict[tuple[Stacks, str, int], WordMoves] = {}
        # What the homes that are alike in their entries' contexts can still say.
        self.prospects: dict[Any, Any] = {}
        self._shifts: dict[tuple[Stacks, int], list[tuple[int, Stacks]]] = {}
        self._endings: dict[Stacks, list[tuple[int, int, int]]] = {}
        self._inside: dict[Stacks, bool] = {}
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

    def at(self, stacks: Stacks, stretch: str, last: int, flavours: int) -> WordMoves:
        """What can begin a word or the rest of one; a space may stand before it."""
        word = stretch.lstrip()
        possible = self._possible(stacks)
        wanted = -1 if flavours & WANTS_SPACE else self.attached_lists
        wanted &= -1 if flavours & WANTS_NONE else ~self.attached_lists
        listed = [
            move
            for phrase in self.index.at(word)
            for move in self.by_phrase(
                stacks, phrase, possible & _among(phrase, flavours)
            )
        ]
        # A space may always stand before digits and wildcards.
        unlisted = possible & (wanted if word == stretch else -1)
        for terminal in bits(unlisted & self.kinds["number"]):
            if number := leading_number(self.tables.forms[terminal], word):
                text, value = number
                digits = ListedPhrase(
                    text, text, 0, 0, AFTER_DIGITS, 0, {"value": value}
                )
                listed += self.by_phrase(stacks, digits, 1 << terminal)
        wildcards = unlisted & self.kinds["text"] if last != IN_WILDCARD and word else 0
        return WordMoves(
            listed,
            self._shifted(stacks, wildcards),
            possible & wanted & self.kinds["words"],
        )

    def by_phrase(
        self, stacks: Stacks, phrase: ListedPhrase, among: int
    ) -> Iterator[Move]:
        """The moves of a phrase as any of some terminals."""
        for terminal, after in self._shifted(stacks, among):
            form = self.tables.forms.get(terminal)
            cost = phrase.literal * _LITERAL_COST
            if form and form["slot"] == "name":
                cost += len(phrase.shown) * _NAME_COST
            yield phrase, terminal if form else 0, after, cost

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
    def _attached(self) -> int:
        pieces = (
            t for t, found in self.phrases.items() for p in found if p.attached >> t & 1
        )
        return bit_set(pieces) | self.attached_lists

    def may_attach(self, stacks: Stacks) -> bool:
        """False if a space or the end must come next."""
        found = self._inside.get(stacks)
        if found is None:
            found = not self.spaced or bool(self._possible(stacks) & self._attached)
            self.recogniser.remember(self._inside, stacks, found)
        return found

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
