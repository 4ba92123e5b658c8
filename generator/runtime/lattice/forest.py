"""The packed forest of a whole lattice: GLR on its words, without the fillers."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from ..core.collector import fewer_collections
from ..core.forest import Forest
from ..core.lexicon import Lexicon
from ..core.parsing import Token, build_forest
from ..core.rows import Memo
from ..text.spelling import STRAY
from .places import SearchGraph


@fewer_collections()
def forest_of_lattice(graph: SearchGraph, lexicon: Lexicon) -> Forest:
    rest = graph.free_rest
    nodes = list(graph.links)
    nodes = nodes[nodes.index(graph.start) :]
    position = {node: index for index, node in enumerate(nodes)}
    finals = set()

    def words_after(start: Any) -> dict[tuple[Any, Any, str], None]:
        """The (label, end, spelling) of each word that only fillers come before."""
        words: dict[tuple[Any, Any, str], None] = {}
        reached, pending = {start}, [start]
        while pending:
            node = pending.pop()
            if graph.finals.get(node, math.inf) < math.inf:
                finals.add(position[start])
            for link in graph.links[node]:
                end = link.end
                if link.cost + rest[end] < math.inf:
                    sense = graph.senses[link.word]
                    words.update(
                        {(label, end, text): None for label, text in sense.matches}
                    )
                    if sense.silent and end not in reached:
                        reached.add(end)
                        pending.append(end)
        return words

    words = Memo(words_after)

    def tokens_at(start: Any) -> Iterator[Token]:
        for label, end, text in words[start]:
            if not isinstance(label, str):
                yield label, position[end], text
        for terminal, open_class in lexicon.classes.items():
            begun = [(open_class.root, start, "")]
            seen = set()
            for trie, node, entry in begun:
                if trie.entries:
                    yield terminal, position[node], entry.lstrip()
                marks = [
                    (m, node, m)
                    for m in (trie.branches if entry else ())
                    if not m.strip(STRAY)
                ]
                for label, end, _ in (*words[node], *marks) if trie.branches else ():
                    branch = trie.branches.get(label)
                    if branch and (branch, end) not in seen:
                        seen.add((branch, end))
                        begun.append((branch, end, f"{entry} {label}"))

    tokens: list[list[Token]] = []
    ends = {0}
    for index, node in enumerate(nodes):
        tokens.append(list(tokens_at(node)) if index in ends else [])
        ends.update(token[1] for token in tokens[-1])
    return build_forest(lexicon.tables, tokens, finals)
