"""Writes GBNF, which matches characters: words with exactly one space between them.

Each rule stands for the phrases of its nonterminal that have words. A space goes before
every part but the first, and inside the option where a part may be empty.
"""

from __future__ import annotations

from ..grammar.analysis import nullable
from ..grammar.model import Grammar
from ..readers.expansions import (
    Choice,
    Expansion,
    Reference,
    Repeat,
    Sequence,
    Token,
    parts_of,
)
from ..runtime.core.graphs import components
from .ebnf import expansions
from .job import Job
from .left_recursion import without_left_recursion
from .markers import marked
from .spelling import (
    alternatives_text,
    ascii_identifier,
    distinct_names,
    notice,
    quoted,
)

# More options in a row are halved, or listing which comes first would be quadratic.
_LONGEST_RUN = 8
_RESERVED = ("root", "start", "whisper", "space")
# llguidance makes a greedy token of each rule that leads to no recursion. That is exact
# if the whole sentence is one token, or each word is.
_RECURSIVE_SPACE = """\
# One space. The option can never match; it keeps llguidance from joining words.
space ::= " " ([^\\x00-\U0010ffff] space)?"""


def write_gbnf(job: Job) -> str:
    grammar = without_left_recursion(marked(job.grammar, False), job.warn)
    definitions = expansions(grammar)
    split = _joins_words_beside_recursion(definitions)
    writer = _Writer(grammar, definitions, "space" if split else '" "')
    start = Reference(grammar.start)
    root = writer.spoken(start)[0] + "?" * writer.may_be_empty(start)
    if not grammar.terminals:
        root, definitions = '""', {}
    lines = [f"# {notice(grammar)}", f"root ::= {root}"]
    lines += [
        "# whisper.cpp puts a space before the first word.",
        'whisper ::= " " root',
        "",
    ]
    for name, expansion in definitions.items():
        head = f"{writer.spoken(Reference(name))[0]} ::="
        lines.append(alternatives_text(head, writer.spoken(expansion), " |\n    "))
    return "\n".join([*lines, *[_RECURSIVE_SPACE] * split]) + "\n"


def _references(expansion: Expansion) -> list[str]:
    if isinstance(expansion, Repeat):
        return _references(expansion.item)
    if isinstance(expansion, (Sequence, Choice)):
        return [name for item in expansion.items for name in _references(item)]
    return [expansion.name] if isinstance(expansion, Reference) else []


def _has_neighbours(expansion: Expansion) -> bool:
    if isinstance(expansion, Repeat):
        return expansion.most is None or _has_neighbours(expansion.item)
    if isinstance(expansion, Choice):
        return any(map(_has_neighbours, expansion.items))
    return len(parts_of(expansion)) > 1


def _joins_words_beside_recursion(definitions: dict[str, Expansion]) -> bool:
    """Whether there is recursion, and a rule of several words that leads to none."""
    graph = {name: _references(body) for name, body in definitions.items()}
    recursive: set[str] = set()
    for component in components(graph, graph.__getitem__):
        callees = {callee for name in component for callee in graph[name]}
        if callees & recursive or component[0] in callees:
            recursive.update(component)
    plain = (body for name, body in definitions.items() if name not in recursive)
    return bool(recursive) and any(map(_has_neighbours, plain))


class _Writer:
    def __init__(
        self, grammar: Grammar, definitions: dict[str, Expansion], space: str
    ) -> None:
        self._names = distinct_names(
            definitions, lambda n: ascii_identifier(n).replace("_", "-"), _RESERVED, "-"
        )
        self._nullable = nullable(grammar)
        self._space = space

    def may_be_empty(self, item: Expansion) -> bool:
        if isinstance(item, Repeat):
            return not item.least or self.may_be_empty(item.item)
        if isinstance(item, Sequence):
            return all(map(self.may_be_empty, item.items))
        if isinstance(item, Choice):
            return any(map(self.may_be_empty, item.items))
        return isinstance(item, Reference) and item.name in self._nullable

    def spoken(self, item: Expansion) -> list[str]:
        """The alternatives for the phrases that have words."""
        if isinstance(item, Token):
            return [quoted(item.word)]
        if isinstance(item, Reference):
            return [self._names[item.name]]
        if isinstance(item, Choice):
            return [text for option in item.items for text in self.spoken(option)]
        if isinstance(item, Repeat):
            if item.most == 1:
                return self.spoken(item.item)
            once = self._grouped(item.item)
            return [f"{once} ({self._space} {once})*"]
        parts = parts_of(item)
        if len(parts) > _LONGEST_RUN and all(
            map(self.may_be_empty, parts[:_LONGEST_RUN])
        ):
            middle = len(parts) // 2
            parts = Sequence(parts[:middle]), Sequence(parts[middle:])
        later = [self._later(part) for part in parts[1:]]
        alternatives = []
        for index, part in enumerate(parts):
            alternatives.append(" ".join([self._grouped(part), *later[index:]]))
            if not self.may_be_empty(part):
                break
        return alternatives

    def _grouped(self, item: Expansion) -> str:
        alternatives = self.spoken(item)
        return (
            alternatives[0]
            if len(alternatives) == 1
            else f"({' | '.join(alternatives)})"
        )

    def _later(self, item: Expansion) -> str:
        """A part that comes after some word."""
        if isinstance(item, Sequence):
            return " ".join(map(self._later, item.items))
        empty = self.may_be_empty(item)
        if isinstance(item, Repeat) and item.most is None:
            return f"({self._space} {self._grouped(item.item)}){'*' if empty else '+'}"
        text = f"{self._space} {self._grouped(item)}"
        return f"({text})?" if empty else text
