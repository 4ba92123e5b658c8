"""Parsing a `.ern` file with lark's LALR parser, fed token by token.

A word is a keyword only where the parser can take that keyword and, if it could take a
name as well, where what follows looks like the keyword's clause. After an error, panic
mode skips to the next statement or member.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache
from importlib.resources import files
from typing import Any

import lark

from ..source.limits import MAX_NESTING
from ..source.report import Report, Source
from .hints import syntax_hint
from .statements import Damage, Directive, Statement
from .tokens import Token, split_at_hyphens, tokenise
from .transformer import StatementBuilder

# What follows a keyword that begins a clause: w is a word, n a number and s a string.
_STATEMENTS = {
    "network": "[wns]",
    "goal": "w",
    "include": "s",
    "words": "w(:|ws)",
    "open": "ww",
    "abstract": "ww",
    "concept": r"w(\{|ww)",
    "language": "[ws]",
    "number": "w:",
    "text": "w",
    "pattern": "w:",
    "skip": "w:",
    "reply": "w:",
}
# These were names before they were keywords, and stay names wherever a name is right.
_YIELDING = ("language", "number", "text", "pattern", "skip", "reply")
_MEMBERS = {
    "part": "w:",
    "concrete": "w:",
    "slot": "w[:=]",
    "attribute": "w=",
    "agree": "w[,:]",
    "require": "w",
    "coherent": "w",
    "confirm": "s",
    "modality": r":|\{[w}]",
}
_CLAUSES = {**_STATEMENTS, **_MEMBERS, "if": r"[-(@nws](?!w[:=])"}
# Where the shape says too little: the very words that follow.
_CLAUSE_WORDS = {
    "open": "words ",
    "abstract": "concept ",
    "coherent": r"(yes|no)\b",
    "require": r"\S+ (\.|!?=|in |not in )",
    "concept": r"\S+ (\{|speciali[sz]es )",
    "words": r"\S+ (:|from )",
}
_CODES = {"WORD": "w", "NUMBER": "n", "DECIMAL": "n", "STRING": "s", "end": "$"}
_PLAIN_NAMES = {
    "WORD": "a name or word",
    "NUMBER": "a number",
    "DECIMAL": "a number",
    "STRING": "words in quotes",
}
FRAME_START = "START_KONZEPT"
FRAME_END = "ENDE_KONZEPT"
_BEFORE_NAME = ("words", "text", "concept", "part", "concrete", "slot", FRAME_START)
_AFTER_NAME = (":", "{", "from", "specialises", "specializes")


@cache
def _lark() -> lark.Lark:
    grammar = files(__package__).joinpath("ern.lark").read_text(encoding="utf-8")
    return lark.Lark(grammar, parser="lalr", lexer="basic")


@cache
def _terminal_names() -> dict[str, str]:
    """Lark's name for each keyword and sign."""
    names = {t.pattern.value: t.name for t in _lark().terminals}
    return {**names, "specializes": names["specialises"]}


def parse_statements(
    source: Source, report: Report, roles: Callable[[], set[str]]
) -> list[Statement]:
    """The statements of a file; those with syntax errors are reported and left out.

    `roles` gives the names of all roles of the network.
    """
    tokens = tokenise(source, report)
    feeder = _Feeder(tokens, source, report, roles)
    tree = feeder.run()
    statements = [] if tree is None else StatementBuilder(source, report).build(tree)
    if feeder.skipped:
        statements.append(_damage(tokens, statements))
    return statements


def _damage(tokens: list[Token], kept: list[Statement]) -> Damage:
    """Each word that stands as a definition would, even after a misspelt keyword."""
    names = frozenset(
        token.text
        for before, token, after in zip(tokens, tokens[1:], tokens[2:])
        if before.bare in _BEFORE_NAME or after.bare in _AFTER_NAME
    )
    files = sum(t.text == "ern" or t.text.endswith(".ern") for t in tokens)
    included = sum(isinstance(s, Directive) and s.keyword == "include" for s in kept)
    return Damage(names, files > included)


