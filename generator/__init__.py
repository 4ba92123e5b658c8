"""A parser generator for spoken and typed commands.

The names in `__all__` are public, and so are those in the `__all__` of `aslgen.speech`,
`aslgen.steer` and `aslgen.prompt`. All other modules are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .driver.library import SourceWarning, StaleError, build, load
    from .runtime.api import Parser, resolve_time
    from .runtime.core.errors import ParseError
    from .runtime.text.diagnostics import InputError

__all__ = [
    "InputError",
    "ParseError",
    "Parser",
    "SourceWarning",
    "StaleError",
    "build",
    "load",
    "resolve_time",
]
_IN_RUNTIME = {
    "InputError": ".runtime.text.diagnostics",
    "ParseError": ".runtime.core.errors",
    "Parser": ".runtime.api",
    "resolve_time": ".runtime.api",
}

if not TYPE_CHECKING:
    # Imports wait for their first use, so that the command catches an early Ctrl-C.

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        home = _IN_RUNTIME.get(name, ".driver.library")
        return globals().setdefault(name, getattr(import_module(home, __name__), name))

    def __dir__() -> list[str]:
        return __all__
