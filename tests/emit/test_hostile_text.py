"""Whatever a source holds stays text, from every reader into every output."""

import ast
import os
import re
import shutil
import subprocess
import warnings
from html.parser import HTMLParser
from xml.etree import ElementTree

import consumers
import pytest
from bison_support import STRICT, needs_c, quietly
from hostile_sources import PIECES, WRITERS, Hostile, hostile_source
from support import generate, run

import aslgen
from aslgen.driver.compilation import Compilation
from aslgen.emit.python_text import python_lines, python_string

SEEDS = int(os.environ.get("ASLGEN_HOSTILE_SEEDS", 3))
pytestmark = [
    pytest.mark.filterwarnings("ignore::aslgen.SourceWarning"),
    pytest.mark.parametrize("suffix", WRITERS),
]
LISTER = r"""
#include <stdio.h>
extern const char *const yywords[];
int yylex (void) { return 0; }
void yyerror (const char *message) { (void) message; }
int main (void) {
  const char *const *word;
  for (word = yywords; *word; word++) puts (*word);
  return 0;
}
"""
READ_BACK = {
    "jsgf": lambda text: consumers.aslgen(text, ".gram"),
    "srgs": lambda text: consumers.aslgen(text, ".grxml"),
    "gbnf": consumers.llguidance,
    "lark": consumers.lark,
    "cfg": consumers.nltk,
    "fsg": lambda text: consumers.pocketsphinx(text, ".fsg"),
}


def cases(tmp_path, suffix, count):
    for seed in range(count):
        folder = tmp_path / str(seed)
        folder.mkdir()
        yield folder, *hostile_source(folder, suffix, f"{suffix}{seed}")


def test_python_literals(suffix):
    hostile = Hostile(suffix)
    for text in [*PIECES, "\r", "\0", "\ud800", *(hostile.text() for _ in range(300))]:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            assert ast.literal_eval(python_string(text)) == text
            for lines in (text, f"\n{text}\n"):
                assert ast.literal_eval(python_lines(lines)) == lines


def test_python(tmp_path, suffix, capsys):
    for folder, source, words in cases(tmp_path, suffix, SEEDS):
        module = generate(source, folder / "out", lean=True, target="py")
        assert module.next_words("go") == words
        for name, text in Compilation(source).tables.text.items():
            assert module._TABLES[name].strip() == text.strip()
        for word in words:
            frame = module.parse(["go", word]).as_dict()
            assert frame == aslgen.load(source).parse(["go", word]).as_dict()
    assert capsys.readouterr().out == ""


@needs_c
def test_c(tmp_path, suffix):
    for folder, source, words in cases(tmp_path, suffix, SEEDS // 3):
        aslgen.build(source, folder, name="g", target="y")
        (folder / "main.c").write_text(LISTER)
        quietly("bison", "-Werror", "-o", "g.c", "g.y", folder=folder)
        quietly("cc", *STRICT, "g.c", "main.c", "-o", "g", folder=folder)
        assert set(words) < set(quietly("./g", folder=folder).split("\n"))
        assert aslgen.load(folder / "g.y").next_words("go") == words


class Tags(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.names, self.texts = set(), set()
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.names |= {tag, *(name for name, _ in attributes)}

    def handle_data(self, text):
        self.texts.add(text.strip())

    def handle_comment(self, text):
        self.names.add("a comment")


def test_html(tmp_path, suffix):
    for _, source, words in cases(tmp_path, suffix, SEEDS):
        page = Tags(run("show", source, "--html").stdout)
        assert not {"script", "onload", "a comment"} & page.names
        assert {f"go {word}" for word in words if word.isprintable()} <= page.texts


@pytest.mark.skipif(not shutil.which("dot"), reason="no Graphviz")
def test_dot(tmp_path, suffix):
    for _, source, words in cases(tmp_path, suffix, SEEDS // 3):
        for view in ([], ["--automaton"], ["--words"], ["--parse", f"go {words[0]}"]):
            dot = run("show", source, "--format", "dot", *view).stdout_bytes
            done = subprocess.run(["dot", "-Tsvg"], input=dot, capture_output=True)
            assert b"rror" not in done.stderr
            svg = ElementTree.fromstring(done.stdout)
            nodes = svg.findall(".//{*}g[@class='node']")
            declared = [
                line for line in dot.split(b"\n") if line[:4].strip()[1:].isdigit()
            ]
            assert len(nodes) == len({line.split()[0] for line in declared}) > 0
        texts = {node.text for node in svg.iterfind(".//{*}text")}
        assert words[0] in texts or not words[0].isprintable()


@pytest.mark.parametrize("target", READ_BACK)
def test_exports(tmp_path, suffix, target):
    for _, source, words in cases(tmp_path, suffix, SEEDS):
        compilation = Compilation(source)
        classes = compilation.tables.options.get("fillable", ())
        filled = compilation.parser.with_words(**dict.fromkeys(classes, words))
        try:
            text = consumers.exported(compilation, target, filled=filled)
        except aslgen.InputError as error:
            assert re.search("cannot (export the word|express)", str(error))
            continue
        accepts = READ_BACK[target](text)
        assert all(accepts(["go", word]) for word in words), text
        assert not accepts(["go"]) and not accepts(["go", words[0][1:]])
