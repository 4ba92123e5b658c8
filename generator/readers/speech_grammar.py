"""Reads JSGF and both forms of SRGS: loads, links and lowers a file's rules."""

from __future__ import annotations

from collections import deque
from functools import partial
from pathlib import Path

from ..grammar.model import Grammar
from ..runtime.core.rows import Memo
from ..runtime.text.diagnostics import Location
from ..source.report import Report, did_you_mean
from .expansions import Document, Reference
from .linking import Linker, Target
from .lowering import Interpreter, Lowering, as_text
from .tag_formats import foreign, interpreter

ROOT_GOAL = "@root"
_SCRIPT_PART = "meaning/script.ScriptFrames"


def read_speech_grammar(path: Path, goal: str | None, report: Report) -> Grammar:
    linker = Linker(report)
    document = linker.load(path)
    report.check()
    linker.imports(document)
    goals = _goals(document, goal, linker, report)
    collector = _Collector(document, linker, report)
    collector.lower()
    report.check()
    return collector.lowering.grammar(
        path.stem,
        {name: document.definitions[name].location for name in goals},
        (_SCRIPT_PART,) * collector.has_scripts,
    )


def _goals(
    document: Document, goal: str | None, linker: Linker, report: Report
) -> list[str]:
    """The goal that was asked for, or else the root and every public rule."""
    definitions, file = document.definitions, Location(str(document.source.path))
    if not definitions:
        raise report.fatal(document.source.at(1), "the file holds no rule")
    root = document.root
    if goal == ROOT_GOAL:
        if not root:
            raise report.fatal(file, "the grammar declares no root")
        linker.resolve(document, root)
        return [root.name]
    if goal is not None:
        name = goal if goal in definitions else goal.strip("<>$#")
        name = name if name in definitions else name.removeprefix(f"{document.name}.")
        if name not in definitions:
            hint = did_you_mean(name, definitions)
            raise report.fatal(file, f"no rule defines the goal {name}{hint}")
        return [name]
    public = [name for name, definition in definitions.items() if definition.public]
    if root and linker.resolve(document, root):
        public = list(dict.fromkeys([root.name, *public]))
        if len(public) > 1:
            report.warning(
                root.location,
                "every public rule is accepted beside the root; "
                f"--goal {root.name} or {ROOT_GOAL} takes the root alone",
            )
    report.check()
    if not public:
        raise report.fatal(
            next(iter(definitions.values())).location,
            "no rule is public; make one public, or pick one with --goal",
        )
    return public


class _Collector:
    """Lowers all rules of a document, and those of others that they lead to."""

    def __init__(self, document: Document, linker: Linker, report: Report) -> None:
        self.lowering = Lowering(document.definitions, document.source.at(1), report)
        self._rules = self.lowering.rules
        self._linker = linker
        self._interpreters: Memo[Interpreter | None] = Memo(
            partial(interpreter, report=report)
        )
        self._names = {Target(document, name): name for name in document.definitions}
        self._pending = deque(self._names)

    @property
    def has_scripts(self) -> bool:
        return any(self._interpreters.values())

    def lower(self) -> None:
        while self._pending:
            document, name = target = self._pending.popleft()
            self.lowering.define(
                self._names[target],
                document.definitions[name],
                partial(self._nonterminal, document),
                self._interpreters[document]
                or (foreign if document.tag_format else as_text),
            )

    def _nonterminal(self, document: Document, reference: Reference) -> str:
        target = self._linker.resolve(document, reference)
        if target is None:
            return self._rules.fresh(reference.name)
        if target not in self._names:
            self._names[target] = self._rules.fresh(target.name, target.name)
            self._pending.append(target)
        return self._names[target]
