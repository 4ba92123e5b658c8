"""A concept's modalities as railroad diagrams in SVG."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import railroad

from ..extraction.orders import Orders
from ..network.model import (
    Classic,
    Concept,
    Count,
    Group,
    Modality,
    Name,
    Network,
    Order,
    Role,
    Words,
    leaves,
)
from ..network.occurrences import repetition, runs
from ..source.report import Report

_MAX_WIDTH = 780
_MAX_BRANCHES = 40
_MAX_LISTED_ORDERS = 16
_MAX_TRIED_PATHS = 2_000


class Railroads:
    def __init__(
        self, network: Network, concept: Concept, anchors: Mapping[str, str]
    ) -> None:
        self._network = network
        # An abstract concept may mention roles that only its specialisations have.
        mentioned = {
            leaf.text: Role(leaf.text, "part", (), leaf.location)
            for modality in concept.modalities
            for leaf in leaves(modality.order)
            if isinstance(leaf, Name)
        }
        self._concept = replace(concept, roles=mentioned | concept.roles)
        self._anchors = anchors

    def diagrams(self) -> list[str]:
        """One for each modality; for an abstract concept, first its specialisations."""
        concept = self._concept
        orders = [modality.order for modality in concept.modalities]
        tracks = [self._track(order) for order in orders if any(leaves(order))]
        if concept.abstract and (heirs := self._network.specialisations[concept.name]):
            tracks.insert(0, _choice([self._box(n, [n], "part") for n in heirs]))
        return [_svg(track) for track in tracks]

    def _track(self, order: Order) -> Any:
        if isinstance(order, Words):
            return railroad.Terminal(" ".join(order.words))
        if isinstance(order, Classic):
            return self._classic(order)
        if isinstance(order, Group):
            tracks = [self._track(operand) for operand in order.operands]
            if order.kind == "sequence":
                return _wrapped(tracks)
            if order.kind == "attached":
                return railroad.Sequence(railroad.Comment("~"), *tracks)
            if order.kind == "bracket":
                return _any_order(tracks, "the rest in the first's gap")
            return _choice(tracks) if order.kind == "choice" else _any_order(tracks)
        operand, count, optional = repetition(self._concept, order)
        once = self._role(operand.text) if isinstance(operand, Name) else None
        return _repeated(once or self._track(operand), count, optional)

    def _role(self, name: str) -> Any:
        role = self._concept.roles[name]
        return self._box(name, [target.text for target in role.targets], role.kind)

    def _box(self, name: str, targets: list[str], kind: str) -> Any:
        anchor = self._anchors.get(targets[0]) if targets else None
        return railroad.NonTerminal(
            name, href=anchor and f"#{anchor}", title=" | ".join(targets), cls=kind
        )

    def _classic(self, order: Classic) -> Any:
        known = all(self._concept.roles[name.text].targets for name, _ in order.roles)
        listed = self._orders(order) if order.adjacency and known else None
        if listed:
            return _choice([_wrapped(list(map(self._role, roles))) for roles in listed])
        tracks = [
            _repeated(self._role(name.text), count, optional)
            for name, count, optional in runs(self._concept, order)
        ]
        if order.adjacency is None:
            return _any_order(tracks)
        return _any_order(tracks, "in an order that the matrix allows")

    def _orders(self, order: Classic) -> list[tuple[str, ...]] | None:
        """The orders that a matrix allows, if they are few."""
        alone = replace(
            self._concept, modalities=[Modality(order, self._concept.location)]
        )
        orders = Orders(self._network, alone, Report())
        paths: list[tuple[int, tuple[str, ...]]] = [(0, ())]
        for state, roles in paths:
            if len(paths) > _MAX_TRIED_PATHS:
                return None
            for letter, target in orders.transitions[state].items():
                paths.append((target, (*roles, letter.role or "")))
        found = [roles for state, roles in paths if orders.accepting[state] is not None]
        return found if len(found) <= _MAX_LISTED_ORDERS else None


def _svg(track: Any) -> str:
    parts: list[str] = []
    railroad.Diagram(track).writeSvg(parts.append)
    return "".join(parts)


def _wrapped(tracks: list[Any]) -> Any:
    """A sequence, broken into lines that fit the page."""
    lines: list[list[Any]] = [[]]
    for track in tracks:
        if lines[-1] and sum(t.width + 20 for t in (*lines[-1], track)) > _MAX_WIDTH:
            lines.append([])
        lines[-1].append(track)
    rows = [railroad.Sequence(*line) if line else railroad.Skip() for line in lines]
    return railroad.Stack(*rows) if len(rows) > 1 else rows[0]


def _choice(tracks: list[Any]) -> Any:
    if len(tracks) > _MAX_BRANCHES:
        more = railroad.Comment(f"{len(tracks) - _MAX_BRANCHES:,} more")
        tracks = [*tracks[:_MAX_BRANCHES], more]
    return railroad.Choice(0, *tracks) if len(tracks) > 1 else tracks[0]


def _any_order(tracks: list[Any], label: str = "in any order") -> Any:
    if len(tracks) < 2:
        return _wrapped(tracks)
    return railroad.Group(_wrapped(tracks), label)


def _repeated(track: Any, count: Count, optional: bool) -> Any:
    low, high = max(count.low, 1), count.high
    if high is None:
        note = railroad.Comment(f"{low} or more") if low > 1 else None
        track = railroad.OneOrMore(track, note)
    elif high > 1:
        times = f"{low} times" if low == high else f"{low} to {high} times"
        track = railroad.OneOrMore(track, railroad.Comment(times))
    return railroad.Optional(track) if optional or not count.low else track
