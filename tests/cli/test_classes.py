"""The commands on networks with numbers, text, patterns and restricted open classes."""

import json
import re

import pytest
from bison_support import STRICT, needs_c, quietly
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document
from support import parser_for, run, write

import aslgen
from aslgen.prompt import NextWordCompleter
from aslgen.views.playground import status_of

HOME = """network home
language en
goal COMMAND
open words DEVICE
number LEVEL: -1..2 step 0.5 in digits
text NOTE
pattern CODE: "[a-f]{2}/[0-9]+"
words STATE: on [value = @true, help = "switch it on"], off [value = @false]
abstract concept COMMAND {}
concept DIM specialises COMMAND {
  slot device: DEVICE where kind = light
  slot level: LEVEL where value in 0..1
  modality: "dim" device level ~"%"
}
concept SWITCH specialises COMMAND {
  slot state: STATE
  slot device: DEVICE
  modality: "turn" state device
}
concept HEAT specialises COMMAND { slot level: LEVEL  modality: "heat" level }
concept SAY specialises COMMAND { slot note: NOTE  modality: "say" note }
concept ROUTE specialises COMMAND { slot code: CODE  modality: "route" code }
"""
WORDS = '{"DEVICE": [["desk lamp", {"kind": "light"}], "fan", "on"]}'


@pytest.fixture
def home(tmp_path):
    return write(tmp_path, "home.ern", HOME)


@pytest.fixture
def words(tmp_path):
    return write(tmp_path, "words.json", WORDS)


def test_next_names_what_cannot_be_listed(home, words):
    assert run("next", home, "dim").stdout == "<DEVICE>\n"
    assert run("next", home, "dim", "--words", words).stdout == "desk\n"
    found = run("next", home, "dim desk lamp", "--words", words, "--json").stdout
    said = "a number from 0 to 1 in steps of 0.5"
    assert json.loads(found)["unlisted"] == {"LEVEL": said}
    assert run("next", home, "dim desk lamp 0.5%", "--words", words).exit_code == 0


def test_sentences_are_those_of_the_filled_parser(home, words):
    result = run("sentences", home, "--words", words)
    devices = ["desk lamp", "fan", "on"]
    assert sorted(result.stdout.splitlines()) == sorted(
        [
            *(f"dim desk lamp {level} %" for level in (0, 0.5, 1)),
            *(f"turn {state} {name}" for state in ("on", "off") for name in devices),
            *(f"heat {level}" for level in (-1, -0.5, 0, 0.5, 1, 1.5, 2)),
            *("say <NOTE>", "route <CODE>"),
        ]
    )
    assert "<NOTE> stands for any text" in result.stderr
    assert run("sentences", home, "--count").stdout == "infinite\n"
    assert run("sentences", home, "--count", "--goal", "DIM").stdout == "3\n"
    write(words.parent, words.name, '{"DEVICE": ["fan"]}')
    empty = run("sentences", home, "--goal", "DIM", "--words", words)
    assert empty.exit_code == 2 and "no sentence" in empty.stderr


def test_a_text_that_no_entry_leads_to_does_not_count(tmp_path, words):
    roles = "slot d: DEVICE where kind = bell  slot t: T"
    text = (
        f'goal G open words DEVICE text T concept G {{ {roles} modality: d t | "hi" }}'
    )
    source = write(tmp_path, "g.ern", text)
    assert run("sentences", source, "--count", "--words", words).stdout == "1\n"


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_lattice_is_searched_with_the_words(tmp_path, home, words, jobs):
    heard = write(tmp_path, "heard.txt", "1 turn on van\n2 turn on fan\n")
    result = run("lattice", home, heard, heard, "--words", words, "-j", jobs)
    assert result.stdout.count('{"state": true, "device": "fan"}') == 2


@pytest.mark.parametrize(
    "old, new, only_old, only_new",
    [
        ("-1..2", "-1..1.5", ["heat 2"], []),
        ("in 0..1", "in 0..1.5", [], ["dim <DEVICE:kind=light> 1.5 %"]),
        ('"say" note', '"say" note | "say on"', [], []),
        ("[a-f]{2}/[0-9]+", "ab/0", None, []),
        ("DEVICE where kind = light", "DEVICE", [], None),
    ],
)
def test_diff_looks_into_classes(tmp_path, home, old, new, only_old, only_new):
    other = write(tmp_path, "other.ern", HOME.replace(old, new))
    found = json.loads(run("diff", home, other, "--json").stdout)
    for key, expected in (("only_source", only_old), ("only_other", only_new)):
        assert found[key] if expected is None else found[key] == expected


