"""Pictures of a network, a frame, a lattice and the two automata."""

from __future__ import annotations

import json
import math
from collections import defaultdict
from collections.abc import Sequence

from ..bison.wording import conflict_counts, dotted_rule, symbol_name
from ..lalr.automaton import Automaton
from ..language.automaton import WordAutomaton
from ..language.reduction import spellings
from ..network.model import Network, Role
from ..runtime.lattice.model import Edge, Lattice, costs_from_start, costs_to_end
from ..runtime.lattice.reading import Reading
from ..runtime.meaning.frame import Frame
from .dot import ACCENT, FAINT, WORD_FILL, Picture, some_of
from .outline import class_kind, parts_of, within_reach

_SHOWN_ITEMS = 8
# Without a depth, a picture goes as deep as keeps it within these.
_READABLE_PARTS = 45
_READABLE_STATES = 200
_CIRCLE = {"shape": "circle", "width": "0.3", "margin": "0.02", "fontsize": "9"}
_MARKED = {"color": ACCENT, "fontcolor": ACCENT, "penwidth": "2"}


def _part_of(drawn: int, rest: int, what: str) -> Picture:
    note = f"{drawn:,} of {drawn + rest:,} {what}; --depth and --goal draw others"
    return Picture(rankdir="LR", ranksep="0.4", label=note if rest else "")


def network_picture(
    network: Network, goals: Sequence[str], depth: int | None
) -> Picture:
    """Slots are coloured, concretisations dashed, and specialisations hollow."""
    names, rest = parts_of(network, goals, depth, _READABLE_PARTS)
    picture = _part_of(len(names), len(rest), "concepts and classes")
    for name in names:
        if name in network.classes:
            words = class_kind(network.classes[name]) or some_of(
                network.classes[name].entries, 6
            )
            picture.node(name, f"{name}\n{words}", fillcolor=WORD_FILL, fontsize="10")
            continue
        concept = network.concepts[name]
        style = {"style": "rounded,dashed"} if concept.abstract else {}
        picture.node(name, name, **style, penwidth="2.5" if name in goals else "1")
        own = list(concept.roles.values())
        if concept.parent and concept.parent.text in names:
            inherited = network.concepts[concept.parent.text].roles.values()
            own = [role for role in own if role not in inherited]
            hollow = {"dir": "back", "arrowtail": "empty", "arrowsize": "1.3"}
            picture.edge(concept.parent.text, name, **hollow)
        _draw_roles(picture, name, own, set(names))
    return picture


def _draw_roles(
    picture: Picture, concept: str, own: list[Role], drawn: set[str]
) -> None:
    roles: dict[tuple[str, str], list[str]] = defaultdict(list)
    for role in own:
        for target in role.targets:
            if target.text in drawn:
                roles[target.text, role.kind].append(role.name)
    for (name, kind), labels in roles.items():
        style = {"slot": _MARKED, "concrete": {"style": "dashed"}}.get(kind, {})
        label = some_of((label for label in labels if label != name), 4, 2)
        picture.edge(concept, name, label, **style)


def frame_picture(root: Frame, words: list[str]) -> Picture:
    """The frames above their words, which stand in a row in spoken order."""
    picture = Picture(ranksep="0.35")
    owners: dict[int, Frame] = {}
    frames = [root]
    for frame in frames:
        facts = {**frame.attributes, **(frame.slots if frame is root else {})}
        lines = [f"{k} = {json.dumps(v, ensure_ascii=False)}" for k, v in facts.items()]
        picture.node(id(frame), "\n".join([frame.concept, *lines]))
        for start, end in frame._spans or [(frame.start, frame.end)]:
            owners.update(dict.fromkeys(range(start, end), frame))
        for role, filler in frame.roles.items():
            for part in filler if isinstance(filler, list) else [filler]:
                label = "" if role == part.concept else f" {role}"
                picture.edge(id(frame), id(part), label, arrowhead="none")
                frames.append(part)
    for index, word in enumerate(words):
        picture.node(("word", index), word, fillcolor=WORD_FILL)
        picture.edge(id(owners.get(index, root)), ("word", index), arrowhead="none")
        if index:
            picture.edge(("word", index - 1), ("word", index), style="invis")
    picture.align(("word", index) for index in range(len(words)))
    return picture


