"""Constituent spotting: the stretches of a lattice that some nonterminals derive.

A stretch costs as much as the cheapest whole path through it, so long and short ones
compare fairly. Of two that lie on one path, the longer comes first.
"""

from __future__ import annotations

import math
from collections.abc import Collection
from itertools import islice
from operator import attrgetter

from ..core.collector import fewer_collections
from ..core.rows import Memo
from .chart import LatticeChart
from .chart_items import Arc, Place
from .model import costs_from_start, costs_to_end
from .places import TIE_BREAK, Places, SearchGraph
from .rule_network import RuleNetwork
from .trace import Trace, trace_of


@fewer_collections()
def spotted_traces(
    network: RuleNetwork, graph: SearchGraph, symbols: Collection[int], nbest: int
) -> list[tuple[float, Trace]]:
    """The cheapest stretches that have words, and different ones."""
    outside = Memo(lambda word: 0.0 if graph.senses[word].silent else 2 * TIE_BREAK)
    after = costs_to_end(graph.links, graph.finals, outside)
    places = Places(graph, after)
    start = Place(None, -math.inf)
    start.terminals, root = 0, network.root(symbols)
    firsts = {word for word in graph.words if graph.senses[word].terminals & root.first}
    for node, cost in costs_from_start(graph.links, graph.start, outside).items():
        words = map(attrgetter("word"), graph.links[node])
        if after[node] < math.inf and not firsts.isdisjoint(words):
            start.moves.append(Arc(cost, places.at[node]))
    empty = any(symbol in network.index.nullable for symbol in symbols)
    chart = LatticeChart(network, places.fill, root, start, nbest + empty)
    traces = ((item.cost, trace_of(item, network)) for item in chart.run(places.end))
    return list(islice(((cost, t) for cost, t in traces if t.kept), nbest))
