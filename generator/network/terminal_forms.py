"""What the runtime is told about a terminal of a class that lists no words."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .forms import Form, NumberForm, PatternForm
from .printing import numbers_text


def terminal_form(
    name: str, form: Form | None, ranges: Sequence[range] = ()
) -> dict[str, Any]:
    """`Terminal.form`. A number class may be narrowed to `ranges`."""
    if form is None:
        return {"kind": "words"}
    if isinstance(form, PatternForm):
        said = f"a match of {name} ({form.pattern})"
        return {"kind": "pattern", "pattern": form.pattern, "description": said}
    if not isinstance(form, NumberForm):
        return {"kind": "text", "description": "any text"}
    ranges, language = ranges or [form.values], form.language
    return {
        "kind": "number",
        "ranges": [(r.start, r.stop, r.step) for r in ranges],
        "scale": form.scale,
        "decimal_mark": language.decimal_mark if language else ".",
        "group_marks": language.group_marks if language else "",
        "description": numbers_text(ranges, form.scale),
    }
