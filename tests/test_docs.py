"""Runs the examples of the README and the manual, each page in a folder of its own.

A block after a line that ends in "`NAME.EXT`:" is written to that file. `console`
blocks are run and compared, `pycon` blocks are doctests, and networks must compile.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import NETS, ROOT, compile_text

from aslgen.cli import main

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"(?:`([\w.]+\.\w+)`:\n\n)?^```(\w*)\n(.*?)^```$", re.M | re.S)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def run_console(text):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    for command, expected in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", text, re.M):
        if command.split()[0] in ("bison", "cc") and not shutil.which(
            command.split()[0]
        ):
            pytest.skip("no Bison or no cc")
        done = subprocess.run(
            command,
            shell=True,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            env={**os.environ, "PATH": path},
        )
        if "Bison" in done.stdout and not shutil.which("bison"):
            continue
        same = doctest.OutputChecker().check_output(expected, done.stdout, FLAGS)
        assert same, f"$ {command}\n{done.stdout}"


@each_page
def test_examples(page, tmp_path, monkeypatch):
    for folder in (NETS, ROOT / "docs"):
        (tmp_path / folder.name).symlink_to(folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    names = {}
    for file, language, text in BLOCK.findall(page.read_text("utf-8")):
        if language == "console":
            run_console(text)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, None, 0)
            runner = doctest.DocTestRunner(optionflags=FLAGS)
            assert not runner.run(test, clear_globs=False).failed
            names = test.globs
        elif file:
            Path(file).write_text(text, "utf-8")
        elif language == "ern" and text.startswith("network"):
            assert compile_text(text, ".ern").parser.next_words("")


@each_page
def test_links(page):
    prose = BLOCK.sub("", page.read_text("utf-8"))
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        text = (page.parent / target if target else page).read_text("utf-8", "replace")
        headings = re.findall(r"^#+ (.*)", text, re.M)
        slugs = [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
        assert not anchor or anchor in slugs, f"{target}#{anchor}"


def test_every_option_is_documented():
    manual = (ROOT / "docs" / "commands.md").read_text("utf-8")
    for name in main.list_commands(None):
        (row,) = re.findall(rf"^\| `{name}\b.*", manual, re.M)
        for option in main.get_command(None, name).params:
            flags = [flag for flag in option.opts if flag.startswith("-")]
            common = option.name in ("goal", "as_json", "words_file", "context")
            assert common or not flags or any(f in row for f in flags), (name, flags)
