"""The searches against enumerating every path, and on what is hard for them."""

import itertools
import math
import pickle

import oracle
import pytest
from random_lattices import chain, cheapest, paths, random_lattice, seeds, spoken, walks
from support import generate, parser_for, write

from aslgen.runtime.lattice import chart as lattice_chart
from aslgen.runtime.lattice.model import Edge, Lattice


def cases(count):
    for rng in seeds(count):
        rules = oracle.random_rules(rng)
        parser = parser_for(oracle.cfg_text(rules))
        for _ in range(4):
            yield rng, rules, parser, random_lattice(rng, "aabc", nodes=5)


def assert_best(readings, expected, nbest):
    costs = sorted(expected.values())[:nbest]
    assert [reading.cost for reading in readings] == pytest.approx(costs, abs=1e-5)
    assert len({reading.text for reading in readings}) == len(readings)
    for reading in readings:
        assert expected[tuple(reading.words)] == pytest.approx(reading.cost, abs=1e-5)


def test_best_sentences_are_those_of_all_paths():
    found = 0
    for _, rules, parser, lattice in cases(150):
        language = oracle.sentences(rules, 4)
        expected = cheapest(pair for pair in paths(lattice) if pair[0] in language)
        found += len(expected) > 1
        for nbest in (1, 3, 100):
            readings = parser.parse_lattice(lattice, nbest)
            assert_best(readings, expected, nbest)
        for reading in readings:
            assert spoken(reading.edges) == tuple(reading.words)
            assert reading.times == [e[4:6] for e in reading.edges if spoken([e])]
            assert reading.frame.text == reading.text
    assert found > 90


def test_a_beam_finds_a_sentence_whenever_there_is_one():
    worse = 0
    for rng, _, parser, lattice in cases(100):
        exact = parser.parse_lattice(lattice)
        narrow = parser.parse_lattice(lattice, beam=rng.choice([0, 0.5, 2]))
        assert len(narrow) == len(exact)
        for best, reading in zip(exact, narrow):
            assert (tuple(reading.words), reading.cost) in paths(lattice)
            assert parser.parse_lattice(lattice, beam=1000)[0].cost == best.cost
            worse += reading.cost > best.cost
    assert worse


def test_the_forest_has_the_trees_of_all_paths():
    for _, rules, parser, lattice in cases(60):
        routes = {
            tuple((e.word, e.end) for e in path if spoken([e]))
            for path, node in walks(lattice)
            if node in lattice.finals
        }
        counts = (oracle.tree_count(rules, [w for w, _ in route]) for route in routes)
        assert parser.lattice_forest(lattice).count() == sum(counts)


def test_spotting_finds_the_stretches_on_the_cheapest_paths():
    for _, rules, parser, lattice in cases(80):
        language = oracle.sentences(rules, 4)
        expected = cheapest(
            (words[start:end], cost)
            for words, cost in paths(lattice)
            for start, end in itertools.combinations(range(len(words) + 1), 2)
            if words[start:end] in language
        )
        for nbest in (1, 4):
            assert_best(parser.spot_concept(lattice, "S", nbest), expected, nbest)


def test_a_stream_agrees_with_all_paths_after_each_edge():
    for rng, rules, parser, lattice in cases(50):
        edges = [e._replace(start=e.start_time, end=e.end_time) for e in lattice.edges]
        if rng.random() < 0.5:
            edges.sort(key=lambda edge: edge.end)
        prefixes, language = oracle.prefixes(rules, 5), oracle.sentences(rules, 4)
        stream = parser.lattice_stream()
        for count, edge in enumerate(edges, 1):
            stream.add(*edge)
            node = rng.choice([edge.end, rng.randrange(5)])
            ways = cheapest(paths(Lattice(edges[:count], 0, {node: 0})))
            following = {w for way in ways for w in "abc" if (*way, w) in prefixes}
            assert stream.next_words(node) == sorted(following)
            for complete, wanted in ((False, prefixes), (True, language)):
                best = stream.best(node, complete)
                expected = {way: cost for way, cost in ways.items() if way in wanted}
                assert_best([best] if best else [], expected, 1)
                assert not best or bool(best.frame) == (tuple(best.words) in language)


ARPA = """\\data\\
ngram 1=4
ngram 2=3

\\1-grams:
-99 <s> -0.5
-0.7 </s>
-0.3 A -0.25
-0.9 b

\\2-grams:
-0.1 <s> A
-2 A A
-0.2 b </s>

\\end\\
"""


def test_a_bigram_adds_its_costs(tmp_path):
    pairs = {("<s>", "a"): 0.1, ("a", "a"): 2, ("b", "</s>"): 0.2}
    own, back = {"a": 0.3, "b": 0.9, "c": 0.9, "</s>": 0.7}, {"<s>": 0.5, "a": 0.25}

    def model(words):
        steps = zip(("<s>", *words), (*words, "</s>"))
        return sum(pairs.get((a, b), back.get(a, 0) + own[b]) for a, b in steps)

    path = write(tmp_path, "model.arpa", ARPA)
    for _, rules, parser, lattice in cases(40):
        language = oracle.sentences(rules, 4)
        expected = cheapest(
            (words, cost + 2.5 * math.log(10) * model(words))
            for words, cost in paths(lattice)
            if words in language
        )
        bigram = parser.read_bigram(path, 2.5)
        assert_best(parser.parse_lattice(lattice, 3, bigram=bigram), expected, 3)


