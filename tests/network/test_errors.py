"""Each bad network beside its diagnostic."""

import contextlib
import random
import re

import pytest
from support import NETS, compile_text, errors_of, write

import aslgen

HEAD = "goal K\nwords W: kurz [x = 1], lang [x = 2]\n"
MANY = " & ".join(f'"w{i}"?' for i in range(40))
# The text after HEAD, where ^ marks the place of the error, and its message.
CASES = [
    ("concept K { part a: ^WW }", "no concept or word class WW; did you mean W?"),
    ("concept K { part abc: W modality: ^abd }", "no role abd; did you mean abc?"),
    ("concept K { modality: ^um }", 'a literal word stands in quotes, as in "um"'),
    ("concept K { part a: W part ^a: W }", "K already has a role a, in line 3"),
    ("concept K { part a: W where ^xx = 1 }", "no attribute xx; did you mean x?"),
    ("concept K { part a: W where ^b.x = 1 }", "W has no role b"),
    ("concept K { part a: W where ^word = kutz }", "K.a -> W; did you mean kurz?"),
    ("concept K { part a: W where ^x = 1 and word = lang }", "and word = lang leaves"),
    ("concept K { part a: W where ^x in 5..2 }", "the interval 5..2 is empty"),
    (
        "concept K { part a: W attribute y = a.x require ^y = 3 }",
        "y = 3 leaves no word",
    ),
    ("concept K { part ^a: W default 1 }", "only a slot has a default"),
    ("concept K { part a: W {3,^2} }", "not below its start"),
    ("concept K { part a: W {1,^1001} }", "at most 1,000"),
    ("concept K { part a: W agree x: a, ^b }", "K has no role b"),
    ("concept K { attribute ^y = y + 1 }", "the attributes form a cycle: y -> y"),
    ("concept K { part a: W attribute ^y = a + 1 }", "a is a role; name one of its"),
    ("concept K { part a: W modality { optional a ^adjacency 0 1 } }", "has 2 numbers"),
    ("concept K { part a: W modality { optional a, ^a } }", "lists a twice"),
    ("concept K specialises ^K { }", "the specialisations form a cycle: K -> K"),
    ("concept K specialises ^W { }", "W is a word class"),
    ("concept ^K { part k: K }", "the recursion through its role k never ends"),
    ("concept K { } concept ^W { }", "W is already defined"),
    ("concept K { } goal ^W", "the goal is already named, in line 1"),
    ("words K: a(5), b(^5)", "5 is already the number of a"),
    ("words K: a(5), a(^6)", "a already has the number 5"),
    ("words K: a(^0)", "between 1 and 1,000,000"),
    ('words K: "a b"(^7)', "only a single word"),
    (f"words K: a [x = ^{'9' * 5000}]", "at most 18 digits"),
    ('words K: ^" "', "no word in these quotes"),
    ('words K: ^"a', "this quote is not closed"),
    ("words K: Bad ^Hersfeld", "an entry with spaces or punctuation stands in quotes"),
    ("^concpet K { }", "but found 'concpet'; did you mean concept?"),
    ("concept K { part a ^W }", "expected ':', but found 'W'"),
    ("concept K { part a: W^", "but found the end of the file"),
    ('concept K { } include ^"none.ern"', "there is no such file"),
    ('concept K { } include ^"source.ern"', "cycle: source.ern -> source.ern"),
    ("open words O [x = 2] concept K { part o: O where ^x = 1 }", "leaves no word"),
    ("number ^N: 5..1 concept K { }", "the range 5..1 is empty; write 1..5"),
    ("number ^N: 1..5 step 0 concept K { }", "a step must be above 0"),
    ("number ^N: 1..5 step -1 concept K { }", "a step must be above 0"),
    ("number ^N: 1..5 step 7 concept K { }", "larger than the range"),
    ("number ^N: 0..1 step 0.0000001 concept K { }", "at most 6 decimal places"),
    ("number ^N: 1..5 in words concept K { }", "need a line such as: language en"),
    ("number N: 1..5 concept K { part n: N where ^value = 9 }", "leaves no word"),
    ("number N: 1..5 concept K { part n: N where ^size = 1 }", "no attribute size"),
    ("number N: 1..5 text ^N concept K { }", "only listed words add up"),
    ("text ^T concept K { part t: T where value = a }", "not known at build time"),
    ('pattern P: "a^(b" concept K { }', "bad pattern: missing ), unterminated"),
    ('pattern P: ^"a*" concept K { }', "matches the empty text"),
    ("language ^englisch concept K { }", "englisch"),
    ("words A: a [x = @^yes] concept K { }", "expected @true or @false"),
    ("words A: a ^| b concept K { }", "separated by commas, not by |"),
    ('words A: "on" ^| "off" concept K { }', "separated by commas, not by |"),
    ('concept K { slot s: ^"on" | "off" }', "list the words in one: words STATE"),
    ('concept K { modality: ^["please"] "go" }', 'as in "please"?'),
    ('concept K { modality: "go" ^["please"] }', 'as in "please"?'),
    ("^// lights\nconcept K { }", "a comment begins with #"),
    ("words A: a ^// lights\nconcept K { }", "a comment begins with #"),
    ("concept K { slot x = 1 /^/ one\n }", "a comment begins with #"),
    (f"concept ^K {{ modality: {MANY} }}", "modalities of K allow too many orders"),
    (
        "concept ^K { part a: W where x = 1 part b: W where x = 2 agree x: a, b }",
        "K has no sentence: no words of a, b agree",
    ),
    (
        "concept K { part a: A } concept A { part b: B where ^y = 3 }"
        "concept B { part c: W attribute y = c.x modality: c? }",
        "the restriction y = 3 leaves no word: K.a -> A.b -> B.c -> W",
    ),
]


