"""Keywords, includes, word numbers and word lists."""

import pytest
from network_support import parser_of, sentences
from support import write

import aslgen
from aslgen.driver.compilation import Compilation
from aslgen.network.syntax import _terminal_names

KEYWORDS = sorted(filter(str.isalpha, _terminal_names()))


@pytest.mark.parametrize("separator", [" ", "\n"])
@pytest.mark.parametrize("word", KEYWORDS)
def test_a_keyword_can_be_any_name(word, separator):
    lines = [
        f"words {word}: x [{word} = {word}], {word}",
        f"words W: {word}",
        f"concept K {{ slot {word}: {word} where {word} = {word} default {word}",
        f"part w: W attribute {word} = {word}.{word} attribute y = {word}",
        f"agree {word}: w, {word}",
        f"modality: w {word} w {word}",
        f"modality: {word} }}",
    ]
    assert sentences(separator.join(lines)) == {"x", f"{word} x {word} x"}


def test_spellings():
    network = r"""words K: i'd, U-Bahn, 12, 1.5, नमस्ते, ☕, "a\"b\\", "#",
        „zwei  Wörter“, # no
        concept X { modality: "x" }"""
    expected = [
        "i'd",
        "U-Bahn",
        "12",
        "1.5",
        "नमस्ते",
        "☕",
        'a"b\\',
        "#",
        "zwei Wörter",
    ]
    assert sentences(network) == set(expected)


def test_word_numbers_are_the_same_for_every_goal():
    network = """words A: a, b(259), "c a" words B: d, e(124)
        concept K { part b: B modality: b "f" }"""
    assert parser_of(network, "A").WORDS == {"a": 258, "b": 259, "c": 260}
    assert parser_of(network).WORDS == {"e": 124, "d": 261, "f": 262}


def test_includes(tmp_path):
    (tmp_path / "lib").mkdir()
    write(tmp_path, "lib/base.ern", 'network base goal W words W from "w.txt"')
    write(tmp_path, "lib/w.txt", "# towns\nUlm\n\n  Bad   Hersfeld ")
    write(tmp_path, "lib/left.ern", 'include "base.ern" concept L { part w: W }')
    top = 'include "lib/left.ern" include "lib/../lib/base.ern" words W: Bonn '
    grammar = Compilation(write(tmp_path, "top.ern", top + "goal L")).grammar
    assert (grammar.name, grammar.start) == ("top", "L_0")
    parser = aslgen.load(write(tmp_path, "other.ern", top))
    assert parser.next_words("") == ["Bad", "Bonn", "Ulm"]
    assert parser.parse("Bad Hersfeld").concept == "W"


def table_parser(folder, name, table):
    write(folder, name, table)
    network = (
        f'words W from "{name}" concept K {{ part w: W where cupSize != 9 }} goal K'
    )
    return aslgen.load(write(folder, "net.ern", network))


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("w.csv", "word,value,cupSize\niced tea,1.5,s|m\nmilk,,007\n"),
        ("w.csv", 'Word,VALUE,CupSize\r\n"iced tea","1,5",s | m\r\n,,\r\n"milk",,007'),
        (
            "w.csv",
            "Drinks, cold;;\n\nword;value;cupsize;\niced tea;1,5;s|m\nmilk;;007",
        ),
        ("w.csv", "\ufeffsep=;\ncupSize; word; value\ns|m; iced tea; 1.5\n007; milk"),
        ("w.csv", 'word,value,cupSize\n"iced\ntea",1.5,s|m\nmilk,,007\n'),
        ("w.tsv", "word\tvalue\tcupSize\niced tea\t1,5\ts|m\n\t\t\nmilk\t\t007\n"),
        ("w.csv", "word\tvalue\tcupSize\niced tea\t1.5\ts|m\nmilk\t\t007\n"),
    ],
)
def test_tables_as_spreadsheets_save_them(tmp_path, name, table):
    parser = table_parser(tmp_path, name, table)
    assert parser.next_words("") == ["iced", "milk"]
    found = [parser.parse(text).roles["w"].attributes for text in ("iced tea", "milk")]
    assert found == [{"value": 1.5, "cupSize": "s"}, {"cupSize": "007"}]


@pytest.mark.parametrize(
    ("table", "line", "message"),
    [
        ("word,cupSize\na,1\nb,1,5", 3, "this row has 3 cells, but the header 2"),
        ("word,cupSize\na,1\n,2", 3, "this row has no word"),
        ("word;cupSize\na;1.500", 2, "could be a fraction or thousands"),
        ("word,cupSize,CUPSIZE\na,1,2", 1, "two columns are named"),
        ('word,cupSize\n"a,1\nb,2\n', 2, "a quote is not closed"),
        ("a,1\nb,2", 1, "needs a header"),
        ("word,cupSize\n", 1, "has no entry"),
    ],
)
def test_bad_tables(tmp_path, table, line, message):
    with pytest.raises(aslgen.InputError, match=f"w.csv:{line}:1: error: .*{message}"):
        table_parser(tmp_path, "w.csv", table)


def test_numbers_in_a_table(tmp_path):
    table = "word;cupSize\na;1 200\nb;1,2E+03\nc;1.200,0\nd;n/a"
    with pytest.warns(UserWarning, match="w.csv:5:1: warning: 'n/a' is read as a text"):
        parser = table_parser(tmp_path, "w.csv", table)
    assert {parser.parse(w).roles["w"].attributes["cupSize"] for w in "abc"} == {1200}


def test_a_large_class_folds_and_keeps_its_attributes(tmp_path):
    rows = [f"{'big ' * (i % 7 == 0)}w{i},{i},{i % 10}" for i in range(2_000)]
    parser = table_parser(tmp_path, "w.csv", "\n".join(["word,value,cupSize", *rows]))
    assert len(parser.yynerlsym) < 20
    for text, value in [("w1", 1), ("big w14", 14), ("w1998", 1998)]:
        assert parser.parse(text).roles["w"].attributes["value"] == value
    assert not parser.accepts("w19")


def test_an_inherited_role_may_be_named_as_a_newer_keyword(tmp_path):
    write(tmp_path, "base.ern", "words Y: yes concept B { slot confirm: Y }")
    text = 'include "base.ern" goal K '
    text += 'concept K specialises B { modality: "say" confirm "x" }'
    parser = aslgen.load(write(tmp_path, "net.ern", text))
    assert parser.parse("say yes x").slots == {"confirm": "yes"}
