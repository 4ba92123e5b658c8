"""Measuring work in a process of its own."""

from __future__ import annotations

import os
import subprocess
import sys
import time
from pathlib import Path

IMPORT = """
import time
begun = time.perf_counter()
import {name}
assert {name}.next_words("")
print(time.perf_counter() - begun)
"""


def measure(command: list[str], folder: Path) -> tuple[float, float]:
    """A command's seconds, and its peak memory in MB."""
    begun = time.perf_counter()
    quiet = subprocess.DEVNULL
    process = subprocess.Popen(command, cwd=folder, stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return time.perf_counter() - begun, usage.ru_maxrss / 1024


def build(source: Path, folder: Path) -> tuple[float, float]:
    return measure([sys.executable, "-m", "aslgen", "build", str(source)], folder)


def figures(script: str, folder: Path, stdin: str = "") -> list[float]:
    """The numbers that a script prints. It may import from the folder."""
    environment = {
        k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"
    }
    output = subprocess.check_output(
        [sys.executable, "-c", script],
        cwd=folder,
        input=stdin,
        text=True,
        env=environment,
    )
    return list(map(float, output.split()))


def best_figures(script: str, folder: Path) -> list[float]:
    """The least of each number in three runs, each of which starts cold."""
    return list(map(min, *(figures(script, folder) for _ in range(3))))
