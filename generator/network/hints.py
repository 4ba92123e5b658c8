"""What a syntax error probably meant, above all by habits from other notations."""

from __future__ import annotations

from collections.abc import Collection, Mapping

from ..source.report import did_you_mean
from .tokens import Token


def syntax_hint(
    token: Token, text: str, acceptable: Collection[str], names: Mapping[str, str]
) -> str:
    """The end of the message. `names` has the terminal of each keyword and sign."""
    signs = {sign for sign, terminal in names.items() if terminal in acceptable}
    after_entry = {",", "["} <= signs or {",", "goal"} <= signs
    before_entry = "DECIMAL" in acceptable and "-" not in signs
    in_modality = "~" in signs
    around = text[max(token.start - 1, 0) : token.start + 2]
    if token.bare in ("/", "*") and ("//" in around or "/*" in around):
        return "; a comment begins with #"
    if token.bare == "|" and after_entry:
        return "; the entries of a class are separated by commas, not by |"
    if token.bare == "[" and in_modality:
        return '; what is optional has ? after it, as in "please"? or ("the" room)?'
    if token.bare == "<" and in_modality:
        return "; a role stands in a modality by its bare name"
    if token.bare == ";":
        return "; nothing needs a ; after it"
    before = text[: token.start].rstrip()[-1:]
    if token.kind == "STRING" and "WORD" in acceptable and before in ":|":
        return "; a role takes a class, so list the words in one: words STATE: on, off"
    is_name = token.kind == "WORD" and token.text not in names
    if is_name and (spelling := did_you_mean(token.text, filter(str.isalpha, signs))):
        return spelling
    if ({",", "["} <= signs or before_entry) and token.kind != "end":
        return "; an entry with spaces or punctuation stands in quotes"
    return ""
