"""Sparing a large job the garbage collector's rescans of its lasting objects.

The collector belongs to the program, so it is never stopped. While the job lasts it
only waits for more new objects between two runs.
"""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_OBJECTS_BETWEEN_RUNS = 500_000


@contextmanager
def fewer_collections() -> Iterator[None]:
    """A threshold that is higher, or that the program sets meanwhile, stays."""
    usual = gc.get_threshold()[0]
    raised = 0 < usual < _OBJECTS_BETWEEN_RUNS
    if raised:
        gc.set_threshold(_OBJECTS_BETWEEN_RUNS)
    try:
        yield
    finally:
        if raised and gc.get_threshold()[0] == _OBJECTS_BETWEEN_RUNS:
            gc.set_threshold(usual)
