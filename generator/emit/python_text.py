"""The only ways in which a source's text enters a Python module."""

from __future__ import annotations


def python_string(text: str) -> str:
    """A literal on one line, in the quotes that black would choose."""
    quote = "'" if text.count('"') > text.count("'") else '"'
    return quote + _escaped(text).replace(quote, "\\" + quote) + quote


def python_lines(text: str) -> str:
    """A literal that keeps its lines; a raw one if that can hold them."""
    if '"""' in text or not text.endswith("\n") or not _is_printable(text):
        lines = (_escaped(line).replace('"', '\\"') for line in text.split("\n"))
        return '"""' + "\n".join(lines) + '"""'
    return f'r"""{text}"""'


def python_comment(line: str) -> str:
    """Not for the first two lines of a file, where Python would obey a `coding:`."""
    return ("# " + "".join(c if c.isprintable() else "?" for c in line)).rstrip()


def _is_printable(text: str) -> bool:
    return text.replace("\n", "").isprintable()


def _escaped(text: str) -> str:
    text = text.replace("\\", "\\\\")
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
