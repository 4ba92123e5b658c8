"""SISR tags and the built-in grammars give slots, as ECMAScript would."""

import json
import pickle
import random
import shutil
import subprocess

import pytest
from support import compile_text, generate, write

from aslgen.driver.compilation import Compilation

PIZZA = """
root $order;
{var big = "large";};
$order = [I want] $count [$size] (pizza | pizzas) {out.count = rules.count}
    {out.size = rules.size} [with $toppings {out.toppings = rules.latest()}];
$count = a {out = 1} | $digit [hundred {out = rules.digit * 100}
    [and $digit {out += rules.digit}]];
$digit = two {out = 2} | three {out = 3};
$size = small | huge {out = big};
$toppings = {out = new Array} $top {out.push(rules.top)}
    (and $top {out.push(rules.top)})<0->;
$top = ham | green olives;
"""


def abnf(rules, declared="tag-format <semantics/1.0>;"):
    return compile_text(f"#ABNF 1.0;\n{declared}\n{rules}", ".abnf")


@pytest.mark.parametrize("declared", ["tag-format <semantics/1.0>;", ""])
def test_an_order(declared):
    compilation = abnf(PIZZA, declared)
    parse = compilation.parser.parse
    assert not compilation.report.warnings
    assert parse("a pizza").slots == {"count": 1}
    assert parse("three small pizzas").slots == {"count": 3, "size": "small"}
    frame = parse("I want two hundred and three huge pizzas with ham and green olives")
    toppings = ["ham", "green olives"]
    assert frame.slots == {"count": 203, "size": "large", "toppings": toppings}
    assert frame.roles["count"].attributes["value"] == 203
    assert frame.roles["size"].attributes["tags"] == ["out = big"]
    assert pickle.loads(pickle.dumps(frame)) == frame


def test_the_text_of_rules():
    rules = """public $s = $a $b {out = [meta.a.text, meta.latest().text,
        meta.current().text, rules.a, rules["b"], rules.c]};
    $a = x $b y; $b = z z | w;"""
    value = ["x w y", "z z", "x w y z z", "w", "z z", None]
    assert abnf(rules).parser.parse("x w y z z").slots == {"value": value}


def test_a_part_keeps_its_own_value():
    rules = (
        "public $s = $a {out = rules.a; out.y = 2; out.me = out}; $a = x {out.x = 1};"
    )
    frame = abnf(rules).parser.parse("x")
    assert frame.roles["a"].slots == {"x": 1}
    assert json.loads(json.dumps(frame.as_dict()))["slots"]["y"] == 2


def test_each_file_has_its_own_format(tmp_path):
    def grammar(name, tag_format, rule):
        text = f"#ABNF 1.0; tag-format <{tag_format}>; root $s; $s = {rule};"
        return write(tmp_path, name, text)

    grammar("a.gram", "semantics/1.0-literals", "yes {out = 1} | no")
    grammar("b.gram", "swi-semantics/1.0", "go {SWI_meaning = 'x'}")
    rule = "$<a.gram> {out.a = rules.latest()} $<b.gram> {out.b = rules.latest()}"
    compilation = Compilation(grammar("top.gram", "semantics/1.0", rule))
    assert compilation.parser.parse("yes go").slots == {"a": "out = 1"}
    assert compilation.parser.parse("no go").slots == {"a": "no"}
    (warning,) = compilation.report.warnings
    assert "swi-semantics/1.0 stay text" in warning.message


def test_plain_tags_give_no_slots_and_need_no_evaluator(tmp_path):
    for tag, slots in (("on", {}), ("out.state = 'on'", {"state": "on"})):
        source = write(tmp_path, "g.gram", f"#ABNF 1.0; public $s = on {{{tag}}};")
        module = generate(source, tmp_path / str(len(slots)))
        assert module.parse("on").slots == slots
        assert hasattr(module, "ScriptFrames") == bool(slots)


