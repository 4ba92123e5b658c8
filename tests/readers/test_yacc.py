"""The reader of `.y` files."""

import random
import re

import pytest
from bison_support import needs_bison, quietly
from support import compile_text, errors_of, write

import aslgen
from aslgen.driver.comparing import against_bison
from aslgen.driver.compilation import Compilation
from aslgen.grammar.printing import rule_text

TRICKY = r"""%{ /* %} */ char *s = "%}"; // %%
%}
%union { struct { int a; } b; }
%define api.value.type {x}
%name-prefix="p_"
%token <a<b>> NUM 300 _("number"), PLUS "+" <p->q> UNUSED
%left "+" '\x2d'
%printer { '}'; } <*> NUM;
%%
top[t]: { a = '{'; } exp[e] <b>{ "}\"" /* } */ }[m] { // }
  } '\n' { <% %> } ; ;
      | %empty
exp /* here */ : NUM %dprec 1 %merge <m>
   | exp PLUS exp | exp '-' exp %prec "+" %?{ ok }
%token LATE;
exp: "raw" LATE '\''
%%
} ' "
"""


def test_code_is_skipped():
    compilation = compile_text(TRICKY, ".y")
    assert list(map(rule_text, compilation.grammar.rules)) == [
        *(f"$@{number} : %empty" for number in (1, 2, 3)),
        r'top : $@1 exp $@2 $@3 "\n"',
        "top : %empty",
        'exp : "number"',
        'exp : exp "+" exp',
        'exp : exp "-" exp',
        'exp : "raw" "LATE" "\'"',
    ]
    words = compilation.parser.WORDS
    assert (words["number"], words["+"], words["-"]) == (300, 302, 45)
    assert list(compilation.parser.parse(["number", "\n"]).roles) == ["exp"]
    (warning,) = compilation.report.warnings
    assert warning.message.count("code") == 1 and "%dprec" in warning.message


def test_lines_that_begin_with_a_hash():
    text = (
        '#line 1 "g.y"\n# note\n%%\n  #define A \\\n B\ns: "a"\n#if X\n| "b"\n#endif\n'
    )
    compilation = compile_text(text, ".y")
    assert compilation.parser.next_words() == ["a", "b"]
    warnings = {w.location.line: w.message for w in compilation.report.warnings}
    assert list(warnings) == [2, 4, 7, 9] and "every branch" in warnings[7]
    assert errors_of("%%\ns: 'a' # b", ".y") == [(2, 8, "unexpected '#'")]


def test_two_tokens_never_share_a_word():
    compilation = compile_text("%token a\n%%\ns: a 'a' \"a\";", ".y")
    assert sorted(compilation.parser.WORDS) == ['"a"', "'a'", "a"]
    assert len(compilation.report.warnings) == 2


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("s: 'a';", (1, 1, "expected a declaration, or %% before the rules")),
        ("%%", (1, 3, "the file holds no rule")),
        ("%%\ns: { {}", (2, 4, "this { is never closed")),
        ("%%\ns: /*", (2, 4, "this comment is never closed")),
        ("%%\ns: 'a;", (2, 4, "this quote is not closed on its line")),
        ("%%\ns: 'ab';", (2, 4, "a character token holds one character")),
        ("%%\ns: '\\0';", (2, 4, "\\0 is not a valid escape")),
        ("%%\nexp: epx;", (2, 6, "epx is not a token and has no rules; did you mean")),
        (
            "%tokn A",
            (1, 1, "%tokn is not a declaration of Bison's; did you mean %token"),
        ),
        ("%token A\n%%\nA: ;", (3, 1, "A is a token, and cannot be a nonterminal")),
        ("%token A 7 B 7\n%%\ns: A;", (1, 12, "the code 7 of B is taken")),
        ("%token A " + "9" * 5000, (1, 10, "numbers go up to")),
        ("%left A\n%left A\n%%\ns: A;", (2, 7, "A already has a precedence")),
        ("%%\ns: 'a' %empty;", (2, 8, "this rule is not empty")),
        ("%start t\n%%\ns: ;", (1, 8, "no rule defines the goal t")),
    ],
)
def test_errors(text, error):
    ((line, column, message),) = errors_of(text, ".y")
    assert (line, column, message[: len(error[2])]) == error


def shuffled_declarations(rng):
    lines = ['%token A "a";', "%token B 400 C;", "%left 'x' \"a\";", "%right B D;"]
    lines += ["%type <t> u C;", "%nterm t;", "%token 'y';", '%printer {} D "b" t;']
    lines += ["t: A u | 'y' {} C;", "u: \"b\" | D t 'x';", "s: u t | B %prec E;"]
    rng.shuffle(lines)
    return "%start s\n%%\n" + "\n".join(lines)


@needs_bison
def test_symbols_get_bisons_order_and_codes(tmp_path, seeds=range(25)):
    for seed in seeds:
        source = write(tmp_path, "g.y", shuffled_declarations(random.Random(seed)))
        compilation = Compilation(source)
        assert list(against_bison(compilation)) == [], seed
    quietly("bison", "-Wnone", "-d", "g.y", folder=tmp_path)
    codes = dict(re.findall(r"\b([A-E]) = (\d+)", (tmp_path / "g.tab.h").read_text()))
    ours = {t.source_name: str(t.number) for t in compilation.grammar.terminals}
    assert len(codes) == 5 and codes.items() <= ours.items()


def test_damaged_files_give_located_errors(seeds=range(400)):
    pieces = re.findall(r"\w+|\W", TRICKY)
    for seed in seeds:
        rng, damaged = random.Random(seed), list(pieces)
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(damaged))
            damaged[at : at + rng.randint(0, 3)] = rng.sample(pieces, rng.randint(0, 2))
        try:
            assert compile_text("".join(damaged), ".y").tables
        except aslgen.InputError as error:
            assert error.diagnostics[-1].location.file.endswith("source.y")
