"""Names that a recogniser writes as several words: `wake up` for `Wake-Up`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..core.rows import Memo
from .model import Edge, Link, WordGraph, edge_of
from .words import WordMatcher, WordSense, loose_spelling


def joined_names(graph: WordGraph, matcher: WordMatcher) -> WordGraph:
    """The graph with one more link for each way to say a name word by word."""
    names, senses = matcher.parted_names, Memo(matcher.sense)
    keys = Memo(lambda word: loose_spelling(senses[word].text))

    def ways(first: Link) -> Iterator[Link]:
        # By the words so far and the node after them: the cost, and the last link.
        reached: dict[Any, tuple[float, Link]]
        reached = {((keys[first[2]],), first[1]): (first[3], first)}
        while reached:
            before, reached = reached, {}
            for (words, node), (cost, _) in before.items():
                for link in graph[node]:
                    longer = (
                        words if senses[link[2]].silent else (*words, keys[link[2]])
                    )
                    best = reached.get((longer, link[1]))
                    if longer in names and (not best or cost + link[3] < best[0]):
                        reached[longer, link[1]] = cost + link[3], link
            for (words, _), (cost, last) in reached.items():
                if (name := names[words]) and not senses[last[2]].silent:
                    yield _name_link(first, last, senses[name], cost)

    joined = {}
    for node, links in graph.items():
        begun = (link for link in links if (keys[link[2]],) in names)
        joined[node] = [*links, *(way for link in begun for way in ways(link))]
    return joined


def _name_link(first: Link, last: Link, name: WordSense, cost: float) -> Link:
    begin, end = edge_of(first), edge_of(last)
    edge = Edge(begin.start, end.end, name.text, cost, begin.start_time, end.end_time)
    return first[0], last[1], name._replace(parts=(), skippable=False), cost, edge
