"""llama.cpp's way to match GBNF: a stack of positions for each open alternative."""

import ast
import re

_LEXEME = re.compile(r'"(?:[^"\\]|\\.)*"|\[[^]]*\]|[\w-]+|[()|?*+]')


class Matcher:
    """A sequence is a linked list of characters and rules, which are lists of those."""

    def __init__(self, text):
        self._rules = {}
        text = re.sub(r"(?m)^#.*", "", text)
        for name, body in re.findall(r"(?ms)^([\w-]+) ::=(.*?)(?=^\S|\Z)", text):
            self._rule(name).extend(self._alternatives(_LEXEME.findall(body)[::-1]))

    def _rule(self, name):
        return self._rules.setdefault(name, [])

    def _alternatives(self, lexemes):
        alternatives, last = [[]], 0
        while lexemes and (lexeme := lexemes.pop()) != ")":
            items = alternatives[-1]
            if lexeme == "|":
                alternatives.append([])
            elif lexeme in "?*+":
                once, option = items[last:], []
                option += [_chain(once + [option] * (lexeme != "?")), None]
                items[last:] = [*once * (lexeme == "+"), option]
            else:
                last = len(items)
                if lexeme[0] == '"':
                    items += ast.literal_eval(lexeme)
                elif lexeme[0] == "[":
                    items.append("no character")
                elif lexeme == "(":
                    items.append(self._alternatives(lexemes))
                else:
                    items.append(self._rule(lexeme))
        return list(map(_chain, alternatives))

    def run(self, text):
        """Whether the text is accepted, and the most stacks at any one time."""
        stacks = _advanced([(start,) if start else () for start in self._rule("root")])
        most = len(stacks)
        for character in text:
            stacks = _advanced(
                [
                    _pushed(s[:-1], s[-1].next)
                    for s in stacks
                    if s and s[-1].item == character
                ]
            )
            most = max(most, len(stacks))
        return () in stacks, most


class _Position:
    def __init__(self, item, following):
        self.item, self.next = item, following


def _chain(items):
    position = None
    for item in reversed(items):
        position = _Position(item, position)
    return position


def _pushed(stack, position):
    return (*stack, position) if position else stack


def _advanced(pending):
    """The distinct stacks with a character on top, or with nothing."""
    seen, done = set(), set()
    while pending:
        stack = pending.pop()
        if stack in seen:
            continue
        seen.add(stack)
        if not stack or isinstance(stack[-1].item, str):
            done.add(stack)
        else:
            assert len(stack) < 1000, "left recursion"
            below = _pushed(stack[:-1], stack[-1].next)
            pending += [_pushed(below, first) for first in stack[-1].item]
    return done
