"""A grammar as Bison's declarations and rules, in the paper's form.

Useless rules are left out, as Bison would warn of them and then drop them. The symbols
keep their order, so that Bison numbers its states as we do.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, groupby

from ..grammar.model import Precedence, Rule, Symbol, Terminal
from ..grammar.names import distinct_names
from ..lalr.items import Items
from .c_text import bison_name, commented_string

# Bison's table of token codes is as long as the highest code.
_MAX_CODE = 1 << 20


class BisonRules:
    def __init__(self, items: Items) -> None:
        self._grammar = grammar = items.grammar
        self._rules = [grammar.rules[rule - 1] for rule in items.useful[1:]]
        self.names = _bison_names(grammar.nonterminals)
        taken = {terminal.number for terminal in grammar.terminals}
        free = (code for code in count(258) if code not in taken)
        self.codes = {
            terminal: terminal.number if terminal.number <= _MAX_CODE else next(free)
            for terminal in grammar.terminals
        }
        self._levels: dict[Precedence, list[str]] = {}
        for terminal in grammar.terminals:
            if terminal.precedence:
                level = self._levels.setdefault(terminal.precedence, [])
                level.append(self.name(terminal))

    def name(self, symbol: Symbol) -> str:
        if isinstance(symbol, str):
            return self.names[symbol]
        if symbol.spoken:
            return symbol.name
        return (symbol.source_name or "error") if symbol.number else "YYEOF"

    def text(self) -> str:
        """All from the first `%token` to the last rule."""
        lines = [*self._declarations(), "", "%%", "", *self._rule_lines()]
        return "\n".join(lines)

    def _declarations(self) -> Iterator[str]:
        for terminal, code in self.codes.items():
            if terminal.spoken:
                words = _token_comment(terminal, code)
                yield f"%token {terminal.name} {code}  /* {words} */"
        if self._levels:
            yield from ("", "%no-default-prec")
        for precedence, names in sorted(self._levels.items()):
            yield f"%{precedence.associativity} {' '.join(names)}"
        yield from ("", f"%start {self.names[self._grammar.start]}")

    def _rule_lines(self) -> Iterator[str]:
        for lhs, rules in groupby(self._rules, lambda rule: rule.lhs):
            name = self.names[lhs]
            yield name if name == lhs else f"{name}  /* {commented_string(lhs)} */"
            for index, rule in enumerate(rules):
                yield f"    {'|' if index else ':'} {self._right_side(rule)}"
            yield "    ;"
        defined = dict.fromkeys(rule.lhs for rule in self._rules)
        ordered = [name for name in self._grammar.nonterminals if name in defined]
        if ordered != list(defined):
            yield from ("", "/* This order gives the states their numbers.  */")
            yield from (f"%nterm {self.names[name]};" for name in ordered)
        yield ""

    def _right_side(self, rule: Rule) -> str:
        text = " ".join(map(self.name, rule.rhs)) or "%empty"
        if rule.precedence:
            text += f" %prec {self._levels[rule.precedence][0]}"
        words = [
            commented_string(symbol.words[0].spelling)
            + " ..." * (len(symbol.words) > 1)
            for symbol in rule.rhs
            if isinstance(symbol, Terminal) and symbol.words
        ]
        return f"{text}  /* {' '.join(words)} */" if words else text


def _token_comment(terminal: Terminal, code: int) -> str:
    """What `readers.yacc_symbols` reads back."""
    if terminal.open_class is not None:
        entries = [
            (f"open class {commented_string(terminal.open_class)}", terminal.number)
        ]
    else:
        entries = [
            (commented_string(word.spelling), word.number) for word in terminal.words
        ]
    return ",\n    ".join(
        text if number == code else f"{text} = {number}" for text, number in entries
    )


def _bison_names(nonterminals: tuple[str, ...]) -> dict[str, str]:
    """Each name itself if Bison takes it, and otherwise a distinct one like it."""
    kept = {name: name for name in nonterminals if bison_name(name) == name}
    others = (name for name in nonterminals if name not in kept)
    return kept | distinct_names(others, bison_name, kept)
