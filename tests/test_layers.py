"""Imports run one way, in the order that docs/architecture.md lists the folders."""

import ast
import re
from collections import Counter
from importlib.util import resolve_name

from support import ROOT

PACKAGE = ROOT / "generator"
TABLE = (ROOT / "docs" / "architecture.md").read_text("utf-8")
STAGES = re.findall(r"^\| `(\w+)` \|", TABLE, re.M)
RESTS_ON = dict(re.findall(r"^\| `runtime/(\w+)` \| (?:`(\w+)` )?\|", TABLE, re.M))


def imports(pattern):
    """Each (folder, folder that it imports from), as parts below the package."""
    for path in PACKAGE.glob(pattern):
        folder = path.parent.relative_to(PACKAGE).parts
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                name = "." * node.level + (node.module or "")
                target = resolve_name(name, ".".join(["aslgen", *folder]))
                yield folder, target.split(".")[1:]


def below(layer):
    return [layer, *below(RESTS_ON[layer])] if layer else []


def test_every_folder_is_listed_and_packaged():
    folders = {
        ".".join(path.parent.relative_to(PACKAGE).parts)
        for path in PACKAGE.glob("*/**/__init__.py")
    }
    assert folders == {*STAGES, *(f"runtime.{layer}" for layer in RESTS_ON)}
    project = (ROOT / "pyproject.toml").read_text("utf-8")
    assert [name for name in folders if f'"aslgen.{name}"' not in project] == []


def test_stages_import_one_way():
    backwards = [
        (folder, target)
        for folder, target in imports("*/**/*.py")
        if target[0] not in STAGES[: STAGES.index(folder[0]) + 1]
    ]
    assert backwards == []


def test_runtime_layers_import_only_what_they_rest_on():
    found = list(imports("runtime/*/*.py"))
    assert found
    assert [pair for pair in found if pair[1][1] not in below(pair[0][1])] == []


def test_no_name_stands_twice_in_the_runtime():
    """A module joins the files, whichever of them it needs."""
    names = Counter()
    for path in PACKAGE.glob("runtime/*/*.py"):
        for node in ast.parse(path.read_text("utf-8")).body:
            if isinstance(node, ast.AugAssign):
                continue
            targets = getattr(node, "targets", [getattr(node, "target", None)])
            defined = [getattr(t, "id", None) for t in targets]
            names.update(filter(None, [getattr(node, "name", None), *defined]))
    assert [name for name, count in names.items() if count > 1] == []
    # These are left to the types that a module declares for its concepts.
    assert [name for name in names if re.search(r"Slots\d*$", name)] == []
