"""Odd words and names, tags, weights, sizes and refusals."""

import math
import random

import consumers
import oracle
import pytest
import random_expansions
from consumers import exported
from support import compile_text

import aslgen
from aslgen.export.openfst import symbol_table
from aslgen.export.spelling import quoted
from aslgen.language.listing import list_sentences

ODD_WORDS = [
    *(
        '"""',
        "*/",
        "%%",
        "{{x}}",
        "</script>",
        "\\",
        "\\\\",
        '\\"',
        '"\\',
        "a\\n",
        "😀",
    ),
    *("don't", "#", "//", "/", "|", ";", "->", "&amp;", "<NULL>", "]]>", ".", "[a-z]"),
    *("public", "root", "start", "BEGIN", "%ignore", "0", "Größe", "größe", "\\x41"),
]


def jsgf(rules):
    return compile_text(f"#JSGF V1.0;\ngrammar g;\npublic {rules}", ".gram")


def consumer_of(compilation, target):
    text = exported(compilation, target)
    return {
        "jsgf": lambda: consumers.aslgen(text, ".gram"),
        "srgs": lambda: consumers.aslgen(text, ".grxml"),
        "gbnf": lambda: consumers.llguidance(text),
        "lark": lambda: consumers.lark(text),
        "cfg": lambda: consumers.nltk(text),
        "fst": lambda: consumers.openfst(text, symbol_table(compilation.language)),
        "fsg": lambda: consumers.pocketsphinx(text, ".fsg"),
    }[target]()


TARGETS = pytest.mark.parametrize(
    "target", ["jsgf", "srgs", "gbnf", "lark", "cfg", "fst", "fsg"]
)


@TARGETS
def test_odd_words_stay_text(target):
    pairs = [(word, f"n{number}") for number, word in enumerate(ODD_WORDS)]
    rule = " | ".join(f"{quoted(word)} {mate}" for word, mate in pairs)
    accepts = consumer_of(jsgf(f"<s> = {rule};"), target)
    chains = [(word, mate) for word in (*ODD_WORDS, "A", "x") for _, mate in pairs]
    assert list(filter(accepts, chains)) == pairs


@pytest.mark.parametrize("target", ["jsgf", "srgs", "gbnf", "lark", "cfg", "fsg"])
def test_yacc_tokens_that_are_no_single_word(target):
    text = r"""%token EOL "end of line" OF "of"
    %%
    s: OF EOL | "a  b" '\n' ' ';"""
    accepts = consumer_of(compile_text(text, ".y"), target)
    assert accepts(["of", "end", "of", "line"]) and not accepts(["of", "end"])
    assert accepts(["a", "b", r"'\n'", r"'\x20'"])


@TARGETS
def test_odd_names_stay_apart(target):
    names = [
        "root",
        "start",
        "space",
        "A",
        "a",
        "a-b",
        "a_b",
        "1",
        "ä",
        "日本",
        "GARBAGE",
    ]
    rules = "".join(f"<{name}> = w{n};" for n, name in enumerate(names))
    compilation = jsgf(f"<whisper> = {' '.join(f'<{n}>' for n in names)};{rules}")
    assert consumer_of(compilation, target)([f"w{n}" for n in range(len(names))])


@TARGETS
def test_the_language_of_only_the_empty_sentence(target):
    accepts = consumer_of(jsgf("<s> = <NULL> {t};"), target)
    assert accepts(()) and not accepts(("a",))


@TARGETS
def test_folded_words_are_all_there(target):
    words = " | ".join(f"w{n}" for n in range(600))
    compilation = jsgf(f"<s> = call <name> [and <name>]; <name> = {words};")
    assert len(compilation.language.terminals) == 3
    accepts = consumer_of(compilation, target)
    assert accepts(["call", "w599", "and", "w5"]) and not accepts(["call", "w600"])


@pytest.mark.parametrize("target", ["gbnf", "lark"])
def test_words_do_not_run_together(target):
    rules = "<s> = <x> c [<s>] | ( go <s> stop ); <x> = a [b] | a c a;"
    accepts = consumer_of(jsgf(rules), target)
    assert all(accepts([text]) for text in ("a c", "a b c a c", "a c a c", "a c a b c"))
    assert not any(accepts([text]) for text in ("ac", "ab c", "a ca c", "goa c stop"))


@pytest.mark.parametrize(
    ("target", "word", "reason"),
    [("fst", "<eps>", "means no word"), ("cfg", "'\"", "both kinds of quote")],
)
def test_words_that_a_target_cannot_hold(target, word, reason):
    with pytest.raises(aslgen.InputError, match=reason) as caught:
        exported(jsgf(f"<s> = <t>;\n<t> = {quoted(word)};"), target)
    assert caught.value.diagnostics[0].location.line == 4