@pytest.mark.parametrize(
    ("tag", "slots"),
    [
        ("out.b = Math.floor(2.5); out.c = 3", {"a": 1, "c": 3}),
        ("if (x) { out.a = 2; } else out.b = 3;", {}),
        ("if (x) out.b = 2; else out.a = 3;", {}),
        ("var n = 1; n++; out.b = n + 1", {"a": 1}),
        ("f(out)", {}),
        ("$.b = 2; $.a = f()", {"b": 2}),
        ("rules.x = 5; out.b = '' + rules.x", {"a": 1}),
        ("out.b = []; out.b.unshift(1)", {"a": 1}),
        ("out.b = 1\n(2)", {"a": 1}),
        ("out.b = 010", {"a": 1}),
        ("out.b = 1 ? 2 : 3", {"a": 1}),
        ("out.b = '", {"a": 1}),
        ("__import__('os')", {"a": 1}),
        ("out.b = " + "(" * 500, {"a": 1}),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_tag_beyond_the_subset_warns_and_gives_no_wrong_value(tag, slots):
    compilation = abnf(f"public $s = x {{out.a = 1}}\n  {{!{{{tag}}}!}};")
    frame = compilation.parser.parse("x")
    assert (frame.slots, frame.attributes["tags"][-1]) == (slots, tag)
    assert {w.location[1:3] for w in compilation.report.warnings} == {(4, 3)}


def test_long_sentences_and_growing_values():
    rules = """public $s = $list {out.n = rules.list} {out.text = 'ab'}
        (again {out.text += out.text})<0->;
    $list = x {out = 1} [$list {out += rules.list}];"""
    assert abnf(rules).parser.parse("x " * 3000 + "again " * 99).slots == {"n": 3000}


def random_value(rng, depth):
    if not depth or rng.random() < 0.3:
        return rng.choice(
            [
                *("0", "7", "2.5", "1e21", ".1", "1e-7", "'3'", '"a\\x41\\n"', "''"),
                *("true", "false", "null", "undefined", "' 0x1f '", "new Object()"),
                *("out.p", "out.q", "n", "rules.a", "rules.b.k", "rules.latest()"),
                *("rules.none", "rules.a.length", "meta.a.text"),
            ]
        )
    left, right = (random_value(rng, depth - 1) for _ in "lr")
    forms = ["{} + {}", "{} * {}", "({} - {})", "{} + - {}", "({} + {}) / 4"]
    return rng.choice([*forms, "({{k: {}, 'l': {}}})"]).format(left, right)


@pytest.mark.skipif(not shutil.which("node"), reason="needs Node.js")
def test_random_tags_against_node():
    rng, scripts = random.Random(0), []
    for _ in range(600):
        places = rng.choices(["out.p", "out['q']", "n"], k=3)
        steps = [
            f"{place} {rng.choice(['=', '=', '+=', '*=', '-='])} {random_value(rng, 2)}"
            for place in places
        ]
        scripts.append(rng.choice(["; ", "\n"]).join(["var n = 2", *steps]))
    options = " | ".join(f"w{n} {{!{{ {s} }}!}}" for n, s in enumerate(scripts))
    compilation = abnf(f"public $s = $a $b ({options}); $a = 12; $b = y {{out.k = 4}};")
    program = """
    const finite = (key, v) => typeof v == "number" && !isFinite(v) ? undefined : v;
    console.log(JSON.stringify(JSON.parse(require("fs").readFileSync(0)).map(script => {
        const out = {}, rules = {a: "12", b: {k: 4}, latest: () => rules.b};
        new Function("out", "rules", "meta", script)(out, rules, {a: {text: "12"}});
        return out;
    }), finite))"""
    answers = subprocess.check_output(
        ["node", "-e", program], input=json.dumps(scripts), text=True
    )
    assert not compilation.report.warnings
    for number, expected in enumerate(json.loads(answers, parse_int=float)):
        slots = compilation.parser.parse(["12", "y", f"w{number}"]).slots
        assert slots == expected, scripts[number]


@pytest.mark.parametrize(
    ("address", "values"),
    [
        ("grammar/digits", {"oh 4 two": "042", "0815": "0815", "7": "7", "ten": None}),
        ("digits?length=3", {"one two three": "123", "123": "123", "1 2": None}),
        (
            "grammar/digits?minlength=2;maxlength=3",
            {"1": None, "1 2": "12", "123": "123", "1234": None, "1 2 3 4": None},
        ),
        ("digits?language=de-DE", {"null eins zwei": "012", "one": None}),
        ("dtmf/digits?length=2", {"1 2": "12", "one two": None}),
        (
            "grammar/number",
            {"minus twelve point five": -12.5, "two million and five": 2_000_005},
        ),
        (
            "number?minallowed=1;maxallowed=50;maxdecimal=0",
            {"forty-two": 42, "50": 50, "51": None, "zero": None, "1.5": None},
        ),
        ("number?language=de;maxallowed=9999;minallowed=0", {"zweihunderteins": 201}),
        ("dtmf/number", {"1 2 * 5": 12.5, "0 7": 7}),
        ("grammar/boolean", {"yes": True, "no": False, "1": None}),
        ("boolean?language=fr", {"oui": True, "non": False, "yes": None}),
        ("dtmf/boolean", {"1": True, "2": False, "yes": None}),
        ("dtmf/boolean?y=7;n=9", {"7": True, "9": False, "1": None}),
    ],
)
def test_builtin_grammars(address, values):
    parser = abnf(f"public $s = say $<builtin:{address}>;", "").parser
    for text, value in values.items():
        frame = parser.accepts(f"say {text}") and parser.parse(f"say {text}")
        found = frame.slots["value"] if frame else None
        assert (found, type(found)) == (value, type(value)), text
        assert not frame or "tags" not in frame.attributes
