"""Files and folders of sentences, and what is wrong with them."""

import json

import pytest
from home_support import source
from support import compile_text, parser_for, write

import aslgen

HEAD = "language: en\nintents:\n  Go:\n    data:\n      - sentences:\n"


def sentence(template, rest=""):
    return f'{HEAD}          - "{template}"\n{rest}'


def ranged(fields):
    return sentence("go {n}", f"lists:\n  n:\n    range: {{{fields}}}\n")


ERRORS = [
    (sentence("go <hom>", "expansion_rules: {home: x}"), "6:17", "did you mean home?"),
    (sentence("go (a|[b) c"), "6:22", "expected ], not )"),
    (sentence("go (a|b"), "6:17", "this ( is never closed"),
    ("# 厨房 😀\n" + sentence("é😀 (a"), "7:17", "this ( is never closed"),
    (sentence("go a]"), "6:18", "this ] closes nothing"),
    (sentence("go {name"), "6:17", "this { is not closed by a }"),
    (sentence("go {name:}"), "6:17", "expected {list}, {list:slot}"),
    (sentence("(a|b;c)"), "6:18", "| and ; cannot share a group"),
    (sentence(";".join("abcdefghijk")), "6:33", "at most 10 parts"),
    (sentence("(" * 200), "6:114", "nested more than 100 deep"),
    (sentence("<a>", "expansion_rules:\n  a: x <b>\n  b: y [<a>]"), "9:9", "a > b > a"),
    (sentence("go", "expansion_rules:\n  unused: x <unused>"), "8:13", "to itself"),
    (sentence("go", "expansion_rules:\n  unused: (x"), "8:11", "never closed"),
    (f"{HEAD}          - [the] lamp", "6:19", "not valid YAML"),
    (f"{HEAD}          - [the]", "6:13", "put quotes around"),
    (ranged("from: 5, to: 1"), "9:26", "the range from 5 to 1 is empty"),
    (ranged("from: 1, to: 5, step: 0"), "9:35", "at least 1"),
    (ranged("from: 1.5, to: 5"), "9:19", "must be a whole number"),
    (ranged("from: 1, to: 5, fractions: thirds"), "9:40", "halves or tenths"),
    (sentence("{n}", "lists: {n: {}}"), "7:12", "needs `values`, `range` or"),
    (sentence("{n}", "lists: {n: {values: ['{m}']}}"), "7:23", "cannot name a list"),
    (
        sentence("{n}", f"lists: {{n: {{values: ['{'(a|b)' * 30}']}}}}"),
        "7:22",
        "at most",
    ),
    ("intents:\n  Go:\n    sentences: [go]", "3:5", "needs `data`"),
    ("intents: [go]", "1:10", "must be a mapping"),
    ("name: [lamp]", "1:1", "there are no `intents`"),
    ("a: &a [*a]", "1:4", "alias of itself"),
]


@pytest.mark.parametrize(("text", "place", "message"), ERRORS)
def test_errors_are_located(text, place, message):
    with pytest.raises(aslgen.InputError) as caught:
        parser_for(text, ".yaml")
    (first,) = caught.value.diagnostics
    assert f"{first.location.line}:{first.location.column}" == place
    assert message in first.message


def test_json_is_located_too_and_several_errors_come_at_once():
    text = json.dumps(source("go <a>", "stop ("), indent="\t")
    with pytest.raises(aslgen.InputError) as caught:
        parser_for(text, ".json")
    places = [diagnostic.location for diagnostic in caught.value.diagnostics]
    assert [place.line_text[place.column - 1] for place in places] == ["<", "("]


def test_a_long_chain_of_rules_is_refused():
    rules = {f"r{n}": f"a <r{n + 1}>" for n in range(2_000)}
    with pytest.raises(aslgen.InputError, match="nested too deeply"):
        parser_for(json.dumps(source("<r0>", expansion_rules=rules)), ".json")


def test_nesting_up_to_the_limit_is_read():
    parser = parser_for(sentence("go " + "[a;" * 100 + "b" + "]" * 100), ".yaml")
    assert parser.accepts("go a a")


def test_marks_in_a_template_match_where_they_are_typed():
    assert parser_for(sentence("hi, there?"), ".yaml").accepts("Hi, there?")


def test_slips_of_the_pen_get_warnings():
    rest = "        require_context: {a: b}\nlists: {colour: {values: [red]}}"
    compilation = compile_text(sentence("go {color}", rest), ".yaml")
    assert compilation.parser.with_words(color=["x"]).accepts("go x")
    hints = [warning.message.split("; ")[-1] for warning in compilation.report.warnings]
    assert hints == ["did you mean requires_context?", "did you mean colour?"]


def test_yaml_words_stay_words_and_local_names_come_first():
    text = """
language: no
base: &base {response: done}
intents:
  Go:
    data:
      - <<: *base
        sentences: ["<go> {state}"]
        expansion_rules: {verb: run}
        lists: {state: {values: [on, 007, {in: off, out: off}]}}
      - sentences: ["<go> {state}"]
expansion_rules: {go: <verb>, verb: walk}
lists: {state: {range: {from: 2.0, to: 3}}}
"""
    parser = parser_for(text, ".yaml")
    texts = ["run on", "run 007", "run off", "walk to"]
    assert [parser.parse(t).slots["state"] for t in texts] == ["on", "007", False, 2]
    assert parser.parse("run on").attributes == {"response": "done"}
    assert not parser.accepts("run 2")


def test_a_wide_range_takes_digits():
    compilation = compile_text(ranged(f"from: 0, to: {10**30}"), ".yaml")
    assert compilation.parser.parse("go 123456789012").slots == {"n": 123456789012}
    assert "only digits" in compilation.report.warnings[0].message


def test_a_folder_is_merged_and_the_cache_sees_a_new_file(tmp_path):
    folder = tmp_path / "en"
    (folder / "more").mkdir(parents=True)
    write(folder, "_common.yaml", "language: en\nexpansion_rules: {go: (go|walk)}")
    write(folder, "go.yaml", sentence("<go> home"))
    write(folder, ".hidden.yaml", "{")
    assert aslgen.load(folder).next_words("walk") == ["home"]
    write(folder / "more", "go.yml", sentence("<go> away"))
    assert aslgen.load(folder).next_words("walk") == ["away", "home"]
    assert aslgen.build(folder, tmp_path)[0].name == "en.py"
    write(folder, "other.yaml", "data: [{sentences: [x]}]")
    with pytest.warns(aslgen.SourceWarning, match="other.yaml:1:1.*adds nothing"):
        aslgen.load(folder)
    write(folder, "z.json", '{"language": "de"}')
    with pytest.raises(aslgen.InputError, match=r"z.json:1:14.*one language"):
        aslgen.load(folder)