class _Feeder:
    def __init__(
        self,
        tokens: list[Token],
        source: Source,
        report: Report,
        roles: Callable[[], set[str]],
    ) -> None:
        self.skipped = False  # whether any text is left out
        self._source = source
        self._report = report
        self._ahead = tokens[::-1]
        self._names = _terminal_names()
        self._parser: Any = _lark().parse_interactive()
        self._state: Any = self._parser.parser_state
        self._previous = self._ahead[0]
        self._resumed_at: Token | None = None
        self._roles = roles

    def run(self) -> Any:
        """The parse tree, or None if errors leave none."""
        while True:
            token = self._ahead[-1]
            if token.kind == "WORD" and "-" in token.text and self._subtracts(token):
                self._ahead[-1:] = split_at_hyphens(token)[::-1]
                continue
            kind = self._kind(token)
            if kind == "FRAME":
                self._feed_frame()
                continue
            try:
                tree = self._feed(kind, token.text, token.start)
            except lark.UnexpectedToken:
                self._complain(token)
                if not self._recover():
                    return None
                continue
            if token.kind == "end":
                return tree
            self._previous = self._ahead.pop()
            if len(self._state.state_stack) > 4 * MAX_NESTING:
                raise self._report.fatal(
                    self._source.locate(token.start),
                    f"this is nested deeper than the limit of {MAX_NESTING} levels",
                )

    def _feed(self, kind: str, value: Any, start: int) -> Any:
        return self._parser.feed_token(lark.Token(kind, value, start))

    def _feed_frame(self) -> None:
        tokens = [self._ahead.pop()]
        while tokens[-1].bare != FRAME_END:
            if self._ahead[-1].kind == "end" or self._ahead[-1].bare == FRAME_START:
                where = self._source.locate(tokens[0].start)
                self._report.error(where, f"this {FRAME_START} has no {FRAME_END}")
                self.skipped = True
                return
            tokens.append(self._ahead.pop())
        frame = lark.Token("FRAME", FRAME_START, tokens[0].start)
        frame.value = tokens
        try:
            self._parser.feed_token(frame)
        except lark.UnexpectedToken:
            self._complain(tokens[0])
            self._unwind("FRAME")

    def _subtracts(self, token: Token) -> bool:
        """Whether a word's hyphens are minus signs, as in `a.value-1`."""
        has_number = any(piece.isdigit() for piece in token.text.split("-"))
        if self._previous.bare == ".":
            return has_number or self._ahead[-2].bare == "."
        return has_number and self._accepts("DECIMAL") and self._accepts("LPAR")

    def _kind(self, token: Token) -> str:
        if token.kind == "sign":
            return self._names.get(token.text, "unknown")
        if token.kind != "WORD":
            return "$END" if token.kind == "end" else token.kind
        if token.text == FRAME_START and self._ahead[-2].bare not in (",", "[", "}"):
            return "FRAME"
        keyword = self._names.get(token.text)
        if keyword is None:
            return "WORD"
        if not self._accepts("WORD"):
            return keyword
        if token.text not in _CLAUSES:
            return keyword if self._accepts(keyword) else "WORD"
        if not self._begins_clause():
            return "WORD"
        if token.text == "confirm":  # A role of this name may stand before a literal.
            is_role = not self._accepts(keyword) or token.text in self._roles()
            return "WORD" if is_role else keyword
        if token.text in _YIELDING:
            is_entry = self._ahead[-2].bare == FRAME_START or self._begins_statement(1)
            return keyword if self._accepts(keyword) and not is_entry else "WORD"
        # A clause on a line of its own is one even where it cannot stand: what comes
        # before it is unfinished.
        if self._heads_line(token):
            return keyword
        inline = token.text not in _STATEMENTS and self._ahead[-2].bare != "modality"
        return keyword if inline and self._accepts(keyword) else "WORD"

    def _heads_line(self, token: Token) -> bool:
        """Whether the token is the first of its line, and not the last."""
        text = self._source.text
        return (
            "\n" in text[self._previous.end : token.start]
            and "\n" not in text[token.end : self._ahead[-2].start]
        )

    def _begins_statement(self, skipped: int) -> bool:
        keyword = self._ahead[-1 - skipped].bare
        return keyword in _STATEMENTS and self._begins_clause(skipped)

    def _begins_clause(self, skipped: int = 0) -> bool:
        keyword, *following = self._ahead[-1 - skipped : -6 - skipped : -1]
        texts = " ".join(token.bare or '""' for token in following)
        shape = "".join(_CODES.get(t.kind, t.text[:1]) for t in following)
        return bool(
            re.match(_CLAUSES[keyword.text], shape)
            and re.match(_CLAUSE_WORDS.get(keyword.text, ""), texts)
        )

    def _complain(self, token: Token) -> None:
        self.skipped = True
        acceptable = [kind for kind in self._parser.choices() if self._accepts(kind)]
        texts = [text for text, kind in self._names.items() if kind in acceptable]
        texts = [text for text in texts if text != "specializes"]
        clauses = {}
        if "concept" in texts and "goal" in texts:
            clauses = dict.fromkeys(_STATEMENTS, "a statement such as words or concept")
        elif "modality" in texts:
            clauses = dict.fromkeys(_MEMBERS, "a member such as part or modality")
        expected = [name for kind, name in _PLAIN_NAMES.items() if kind in acceptable]
        expected += [f"'{text}'" for text in sorted(texts) if text not in clauses]
        *others, last = dict.fromkeys([*expected, *clauses.values()])
        found = "the end of the file" if token.kind == "end" else repr(token.text[:40])
        hint = syntax_hint(token, self._source.text, acceptable, self._names)
        self._report.error(
            self._source.locate(token.start),
            f"expected {', '.join(others)}{' or ' if others else ''}{last}, "
            f"but found {found}{hint}",
        )

    def _accepts(self, kind: str) -> bool:
        """Whether the parser would shift the terminal; a table row says too much."""
        table, stack = self._state.parse_conf.states, list(self._state.state_stack)
        while kind in table[stack[-1]]:
            action = table[stack[-1]][kind][1]
            if isinstance(action, int):
                return True
            del stack[len(stack) - len(action.expansion) :]
            stack.append(table[stack[-1]][action.origin.name][1])
        return False

    def _recover(self) -> bool:
        """Skip to a token that begins a statement or member, and unwind to its list."""
        if self._ahead[-1] is self._resumed_at:
            if self._ahead[-1].kind == "end":
                return False
            self._previous = self._ahead.pop()
        while (token := self._ahead[-1]).kind != "end":
            self._resumed_at = token
            if token.bare == FRAME_START:
                return self._unwind("FRAME")
            if token.bare in _STATEMENTS or token.bare in _MEMBERS:
                at_home = token.bare in _MEMBERS or self._heads_line(token)
                kind = self._names[token.bare]
                if at_home and self._begins_clause() and self._unwind(kind):
                    return True
            self._previous = self._ahead.pop()
        self._resumed_at = token
        return self._unwind("$END")

    def _unwind(self, kind: str) -> bool:
        if self._accepts("FRAME"):  # The last statement is whole, so it stays.
            return kind == "$END" or self._accepts(kind)
        table, stack = self._state.parse_conf.states, self._state.state_stack
        for depth in reversed(range(len(stack))):
            row = table[stack[depth]]
            is_list = "statement" in row or "member" in row or depth == 0
            if is_list and kind in row:
                del stack[depth + 1 :]
                del self._state.value_stack[depth:]
                return True
        return False
