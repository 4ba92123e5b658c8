"""Graphs in Graphviz's DOT language, and their layout as SVG, PNG or PDF."""

from __future__ import annotations

import shutil
import subprocess
from collections.abc import Hashable, Iterable

from ..runtime.text.diagnostics import input_error

FORMATS = ("svg", "png", "pdf", "dot")
# Beyond these Graphviz takes minutes, and nobody can read the result.
MAX_DRAWN_NODES = 1_500
MAX_DRAWN_EDGES = 3_000
MAX_LAYOUT_SECONDS = 60
_MAX_LINE_LENGTH = 200

INK = "#1f2933"
FAINT = "#8792a0"
ACCENT = "#b4430e"
CONCEPT_FILL = "#e3edfa"
WORD_FILL = "#fdf3d7"


def _quoted(text: str) -> str:
    """A label in which only a line end has a meaning."""
    lines = []
    for line in text.split("\n"):
        shown = "".join(c if c.isprintable() else "\ufffd" for c in line)
        if len(shown) > _MAX_LINE_LENGTH:
            shown = shown[:_MAX_LINE_LENGTH] + "…"
        shown = shown.replace("\\", "\\\\").replace('"', '\\"')
        lines.append(shown.replace("&", "&amp;"))
    return '"' + ("\\l" if text.endswith("\n") else "\\n").join(lines) + '"'


def _attributes(values: dict[str, str]) -> str:
    return ", ".join(f"{name}={_quoted(value)}" for name, value in values.items())


def some_of(words: Iterable[str], most: int, per_line: int = 3) -> str:
    """A label with the first few of some words."""
    words = list(words)
    if len(words) > most:
        words = [*words[: most - 1], f"… {len(words) - most + 1:,} more"]
    lines = (words[i : i + per_line] for i in range(0, len(words), per_line))
    return ",\n".join(map(", ".join, lines))


class Picture:
    """A directed graph. A label that ends with a line end is set flush left."""

    def __init__(self, **layout: str) -> None:
        self._ids: dict[Hashable, str] = {}
        self.edges = 0
        font = {"fontname": "Helvetica", "fontcolor": INK, "color": FAINT}
        node = {"shape": "box", "style": "rounded,filled", "fillcolor": CONCEPT_FILL}
        node |= {"fontsize": "12", "height": "0.3"}
        graph = {"fontname": "Helvetica", "nodesep": "0.2", "pad": "0.2"}
        self._lines = [
            f"graph [{_attributes(graph | layout)}]",
            f"node [{_attributes(font | node)}]",
            f"edge [{_attributes({**font, 'fontsize': '10', 'arrowsize': '0.7'})}]",
        ]

    def _id(self, key: Hashable) -> str:
        return self._ids.setdefault(key, f"n{len(self._ids)}")

    def node(self, key: Hashable, label: str, **style: str) -> None:
        self._lines.append(
            f"{self._id(key)} [{_attributes({'label': label, **style})}]"
        )

    def edge(
        self, tail: Hashable, head: Hashable, label: str = "", **style: str
    ) -> None:
        self.edges += 1
        attributes = _attributes({"label": label, **style} if label else style)
        self._lines.append(f"{self._id(tail)} -> {self._id(head)} [{attributes}]")

    def align(self, keys: Iterable[Hashable]) -> None:
        self._lines.append(f"{{rank=same; {'; '.join(map(self._id, keys))}}}")

    def dot(self) -> str:
        return "digraph {\n" + "".join(f"  {line};\n" for line in self._lines) + "}\n"

    def drawn(self, kind: str, source: str) -> bytes:
        """As one of `FORMATS`. Raises `InputError` about the source."""
        if kind == "dot":
            return self.dot().encode()
        smaller = "draw less with --depth or --goal, or take --format dot"
        if len(self._ids) > MAX_DRAWN_NODES or self.edges > MAX_DRAWN_EDGES:
            raise input_error(
                source,
                f"the picture has {len(self._ids):,} nodes and {self.edges:,} edges;"
                f" the limit is {MAX_DRAWN_NODES:,} and {MAX_DRAWN_EDGES:,}:"
                f" {smaller}",
            )
        program = shutil.which("dot")
        if program is None:
            raise input_error(
                source,
                f"{kind.upper()} needs Graphviz's dot: install graphviz,"
                " or take --format dot",
            )
        try:
            done = subprocess.run(
                [program, f"-T{kind}"],
                input=self.dot().encode(),
                capture_output=True,
                timeout=MAX_LAYOUT_SECONDS,
            )
        except subprocess.TimeoutExpired:
            message = f"Graphviz took more than {MAX_LAYOUT_SECONDS} s: {smaller}"
            raise input_error(source, message) from None
        if done.returncode:
            complaint = done.stderr.decode(errors="replace").strip()
            raise input_error(source, f"Graphviz failed: {complaint}")
        return done.stdout
