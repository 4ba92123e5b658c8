"""Terminals whose words are not in the tables: open classes, digits, patterns, text."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
from typing import Any, NamedTuple

from ..core.attributes import Features, ReadingFilter
from ..core.cursor import Prefix, Stepper
from ..core.graphs import bit_set, bits
from ..core.lexicon import Lexicon
from ..core.recogniser import Recogniser, Stacks
from ..core.tables import Tables
from ..core.tree import Derivation
from .filling import (
    Cases,
    FillableLexicon,
    OpenEntry,
    function_attributes,
    given_values,
)
from .forms import form_function, numeral_value, unscaled
from .sentence import Sentence

_REMEMBERED_ENTRIES = 20_000


class Trie:
    """The listed entries of an open class, word by word."""

    __slots__ = ("branches", "entries")

    def __init__(self, entries: list[OpenEntry] | None = None) -> None:
        self.branches: dict[str, Trie] = {}
        self.entries = entries  # those that end here


class OpenClass:
    """The words of one terminal: listed entries, or those that a function takes."""

    def __init__(
        self,
        entries: Sequence[OpenEntry] = (),
        function: Callable[[str], Any] | None = None,
        admits: Callable[[OpenEntry], bool] | None = None,
    ) -> None:
        self.listed = entries
        self.function = function
        self._admits = admits

    @cached_property
    def root(self) -> Trie:
        root = Trie()
        for entry in self.listed:
            trie = root
            for word in entry.words:
                trie = trie.branches.get(word) or trie.branches.setdefault(word, Trie())
            trie.entries = [*(trie.entries or ()), entry]
        return root

    @cached_property
    def words(self) -> dict[str, None]:
        return {word: None for entry in self.listed for word in entry.words}

    def step(self, trie: Trie, word: str) -> Trie | None:
        """Where an entry has got to after one more word."""
        if self.function is None or trie is not self.root:
            return trie.branches.get(word)
        entry = OpenEntry([word], function_attributes(self.function, word))
        if entry.attributes is None or (self._admits and not self._admits(entry)):
            return None
        return Trie([entry])

    def entries(self, words: Sequence[str], start: int) -> list[tuple[int, Trie]]:
        """Each entry that begins at `start`, with its end."""
        found = []
        trie: Trie | None = self.root
        for end in range(start + 1, len(words) + 1):
            trie = trie and self.step(trie, words[end - 1])
            if trie is None:
                break
            if trie.entries:
                found.append((end, trie))
        return found

    def spelt(self, words: Sequence[str]) -> list[OpenEntry] | None:
        """The entries that are exactly these words."""
        trie = dict(self.entries(words, 0)).get(len(words))
        return trie.entries if trie else None


class ClassLexicon(FillableLexicon):
    """Its `tables` have no rule that needs a class which was filled with nothing."""

    classes: dict[int, OpenClass]

    def __init__(self, tables: Tables, fillings: Mapping[str, Any]) -> None:
        super().__init__(tables, fillings)
        self._cases: dict[str, Cases] = {}
        self._strangers: dict[str, list[Any]] = {}
        for terminal, form in tables.forms.items():
            if form["kind"] != "words":
                self.classes[terminal] = OpenClass((), form_function(form))
        for name, filling in fillings.items():
            self._fill(name, filling)
        # Sets of terminals: by the kind of their class, and all that have words.
        self.kinds = {
            kind: bit_set(t for t, form in tables.forms.items() if form["kind"] == kind)
            for kind in ("words", "number", "pattern", "text")
        }
        self.filled = bit_set(self.classes)
        self._functions = [
            c for t, c in self.classes.items() if c.function and self._is_open(t)
        ]
        self.lasting = not self._functions
        self._chosen: dict[Any, dict[Features, dict[str, Any]]] = {}
        empty = [t for t, c in self.classes.items() if not (c.listed or c.function)]
        self.tables = tables.restricted(tables.goals, bit_set(empty))

    def _is_open(self, terminal: int) -> bool:
        return bool(self.kinds["words"] >> terminal & 1)

    def _fill(self, name: str, filling: Any) -> None:
        forms = {t: f for t, f in self.tables.forms.items() if f["name"] == name}
        if not forms:  # The goal does not use it.
            return
        cases = self._cases[name] = Cases(name, forms, self._strangers)
        if callable(filling):
            for terminal in forms:
                admits = partial(_is_case, cases, terminal) if cases.telling else None
                self.classes[terminal] = OpenClass((), filling, admits)
            return
        entries: dict[int, list[OpenEntry]] = {terminal: [] for terminal in forms}
        for entry in filling:
            for terminal in cases.terminals(entry):
                entries[terminal].append(entry)
        self.classes.update({t: OpenClass(listed) for t, listed in entries.items()})

    @cached_property
    def listed(self) -> Mapping[str, object]:
        words: dict[str, object] = dict(self.tables.words)
        for open_class in self.classes.values():
            words.update(open_class.words)
        return words

    def matches(self, word: str) -> bool:
        return any(c.step(c.root, word) for c in self._functions)

    def first_words(self, terminals: int) -> frozenset[str]:
        roots = [self.classes[t].root for t in bits(terminals & self.filled)]
        return super().first_words(terminals).union(*[r.branches for r in roots])

    def unlisted(self, terminals: int) -> dict[str, str]:
        found: dict[str, dict[str, None]] = {}
        for terminal, form in self.tables.forms.items():
            open_class = self.classes.get(terminal)
            if terminals >> terminal & 1 and not (open_class and open_class.listed):
                said = form.get("description") or f"an entry of {form['name']}"
                found.setdefault(form["name"], {})[said] = None
        return {name: ", or ".join(said) for name, said in found.items()}

    def tokens(
        self, words: Sequence[str], start: int, among: int = -1
    ) -> list[tuple[int, int]]:
        if isinstance(words, Sentence) and words.terminals:
            among &= words.terminals[start]
        found = super().tokens(words, start, among)
        for terminal in bits(among & self.filled) if among & self.filled else ():
            ends = self.classes[terminal].entries(words, start)
            found += [(terminal, end) for end, _ in ends]
        return found

    def choices(
        self, tree: Derivation, words: Sequence[str], asked: ReadingFilter
    ) -> dict[Features, dict[str, Any]]:
        key = tree[0], asked, *words[tree[1] : tree[2]]
        found = self._chosen.get(key)
        if found is not None:
            return found
        _, (symbol,), (_, scale) = self.tables.rules[tree[0]]
        form = self.tables.forms.get(symbol)
        if not scale and (form is None or form["kind"] == "pattern"):
            return _only(asked, _as_typed(words, tree[1], tree[2]))
        if scale:
            value = numeral_value(tree[3][0], self.tables.rules)
            found = _only(asked, unscaled(value, scale))
        else:
            found = self._entry_choices(symbol, words[tree[1] : tree[2]], asked)
        if self.lasting and len(self._chosen) < _REMEMBERED_ENTRIES:
            self._chosen[key] = found
        return found

    def _entry_choices(
        self, terminal: int, words: Sequence[str], asked: ReadingFilter
    ) -> dict[Features, dict[str, Any]]:
        form = self.tables.forms[terminal]
        entries = self.classes.get(terminal, OpenClass()).spelt(words)
        if form["kind"] == "number":
            return _only(asked, entries and entries[0].attributes["value"])
        cases = self._cases.get(form["name"]) or Cases(
            form["name"], {terminal: form}, {}
        )
        found: dict[Features, dict[str, Any]] = {}
        for _, attributes in entries or [OpenEntry([], {})]:
            given = {n: given_values(attributes.get(n)) for n in cases.telling}
            given = {name: values for name, values in given.items() if values}
            choices = asked.choices(" ".join(words), [{**cases.declared, **given}])
            for features, chosen in choices.items():
                settled = {name: chosen[name] for name in given}
                found.setdefault(features, {**chosen, **attributes, **settled})
        return found


def _as_typed(words: Sequence[str], start: int, end: int) -> str:
    if isinstance(words, Sentence) and words.typed is not None and start < end:
        spans = words.spans
        return words.typed[spans[start][0] : spans[end - 1][1]]
    return " ".join(words[start:end])


def _is_case(cases: Cases, terminal: int, entry: OpenEntry) -> bool:
    return terminal in cases.terminals(entry, listed=False)


def _only(asked: ReadingFilter, value: Any) -> dict[Features, dict[str, Any]]:
    attributes = {"value": value}
    return {asked.features(attributes): attributes}


class Unfinished(NamedTuple):
    """An entry of an open class that has begun, and the stacks once it has ended."""

    open_class: OpenClass
    trie: Trie
    stacks: Stacks


class ClassStepper(Stepper):
    lexicon: ClassLexicon

    def __init__(self, recogniser: Recogniser, lexicon: Lexicon) -> None:
        super().__init__(recogniser, lexicon)
        self._steps: dict[tuple[Prefix, str, int], Prefix] = {}

    def step(self, prefix: Prefix, word: str, among: int = -1) -> Prefix | None:
        """Only the terminals `among` may begin here; bit 0 lets begun entries go on."""
        after = self._steps.get((prefix, word, among))
        if after is None:
            after = self._step(prefix, word, among)
            if after is not None:
                self.remember(self._steps, (prefix, word, among), after)
        return after

    def _step(self, prefix: Prefix, word: str, among: int) -> Prefix | None:
        lexicon, before = self.lexicon, prefix.stacks
        begun = [*prefix.unfinished] if among & 1 else []
        among &= before.terminals
        listed = lexicon.by_word.get(word)
        ended = [before.shift(listed)] if listed and among >> listed & 1 else []
        steps = [(c, c.step(trie, word), stacks) for c, trie, stacks in begun]
        for terminal in bits(among & lexicon.filled):
            open_class = lexicon.classes[terminal]
            if trie := open_class.step(open_class.root, word):
                steps.append((open_class, trie, before.shift(terminal)))
        ended += [stacks for _, trie, stacks in steps if trie and trie.entries]
        unfinished = [
            Unfinished(*step) for step in steps if step[1] and step[1].branches
        ]
        if not ended and not unfinished:
            return None
        return Prefix(self.recogniser.join([*filter(None, ended)]), tuple(unfinished))

    def allowed(self, prefix: Prefix) -> frozenset[str]:
        words = super().allowed(prefix)
        for entry in prefix.unfinished:
            words = words.union(entry.trie.branches)
        return words
