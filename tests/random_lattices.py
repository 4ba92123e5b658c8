"""Small random lattices, and their paths by plain enumeration."""

import os
import random

from aslgen.runtime.lattice.model import Edge, Lattice

FILLERS = ("", "#PAUSE#", "<sil>")


def seeds(count):
    """Generators for a property test; ASLGEN_ROUNDS multiplies their number."""
    return map(random.Random, range(count * int(os.environ.get("ASLGEN_ROUNDS", 1))))


def random_lattice(rng, words, fillers=FILLERS, lowest=-3, nodes=6):
    """With parallel edges, dead ends, negative costs and nodes in any order."""
    size = rng.randint(2, nodes)
    names = rng.sample(range(size), size) if rng.random() < 0.5 else range(size)
    vocabulary = [*words, *words, *fillers[: rng.randint(0, 3)]]
    edges = []
    for _ in range(rng.randint(size, 3 * size)):
        start = rng.randrange(size - 1)
        end = min(start + rng.choice([1, 1, 1, 2, 3]), size - 1)
        cost = rng.randint(4 * lowest, 36) / 4
        word = rng.choice(vocabulary)
        edges.append(Edge(names[start], names[end], word, cost, start, end))
    finals = {names[size - 1]: 0.0, names[rng.randrange(size)]: rng.randint(0, 4)}
    return Lattice(edges, names[0], finals)


def walks(lattice):
    """The edges of every way from the start, with the node where it stops."""
    found = [((), lattice.start)]
    for path, node in found:
        found += [((*path, e), e.end) for e in lattice.edges if e.start == node]
    return found


def spoken(path):
    return tuple(edge.word for edge in path if edge.word not in FILLERS)


def paths(lattice):
    """The words and the cost of every whole path."""
    return [
        (spoken(path), sum(edge.cost for edge in path) + lattice.finals[node])
        for path, node in walks(lattice)
        if node in lattice.finals
    ]


def cheapest(pairs):
    """The least cost of each key."""
    return dict(sorted(pairs, key=lambda pair: -pair[1]))


def chain(text, cost=0.0):
    return Lattice(Edge(i, i + 1, word, cost) for i, word in enumerate(text.split()))