def test_precedence_rules_out_what_the_parser_rejects():
    changed = 0
    for rng in seeds(120):
        rules = oracle.random_rules(rng)
        kinds = ["%left", "%right", "%nonassoc", "%nonassoc"]
        text = "".join(f"{rng.choice(kinds)} '{w}'\n" for w in rng.sample("abc", 3))
        text += "%%\n" + "".join(
            f"{lhs}: {' '.join(s if s.isupper() else repr(s) for s in rhs)}"
            f" %prec '{rng.choice('abc')}';\n"
            for lhs, rhs in rules
        )
        try:
            parser = parser_for(text, ".y")
            assert parser.start()
        except ValueError:
            continue  # Precedence has left no sentence.
        language = oracle.sentences(rules, 5)
        for _ in range(4):
            lattice = random_lattice(rng, "aabc")
            expected = cheapest(p for p in paths(lattice) if parser.accepts(p[0]))
            changed += set(expected) != language & {w for w, _ in paths(lattice)}
            for nbest in (1, 5):
                assert_best(parser.parse_lattice(lattice, nbest), expected, nbest)
    assert changed


def sausage(length, words):
    return Lattice(
        (i, i + 1, word, (i * 7 + k * 3) % 5)
        for i in range(length)
        for k, word in enumerate(words)
    )


def test_centre_embedding_takes_polynomial_time():
    parser = parser_for("S -> 'a' S 'a' | 'b' S 'b' |")
    lattice = sausage(80, "ab")
    cost = {(edge.start, edge.word): edge.cost for edge in lattice.edges}
    least = sum(min(cost[i, w] + cost[79 - i, w] for w in "ab") for i in range(40))
    assert parser.parse_lattice(lattice)[0].cost == least
    assert parser.parse_lattice(sausage(81, "ab")) == []


def test_many_trees_and_segmentations_of_a_sentence_are_one_reading():
    parser = parser_for("S -> S S | S | 'a' |")
    edges = [(i, j, "a", 1) for i in range(16) for j in range(i + 1, 17)]
    readings = parser.parse_lattice(Lattice(edges), 20)
    assert [len(reading.words) for reading in readings] == list(range(1, 17))


@pytest.mark.parametrize("rules", ["S -> S 'a' | 'a'", "S -> 'a' S | 'a'"])
def test_a_long_lattice_needs_no_recursion(rules):
    (reading,) = parser_for(rules).parse_lattice(chain("a " * 3000, 1))
    assert reading.cost == len(reading.words) == 3000


def test_a_search_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(lattice_chart, "MAX_CHART_ENTRIES", 100)
    with pytest.raises(ValueError, match="more than 100 steps"):
        parser_for("S -> S S | 'a'").parse_lattice(chain("a " * 100))


@pytest.mark.parametrize(
    ("heard", "words"),
    [
        ('m"ochte gro"s', "möchte groß"),
        ("MOECHTE(2) GROSS", "möchte groß"),
        ("<s> möchte_groß [NOISE] ++UM++ #NSE# sil </s>", "möchte groß"),
        ("Möchte, groß.", "möchte groß"),
        ("Weg", "Weg"),
        ("weg", "weg"),
        ("guten_Tag", "guten_Tag"),
        ("möchte #UW# groß", None),
        ("möchte <unk> groß", None),
    ],
)
def test_spellings(heard, words):
    parser = parser_for("S -> 'möchte' 'groß' | 'weg' | 'Weg' | 'guten_Tag'")
    readings = parser.parse_lattice(chain(heard, 2), 5)
    expected = [(words, 2 * len(heard.split()))] if words else []
    assert [(reading.text, reading.cost) for reading in readings] == expected


def test_a_longer_stretch_is_not_hidden_by_its_beginning():
    parser = parser_for("S -> 'x' T\nT -> 'um' 'zehn' | 'um' 'zehn' 'Uhr'")
    readings = parser.spot_concept(chain("so um zehn Uhr bitte", 1), "T", 2)
    assert [reading.text for reading in readings] == ["um zehn Uhr", "um zehn"]
    assert readings[0].frame.concept == "T"
    with pytest.raises(ValueError, match="TT"):
        parser.spot_concept(chain("um"), "TT")


def test_bad_lattices_are_refused():
    for edges, message in [
        ([(0, 1, "a"), (1, 2, "a"), (2, 1, "a")], "from node 2 to 1 closes a cycle"),
        ([(0, 1, "a"), (1, 1, "a")], "from node 1 to 1 closes a cycle"),
        ([(0, 2, "a"), (1, 2, "a")], "node 1 is dangling"),
        ([(0, 1, "a", math.nan)], "out of range"),
    ]:
        with pytest.raises(ValueError, match=message):
            Lattice(edges)
    with pytest.raises(ValueError, match="higher node"):
        parser_for("S -> 'a'").lattice_stream().add(1, 1, "a")


def test_a_generated_module_and_its_results_can_be_pickled(tmp_path):
    module = generate(write(tmp_path, "g.cfg", "S -> A 'b'\nA -> 'a'"), tmp_path)
    lattice = module.Lattice([Edge(0, 1, "a", 1.5, 0, 0.3), (1, 2, "b", 2)])
    bigram = module.read_bigram(write(tmp_path, "model.arpa", ARPA), 0)
    sent = pickle.loads(pickle.dumps((module.parse_lattice, lattice, bigram)))
    assert sent[1] == lattice
    (reading,) = sent[0](sent[1], bigram=sent[2])
    assert pickle.loads(pickle.dumps(reading)).as_dict() == reading.as_dict()
    assert (reading.cost, reading.times) == (3.5, [(0, 0.3), None])
