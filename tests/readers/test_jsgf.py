"""JSGF: syntax, imports, encodings, and PocketSphinx's own grammars."""

import pytest
from support import DATA, compile_text, errors_of, generate, needs_data, write

import aslgen
from aslgen.driver.compilation import Compilation
from aslgen.language.counting import count_sentences
from aslgen.language.listing import list_sentences

HEAD = "#JSGF V1.0;\ngrammar g;\n"


def sentences(compilation):
    return {" ".join(words) for words in list_sentences(compilation.language, 6)}


@pytest.mark.parametrize(
    ("expansion", "expected"),
    [
        ("a b | c [d]", {"a b", "c", "c d"}),
        (r'"New  York" | "\"" | "\\" | "a|b"', {"New York", '"', "\\", "a|b"}),
        ("a <NULL> b | c <VOID>", {"a b"}),
        ("/5/ a | /0/ b | /3.14e3/ c | / 8f / d", {"a", "c", "d"}),
        (
            "don't /* no */ and/or // no\n public grammar",
            {"don't and/or public grammar"},
        ),
        (r"a {x \} ; y}{} b", {"a b"}),
        ("<s> a | b <VOID> | c c c c c", {"c c c c c", "c c c c c a"}),
        ("<g.t> <$1+2=3>; <t> = a; <$1+2=3> = b", {"a b"}),
    ],
)
def test_expansions(expansion, expected):
    assert (
        sentences(compile_text(f"{HEAD}public <s> = {expansion};", ".gram")) == expected
    )


def test_public_rules_and_goals():
    text = HEAD + "public <one> = a;\npublic <two> = b <three>;\n<three> = c;"
    compilation = compile_text(text, ".jsgf")
    assert sentences(compilation) == {"a", "b c"}
    assert compilation.grammar.name == "source"
    assert compilation.parser.parse("b c").concept == "two"
    for goal in ("three", "<three>", "g.three"):
        assert sentences(compile_text(text, ".gram", goal)) == {"c"}
    with pytest.raises(aslgen.InputError, match="did you mean three"):
        compile_text(text, ".gram", "thre")


@pytest.mark.parametrize(
    ("rules", "line", "column", "message"),
    [
        ("public <s> = a | | b;", 3, 18, "expected a word"),
        ("public <s> = (a;", 3, 16, "expected ) to close the bracket of line 3"),
        ("public <s> = a\n<t> = b;", 4, 5, "; after the rule before it"),
        ("public <s> = <colour>; <color> = a;", 3, 14, "did you mean color?"),
        ("public <s> = a;\n<s> = b;", 4, 1, "already defined in line 3"),
        ("public <s> = /-1/ a | /1/ b;", 3, 14, "expected a number"),
        ("public <s> = /1e999/ a | /1/ b;", 3, 14, "expected a number"),
        ('public <s> = "a;', 3, 14, "quote is not closed"),
        ("public <s> = a {t;", 3, 16, "tag is not closed"),
        ("public <s> = a; /* b", 3, 17, "comment is not closed"),
        ("public <s> = a*+;", 3, 16, "one * or +"),
        ("public <NULL> = a;", 3, 8, "special"),
        ("<s> = a;", 3, 1, "no rule is public"),
        ("import <missing.*>;\npublic <s> = a;", 3, 8, "cannot find the grammar"),
        ("import <../up.s>;\npublic <s> = a;", 3, 8, "not a rule's name"),
        ("public <s> = " + "(" * 5000, 3, 115, "limit of 100"),
    ],
)
def test_errors(rules, line, column, message):
    (error,) = errors_of(HEAD + rules, ".gram")
    assert error[:2] == (line, column)
    assert message in error[2]


def test_several_errors_come_at_once():
    assert len(errors_of(HEAD + "public <s> = |;\n<t> = );\n<u> = a;", ".gram")) == 2


def test_the_deepest_nesting_is_read():
    rule = "(a | b " * 100 + "c" + ")+ {t}" * 100
    assert compile_text(f"{HEAD}public <s> = {rule};", ".gram").language.rules


@pytest.fixture
def shop(tmp_path):
    """Compiles rules beside two grammars that both have a public <color>."""
    (tmp_path / "com" / "acme").mkdir(parents=True)
    for name, rules in {
        "pants": "public <color> = blue; <secret> = x;",
        "shirts": "import <com.acme.pants.color>; public <color> = red | <pants.color>;"
        "public <size> = <inner>; <inner> = big;",
    }.items():
        write(tmp_path, f"com/acme/{name}.gram", f"grammar com.acme.{name};{rules}")
    return lambda rules: Compilation(write(tmp_path, "g.gram", HEAD + rules))


