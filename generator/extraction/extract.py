"""From a network to its grammar: expand, check, write rules, merge, name."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path

from ..grammar.model import Grammar, Rule, Symbol, Terminal
from ..network.loading import read_network
from ..network.model import Name, Network
from ..runtime.meaning.shapes import OPEN_ENTRY
from ..runtime.text.diagnostics import Location
from ..source.report import Report, did_you_mean
from .emptiness import EmptinessCheck
from .expansion import Expansion
from .meaning_rows import MeaningWriter
from .merging import Merging
from .rules import Node, RuleWriter


def read_ern(path: Path, goal: str | None, report: Report) -> Grammar:
    return Extraction(read_network(path, report), goal, report).grammar()


class Extraction:
    """A network expanded from a goal. Raises `InputError`."""

    def __init__(self, network: Network, goal: str | None, report: Report) -> None:
        self.network = network
        self.goal = _goal(network, goal, report)
        self._expansion = Expansion(network, report)
        views = [self._expansion.views.view(n) for n in network.fillers((self.goal,))]
        self._expansion.expand(views)
        EmptinessCheck(self._expansion, self.goal).run(views)
        report.check()
        self._root = RuleWriter(self._expansion).write(self.goal.text, views)

    def grammar(self, merge: bool = True) -> Grammar:
        """Unmerged, it has one tree for each way to fill the roles."""
        merging = Merging(self._root, merge)
        nodes = _first_uses(self._root, merging)
        names = {key: f"{node.name}_{n}" for n, (key, node) in enumerate(nodes.items())}
        terminals = _Terminals(self.network)
        rules = []
        for key, node in nodes.items():
            name, location = names[key], self._location(node)
            for entry in node.entries:
                if entry is None:
                    rhs, meaning = terminals.open_class(node), OPEN_ENTRY
                    rules.append(Rule(name, (rhs,), meaning, location=location))
                else:
                    words = tuple(map(terminals.word, entry.split(" ")))
                    rules.append(Rule(name, words, location=location))
            for index, (side, _) in enumerate(merging.rules(node)):
                symbols: list[Symbol] = [
                    terminals.word(s) if isinstance(s, str) else names[s] for s in side
                ]
                rules.append(Rule(name, tuple(symbols), index, location=location))
        indices = {key: index for index, key in enumerate(nodes)}
        return Grammar(
            self.network.name,
            names[merging.find(self._root)],
            terminals.by_number(),
            tuple(names.values()),
            tuple(rules),
            self.goal.location,
            meaning=MeaningWriter(self._expansion, merging, indices).write(self._root),
        )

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
        entry or f"<{node.name}>"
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


class _Terminals:
    """The terminals that the rules use."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._words: dict[str, Terminal] = {}
        self._open: dict[str, Terminal] = {}

    def word(self, spelling: str) -> Terminal:
        if spelling not in self._words:
            number = self._network.word_numbers[spelling]
            self._words[spelling] = Terminal.of(spelling, number)
        return self._words[spelling]

    def open_class(self, node: Node) -> Terminal:
        name = node.view.name if node.view else node.name
        terminal = Terminal(self._network.open_numbers[name], (), name)
        return self._open.setdefault(name, terminal)

    def by_number(self) -> tuple[Terminal, ...]:
        terminals = [*self._words.values(), *self._open.values()]
        return tuple(sorted(terminals, key=lambda terminal: terminal.number))
