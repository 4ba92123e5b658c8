"""Frames for a grammar that is not a network.

Each nonterminal gives a frame, and fills the role of its own name in the frame above. A
role that occurs more than once holds a list. The attribute `tags` lists the tags of the
frame's own rules, and at the top those of the whole sentence, in spoken order.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..core.lexicon import Lexicon
from ..core.tree import Derivation
from .frame import Frame, Frames


class PlainFrames(Frames):
    def frame(self, tree: Derivation, words: Sequence[str], lexicon: Lexicon) -> Frame:
        return self._built(tree, words, lexicon, [])

    def _built(
        self,
        tree: Derivation,
        words: Sequence[str],
        lexicon: Lexicon,
        frames: list[Frame],
    ) -> Frame:
        """The frames of the rules join `frames`, each before its parts."""
        rules, concepts = lexicon.tables.rules, lexicon.tables.concepts
        lhs = rules[tree[0]].lhs
        root = Frame(lexicon.tables.names[lhs], words, tree[1], tree[2])
        tags: list[str] = []
        # Trees to enter, and tags to note once the trees before them are done.
        pending: list[tuple[Any, Frame]] = [(tree, root)]
        while pending:
            node, frame = pending.pop()
            if isinstance(node, list):
                frame.attributes.setdefault("tags", []).extend(node)
                tags += node
                continue
            rule, start, end, children = node
            lhs, _, meaning = rules[rule]
            if concepts[lhs]:
                inner = Frame(concepts[lhs], words, start, end)
                _fill_role(frame, inner)
                frames.append(frame := inner)
            if meaning and (own_tags := [t for t in meaning if isinstance(t, str)]):
                pending.append((own_tags, frame))
            pending += [(child, frame) for child in reversed(children) if child[0] >= 0]
        # A start symbol, or a helper that chooses among several, needs no frame above.
        fillers = list(root.roles.values())
        if len(fillers) == 1 and isinstance(fillers[0], Frame):
            root = fillers[0]
        if tags:
            root.attributes["tags"] = tags
        return root


def _fill_role(frame: Frame, filler: Frame) -> None:
    present = frame.roles.setdefault(filler.concept, filler)
    if isinstance(present, list):
        present.append(filler)
    elif present is not filler:
        frame.roles[filler.concept] = [present, filler]
