"""Why a question about a language gets no answer."""

from __future__ import annotations

from ..grammar.model import Grammar, Rule
from ..runtime.text.diagnostics import InputError, input_error


class NotRegularError(InputError):
    """The grammar embeds a nonterminal in itself, so we know no automaton for it."""


class TooLargeError(InputError):
    """The answer would pass a limit on size."""


def not_regular(grammar: Grammar, rule: Rule) -> NotRegularError:
    name = grammar.concepts.get(rule.lhs) or rule.lhs
    message = f"the grammar is not regular: {name} can recur with words on both sides"
    error = input_error(rule.location or grammar.location, message)
    return NotRegularError(*error.diagnostics)


def too_large(grammar: Grammar, message: str) -> TooLargeError:
    return TooLargeError(*input_error(grammar.location.file, message).diagnostics)
