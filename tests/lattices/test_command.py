"""`aslgen lattice` and `aslgen parse --robust`, and the results on real lattices."""

import json

import pytest
from support import DATA, NETS, needs_data, run, write

import aslgen

COFFEE = NETS / "coffee.ern"
KEYS = {"words", "cost", "slots", "skipped", "supplied", "missing"}


def objects(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


@pytest.fixture
def orders(tmp_path):
    text = "1 brew a lot\n2 brew a latte\n3 brew a mocha\n4 Brew a latte.\n"
    return write(tmp_path, "orders.txt", text)


def test_readings_as_json_and_as_text(orders):
    result = run("lattice", COFFEE, orders, "--nbest", 5, "--json")
    (found,) = objects(result)
    assert (result.exit_code, found["file"]) == (0, str(orders))
    assert [(r["words"][-1], r["cost"]) for r in found["readings"]] == [
        ("latte", 2),
        ("mocha", 3),
    ]
    assert found["readings"][0].keys() >= KEYS
    text = run("lattice", COFFEE, orders).stdout
    assert '"brew a latte" (cost 2,' in text and '{"coffeeDrink": "latte"}' in text


@pytest.mark.parametrize("jobs", [1, 3])
def test_a_batch_keeps_its_order_and_outlasts_bad_files(orders, tmp_path, jobs):
    unrelated = write(tmp_path, "unrelated", '{"text": "hello"} {"text": "latte"}')
    cut = write(tmp_path, "cut", "BEGIN_LATTICE\n1 2 brew 1 1 9\n")
    files = [cut, unrelated, tmp_path / "absent", orders]
    result = run("lattice", COFFEE, *files, "--json", "--jobs", jobs)
    assert result.exit_code == 2
    assert [(o["file"], len(o["readings"]), "error" in o) for o in objects(result)] == [
        (str(cut), 0, True),
        *[(str(unrelated), 0, False)] * 2,
        (str(files[2]), 0, True),
        (str(orders), 1, False),
    ]
    assert result.stderr.startswith(f"{cut}:2:1: error: the file is cut off")
    assert run("lattice", COFFEE, unrelated, orders, "--jobs", jobs).exit_code == 1


def test_options_reach_the_search(orders, tmp_path):
    def best(file, *options):
        (found,) = objects(run("lattice", COFFEE, file, "--json", *options))
        return " ".join(found["readings"][0]["words"])

    grams = "-1 </s>\n-1 brew\n-1 a\n-3 latte\n-1 mocha\n"
    arpa = write(tmp_path, "lm", f"\\data\\\nngram 1=5\n\\1-grams:\n{grams}\\end\\\n")
    assert best(orders, "--bigram", arpa, "--beam", 5) == "brew a mocha"
    assert best(orders, "--bigram", arpa, "--bigram-weight", 0.1) == "brew a latte"
    assert best(orders, "--concept", "DRINK") == "latte"
    assert best(orders, "--robust", "--skip-cost", 0.01) == "brew a"
    symbols = write(tmp_path, "words.txt", "<eps> 0\nmocha 1\n")
    fst = write(tmp_path, "fst", "0 1 1\n1\n")
    assert best(fst, "--symbols", symbols, "--robust") == "brew a mocha"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--concept", "DRNK"], "did you mean DRINK?"),
        (["--skip-cost", "1"], "--skip-cost needs --robust"),
        (["--beam", "nan"], "is not from 0"),
        (["--nbest", "0"], "not in the range"),
    ],
)
def test_bad_options(orders, options, message):
    result = run("lattice", COFFEE, orders, *options)
    assert result.exit_code == 2 and message in result.stderr


def test_robust_parsing_of_text():
    lines = "uh a large please\nhow far is a moon\n"
    options = ["--robust", "--min-confidence", 0.3]
    result = run("parse", COFFEE, *options, "--json", stdin=lines)
    first, second = objects(result)
    assert first.keys() >= KEYS | {"accepted", "frame", "confidence"}
    assert (first["slots"], first["missing"]) == ({"size": "large"}, ["coffeeDrink"])
    assert (second["accepted"], result.exit_code) == (False, 1)
    result = run("parse", COFFEE, *options, stdin=lines)
    assert 'skipped: ["uh", "please"]' in result.stdout
    assert result.stderr.startswith("<stdin>:2:1: error: no sentence is close")


def test_spotting_gives_a_concept_its_frame(tmp_path):
    path = write(tmp_path, "heard", "1 so etwa um drei Uhr nach Paris\n")
    result = run("lattice", NETS / "reise.ern", path, "--concept", "SY_UHR", "--json")
    frame = objects(result)[0]["readings"][0]["frame"]
    assert (frame["text"], frame["attributes"]) == ("um drei Uhr", {"value": 3})


def test_a_concept_is_spotted_in_its_specialisations(tmp_path):
    path = write(tmp_path, "heard", "1 no sugar but lots of cream\n")
    result = run("lattice", COFFEE, path, "--concept", "EXTRA", "--nbest", 9, "--json")
    found = [r["frame"] for r in objects(result)[0]["readings"]]
    assert (found[0]["concept"], found[0]["text"]) == ("WITH_MILK", "lots of cream")
    assert {frame["text"] for frame in found[1:]} == {"sugar", "cream"}


@needs_data
def test_real_lattices_have_their_known_costs():
    parser = aslgen.load(COFFEE)
    costs = json.loads((DATA / "coffee" / "best_costs.json").read_text())
    assert len(costs) == 310
    for name, cost in costs.items():
        (lattice,) = parser.read_lattices(
            DATA / "coffee" / "lattices" / f"{name}.slf.gz"
        )
        found = [reading.cost for reading in parser.parse_lattice(lattice)]
        assert found == ([] if cost is None else [pytest.approx(cost, abs=2e-3)]), name


TRAIN_GRAPH = [
    ([0, 1, 2], "ich moechte", [20.5, 35.47]),
    ([2, 3, 4, 5, 9], "morgen frueh in Einsiedel", [51.02, 16.89, 17.4, 85.89]),
    ([9, 10], "ankommen", [41.22]),
]


@pytest.mark.parametrize("first_score", [32.65, 1])
def test_the_train_graph_gives_einsiedel_even_if_dortmund_is_cheaper(
    tmp_path, first_score
):
    scores = [first_score, 37.87, 19.74, 90.01]
    lines = [
        f"{start} {end} {word} {score} {start} {end}"
        for nodes, words, costs in [
            *TRAIN_GRAPH,
            ([2, 6, 7, 8, 9], "einen Zug nach Dortmund", scores),
        ]
        for start, end, word, score in zip(nodes, nodes[1:], words.split(), costs)
    ]
    text = "\n".join(["BEGINN_WORTGRAPH", *lines, "ENDE_WORTGRAPH"])
    path = write(tmp_path, "graph", text)
    result = run("lattice", NETS / "zugauskunft.ern", path, "--nbest", 5, "--json")
    assert [
        (" ".join(r["words"]), r["cost"]) for r in objects(result)[0]["readings"]
    ] == [("ich möchte morgen früh in Einsiedel ankommen", 268.39)]