@pytest.mark.parametrize(("text", "message"), CASES, ids=range(len(CASES)))
def test_diagnostic(text, message):
    ((line, column, found),) = errors_of(HEAD + text.replace("^", ""), ".ern")
    assert (line, column) == (3, text.index("^") + 1)
    assert message in found


def test_several_syntax_errors_come_in_one_run():
    text = """words A a, b
        words B: c [x 1]
        concept K {
          part a: A |
          part b B
          modality: (a b
          slot c: A where x
        concept L { part d: }
        goal K"""
    errors = errors_of(text, ".ern")
    assert [line for line, _, _ in errors] == [1, 2, 5, 7, 8, 8]
    assert not any(re.search(r"[A-Z_]{4}", message) for *_, message in errors)


@pytest.mark.parametrize(
    "member",
    [
        "modality: " + "(" * 5000,
        'modality: "a"' + "?" * 5000,
        "attribute x = " + "-" * 5000 + "1",
        "attribute x = 1" + " + 1" * 5000,
        "attribute a0 = 1 "
        + "".join(f"attribute a{i + 1} = a{i} + a{i} " for i in range(40)),
    ],
    ids=range(5),
)
def test_nesting_is_limited(member):
    assert "limit" in errors_of(f"goal K concept K {{ {member} }}", ".ern")[0][2]


def test_a_restriction_on_an_endless_computation_is_refused(monkeypatch):
    monkeypatch.setattr("aslgen.extraction.expansion.MAX_COMBINATIONS", 10_000)
    text = """concept K { part l: L where n = 2 }
        concept L { part l: L attribute n = l.n + 1 else 1 modality: "a" l? }"""
    assert "makes L pass the limit" in errors_of(HEAD + text, ".ern")[0][2]


def test_include_depth_is_limited(tmp_path):
    for index in range(40):
        write(tmp_path, f"{index}.ern", f'include "{index + 1}.ern"')
    with pytest.raises(aslgen.InputError, match="deeper than the limit of 32"):
        aslgen.load(tmp_path / "0.ern")


def test_recovery_always_moves_on():
    assert len(errors_of("goal ) START_KONZEPT , goal K", ".ern")) == 2


def test_goals():
    assert "names no goal" in errors_of("words W: a", ".ern")[0][2]
    with pytest.raises(aslgen.InputError, match="did you mean WORD"):
        compile_text("words WORD: a", ".ern", "WROD")


def mutated(rng, tokens):
    tokens = list(tokens)
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(tokens))
        tokens[start : start + rng.randint(0, 2)] = rng.choices(
            tokens, k=rng.randint(0, 2)
        )
    return "".join(tokens)


@pytest.mark.parametrize("name", ["reise", "dauer"])
def test_damaged_networks_compile_or_get_a_diagnostic(name):
    tokens = re.findall(r"(?:\w+|\S)\s*", (NETS / f"{name}.ern").read_text("utf-8"))
    rng = random.Random(name)
    for _ in range(100):
        with contextlib.suppress(aslgen.InputError):
            assert compile_text(mutated(rng, tokens), ".ern").grammar.rules


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("concept L { part a: A } concept L { }", "L is already defined"),
        ("concept L { part a: A {3,1} }", "a count must end at 1"),
        ('words L from "lost.csv"', "cannot read"),
        ("words L a, b", "expected ':' or 'from'"),
        ("words L: -5", "stands in quotes"),
        ("concpt L { }", "did you mean concept?"),
        ("concept L { prat a: A modality: a }", "did you mean part?"),
        ("concept L { part a: A modality: ( a", "the end of the file"),
        ("START_KONZEPT L", "has no ENDE_KONZEPT"),
    ],
)
def test_an_error_neither_hides_nor_causes_errors_of_names(fault, message):
    text = "goal K words A: a\nconcept K { part l: L part b: B modality: l b c }\n"
    found = sorted(errors_of(text + fault, ".ern"))
    assert [line for line, _, _ in found] == [2, 2, 3]
    assert "class B" in found[0][2] and "no role c" in found[1][2]
    assert message in found[2][2]


@pytest.mark.parametrize("line", ['include "lost.ern"', 'inclde "lost.ern"'])
def test_a_lost_include_causes_no_errors_of_names(line):
    assert len(errors_of(f"{line}\ngoal K concept K {{ part b: B }}", ".ern")) == 1
