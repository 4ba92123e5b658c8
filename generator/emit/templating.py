"""Rendering the Jinja2 templates."""

from __future__ import annotations

from functools import cache
from importlib.resources import files
from typing import Any

import jinja2

from .c_text import c_comment, c_string
from .markup import markup_value
from .python_text import python_comment, python_lines, python_string


@cache
def _environment(html: bool) -> jinja2.Environment:
    folder = files("aslgen.templates")
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(lambda name: (folder / name).read_text("utf-8")),
        autoescape=html,
        finalize=markup_value if html else None,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    for escape in (c_comment, c_string, python_comment, python_lines, python_string):
        environment.filters[escape.__name__] = escape
    return environment


def render(template: str, /, **values: Any) -> str:
    """In HTML every value is escaped; elsewhere the template names the filter."""
    environment = _environment(template.endswith(".html.j2"))
    return environment.get_template(template).render(**values)
