"""From a network to its grammar: expand, check, write rules, merge, name."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..grammar.goals import Goal, goal_names
from ..grammar.model import Grammar, Replies, Rule, Symbol
from ..network.library import names_times
from ..network.loading import read_network
from ..network.model import Name, Network
from ..runtime.text.descriptions import HELP
from ..runtime.text.diagnostics import Location
from ..source.report import Report, did_you_mean
from .emptiness import EmptinessCheck
from .expansion import Expansion
from .lexical import Lexical
from .meaning_rows import MeaningWriter
from .merging import Merging
from .replies import ReplyConcepts
from .rules import Node, RuleWriter
from .script import Cast
from .slot_types import slot_types


def read_ern(path: Path, goal: Goal, report: Report) -> Grammar:
    extraction = Extraction(read_network(path, report), goal, report)
    grammar = extraction.grammar()
    goals = [names[0] for names, _, _ in grammar.goals]
    types = slot_types(extraction.network, goals)
    return replace(grammar, slot_types=types, replies=extraction.replies(goals))


class Extraction:
    """A network expanded from its goal, or from several. Raises `InputError`."""

    def __init__(self, network: Network, goal: Goal, report: Report) -> None:
        self.network = network
        wanted: Iterable[str | None] = goal_names(goal) or [None]
        self.goals = tuple(_goal(network, name, report) for name in wanted)
        self._expansion = Expansion(network, report)
        views = [self._expansion.views.view(n) for n in network.fillers(self.goals)]
        self._expansion.expand(views)
        EmptinessCheck(self._expansion, self.goals).run(views)
        report.check()
        self._writer = RuleWriter(self._expansion)
        self._root = self._writer.write(self.goals[0].text, views)

    def grammar(self, merge: bool = True) -> Grammar:
        """Unmerged, it has one tree for each way to fill the roles."""
        merging = Merging(self._root, merge)
        nodes = _first_uses(self._root, merging)
        names = {key: f"{node.name}_{n}" for n, (key, node) in enumerate(nodes.items())}
        lexical = Lexical(self.network, nodes.values(), self._expansion.report)
        rules = []
        for key, node in nodes.items():
            name, location = names[key], self._location(node)
            rules += [Rule(name, *s, location=location) for s in lexical.sides(node)]
            for index, (side, _) in enumerate(merging.rules(node)):
                symbols: list[Symbol] = [
                    lexical.word(s) if isinstance(s, str) else names[s] for s in side
                ]
                rules.append(Rule(name, tuple(symbols), index, location=location))
        indices = {key: index for index, key in enumerate(nodes)}
        writer = MeaningWriter(self._expansion, merging, indices)
        meaning = writer.write(self._root)
        helpers = dict.fromkeys(rule.lhs for rule in lexical.helpers)
        nonterminals = (*names.values(), *helpers)
        return Grammar(
            self.network.name,
            names[merging.find(self._root)],
            lexical.terminals,
            nonterminals,
            (*rules, *lexical.helpers),
            self.goals[0].location,
            meaning=meaning,
            goals=[(known, nonterminals[n], row) for known, n, row in writer.goals],
            attach=lexical.attach,
            options=self._options(),
            parts=("text/descriptions.DescribingCompleter",) * self._has_help(),
        )

    def replies(self, commands: list[str]) -> Replies | None:
        """What may be said in a dialogue. This adds concepts, so it comes last."""
        expansion, report = self._expansion, self._expansion.report
        cast = Cast(self.network, commands)
        if not cast.has_dialogue:
            return None
        cast.warn_of_idle_slots(report)
        scripts, goals = cast.scripts(), ReplyConcepts(self.network, cast, report).add()
        views = list(map(expansion.views.view, goals))
        expansion.expand(views)
        report.check()
        wider = copy(self)
        wider._root = self._writer.write(self._root.name, views)
        return Replies(wider.grammar(), scripts)

    def _has_help(self) -> bool:
        return any(HELP in words.attributes for words in self.network.classes.values())

    def _options(self) -> dict[str, Any]:
        options: dict[str, Any] = dict(self.network.skipped)
        if language := self.network.language:
            options["language"] = language.tag
            options.update({} if language.spaced else {"spaced": False})
        classes = self.network.classes.values()
        if fillable := [c.name for c in classes if c.open_reading is not None]:
            options["fillable"] = fillable
        if names_times(self.network):
            options["times"] = True
        return options

    def _location(self, node: Node) -> Location:
        return self.network.location_of(node.view.name if node.view else node.name)

    def spoken(self) -> Iterator[tuple[str, str, Node | str]]:
        """Each (concept, role, filler) of some sentence, perhaps more than once.

        A filler is the node of a word class, or the name of a concept.
        """
        for node in _first_uses(self._root, Merging(self._root, False)):
            for letter, part in (item for rule in node.rules for item in rule):
                owner = node.name
                for role, _, concept in letter.within if letter else ():
                    yield owner, role, concept
                    owner = concept
                if letter and letter.role and part:
                    for filler in _fillers(part):
                        yield owner, letter.role, filler

    def goal_fillers(self) -> list[Node | str]:
        return _fillers(self._root)

    def admitted_words(self) -> dict[tuple[str, str], list[str]]:
        """The entries that each (concept, role) takes in some sentence of the goal.

        Only roles that a word class fills are listed. An open class shows as `<CLASS>`.
        """
        found: dict[tuple[str, str], dict[Node, None]] = {}
        for concept, role, filler in self.spoken():
            if isinstance(filler, Node):
                found.setdefault((concept, role), {})[filler] = None
        return {role: class_entries(classes) for role, classes in found.items()}


def _fillers(part: Node) -> list[Node | str]:
    options = part.children if part.kind == "choice" else [part]
    return [option if option.kind == "class" else option.name for option in options]


def class_entries(classes: Iterable[Node]) -> list[str]:
    entries = (
        entry if isinstance(entry, str) else f"<{node.name}>"
        for node in classes
        for entry in node.children[0].entries
    )
    return list(dict.fromkeys(entries))


def _goal(network: Network, wanted: str | None, report: Report) -> Name:
    known = [*network.classes, *network.concepts]
    if wanted is not None:
        if wanted not in known:
            raise report.fatal(
                Location(network.location.file),
                f"there is no concept or word class {wanted} to be the goal"
                f"{did_you_mean(wanted, known)}",
            )
        return Name(wanted, network.location_of(wanted))
    if network.goal is None:
        example = next(reversed(known), "CONCEPT")
        raise report.fatal(
            network.location,
            f"the network names no goal; add a line such as: goal {example}",
        )
    return network.goal


def _first_uses(root: Node, merging: Merging) -> dict[Node, Node]:
    """By merged node, in depth-first order: the member that is met first."""
    found: dict[Node, Node] = {}
    pending = [root]
    while pending:
        node = pending.pop()
        if merging.find(node) not in found:
            found[merging.find(node)] = node
            pending += reversed(node.children)
    return found
