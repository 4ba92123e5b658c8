"""Importing the packages that only listening needs."""

from __future__ import annotations

import importlib
from typing import Any

from ..runtime.text.diagnostics import input_error


def imported(module: str, title: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        package = module.replace("_", "-")
        raise input_error(
            "aslgen",
            f"listening needs {title}; in aslgen's source folder run "
            f"`pip install '.[speech]'`, or else `pip install {package}`",
        ) from None
