"""Runs the named benchmarks, or all, and prints Markdown tables."""

from __future__ import annotations

import os
import platform
import subprocess
import sys
import tempfile
from importlib import import_module

from .harness import DATA, ROOT

NAMES = (
    "steps",
    "typed_commands",
    "modules",
    "large_grammars",
    "c_parser",
    "growth",
    "language",
    "home",
    "times",
    "lattices",
    "repairs",
    "masks",
    "speech",
    "noise",
    "spoken_home",
)


def report(name: str) -> bool:
    print(f"\n### {name}\n\n| work | aslgen | peer | target | met |")
    print("| --- " * 5 + "|", flush=True)
    met = True
    for result in import_module(f".{name}", __package__).run():
        verdict = {True: "yes", False: "NO", None: ""}[result.met]
        print("|", " | ".join([*result[:4], verdict]), "|", flush=True)
        met &= result.met is not False
    return met


def main(names: list[str]) -> int:
    if not DATA.is_dir():
        sys.exit(f"the benchmarks need the public data in {DATA}")
    if unknown := set(names) - set(NAMES):
        sys.exit(f"unknown: {', '.join(sorted(unknown))}; there are {', '.join(NAMES)}")
    if len(names) == 1:
        with tempfile.TemporaryDirectory() as os.environ["ASLGEN_CACHE"]:
            return 0 if report(names[0]) else 1
    print(f"Python {platform.python_version()}, {platform.machine()},", end=" ")
    print(f"{os.cpu_count()} cores", flush=True)
    # A process for each, so that none inherits another's heap.
    command = [sys.executable, "-m", "benchmarks"]
    return max(subprocess.call([*command, name], cwd=ROOT) for name in names or NAMES)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