@pytest.mark.parametrize(("target", "suffix"), [("jsgf", ".gram"), ("srgs", ".grxml")])
def test_tags_survive_on_random_expansions(target, suffix):
    def tags(parser, words):
        return parser.parse(list(words)).attributes.get("tags")

    compared = 0
    for seed in range(150):
        definitions = random_expansions.random_definitions(
            random.Random(seed), random_expansions.SRGS_REPEATS
        )
        sentences = random_expansions.sentences(definitions, 3)
        if not sentences:
            continue
        source, warnings = (
            compile_text(random_expansions.abnf_text(definitions), ".abnf"),
            [],
        )
        again = compile_text(exported(source, target, warnings), suffix)
        assert set(list_sentences(again.language, 3)) == sentences
        for words in sentences if not warnings else ():
            if source.parser.forest(list(words)).count() == 1:
                compared += bool(tags(source.parser, words))
                assert tags(again.parser, words) == tags(source.parser, words), seed
    assert compared > 50


def test_pocketsphinx_reads_random_expansions_with_weights_and_tags():
    for seed in range(100):
        definitions = random_expansions.random_definitions(
            random.Random(seed), random_expansions.SRGS_REPEATS
        )
        text = random_expansions.abnf_text(definitions).replace("|", "| /7/")
        sentences, warnings = random_expansions.sentences(definitions, 4), []
        if not sentences:
            continue
        source = compile_text(text.replace("->", "- /.3/>"), ".abnf")
        grammar = exported(source, "jsgf", warnings)
        if not any("not regular" in warning for warning in warnings):
            for text, suffix in (grammar, ".gram"), (exported(source, "fsg"), ".fsg"):
                accepts = consumers.pocketsphinx(text, suffix)
                assert set(filter(accepts, oracle.chains("abc", 4))) == sentences, text


@pytest.mark.parametrize(("target", "suffix"), [("jsgf", ".gram"), ("srgs", ".grxml")])
def test_odd_tags_and_weights_come_back(target, suffix):
    source = jsgf(r"<s> = /10/ a {x<y && \} \\} | /0.000001/ b {]]>};")
    again = compile_text(exported(source, target), suffix)
    assert [(r.weight, r.meaning) for r in again.grammar.rules] == [
        (10, ("x<y && } \\",)),
        (1e-6, ("]]>",)),
    ]


def test_a_tag_before_left_recursion_is_reported():
    warnings = []
    exported(jsgf("<s> = <NULL> {t} <s> a | b;"), "jsgf", warnings)
    assert "tag" in warnings[0]


@pytest.mark.parametrize(("target", "suffix"), [("jsgf", ".gram"), ("fsg", ".fsg")])
def test_pocketsphinx_gets_the_weights(target, suffix):
    text = exported(jsgf("<s> = /3/ yes | /1/ no;"), target)
    chances = {row[1]: row[3] for row in consumers.sphinx_transitions(text, suffix)[2]}
    assert math.isclose(chances["yes"] / chances["no"], 3, rel_tol=0.01)


def test_a_grammar_that_pocketsphinx_would_multiply_out_is_reported():
    rules = "".join(f"<r{n}> = <r{n + 1}> a | b <r{n + 1}>;" for n in range(30))
    warnings = []
    exported(jsgf(rules + "<r30> = c;"), "jsgf", warnings)
    assert "--to fsg" in warnings[0]


@TARGETS
def test_an_open_class_is_refused(target):
    text = "network n goal K open words NAME concept K { slot who: NAME }"
    with pytest.raises(aslgen.InputError, match="open class NAME"):
        exported(compile_text(text, ".ern"), target)


def test_a_long_run_of_options_in_gbnf():
    source = jsgf(f"<s> = {' '.join(f'[w{n}]' for n in range(300))} end;")
    assert len(exported(source, "gbnf")) < 50_000
    accepts = consumer_of(jsgf(f"<s> = {'[a] [b] ' * 5} c;"), "gbnf")
    for chain in oracle.chains("abc", 4):
        assert accepts(chain) == (chain[-1:] == ("c",) and chain.count("c") == 1)


def test_a_weight_of_zero_in_srgs_does_not_become_void_in_jsgf():
    source = compile_text("#ABNF 1.0; public $s = /0/ a | /1/ b;", ".abnf")
    assert consumer_of(source, "jsgf")(["a"])


@pytest.mark.parametrize("target", ["jsgf", "srgs", "gbnf"])
def test_rewriting_does_not_blow_up(target):
    """Substitution, like dropping empty rules, would double this at each level."""
    size = 30
    rules = [
        f"A{n} -> E E A{n + 1} 'a' E | A{n + 1} 'b' | A{n + 1} |" for n in range(size)
    ]
    text = "\n".join([*rules, f"A{size} -> A0 'c' | {'E ' * size} 'd'", "E -> 'e' |"])
    assert len(exported(compile_text(text), target)) < 500 * size**2
