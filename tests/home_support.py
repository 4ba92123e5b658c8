"""Sources in hassil's format for tests: random ones, and hassil's own answers."""

import itertools
import json
import random

import pytest
from support import parser_for

import aslgen

NAMES = [
    ("lamp", {"value": "L1", "domain": "light"}),
    ("big lamp", {"value": "L2", "domain": "light"}),
    ("door", {"value": "D1", "domain": "lock"}),
    ("lamp", {"value": "F1", "domain": "fan"}),
    ("thing", {"value": "T1"}),
]
COLOURS = [
    ("red", {"value": "R"}),
    ("dark red", {"value": "D"}),
    ("ajar", {"value": "A", "domain": "lock"}),
]
DEMANDS = [
    {},
    {},
    {"requires_context": {"domain": "light"}},
    {"requires_context": {"domain": ["lock", "fan"]}},
    {"requires_context": {"area": {"slot": True}}},
    {"excludes_context": {"domain": "light"}},
]
WORDS = ["go", "up", "to", "the", "on", "lamp", "stop"]


def source(*sentences, **fields):
    """One intent, named I0, I1 and so on, for each template or group."""
    groups = [{"sentences": [s]} if isinstance(s, str) else s for s in sentences]
    intents = {f"I{n}": {"data": [group]} for n, group in enumerate(groups)}
    return {"language": "en", "intents": intents, **fields}


def home_parser(data):
    return parser_for(json.dumps(data), ".json")


def ours(parser, text, context=None):
    try:
        frame = parser.parse(text, context=context)
    except aslgen.ParseError:
        return None
    return frame.concept, frame.slots


def hassil_for(data, **classes):
    """A function from a text and a context to hassil's intent and slots."""
    hassil = pytest.importorskip("hassil")
    intents = hassil.Intents.from_dict(data)
    lists = {
        name: hassil.TextSlotList.from_tuples(
            [(text, given["value"], context_of(given)) for text, given in entries],
            allow_template=False,
        )
        for name, entries in classes.items()
    }

    def answer(text, context=None):
        found = hassil.recognize_best(
            text, intents, lists, intent_context=context, best_slot_name="name"
        )
        return found and (
            found.intent.name,
            {slot: entity.value for slot, entity in found.entities.items()},
        )

    return answer


def context_of(attributes):
    return {key: value for key, value in attributes.items() if key != "value"}


class RandomSource:
    """Templates, each with all that it says: (text, the contexts of its entries)."""

    def __init__(self, seed, unlisted=False):
        self.rng = random.Random(seed)
        self.lists = {"name": NAMES, "colour": COLOURS}
        if unlisted:
            self.lists["level"] = [("7", {}), ("twelve", {})]
        self.rules = {}
        self.rules["rule"] = self._sequence(1)
        self.groups = []
        for _ in range(4):
            text, said = self._sequence(2)
            if unlisted and self.rng.random() < 0.4:
                text, said = _joined([(text, said), ("{note}", [("go far", ())])], " ")
            self.groups.append((text, said, self.rng.choice(DEMANDS)))
        values = [
            {"in": text, "out": given["value"], "context": context_of(given)}
            for text, given in COLOURS
        ]
        self.data = source(
            *({"sentences": [text], **demands} for text, _, demands in self.groups),
            expansion_rules={"rule": self.rules["rule"][0]},
            lists={
                "colour": {"values": values},
                "level": {"range": {"from": 1, "to": 20}},
                "note": {"wildcard": True},
            },
            skip_words=["please"],
        )

    def sentences(self, context, names=NAMES):
        """By brute force: each sentence, as words, with its intents."""
        found = {}
        for number, (_, said, demands) in enumerate(self.groups):
            for text, entries in said:
                if all(entry in names or entry not in NAMES for entry in entries):
                    known = [context, *(context_of(given) for _, given in entries)]
                    if _admits(demands, known):
                        found.setdefault(tuple(text.split()), set()).add(f"I{number}")
        return found

    def _sequence(self, depth):
        parts = [
            self._word(),
            *(self._item(depth) for _ in range(self.rng.randint(0, 2))),
        ]
        self.rng.shuffle(parts)
        text, said = _joined(parts, " ")
        return (text, said) if len(said) < 400 else self._word()

    def _word(self):
        word = self.rng.choice(WORDS)
        return word, [(word, ())]

    def _item(self, depth):
        kind = self.rng.choice("wllesr" + "oap" * 2 * bool(depth))
        if kind == "l":
            name = self.rng.choice(list(self.lists))
            return f"{{{name}}}", [(entry[0], (entry,)) for entry in self.lists[name]]
        if kind in "es":
            ending = self.rng.choice(
                [
                    ("[s]", [("s", ()), ("", ())]),
                    ("(ed|ing)", [("ed", ()), ("ing", ())]),
                    ("[ ]side", [(" side", ()), ("side", ())]),
                ]
            )
            name = "{name}", [(entry[0], (entry,)) for entry in NAMES]
            return _joined([self._word() if kind == "e" else name, ending], "")
        if kind == "r" and self.rules:
            return "<rule>", self.rules["rule"][1]
        if kind not in "oap":
            return self._word()
        (a, first), (b, second) = parts = [self._sequence(depth - 1) for _ in "ab"]
        if kind == "p":
            orders = [_joined(order, " ")[1] for order in (parts, parts[::-1])]
            return f"({a};{b})", orders[0] + orders[1]
        if kind == "o":
            return f"[{a}]", [*first, ("", ())]
        return f"({a}|{b})", first + second


def _joined(parts, gap):
    choices = itertools.islice(itertools.product(*(said for _, said in parts)), 5_000)
    return gap.join(text for text, _ in parts), [
        (gap.join(text for text, _ in choice), sum((e for _, e in choice), ()))
        for choice in choices
    ]


def _admits(demands, contexts):
    for key, wanted in demands.get("requires_context", {}).items():
        values = [context[key] for context in contexts if key in context]
        allowed = values if isinstance(wanted, dict) else wanted
        if not values or any(value not in allowed for value in values):
            return False
    excluded = demands.get("excludes_context", {}).items()
    return not any(c.get(key) == value for key, value in excluded for c in contexts)
