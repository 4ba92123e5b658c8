"""From templates to rules over word pieces, without multiplying them out.

A template's spaces are not tokens. Instead a piece has two terminals: one that begins
a word, and one that is attached to what precedes it (`light`, `~s`). Which of them is
meant can depend on the choices before it, as in `[Einkaufs[ ]]Liste`. So each part is
lowered for whether a space is pending before it, and gives its alternatives by whether
one is pending after it.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from ..grammar.model import Terminal
from ..runtime.text.diagnostics import Diagnostic, InputError, input_error
from ..source.documents import Value
from ..source.limits import MAX_NESTING
from ..source.report import did_you_mean
from .helpers import NOTHING, Choices, Helpers, either, gathered
from .templates import SPACE, Group, Item, Reference, parse_template

# By whether a space is pending afterwards.
Outcome = dict[bool, Choices]


class UndefinedRuleError(InputError):
    """A template names an expansion rule that its scope lacks."""


class Lowering:
    """Lowers the templates of one scope of expansion rules and lists."""

    def __init__(
        self,
        helpers: Helpers,
        rules: Mapping[str, Value],
        terminal: Callable[[str | Reference, bool], Terminal],
    ) -> None:
        """`terminal` gives that of a piece or list, by whether a space precedes it."""
        self._helpers = helpers
        self._rules = rules
        self._terminal = terminal
        self._known: dict[tuple[str, bool], Outcome] = {}
        # The groups and references that are being lowered, the outermost first.
        self._path: list[Reference | Group] = []

    def choices(self, template: Group) -> Choices:
        """The right sides that derive the template. Raises `InputError`."""
        self._path = []
        outcome = self._group(template, True)
        return either(outcome.values())

    def _item(self, item: Item, spaced: bool) -> Outcome:
        if item == SPACE:
            return {True: NOTHING}
        if isinstance(item, str) or (isinstance(item, Reference) and item.is_list):
            return {False: ((self._terminal(item, spaced),),)}
        key = item.text if isinstance(item, Group) else f"<{item.name}>", spaced
        if key not in self._known:
            self._enter(item)
            if isinstance(item, Group):
                self._known[key] = self._group(item, spaced)
            else:
                self._known[key] = self._expansion(item, spaced)
            self._path.pop()
        return self._known[key]

    def _enter(self, item: Reference | Group) -> None:
        self._path.append(item)
        references = [step for step in self._path if isinstance(step, Reference)]
        names = [reference.name for reference in references]
        if isinstance(item, Reference) and names.count(item.name) > 1:
            cycle = " > ".join(names[names.index(item.name) :])
            message = f"<{item.name}> expands to itself: {cycle}"
            raise input_error(item.location, message)
        if len(self._path) + len(references) > 2 * MAX_NESTING and references:
            message = "rules and groups are nested too deeply here"
            raise input_error(references[-1].location, message)

    def _expansion(self, rule: Reference, spaced: bool) -> Outcome:
        if rule.name not in self._rules:
            hint = did_you_mean(rule.name, self._rules)
            message = f"the expansion rule <{rule.name}> is not defined{hint}"
            raise UndefinedRuleError(Diagnostic(rule.location, message))
        body = parse_template(self._rules[rule.name], "an expansion rule")
        return {
            after: (self._helpers.symbols(choices, rule.name),)
            for after, choices in self._group(body, spaced).items()
        }

    def _group(self, group: Group, spaced: bool) -> Outcome:
        if group.separator == ";":
            return {True: self._permutation(group.parts)}
        found: list[tuple[bool, Choices]] = []
        for part in group.parts:
            found += self._helpers.sequence(part, spaced, self._item).items()
        return gathered(found)

    def _permutation(self, parts: Sequence[Sequence[Item]]) -> Choices:
        """Spaces surround each part. What is left to say is a subset of the parts."""
        helpers, each = self._helpers, []
        for part in parts:
            choices = helpers.sequence([*part, SPACE], True, self._item)[True]
            each.append((helpers.symbols(choices, "part"),))
        orders = [NOTHING]
        for left in range(1, 1 << len(parts)):
            firsts = [index for index in range(len(parts)) if left >> index & 1]
            rests = [(each[index], orders[left ^ 1 << index]) for index in firsts]
            orders.append(either(helpers.then(*pair) for pair in rests))
        return orders[-1]