def test_diff_proves_nothing_about_two_patterns(tmp_path, home):
    other = write(tmp_path, "other.ern", HOME.replace("[0-9]+", "[0-9]{1,50}"))
    found = json.loads(run("diff", home, other, "--json").stdout)
    assert found["identical"] and not found["proven"]


def checked(folder, classes, order):
    slots = " ".join(
        f"slot {n.lower()}: {n}" for n in re.findall(r" ([A-Z])\b", classes)
    )
    text = f"goal G\n{classes}\nconcept G {{ {slots} modality: {order} }}"
    return json.loads(run("check", write(folder, "g.ern", text), "--json").stdout)


@pytest.mark.parametrize(
    "classes, order, overlapping",
    [
        ("open words A", '"play" a', None),
        ("open words A words B: all", '"play" (a | b)', ["A"]),
        ("open words A open words B", 'a "by" b', ["A"]),
        ("text A", '"say" a', None),
        ("text A words B: now", '"say" a b?', ["A"]),
        ("number A: 1..9 words B: all", '"to" (a | b) "now"', None),
        ("number A: 1..9 number B: 10..19", "a | b", None),
        ('pattern A: "x[0-9]" words B: all', "a | b", None),
    ],
)
def test_check_proves_only_what_no_entry_can_upset(
    tmp_path, classes, order, overlapping
):
    found = checked(tmp_path, classes, order)
    assert not found["findings"]
    assert found["search"].get("overlapping") == overlapping
    assert found["search"]["proven"] == (not overlapping)


@pytest.mark.parametrize(
    "classes, sentence",
    [
        ('number A: 1..999 words B: "112", all', "112"),
        ("number A: 1..9 number B: 9..19", "9"),
        ('pattern A: "[a-z]+" words B: all, "7"', "all"),
        ('pattern A: "9+" number B: 2..9', "9"),
    ],
)
def test_check_finds_forms_that_share_a_word(tmp_path, classes, sentence):
    (finding,) = checked(tmp_path, classes, "a | b")["findings"]
    assert finding["sentence"] == sentence


def test_pictures_and_the_page_describe_classes(home):
    picture = run("show", home, "--format", "dot").stdout
    page = run("show", home, "--html").stdout
    for text in ("a number from -1 to 2 in steps of 0.5", "any text", "[a-f]{2}/"):
        assert text in picture and text in page
    samples = re.findall(r"<tr><td>(\w+).*\n((?:<span>.*\n)*)", page)
    assert {"dim", "say", "route"} <= dict(samples).keys()
    assert all(slots for _, slots in samples)
    abstract = page[page.index('<section id="part-0">') :].split("</section>")[0]
    assert abstract.count("<svg") == 1 and ">ROUTE</text>" in abstract


def test_the_prompt_shows_help_and_what_cannot_be_listed():
    parser = parser_for(HOME, ".ern")

    def offered(text):
        found = NextWordCompleter(parser).get_completions(
            Document(text), CompleteEvent()
        )
        return [(c.text, c.display_text, c.display_meta_text) for c in found]

    assert offered("turn o") == [("off", "off", ""), ("on", "on", "switch it on")]
    assert offered("say hel") == [("hel", "<NOTE>", "any text")]
    assert "a number from -1 to 2" in status_of(parser, "heat ").message
    assert status_of(parser, "turn on ").slots == {"state": True}


@needs_c
def test_c_has_a_constant_for_each_case(tmp_path, home):
    aslgen.build(home, tmp_path, prefix="home_", target="y")
    main = r"""#include <stdio.h>
        #include "home.tab.h"
        int main (void) {
          int chain[] = { home_word_number ("dim"), HOME_CLASS_DEVICE_kind_light };
          int count, *next;
          home_parse_mod (chain, 2, &count, &next);
          puts (home_class_name (next[0]));
          return count != 1 || next[0] != HOME_CLASS_LEVEL_0_to_1
            || home_class_name (chain[0]) || HOME_CLASS_NOTE == HOME_CLASS_CODE;
        }"""
    write(tmp_path, "main.c", main)
    quietly("bison", "-Werror", "-d", "home.y", folder=tmp_path)
    quietly("cc", *STRICT, "main.c", "home.tab.c", "-o", "home", folder=tmp_path)
    assert quietly("./home", folder=tmp_path).startswith("<LEVEL: a number from 0 to 1")
    assert run("diff", home).exit_code == 0
