"""Constituent spotting: the stretches of a lattice that some nonterminals derive.

A stretch costs as much as the cheapest whole path through it, so long and short ones
compare fairly. Of two that lie on one path, the longer comes first.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import islice

from ..core.collector import fewer_collections
from ..core.rows import Memo
from .chains import Chains
from .chart import LatticeChart
from .chart_items import Arc, Place
from .model import costs_from_start, costs_to_end
from .places import TIE_BREAK, Places, SearchGraph
from .rule_network import RuleNetwork
from .trace import Trace, trace_of


@fewer_collections()
def spotted_traces(
    network: RuleNetwork, graph: SearchGraph, symbols: Iterable[int], nbest: int
) -> list[tuple[float, Trace]]:
    """The cheapest stretches that have words, and different ones."""
    outside = Memo(lambda word: 0.0 if graph.senses[word].silent else 2 * TIE_BREAK)
    after = costs_to_end(graph.links, graph.finals, outside)
    places = Places(graph, after)
    start = Place(None, -math.inf)
    start.terminals = 0
    for node, cost in costs_from_start(graph.links, graph.start, outside).items():
        if after[node] < math.inf:
            start.moves.append(Arc(cost, places.at[node]))
    symbols = list(symbols)
    empty = any(symbol in network.index.nullable for symbol in symbols)
    chart = LatticeChart(
        network, places.fill, Chains(nbest + empty) if nbest + empty > 1 else None
    )
    chart.begin(network.root(symbols), start)
    traces = ((item.cost, trace_of(item, network)) for item in chart.run(places.end))
    return list(islice(((cost, t) for cost, t in traces if t.kept), nbest))
