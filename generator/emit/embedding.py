"""Joining the runtime's files, whole, into one module's source.

The files are found by following the imports of the parser's parts. Their imports of
each other are dropped, and those of the standard library are gathered at the top.
"""

from __future__ import annotations

import ast
import posixpath
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from importlib.resources import files
from typing import TypeGuard

from ..runtime.core.graphs import components


@dataclass
class RuntimeFile:
    name: str
    summary: str = ""
    body: str = ""
    needs: list[str] = field(default_factory=list)
    # By module: the names taken from it, with "" for the module itself.
    imports: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))


@dataclass
class ApiFunction:
    """A public method of `Parser`, as a function of the module."""

    name: str
    signature: str
    docstring: str
    arguments: str


@cache
def _parsed(name: str) -> tuple[list[str], ast.Module]:
    text = files("aslgen.runtime").joinpath(f"{name}.py").read_text("utf-8")
    return text.split("\n"), ast.parse(text)


@cache
def _runtime_file(name: str) -> RuntimeFile:
    lines, module = _parsed(name)
    file = RuntimeFile(name, ast.get_docstring(module) or "")
    head = 0
    for node in module.body[1:]:
        if isinstance(node, ast.Import):
            for alias in node.names:
                file.imports[ast.unparse(alias)].add("")
        elif isinstance(node, ast.ImportFrom) and node.level:
            path = [name, *[".."] * node.level, *(node.module or "").split(".")]
            file.needs.append(posixpath.normpath("/".join(path)))
        elif isinstance(node, ast.ImportFrom):
            file.imports[node.module or ""].update(map(ast.unparse, node.names))
        else:
            break
        head = node.end_lineno or head
    file.body = "\n".join(lines[head:]).strip("\n")
    return file


class Runtime:
    """The runtime of a parser that is made of the one class in each of some files."""

    def __init__(self, parts: Sequence[str], named: Sequence[str] = ()) -> None:
        """A part is a path, such as `lattice/api`, and follows those it extends.

        `named` are the further classes that the tables ask for, as `path.Class`.
        """
        roots = [*(name.partition(".")[0] for name in named), *parts]
        order = components(roots, lambda name: _runtime_file(name).needs)
        names = [name for (name,) in order]
        layers = components(map(_layer, names), partial(_layers_below, names))
        rank = {layer: index for index, (layer,) in enumerate(layers)}
        # Layer by layer, and each file after those it needs.
        names.sort(key=lambda name: rank[_layer(name)])
        self.files = list(map(_runtime_file, names))
        self._classes = [
            next(n for n in reversed(_parsed(part)[1].body) if _is_class(n))
            for part in parts
        ]
        self._members = [member for node in self._classes for member in node.body]

    @property
    def bases(self) -> list[str]:
        """Those of the module's `Parser`."""
        extended = {ast.unparse(base) for node in self._classes for base in node.bases}
        return [n.name for n in reversed(self._classes) if n.name not in extended]

    @property
    def import_lines(self) -> list[str]:
        """The imports of the standard library, in isort's order."""
        imports: dict[str, set[str]] = defaultdict(set)
        for file in self.files:
            for module, names in file.imports.items():
                imports[module] |= names
        del imports["__future__"]
        lines = [f"import {name}" for name in sorted(imports) if "" in imports[name]]
        for module in sorted(imports):
            if ordered := sorted(imports[module] - {""}, key=_isort_key):
                lines.append(f"from {module} import {', '.join(ordered)}")
        return lines

    @property
    def api_classes(self) -> list[str]:
        """The public classes: `Parser`, and those that it has as attributes."""
        assigned = (n.targets[0] for n in self._members if isinstance(n, ast.Assign))
        names = map(ast.unparse, assigned)
        return ["Parser", *(name for name in names if not name.startswith("_"))]

    @property
    def api_functions(self) -> list[ApiFunction]:
        methods = {
            node.name: node
            for node in self._members
            if isinstance(node, ast.FunctionDef) and not node.name.startswith("_")
        }
        return [_function(method) for method in methods.values()]


def _layer(name: str) -> str:
    return posixpath.dirname(name)


def _layers_below(names: Sequence[str], layer: str) -> list[str]:
    own = (name for name in names if _layer(name) == layer)
    return [_layer(need) for name in own for need in _runtime_file(name).needs]


def _is_class(node: ast.stmt) -> TypeGuard[ast.ClassDef]:
    return isinstance(node, ast.ClassDef)


def _isort_key(name: str) -> tuple[bool, bool, str]:
    return not name.isupper(), not name[0].isupper(), name.lower()


def _function(method: ast.FunctionDef) -> ApiFunction:
    spec = method.args
    arguments = [argument.arg for argument in (*spec.posonlyargs, *spec.args)][1:]
    arguments += [f"*{spec.vararg.arg}"] if spec.vararg else []
    arguments += [f"{argument.arg}={argument.arg}" for argument in spec.kwonlyargs]
    arguments += [f"**{spec.kwarg.arg}"] if spec.kwarg else []
    parameters = re.sub(r"^self(: _Self\w*)?[,/ ]*", "", ast.unparse(spec))
    assert method.returns is not None
    returns = re.sub(r"_Self\w*", "Parser", ast.unparse(method.returns))
    return ApiFunction(
        method.name,
        f"({parameters}) -> {returns}",
        ast.get_docstring(method) or "",
        ", ".join(arguments),
    )
