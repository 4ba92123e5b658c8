"""The paper's figures, and the networks that ship."""

import json
import re

import pytest
from support import DATA, NETS, generate, needs_data, run

import aslgen


def answer(*arguments):
    return json.loads(run(*arguments, "--json").output)


@pytest.mark.parametrize(
    ("name", "figures"),
    [
        ("dauer", [22, 11, 12, 2]),
        ("einstellung", [9, 5, 3, 0]),
        ("uhrzeitfrage", [14, 9, 7, 0]),
    ],
)
def test_sizes_are_the_papers(name, figures):
    stats = answer("grammar", NETS / f"{name}.ern", "--stats")
    keys = "rules", "nonterminals", "terminals", "reduce_reduce"
    assert [stats[key] for key in keys] == figures


def test_dauer_has_the_22_sentences():
    adverbs = "besonders erst möglichst noch nur schon sehr so wie"
    patterns = ["{}", "so {} wie möglich", *(f"{a} {{}}" for a in adverbs.split())]
    expected = [pattern.format(a) for pattern in patterns for a in ("kurz", "lang")]
    listed = run("sentences", NETS / "dauer.ern").output.splitlines()
    assert sorted(listed) == sorted(expected) and len(listed) == 22
    assert answer("grammar", NETS / "dauer.ern", "--stats")["states"] == 29
    assert answer("diff", NETS / "dauer.ern")["lost"] == ["so kurz", "so lang"]


def test_merging_keeps_concepts_and_roles():
    parser = aslgen.load(NETS / "dauer.ern")
    assert parser.parse("wie lang").roles["advv"].concept == "SY_WADV"
    assert parser.parse("so lang wie möglich").roles["wie"].concept == "SY_VGLPAR"
    assert list(parser.parse("so kurz").roles) == ["advv", "kurz_lang"]


def test_einstellung_has_the_rows_of_abbildung_3_10():
    words, end = (375, 378, 3851), (0,)
    # Bison has one more state than the paper: the one after the end of input.
    expected = [words] * 3 + [end + words] * 2 + [end] * 7 + [()]
    parser = aslgen.load(NETS / "einstellung.ern")
    assert sorted(parser.yyerlaubte_symbole) == sorted(expected)


def test_names_are_the_papers():
    lines = run("grammar", NETS / "einstellung.ern").output.splitlines()
    assert [line for line in lines if not line.startswith(" ")] == [
        *("SY_ZEIT_SES_0", "SY_ADV_1", "H_WORTHYP_2", "SY_ADV_3", "H_WORTHYP_4")
    ]


@pytest.mark.parametrize(
    ("name", "count"), [("coffee", 120_130_920), ("reise", 11_979)]
)
def test_sentence_counts(name, count):
    assert int(run("sentences", NETS / f"{name}.ern", "--count").output) == count


def test_reise_as_a_generated_module(tmp_path):
    reise = generate(NETS / "reise.ern", tmp_path)
    frame = reise.parse("Mit dem schnellen Zug um drei Uhr nach Bad Hersfeld.")
    assert frame.slots == {
        "ziel": "Bad Hersfeld",
        "start": "Erlangen",
        "zeit": 3,
        "mittel": "Zug",
    }
    assert reise.next_words("um") == ["drei", "zwei", "zwölf"]
    assert reise.next_words("mit der") == ["Bahn", "schnellen"]
    article = reise.parse("nach Ulm mit der Bahn").roles["mittel"].roles["artikel"]
    assert article.attributes == {"case": "dat", "gender": "f"}


@needs_data
def test_coffee_transcripts_give_their_labels():
    parser = aslgen.load(NETS / "coffee.ern")
    labels = json.loads((DATA / "coffee" / "labels.json").read_text())
    lines = (DATA / "coffee" / "transcripts.tsv").read_text().splitlines()
    assert len(lines) == 274
    for name, text in (line.split("\t") for line in lines):
        assert parser.parse(text).slots == labels[name]


def test_the_assistant_understands_its_examples():
    words = json.loads((NETS / "assistant.json").read_text("utf-8"))
    assistant = aslgen.load(NETS / "assistant.ern").with_words(**words)
    source = (NETS / "assistant.ern").read_text("utf-8")
    for said, concept in re.findall(r'^# (".*")\nconcept (\w+) spec', source, re.M):
        for text in re.findall(r'"(.*?)"', said):
            assert assistant.parse(text).concept == concept
    assert assistant.parse("set a timer for 1h 30min").slots == {"seconds": 5400}
    assert assistant.parse("tell anna lena that I'm late!").slots == {
        "to": "Anna-Lena",
        "message": "I'm late!",
    }
    assert assistant.next_words("unlock the") == ["front"]
