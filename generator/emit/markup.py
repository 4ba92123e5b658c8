"""The only way in which a source's text enters HTML or XML."""

from __future__ import annotations

import re

from markupsafe import Markup

# XML cannot hold these, not even as references.
NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_REFERENCES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})


def xml_text(text: str) -> str:
    """For an element's content."""
    return NOT_XML.sub("\ufffd", text).translate(_REFERENCES)


def markup_value(value: object) -> Markup:
    """For content or a quoted attribute. `Markup` is escaped already."""
    if isinstance(value, Markup):
        return Markup(NOT_XML.sub("\ufffd", value))
    return Markup(xml_text(str(value)).replace('"', "&quot;"))
