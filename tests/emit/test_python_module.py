import ast
import hashlib
import os
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import black
import pytest
from support import generate, write

import aslgen

WORDS = [
    '"""',
    "*/",
    "%%",
    "{{x}}",
    "</script>",
    "\\",
    "\\N{",
    "☕",
    "class",
    "a\x07",
    '\\"',
]
AWKWARD = "S -> 'go' W\nW -> " + " | ".join(f"'{word}'" for word in WORDS) + "\n"
LARGE = "S -> " + " | ".join(f"'w{n}'" for n in range(2500)) + ' | \'"""\'\n'
odd_name = pytest.mark.filterwarnings("ignore:.*cannot name this module")


@pytest.fixture(scope="module", params=[AWKWARD, LARGE], ids=["awkward", "large"])
def built(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("built")
    return aslgen.build(write(folder, "words.cfg", request.param), folder)[0]


def other_pythons():
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    for minor in range(9, 20):
        found = [*pyenv.glob(f"versions/3.{minor}.*/bin/python")][:1]
        on_path = shutil.which(f"python3.{minor}")
        yield from found or ([on_path] if on_path and "shims" not in on_path else [])


@odd_name
def test_words_stay_text(tmp_path):
    module = generate(write(tmp_path, "coding=rot13.cfg", AWKWARD), tmp_path)
    assert module.next_words("go") == sorted(WORDS)
    assert [module.parse(["go", word]).roles["W"].text for word in WORDS] == WORDS


def test_formatted_and_clean(built):
    text = built.read_text("utf-8")
    assert black.format_str(text, mode=black.Mode()) == text
    for tool in (["ruff", "check", "--isolated"], ["mypy", "--strict"]):
        command = [sys.executable, "-m", *tool, built.name]
        done = subprocess.run(command, cwd=built.parent, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout


def test_embedded_files_do_not_shadow_each_other(built):
    names = Counter()
    for node in ast.parse(built.read_text("utf-8")).body:
        if isinstance(node, (ast.Import, ast.ImportFrom)):
            names.update(alias.name for alias in node.names)
        elif isinstance(node, ast.Assign):
            names.update(t.id for t in node.targets if isinstance(t, ast.Name))
        elif isinstance(node, ast.AnnAssign) and node.value:
            names[node.target.id] += 1
        elif hasattr(node, "name"):
            names[node.name] += 1
    assert [name for name in names if names[name] > 1] == []


@pytest.mark.parametrize("python", [sys.executable, *other_pythons()], ids=str)
def test_runs_with_nothing_installed(built, python):
    script = (
        "import sys; sys.path.insert(0, '.'); from words import *\n"
        'chain = ["go", \'"""\'][-1 - ("go" in WORDS):]\n'
        "print(forest(chain).count(), parse(chain).concept, len(start().allowed) > 0)"
    )
    command = [python, "-I", "-S", "-W", "error", "-c", script]
    done = subprocess.run(command, cwd=built.parent, capture_output=True, text=True)
    assert done.stdout == "1 S True\n", done.stderr


def test_a_module_and_a_loaded_parser_have_one_api(tmp_path):
    source = write(tmp_path, "g.cfg", AWKWARD)
    module, parser = generate(source, tmp_path), aslgen.load(source)
    public = {name for name in dir(parser) if not name.startswith("_")}
    only_where_used = {"resolve_time", "dialogue", "Dialogue", "Turn"}
    assert public - only_where_used | {"Parser"} == set(module.__all__)
    assert all(hasattr(module, name) for name in module.__all__)
    assert module.yyerlaubte_symbole == parser.yyerlaubte_symbole


@odd_name
def test_the_header_names_source_hash_and_command(tmp_path):
    source = write(tmp_path, "my net.cfg", AWKWARD)
    path = aslgen.build(source, tmp_path, goal="W")[0]
    head = path.read_text("utf-8")[:600]
    assert path.name == "my net.py"
    assert "aslgen build 'my net.cfg' --goal W\n" in head
    assert hashlib.sha256(source.read_bytes()).hexdigest() in head


def test_a_rule_name_cannot_run_code(tmp_path, capsys):
    name = '<x"""+str(print(1))+r"""y>'
    text = f"#JSGF V1.0; grammar g; public <top> = go {name}; {name} = left | right;"
    module = generate(write(tmp_path, "g.gram", text), tmp_path)
    assert list(module.parse("go left").roles) == [name[1:-1]]
    assert capsys.readouterr().out == ""