def test_imports(shop):
    both = "import <com.acme.pants.*>; import <com.acme.shirts.*>;"
    compilation = shop(both + "public <s> = <size> <shirts.color>; <inner> = own;")
    assert sentences(compilation) == {"big red", "big blue"}
    assert len(compilation.report.sources) == 3
    assert list(compilation.parser.parse("big red").roles) == ["size", "color"]
    assert sentences(shop(both + "public <s> = <color>; <color> = own;")) == {"own"}
    assert sentences(shop("public <s> = <com.acme.pants.color>;")) == {"blue"}
    with pytest.raises(aslgen.InputError, match="imported more than once"):
        sentences(shop(both + "public <s> = <color>;"))
    with pytest.raises(aslgen.InputError, match="secret is not public"):
        sentences(shop("import <com.acme.pants.secret>; public <s> = a;"))


def test_grammars_may_import_each_other(tmp_path):
    write(tmp_path, "b.gram", "grammar b; import <a.s>; public <t> = y [<s>];")
    path = write(tmp_path, "a.gram", "grammar a; import <b.t>; public <s> = x <t>;")
    assert sentences(Compilation(path)) == {"x y", "x y x y", "x y x y x y"}


@pytest.mark.parametrize(
    ("declared", "encoding", "word"),
    [
        ("ISO8859-5 ru", "iso8859-5", "да"),
        ("ISO8859_1", "cp1252", "l’été"),
        ("SJIS ja", "shift_jis", "はい"),
        ("ISO-8859-1", "utf-8", "grüß"),
        ("UTF-16", "utf-16", "grüß"),
    ],
)
def test_the_header_names_the_encoding(tmp_path, declared, encoding, word):
    text = f"#JSGF V1.0 {declared};\r\ngrammar g;\r\npublic <s> = {word};"
    (tmp_path / "g.gram").write_bytes(text.encode(encoding))
    assert sentences(Compilation(tmp_path / "g.gram")) == {word}


@needs_data
@pytest.mark.parametrize(
    ("name", "good", "bad"),
    [
        ("cards", ["ace of clubs", "two two"], ["ace", "ace of"]),
        ("goforward", ["go backward two"], ["go ten meters"]),
        ("polite", ["", "thanks could you please"], ["thank"]),
        (
            "right_recursion_53",
            ["WHAT IS YOUR NAME", "ONE HUNDRED METER EQUAL TO MILE"],
            ["ONE WHAT IS YOUR NAME"],
        ),
        ("test", ["stop", "another", "kindly go go thanks"], ["go stop", "stop and"]),
    ],
)
def test_pocketsphinx_grammars(tmp_path, name, good, bad):
    module = generate(DATA / "jsgf" / f"{name}.gram", tmp_path)
    assert all(map(module.accepts, good))
    assert not any(map(module.accepts, bad))


@needs_data
def test_the_cards_are_counted():
    ranks, cards = 14, 14 * 2 * 4
    grammar = Compilation(DATA / "jsgf" / "cards.gram").language
    assert count_sentences(grammar) == cards**3 + cards**2 + cards + ranks * (
        cards + ranks
    )


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("$room", "a slot in Rhasspy"),
        ("(0..100){level}", "a range in Rhasspy"),
        ("on:1 | off:0", "a substitution in Rhasspy"),
        ("the:", "a substitution in Rhasspy"),
        ("(a b):c", "a substitution in Rhasspy"),
        ("one {n!int}", "converter of Rhasspy"),
        ("one {out.n = 1}", "SISR"),
        ('12:30 $5 "a:b" go! {without=1} {out} {a:b}', None),
    ],
)
def test_a_dialect_is_named(words, named):
    text = f"#JSGF V1.0;\ngrammar g;\npublic <s> = set {words};"
    warnings = compile_text(text, ".gram").report.warnings
    assert [(w.location.line, named in w.message) for w in warnings] == [
        (3, True)
    ] * bool(named)


def test_rhasspys_intents_need_their_own_suffix():
    ((line, _, message),) = errors_of("# mine\n[GetTime]\nwhat time\n", ".gram")
    assert line == 2 and "Rhasspy" in message
