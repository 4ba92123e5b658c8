"""Names that a recogniser writes as several words: `wake up` for `Wake-Up`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from ..core.rows import Memo
from ..text.names import name_keys
from .model import Edge, Link, MadeLink, WordGraph, edge_of
from .words import WordSense, loose_spelling


class PartedNames:
    def __init__(self, listed: Iterable[str]) -> None:
        # By its words: each name with marks inside, and None for what begins one.
        self._names: dict[tuple[str, ...], str | None] = {}
        self._seconds: dict[str, set[str]] = {}  # by the first word
        for name in listed:
            for key in sorted(key for key in name_keys(name) if " " in key.strip()):
                words = tuple(map(loose_spelling, key.split()))
                for length in range(1, len(words)):
                    self._names.setdefault(words[:length], None)
                self._names[words] = self._names.get(words) or name
                self._seconds.setdefault(words[0], set()).add(words[1])

    def may_be_among(self, words: Iterable[Any]) -> bool:
        """Whether these words have the first two of some name."""
        heard = (word for word in words if isinstance(word, str))
        keys = set(map(loose_spelling, heard)) if self._names else set()
        return any(not keys.isdisjoint(self._seconds.get(key, ())) for key in keys)

    def joined(self, graph: WordGraph, senses: Memo[WordSense]) -> WordGraph:
        """The graph with one more link for each way to say a name word by word."""
        keys = Memo(lambda word: loose_spelling(senses[word].text))
        names = self._names
        later = {word for words in names for word in words[1:]}
        goes_on = Memo(lambda word: senses[word].silent or keys[word] in later)
        leaving = Memo(
            lambda node: [link for link in graph[node] if goes_on[link.word]]
        )

        def ways(first: Link) -> Iterator[Link]:
            # By the words so far and the node after them: the cost, and the last link.
            reached: dict[Any, tuple[float, Link]]
            reached = {((keys[first.word],), first.end): (first.cost, first)}
            while reached:
                before, reached = reached, {}
                for (words, node), (cost, _) in before.items():
                    for link in leaving[node]:
                        silent = senses[link.word].silent
                        longer = words if silent else (*words, keys[link.word])
                        best = reached.get((longer, link.end))
                        if longer in names and (not best or cost + link.cost < best[0]):
                            reached[longer, link.end] = cost + link.cost, link
                for (words, _), (cost, last) in reached.items():
                    if (name := names[words]) and not senses[last.word].silent:
                        yield _name_link(first, last, senses[name], cost)

        joined = {}
        for node, links in graph.items():
            begun = (link for link in links if keys[link.word] in self._seconds)
            joined[node] = [*links, *(way for link in begun for way in ways(link))]
        return joined


def _name_link(first: Link, last: Link, name: WordSense, cost: float) -> Link:
    begin, end = edge_of(first), edge_of(last)
    edge = Edge(begin.start, end.end, name.text, cost, begin.start_time, end.end_time)
    word = name._replace(parts=(), skippable=False)
    return MadeLink(first.start, last.end, word, cost, edge)
