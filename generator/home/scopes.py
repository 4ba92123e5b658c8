"""What the names in a template mean: the terminals of its pieces and lists."""

from __future__ import annotations

import json
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from functools import reduce
from typing import Any

from ..grammar.model import FIRST_WORD_NUMBER, Symbol, Terminal
from ..runtime.home.phrases import piece_spelling
from ..runtime.home.readings import fold_case, same_apostrophes
from ..runtime.text.diagnostics import input_error
from ..source.documents import Value
from ..source.report import Report, did_you_mean
from .helpers import Choices, Helpers
from .lists import ListForm, Lists
from .lowering import Lowering, UndefinedRuleError
from .templates import SPACE, Group, Reference, parse_template

# The template of a list's value is multiplied out.
MAX_VALUE_TEXTS = 50_000
# Home Assistant fills these; any other undefined list may be a slip of the pen.
USUAL_CLASSES = ("name", "area", "floor")
_ANYTHING = Terminal(0, ())


class Terminals:
    """Pieces that differ only in case are one terminal, spelt as it first occurs."""

    def __init__(self, spaced: bool) -> None:
        self.found: dict[str, Terminal] = {}
        self._spaced = spaced

    def piece(self, text: str, spaced: bool) -> Terminal:
        attached = self._spaced and not spaced
        if attached and text.istitle() and text.isalpha() and len(text) > 1:
            text = fold_case(text)  # `[Einkaufs]Liste` is written `Einkaufsliste`.
        spelling = piece_spelling(_composed(text), attached)
        key = " " + fold_case(spelling)
        if key not in self.found:
            self.found[key] = Terminal.of(spelling, FIRST_WORD_NUMBER + len(self.found))
        return self.found[key]

    def of_list(self, form: dict[str, Any], spaced: bool) -> Terminal:
        if self._spaced and not spaced:
            form = {**form, "attached": True}
        key = json.dumps(form)
        if key not in self.found:
            label = ":".join(dict.fromkeys([form["name"], form["slot"]]))
            label = "~" * ("attached" in form) + label
            number = FIRST_WORD_NUMBER + len(self.found)
            self.found[key] = Terminal(number, (), label, form=form)
        return self.found[key]


class Scope:
    """The expansion rules and lists that some sentences can name."""

    def __init__(
        self,
        rules: Mapping[str, Value],
        lists: Mapping[str, Value],
        parts: tuple[Helpers, Terminals, Lists, Report],
    ) -> None:
        self._rules = rules
        self._definitions = lists
        self._parts = parts
        helpers, self._terminals, self._lists, self._report = parts
        self.lowering = Lowering(helpers, rules, self._terminal)
        self._forms: dict[str, ListForm] = {}

    def extended(self, rules: Mapping[str, Value], lists: Mapping[str, Value]) -> Scope:
        if not rules and not lists:
            return self
        lists = {**self._definitions, **lists}
        return Scope({**self._rules, **rules}, lists, self._parts)

    def check_unused(self) -> None:
        """Raises `InputError` for a wrong rule, though no sentence names it."""
        lowering = Lowering(Helpers(), self._rules, lambda *_: _ANYTHING)
        for name, value in self._rules.items():
            if not self._report.failed:
                with suppress(UndefinedRuleError):  # Some sentences may define it.
                    lowering.choices(Group([[Reference(False, name, value, 0)]]))

    def text_edges(self, template: Group) -> int:
        """Bit 0 if the template itself ends with a wildcard; bit 1 if it begins so."""
        items = [item for item in template.parts[0] if item != SPACE]
        return sum(
            1 << bit
            for bit, item in enumerate(items[-1:] + items[:1])
            if isinstance(item, Reference) and item.is_list and not template.separator
            if self._form(item)["kind"] == "text"
        )

    def _terminal(self, item: str | Reference, spaced: bool) -> Terminal:
        if isinstance(item, str):
            return self._terminals.piece(item, spaced)
        return self._terminals.of_list(self._form(item), spaced)

    def _form(self, reference: Reference) -> dict[str, Any]:
        name, colon, slot = (part.strip() for part in reference.name.partition(":"))
        slot, name = slot if colon else name, name.removeprefix("@")
        if not name or not slot.removeprefix("@"):
            message = "expected {list}, {list:slot} or {list:@capture}"
            raise input_error(reference.location, message)
        if name not in self._forms:
            self._forms[name] = self._list(name, reference)
        form = {"name": name, "slot": slot.removeprefix("@"), **self._forms[name]}
        is_capture = slot[0] == "@" and form["kind"] in ("values", "words")
        return {**form, "capture": True} if is_capture else form

    def _list(self, name: str, reference: Reference) -> ListForm:
        if name in self._definitions:
            return self._lists.defined(self._definitions[name], self._texts)
        if form := self._lists.inline(name, reference.template):
            return form
        hint = did_you_mean(name, [*self._definitions, *USUAL_CLASSES])
        if hint and name not in USUAL_CLASSES:
            message = f"the list {name} is not defined, so it is an open class{hint}"
            self._report.warning(reference.location, message)
        return {"kind": "words"}

    def _texts(self, value: Value) -> list[str]:
        """All that the template of a list's value can say."""
        helpers = Helpers()
        top = Lowering(helpers, self._rules, _as_written).choices(
            parse_template(value, "a value")
        )
        texts: dict[Symbol, list[str]] = {}

        def longer(starts: list[str], symbol: Symbol) -> list[str]:
            ends = texts[symbol] if isinstance(symbol, str) else [symbol.words[0][0]]
            check(len(starts) * len(ends))
            return [start + end for start in starts for end in ends]

        def check(count: int) -> None:
            if count > MAX_VALUE_TEXTS:
                raise value.error(f"a value has at most {MAX_VALUE_TEXTS:,} spellings")

        def said(choices: Choices) -> list[str]:
            found: dict[str, None] = {}
            for symbols in choices:
                found.update(dict.fromkeys(reduce(longer, symbols, [""])))
                check(len(found))
            return list(found)

        for choices, name in helpers.names.items():
            texts[name] = said(choices)
        return [text.strip() for text in said(top) if text]


def _as_written(item: str | Reference, spaced: bool) -> Terminal:
    if isinstance(item, Reference):
        message = "a list's value cannot name a list; use an expansion rule for both"
        raise input_error(item.location, message)
    return Terminal.of(" " * spaced + _composed(item), 0)


def _composed(text: str) -> str:
    return same_apostrophes(unicodedata.normalize("NFC", text))
