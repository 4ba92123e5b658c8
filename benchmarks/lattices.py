"""Lattice search against OpenFst, on a large grammar, and on damaged orders."""

from __future__ import annotations

import gzip
import json
import math
import random
import re
import warnings
from collections.abc import Iterator
from pathlib import Path

import pywrapfst as fst

import aslgen
from aslgen.driver.compilation import Compilation
from aslgen.language.regular import minimal_automaton
from aslgen.runtime.api import Parser, make_parser
from aslgen.runtime.core.tables import Tables
from aslgen.runtime.lattice.model import Lattice

from .harness import DATA, NETS, Result, duration, race, seconds

COFFEE = DATA / "coffee"
_NODE = re.compile(r"^I=(\d+)\tt=\S+\tW=(\S+)", re.MULTILINE)
_LINK = re.compile(r"^J=\d+\tS=(\d+)\tE=(\d+)\ta=(\S+)", re.MULTILINE)


class OpenFstSearch:
    """Composition with the language's minimal automaton, then the shortest path.

    It knows this one layout of SLF, checks nothing, and drops unknown words early.
    """

    def __init__(self, source: Path) -> None:
        automaton = minimal_automaton(Compilation(source).language)
        self._labels = dict.fromkeys(["!NULL", "!SENT_START", "!SENT_END"], 0)
        self._language = language = fst.VectorFst()
        language.add_states(len(automaton.arcs))
        language.set_start(0)
        for state in automaton.finals:
            language.set_final(state)
        for state, word, target in automaton.word_arcs():
            label = self._labels.setdefault(word, len(self._labels))
            language.add_arc(state, fst.Arc(label, label, 0, target))
        language.arcsort()

    def cost(self, path: Path) -> float | None:
        text = gzip.decompress(path.read_bytes()).decode()
        labels = {node: self._labels.get(word) for node, word in _NODE.findall(text)}
        start, end = re.findall(r"^(?:start|end)=(\d+)", text[:400], re.MULTILINE)
        lattice = fst.VectorFst()
        lattice.add_states(len(labels) + 1)
        lattice.set_start(int(start))
        lattice.set_final(len(labels))
        for source, target, score in [*_LINK.findall(text), (end, len(labels), 0)]:
            label = labels[source]
            if label is not None:
                arc = fst.Arc(label, label, -float(score), int(target))
                lattice.add_arc(int(source), arc)
        best = fst.shortestpath(fst.compose(lattice, self._language))
        if not best.num_states():
            return None
        return float(fst.shortestdistance(best, reverse=True)[best.start()])


def _our_cost(parser: Parser, path: Path) -> float | None:
    readings = parser.parse_lattice(parser.read_lattices(path)[0])
    return readings[0].cost if readings else None


def _against_openfst(parser: Parser, folder: str) -> Result:
    paths = sorted((COFFEE / folder).iterdir())
    peer = OpenFstSearch(NETS / "coffee.ern")
    for path in paths:
        ours, theirs = _our_cost(parser, path), peer.cost(path)
        assert ours == theirs or math.isclose(ours, theirs, rel_tol=1e-4), path
    return race(
        f"read and search {len(paths)} lattices in {folder}/",
        seconds(lambda: [_our_cost(parser, path) for path in paths], 2),
        "OpenFst",
        seconds(lambda: [peer.cost(path) for path in paths], 2),
        1 / 3,
    )


def dense_lattice(words: list[str], sentence: list[str], seed: int) -> Lattice:
    """60 nodes and 1,000 edges of random words, with one sentence for certain."""
    rng = random.Random(seed)
    nodes = [0, *sorted(rng.sample(range(1, 59), len(sentence) - 1)), 59]
    spans = list(zip(nodes, nodes[1:], sentence))
    while len(spans) < 1000:
        start = rng.randrange(59)
        spans.append((start, min(start + rng.randint(1, 8), 59), rng.choice(words)))
    edges = [(a, b, word, (b - a) * rng.uniform(5, 15)) for a, b, word in spans]
    return Lattice(edges, 0, {59: 0.0})


def _commandtalk() -> Result:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        tables = aslgen.load(DATA / "grammars" / "commandtalk.cfg")._engine.tables
    lines = (DATA / "grammars" / "commandtalk_sentences.txt").read_text("latin-1")
    sentences = [s.split() for s in re.findall(r"^[1-9]\d* : (.*)", lines, re.M)]
    # Words as often as real commands have them, which gives many partial parses.
    words = [word for sentence in sentences for word in sentence]

    def search(seed: int) -> None:
        parser = make_parser(Tables(tables.words, tables.text))
        assert parser.parse_lattice(dense_lattice(words, sentences[seed * 9], seed))

    slowest = max(seconds(lambda seed=seed: search(seed)) for seed in range(10))
    work = "CommandTalk, 60 nodes and 1,000 edges, cold; slowest of 10"
    return Result(work, duration(slowest), "", "under 5 s", slowest < 5)


def _understanding(parser: Parser) -> Iterator[Result]:
    labels = json.loads((COFFEE / "labels.json").read_text())
    paths = sorted((COFFEE / "lattices").iterdir())
    outcomes, exact = [], 0
    for path in paths:
        (lattice,), label = parser.read_lattices(path), labels[path.name[:8]]
        exact += sum(best.slots == label for best in parser.parse_lattice(lattice))
        for best in parser.parse_lattice(lattice, robust=True):
            outcomes.append((best.slots == label, best.confidence))
    yield Result("exact search: orders understood", f"{exact} of {len(paths)}")
    right = sum(understood for understood, _ in outcomes)
    work = "robust search: orders understood"
    yield Result(work, f"{right} of {len(paths)}", "", "at least 260", right >= 260)
    for least in (0.5, 0.7, 0.8, 0.9):
        passed = [understood for understood, sure in outcomes if sure >= least]
        counts = f"{passed.count(True)} right, {passed.count(False)} wrong"
        yield Result(f"robust search: confidence {least} or more", counts)


def run() -> Iterator[Result]:
    parser = aslgen.load(NETS / "coffee.ern")
    yield _against_openfst(parser, "lattices")
    yield _against_openfst(parser, "large")
    yield _commandtalk()
    yield from _understanding(parser)
