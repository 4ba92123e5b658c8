"""A frame as an indented outline."""

from __future__ import annotations

from collections.abc import Iterator

from ..runtime.meaning.frame import Frame
from .common import json_text


def frame_lines(root: Frame) -> Iterator[str]:
    pending = [(0, "", root)]
    while pending:
        depth, role, frame = pending.pop()
        pairs = [f"{k} = {json_text(v)}" for k, v in frame.attributes.items()]
        attributes = f" [{', '.join(pairs)}]" if pairs else ""
        label = f"{role}: " if role and role != frame.concept else ""
        text = json_text(frame.text)
        yield f"{'  ' * depth}{label}{frame.concept} {text}{attributes}"
        parts = [
            (depth + 1, name, part)
            for name, filler in frame.roles.items()
            for part in (filler if isinstance(filler, list) else [filler])
        ]
        pending += sorted(parts, key=lambda entry: entry[2].start)[::-1]
    if root.slots:
        yield f"slots: {json_text(root.slots)}"
