"""Reads JSGF and both forms of SRGS: loads, links and lowers a file's rules."""

from __future__ import annotations

from collections import deque
from functools import partial
from pathlib import Path

from ..grammar.analysis import trimmed
from ..grammar.builder import GrammarBuilder
from ..grammar.model import Grammar, Rule
from ..grammar.rule_set import RuleSet
from ..runtime.text.diagnostics import Location
from ..source.report import Report, did_you_mean
from .expansions import Document, Reference
from .linking import Linker, Target
from .lowering import Lowering


def read_speech_grammar(path: Path, goal: str | None, report: Report) -> Grammar:
    linker = Linker(report)
    document = linker.load(path)
    report.check()
    linker.imports(document)
    goals = _goals(document, goal, linker, report)
    builder = GrammarBuilder(report)
    rules = _Collector(document, linker).lower(builder)
    report.check()
    start, where = goals[0], document.definitions[goals[0]].location
    if len(goals) > 1:
        start = rules.fresh(path.stem)
        for name in goals:
            rules.add(
                Rule(start, (name,), location=document.definitions[name].location)
            )
    for rule in rules:
        builder.add(
            rule.lhs, rule.rhs, rule.location or where, rule.meaning, rule.weight
        )
    builder.concepts.update(rules.concepts)
    return trimmed(builder.finish(path.stem, start, where))


def _goals(
    document: Document, goal: str | None, linker: Linker, report: Report
) -> list[str]:
    """The goal that was asked for, or else the root and every public rule."""
    definitions, file = document.definitions, Location(str(document.source.path))
    if not definitions:
        raise report.fatal(document.source.at(1), "the file holds no rule")
    if goal is not None:
        name = goal if goal in definitions else goal.strip("<>$#")
        name = name if name in definitions else name.removeprefix(f"{document.name}.")
        if name not in definitions:
            hint = did_you_mean(name, definitions)
            raise report.fatal(file, f"no rule defines the goal {name}{hint}")
        return [name]
    public = [name for name, definition in definitions.items() if definition.public]
    root = document.root
    if root and linker.resolve(document, root):
        public = list(dict.fromkeys([root.name, *public]))
        if len(public) > 1:
            report.warning(
                root.location,
                "every public rule is accepted beside the root; "
                f"--goal {root.name} takes the root alone",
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

    def __init__(self, document: Document, linker: Linker) -> None:
        self._linker = linker
        self._rules = RuleSet(document.definitions, {}, document.source.at(1))
        self._names = {Target(document, name): name for name in document.definitions}
        self._pending = deque(self._names)

    def lower(self, builder: GrammarBuilder) -> RuleSet:
        lowering = Lowering(self._rules, builder.word)
        while self._pending:
            document, name = target = self._pending.popleft()
            expansion, _, self._rules.location = document.definitions[name]
            resolve = partial(self._nonterminal, document)
            lowering.define(self._names[target], expansion, resolve)
        lowering.finish()
        return self._rules

    def _nonterminal(self, document: Document, reference: Reference) -> str:
        target = self._linker.resolve(document, reference)
        if target is None:
            return self._rules.fresh(reference.name)
        if target not in self._names:
            self._names[target] = self._rules.fresh(target.name, target.name)
            self._pending.append(target)
        return self._names[target]
