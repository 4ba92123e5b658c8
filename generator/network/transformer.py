"""From lark's parse tree to the statements of a file, with a bottom-up transformer."""

from __future__ import annotations

from typing import Any

import lark
from lark.visitors import Transformer_NonRecursive

from ..runtime.core.attributes import WILDCARD
from ..runtime.text.diagnostics import InputError, Location
from ..source.limits import MAX_NESTING
from ..source.report import Report, Source
from .forms import TextForm, number_form, pattern_form
from .members import add_member, classic_order, parse_number, repeat_count
from .model import (
    Agreement,
    Attribute,
    Concept,
    Condition,
    Count,
    Formula,
    Group,
    Modality,
    Name,
    Reading,
    Repeat,
    Role,
    Test,
    Value,
    Words,
)
from .statements import (
    Directive,
    Entry,
    FrameText,
    ReplyStatement,
    SkipStatement,
    Statement,
    WordStatement,
)

_POSTFIXES = {"?": Count(0, 1), "*": Count(0, None), "+": Count(1, None)}
_Children = list[Any]


class StatementBuilder(Transformer_NonRecursive[lark.Token, Any]):
    """Has a method for each rule and alias of `ern.lark`."""

    def __init__(self, source: Source, report: Report) -> None:
        super().__init__(visit_tokens=False)
        self._source = source
        self._report = report

    def build(self, tree: lark.Tree[lark.Token]) -> list[Statement]:
        self._check_depth(tree)
        try:
            return list(self.transform(tree))
        except lark.exceptions.VisitError as error:
            if isinstance(error.orig_exc, InputError):
                raise error.orig_exc from None
            raise

    def _check_depth(self, tree: lark.Tree[lark.Token]) -> None:
        level: list[Any] = [tree]
        for _ in range(MAX_NESTING + 6):
            level = [c for t in level for c in t.children if isinstance(c, lark.Tree)]
        while level:
            node = level.pop()
            if isinstance(node, lark.Token):
                raise self._report.fatal(
                    self._at(node),
                    f"this is nested deeper than the limit of {MAX_NESTING} levels",
                )
            level += reversed(getattr(node, "children", ()))

    def _at(self, token: lark.Token) -> Location:
        return self._source.locate(token.start_pos or 0)

    def _number(self, token: lark.Token) -> Any:
        return parse_number(token.value, self._at(token), self._report)

    def _words(self, token: lark.Token) -> list[str]:
        words: list[str] = token.value.split()
        if not words:
            self._report.error(self._at(token), "there is no word in these quotes")
        return words

    def start(self, children: _Children) -> _Children:
        return children

    members = start

    def name(self, children: _Children) -> Name:
        return Name(children[0].value, self._at(children[0]))

    text = name

    def names(self, children: _Children) -> tuple[Any, ...]:
        return tuple(children)

    targets = path = conditions = names

    def network(self, children: _Children) -> Directive:
        return Directive("network", children[0])

    def goal(self, children: _Children) -> Directive:
        return Directive("goal", children[0])

    def language(self, children: _Children) -> Directive:
        return Directive("language", children[0])

    def include(self, children: _Children) -> Directive:
        return Directive("include", self.name(children))

    def words(self, children: _Children) -> WordStatement:
        return WordStatement(children[0], children[1:])

    def word_file(self, children: _Children) -> WordStatement:
        return WordStatement(children[0], file=self.name(children[1:]))

    def open_words(self, children: _Children) -> WordStatement:
        return WordStatement(children[0], open_reading=children[1] or {})

    def number_class(self, children: _Children) -> WordStatement:
        name, (low, high), step, notation = children
        form = number_form(low, high, step, name.location, self._report)
        form.in_digits, form.in_words = notation != "words", notation != "digits"
        return WordStatement(name, form=form)

    def notation(self, children: _Children) -> str:
        return str(children[1])

    def text_class(self, children: _Children) -> WordStatement:
        return WordStatement(children[0], form=TextForm())

    def pattern_class(self, children: _Children) -> WordStatement:
        name, token = children
        form = pattern_form(token.value, self._at(token), self._report)
        return WordStatement(name, form=form)

    def skipped(self, children: _Children) -> SkipStatement:
        kind, *phrases = children
        if kind.text not in ("fillers", "corrections"):
            message = f"expected 'fillers' or 'corrections', not {kind.text!r}"
            self._report.error(kind.location, message)
        for phrase in phrases:
            if not any(map(str.isalnum, phrase.text)):
                self._report.error(phrase.location, "a phrase to skip needs a word")
        return SkipStatement(kind.text, [phrase.text for phrase in phrases])

    def reply(self, children: _Children) -> ReplyStatement:
        kind, *phrases = children
        if kind.text not in ("yes", "no", "cancel"):
            message = f"expected 'yes', 'no' or 'cancel', not {kind.text!r}"
            self._report.error(kind.location, message)
        for phrase in phrases:
            if not phrase.text.strip():
                self._report.error(phrase.location, "there is no word in these quotes")
        return ReplyStatement(kind.text, [phrase.text for phrase in phrases])

    def frame(self, children: _Children) -> FrameText:
        return FrameText(children[0].value)

    def entry(self, children: _Children) -> Entry:
        token, number, reading = children
        text = " ".join(self._words(token))
        if number is None:
            return Entry(text, reading or {}, None, self._at(token))
        return Entry(text, reading or {}, self._number(number), self._at(number))

    def reading(self, children: _Children) -> Reading:
        reading = {}
        for token, values in children:
            if token.value in reading:
                message = f"{token} is given twice; join its values with |"
                self._report.error(self._at(token), message)
            elif token.value == "word":
                message = "word is an entry's spelling and cannot be set"
                self._report.error(self._at(token), message)
            reading[token.value] = values
        return reading

    def feature(self, children: _Children) -> tuple[lark.Token, tuple[Value, ...]]:
        return children[0], tuple(dict.fromkeys(children[1:])) or (WILDCARD,)

    def symbol(self, children: _Children) -> str:
        return " ".join(children[0].value.split())

    def number(self, children: _Children) -> Any:
        return self._number(children[1]) * (-1 if children[0] else 1)

    def truth(self, children: _Children) -> bool:
        if children[0] not in ("true", "false"):
            self._report.error(self._at(children[0]), "expected @true or @false")
        return bool(children[0] == "true")

    def truth_constant(self, children: _Children) -> Formula:
        return "const", children[0]

    def concept(self, children: _Children) -> Concept:
        abstract, name, parent, members = children
        concept = Concept(name.text, name.location, bool(abstract), parent)
        for member in members:
            add_member(concept, member, self._report)
        return concept

    def role(self, children: _Children) -> Role:
        kind, name, targets, *options = children
        counts = [option for option in options if isinstance(option, Count)]
        questions = [option for option in options if isinstance(option, Name)]
        recall = any(isinstance(option, lark.Token) for option in options)
        options = [option for option in options if not isinstance(option, lark.Token)]
        defaults = [option for option in options if not isinstance(option, tuple)]
        conditions = [c for option in options if type(option) is tuple for c in option]
        for what, given in ("count", counts), ("default", defaults), ("ask", questions):
            if len(given) > 1:
                message = f"{name.text} has more than one {what}"
                self._report.error(name.location, message)
        if (defaults or questions or recall) and kind != "slot":
            what = "has a default" if defaults else "is asked for or recalled"
            message = f"only a slot {what}; write slot {name.text}"
            self._report.error(name.location, message)
        return Role(
            name.text,
            kind.value,
            targets,
            name.location,
            counts[0] if counts else None,
            tuple(conditions),
            defaults[0] if defaults else None,
            questions[0] if questions else None,
            recall,
        )

    def role_option(self, children: _Children) -> Any:
        return children[0]

    requirement = role_option
    question = confirmation = name

    def exactly(self, children: _Children) -> Count:
        return self.between(children * 2)

    def between(self, children: _Children) -> Count:
        low, high = (None if t is None else self._number(t) for t in children)
        last = children[1] or children[0]
        if last is None:
            return _POSTFIXES["*"]
        return repeat_count(low or 0, high, self._at(last), self._report)

    def equal(self, children: _Children) -> Condition:
        return self.member_of([children[0], None, children[1]])

    def unequal(self, children: _Children) -> Condition:
        return self.member_of([children[0], True, children[1]])

    def member_of(self, children: _Children) -> Condition:
        path, negated, *items = children
        values = tuple(item for item in items if not isinstance(item, tuple))
        intervals = tuple(item for item in items if isinstance(item, tuple))
        for low, high in intervals:
            if low > high:
                message = f"the interval {low}..{high} is empty; write {high}..{low}"
                self._report.error(path[0].location, message)
        test = Test(bool(negated), values, intervals)
        return Condition(tuple(name.text for name in path), test, path[0].location)

    interval = names

    def agreement(self, children: _Children) -> Agreement:
        return Agreement(*children)

    def coherence(self, children: _Children) -> bool:
        return bool(children[0] == "yes")

    def modality(self, children: _Children) -> Modality:
        return Modality(children[1], self._at(children[0]))

    def choice(self, children: _Children) -> Group:
        return Group("choice", tuple(children))

    def any_order(self, children: _Children) -> Group:
        return Group("any order", tuple(children))

    def sequence(self, children: _Children) -> Group:
        return Group("sequence", tuple(children))

    def bracket(self, children: _Children) -> Group:
        return Group("bracket", (children[0], children[2]))

    def attached(self, children: _Children) -> Group:
        return Group("attached", tuple(children))

    def literal(self, children: _Children) -> Words:
        return Words(tuple(children[0].value.split()))

    def repeat(self, children: _Children) -> Repeat:
        operand, count = children
        return Repeat(operand, count if isinstance(count, Count) else _POSTFIXES[count])

    def listing(self, children: _Children) -> list[tuple[Name, str]]:
        return [(name, children[0].value) for name in children[1:]]

    def adjacency(self, children: _Children) -> tuple[list[int], Location]:
        return [self._number(token) for token in children[1:]], self._at(children[0])

    def classic(self, children: _Children) -> Modality:
        keyword, *listings, matrix = children
        roles = [role for listing in listings for role in listing]
        return Modality(classic_order(roles, matrix, self._report), self._at(keyword))

    def attribute(self, children: _Children) -> Attribute:
        keyword, name, formula = children
        return Attribute(name.text, formula, name.location, keyword == "slot")

    def reference(self, children: _Children) -> Formula:
        path = [name.text for name in children[0]]
        return ("name" if len(path) == 1 else "path", *path)

    def constant(self, children: _Children) -> Formula:
        if children[0].type == "STRING":
            return "const", self.symbol(children)
        return "const", self._number(children[0])

    def negation(self, children: _Children) -> Formula:
        kind, value = children[1][:2]
        if kind == "const" and not isinstance(value, str):
            return "const", -value
        return self.operation([("const", 0), *children])

    def operation(self, children: _Children) -> Formula:
        left, operator, right = children
        # Where a symbol would make no sense, a bare name is another attribute.
        if operator != "else" and left[0] == "name":
            left = "own", left[1]
        if operator not in ("else", "=", "!=") and right[0] == "name":
            right = "own", right[1]
        return operator.value, left, right

    comparison = operation

    def guard(self, children: _Children) -> Formula:
        return "if", *children