def lattice_picture(lattice: Lattice, best: Reading | None, rivals: int) -> Picture:
    """The best reading's path, among the cheapest paths that make up `rivals` edges."""
    path = set(best.edges) if best else set()
    shown = _cheapest_edges(lattice, rivals) | path
    title = f"{best.text} (cost {best.cost:g})" if best else "no grammatical reading"
    if len(shown) < len(set(lattice.edges)):
        title += f"\n{len(shown):,} of {len(lattice.edges):,} edges"
    picture = Picture(rankdir="LR", ranksep="0.2", label=title)
    edges = [edge for edge in dict.fromkeys(lattice.edges) if edge in shown]
    for node in dict.fromkeys(node for edge in edges for node in edge[:2]):
        ring = {"peripheries": "2"} if node in lattice.finals else {}
        picture.node(node, str(node), **_CIRCLE, **ring)
    for edge in edges:
        style = {**_MARKED, "weight": "20"} if edge in path else {"fontcolor": FAINT}
        picture.edge(edge.start, edge.end, f"{edge.word}\n{edge.cost:.4g}", **style)
    return picture


def _cheapest_edges(lattice: Lattice, most: int) -> set[Edge]:
    if len(lattice.edges) <= most:
        return set(lattice.edges)
    free: dict[str, float] = defaultdict(float)
    before = costs_from_start(lattice._graph, lattice.start, free)
    after = costs_to_end(lattice._graph, lattice.finals, free)
    through = {
        edge: round(before.get(edge.start, math.inf) + edge.cost + after[edge.end], 6)
        for edge in lattice.edges
    }
    # Edges of equal cost come or go together, so that no path is cut short.
    costs = sorted(through.values())
    bound = costs[min(most, len(costs) - 1)]
    return {edge for edge, cost in through.items() if cost < bound}


def lalr_picture(automaton: Automaton, depth: int | None) -> Picture:
    """Each state's kernel. States with conflicts are coloured, and gotos dashed."""
    items, states = automaton.items, automaton.states
    near, rest = within_reach(
        [0], lambda n: states[n].transitions.values(), depth, _READABLE_STATES
    )
    picture, drawn = _part_of(len(near), len(rest), "states"), set(near)
    for number in sorted(drawn):
        state = states[number]
        kernel = state.kernel[:_SHOWN_ITEMS]
        lines = [
            dotted_rule(items, items.rule[item], items.dot(item)) for item in kernel
        ]
        if len(kernel) < len(state.kernel):
            lines.append(f"… {len(state.kernel) - len(kernel):,} more")
        clash = f": {conflict_counts(state.conflicts)}" if any(state.conflicts) else ""
        label = "\n".join([f"State {number}{clash}", *lines, ""])
        picture.node(number, label, fontsize="10", **(_MARKED if clash else {}))
        for symbol, target in sorted(state.transitions.items()):
            if target in drawn:
                line = "solid" if symbol < items.first_nonterminal else "dashed"
                picture.edge(number, target, symbol_name(items, symbol), style=line)
    return picture


def word_picture(automaton: WordAutomaton, depth: int | None) -> Picture:
    """One arrow for all words between two states. A sentence may end in a ring."""
    near, rest = within_reach(
        [0], lambda state: automaton.arcs[state].values(), depth, _READABLE_STATES
    )
    picture, drawn = _part_of(len(near), len(rest), "states"), set(near)
    for state in near:
        ring = {"peripheries": "2"} if state in automaton.finals else {}
        picture.node(state, str(state), **_CIRCLE, **ring)
        words: dict[int, list[str]] = defaultdict(list)
        for terminal, target in automaton.arcs[state].items():
            if target in drawn:
                words[target] += spellings(terminal)
        for target, labels in words.items():
            picture.edge(state, target, some_of(sorted(labels), 6, 2))
    return picture
