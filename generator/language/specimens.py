"""A few entries that stand for all that the classes of some grammars may take.

An open class gets one for each set of its terminals that an entry can belong to, such
as `<DEVICE:kind=light>`. Numbers are those at the ends of each range, where two ranges
differ if they do at all. Patterns give some of their matches.
"""

from __future__ import annotations

import json
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice, product
from operator import eq
from typing import Any, cast

from ..grammar.model import Grammar, Terminal
from ..runtime.api import Parser, make_parser
from ..runtime.core.attributes import WILDCARD
from ..runtime.core.tables import Tables
from ..runtime.text.classes import ClassLexicon, OpenClass
from ..runtime.text.filling import Cases, OpenEntry
from ..runtime.text.forms import Digits, Pattern
from .patterns import some_matches
from .stand_ins import (
    Entries,
    class_terminals,
    in_digits,
    listable_entries,
    number_ranges,
    spelt_out,
    stand_in,
)

_MATCHES = 8
_TRIED_ATTRIBUTES = 5_000
_OTHER = "other"
_ANY_WORD = "<text>"


def word_test(terminal: Terminal) -> Callable[[str], bool] | None:
    """Whether a word belongs to a terminal of digits or of a pattern."""
    if terminal.kind == "number":
        digits = Digits(terminal.form or {})
        return lambda word: digits(word) is not None
    return Pattern(terminal.form or {}) if terminal.kind == "pattern" else None


class Specimens:
    def __init__(self, *grammars: Grammar) -> None:
        self._fillings: dict[str, list[tuple[str, dict[str, Any]]]] = {}
        self._entries: dict[Terminal, list[list[str]]] = defaultdict(list)
        self._terminals = [t for grammar in grammars for t in class_terminals(grammar)]
        self._words = list(dict.fromkeys(w for t in self._terminals for w in _words(t)))
        open_ones = [t for t in self._terminals if t.kind == "words"]
        for name in dict.fromkeys(t.open_class or "" for t in open_ones):
            alike = [t for t in open_ones if t.open_class == name]
            groups = [[t for t in alike if t in g.terminals] for g in grammars]
            self._fill(name, [group for group in groups if group])

    def entries(self, also: Iterable[str] = ()) -> Entries:
        """For all terminals but those of text. Forms take their share of `also`."""
        pool = list(dict.fromkeys([*self._words, *also]))
        found: Entries = {}
        for terminal in self._terminals:
            if test := word_test(terminal):
                found[terminal] = [[word] for word in pool if test(word)]
            elif terminal.kind == "words":
                found[terminal] = self._entries[terminal]
        return {terminal: own for terminal, own in found.items() if own}

    def parser(self, tables: Tables) -> Parser:
        """One with these entries, whose texts take nothing but their stand-ins."""
        parser = make_parser(tables).with_words(**self._fillings)
        lexicon = cast(ClassLexicon, parser._engine.lexicon)
        for terminal in self._terminals:
            if terminal.kind in ("text", "pattern") and not _words(terminal):
                only = OpenClass((), partial(eq, stand_in(terminal)))
                lexicon.classes[lexicon.by_number[terminal.number]] = only
        return parser

    def _fill(self, name: str, groups: Sequence[Sequence[Terminal]]) -> None:
        """`groups` has the class's terminals in each grammar."""
        forms = [[json.loads(json.dumps(t.form or {})) for t in g] for g in groups]
        sorters = [Cases(name, dict(enumerate(own)), {}) for own in forms]
        seen: set[tuple[Terminal, ...]] = {()}
        filling = self._fillings[name] = []
        for attributes in _attribute_sets([form for own in forms for form in own]):
            given = ",".join(f"{key}={value}" for key, value in attributes.items())
            label = f"<{name}:{given}>" if given else stand_in(groups[0][0])
            text = str(attributes.pop("word", re.sub(r"\s", "_", label)))
            entry = OpenEntry(text.split(), attributes)
            with suppress(ValueError):  # The network cannot compare such a value.
                takers = tuple(
                    group[index]
                    for group, sorter in zip(groups, sorters)
                    for index in sorter.terminals(entry)
                )
                if takers not in seen:
                    seen.add(takers)
                    filling.append((text, attributes))
                    for terminal in takers:
                        self._entries[terminal].append(entry.words)


def spelt_alike(*grammars: Grammar) -> list[Grammar]:
    """With the same specimens for all, each of which goes wherever it may stand."""
    specimens = Specimens(*grammars)
    terminals = [terminal for grammar in grammars for terminal in grammar.terminals]
    words = [_ANY_WORD, *(word for t in terminals for word, _ in t.words)]
    for grammar in grammars:
        words += (word for own in listable_entries(grammar).values() for word, in own)
    entries = specimens.entries(words)
    words += (word for own in entries.values() for entry in own for word in entry)
    anything = [[word] for word in dict.fromkeys(words)]
    for terminal in terminals:
        if terminal.open_class and terminal not in entries:
            is_text = terminal.kind == "text"
            entries[terminal] = anything if is_text else [[stand_in(terminal)]]
    return [
        spelt_out(grammar, {t: entries[t] for t in class_terminals(grammar)})
        for grammar in grammars
    ]


def _words(terminal: Terminal) -> list[str]:
    if terminal.kind == "pattern":
        return some_matches((terminal.form or {})["pattern"], _MATCHES)
    ends = (v for r in number_ranges(terminal) for v in (*r[:2], *r[-2:]))
    return [in_digits(terminal, value) for value in ends]


def _attribute_sets(forms: list[dict[str, Any]]) -> Iterator[dict[str, Any]]:
    """Each choice among the values that the forms name, and one that they do not."""
    values: dict[str, list[Any]] = defaultdict(lambda: [None])
    for form in forms:
        for name, (_, listed, intervals) in form.get("filter", [()])[0]:
            values[name] += listed
            values[name] += [n for a, b in intervals for n in (a, b, a - 1, b + 1)]
        for name, domain in form.get("domains", {}).items():
            values[name] += [v for v in domain if v not in form["spares"][name][1]]
    columns = [
        [*dict.fromkeys(v for v in own if v != WILDCARD), _OTHER]
        for own in values.values()
    ]
    for chosen in islice(product(*columns), _TRIED_ATTRIBUTES):
        yield {name: v for name, v in zip(values, chosen) if v is not None}
