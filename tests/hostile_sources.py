"""Sources in every format, with hostile text wherever the format lets text stand.

Each has the sentences `go WORD` for the words of its `Hostile`.
"""

import json
import random
import re
from xml.sax.saxutils import escape, quoteattr

# What would end a string, a comment, an element or a line in some output.
PIECES = [
    *("'", '"', '"""', "'''", "\\", "\\\\", '\\"', "\\N{", "\\u0041", "\\x", "\\n"),
    *('"""+str(print(1))+r"""', "#", "coding:rot13", "{{7*7}}", "{%", "{0}", "%s"),
    *("*/", "/*", "//", "??/", "%%", "%}", "$$", "@1", "]]", "[[", "b4_x", "m4_exit"),
    *("<script>", "</svg>", "<!--", "-->", "]]>", "&amp;", "&", '"onload="x', "<", ">"),
    *("\\l", "\\N", '"]', "->", ";", "|", "=", "(", ")", "{", "}", "*", "+", "`", "-"),
    *("\x1b[2J", "\x07", "\x7f", "\u202e", "\u200b", "\ufffe", "é", "²", "☕", "😀"),
    *(" ", "\n", "\t", "\u2028", "\x85", "class", "error", "NULL", "<eps>", "a", "0"),
]
_CONTROLS = "\x00-\x08\x0e-\x1f\x7f\ufffe"


class Hostile:
    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.words = []
        self._serial = 0

    def text(self, without=""):
        """A text unlike all before it, without these characters."""
        usable = [p for p in PIECES if not (without and re.search(f"[{without}]", p))]
        self._serial += 1
        pieces = [*self.rng.choices(usable, k=3), f"x{self._serial}x"]
        self.rng.shuffle(pieces)
        return "".join(pieces)

    def word(self, without=""):
        if self.rng.random() < 0.7:  # Else most exports refuse the whole grammar.
            without += _CONTROLS
        self.words.append(self.text(without + r"\s"))
        return self.words[-1]

    def file_name(self):
        return self.text("/") + self.rng.choice(["", "", "\udcff"])


def _quoted(text):
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _name(h):
    return "n" + h.text(r"!-/:-@\[-^`{-~\s")


def ern(h):
    goal, words, slot, key = (_name(h) for _ in "1234")
    network, value, default = (_quoted(h.text("\n")) for _ in "123")
    entries = ", ".join(f"{_quoted(h.word())} [{key} = {value}]" for _ in "12")
    return f"""network {network}
        goal {goal}
        words {words}: {entries}
        concept {goal} {{
          slot {slot}: {words} where {key} = {value} default {default}
          slot other = {_quoted(h.text(chr(10)))}
          modality: "go" ({slot} | {_quoted(h.word())})
        }}"""


def cfg(h):
    words = ["'" + h.word("'") + "'", '"' + h.word('"') + '"']
    return f"S -> 'go' W/^<b>\nW/^<b> -> {' | '.join(words)}\n"


def jsgf(h):
    name = h.text(r"<>\s.*" + _CONTROLS)
    tag = h.text(_CONTROLS[:-1]).replace("\\", "\\\\").replace("}", "\\}")
    words = " | ".join(_quoted(h.word(_CONTROLS)) for _ in "12")
    grammar = h.text(r'\s;=|*+<>()\[\]{}"/' + _CONTROLS)
    return f"""#JSGF V1.0; grammar {grammar};
        public <top> = go <{name}> {{{tag}}};
        <{name}> = {words};"""


def abnf(h):
    name = h.text(r'\s;=|*+?<>()\[\]{}"/$!' + _CONTROLS)
    words = " | ".join('"' + h.word('"' + _CONTROLS) + '"' for _ in "12")
    return f"""#ABNF 1.0; language en; root $top;
        public $top = go $n{name} {{!{{{h.text("!" + _CONTROLS)}}}!}};
        $n{name} = {words};"""


def grxml(h, tag=None):
    tag = tag or f"<tag>{escape(h.text(_CONTROLS))}</tag>"
    name = h.text(r"\s#" + _CONTROLS)
    tokens = (f"<token>{escape(h.word(_CONTROLS))}</token>" for _ in "12")
    return f"""<grammar version="1.0" xml:lang="en" root="top">
        <rule id="top">go <ruleref uri={quoteattr("#" + name)}/>
          {tag}</rule>
        <rule id={quoteattr(name)}>
          <one-of>{"".join(f"<item>{token}</item>" for token in tokens)}</one-of>
        </rule></grammar>"""


def yacc(h):
    def literal(text):
        return '"' + "".join(f"\\{byte:03o}" for byte in text.encode()) + '"'

    comment = json.dumps(h.word()).replace("*/", "*\\/")
    return f"""%token A {literal(h.word())}
        %token .300 300 /* {comment} */
        %%
        b4_top: "go" m4_exit.x-y | "go" {literal(h.word())} ;
        m4_exit.x-y: A | .300 ;"""


def typed(h):
    """A network with classes that list no words, help, questions and typed slots."""
    goal, devices, code, slot, key = (_name(h) for _ in "12345")
    value, said, asked, sure = (_quoted(h.text("\n{}")) for _ in "1234")
    entries = ", ".join(f"{_quoted(h.word())} [help = {said}]" for _ in "12")
    return f"""language en  goal {goal}
        words W: {entries}
        open words {devices}
        pattern {code}: {_quoted(re.escape(h.text(chr(10))))}
        concept {goal} {{
          slot {slot}: W
          slot class: {devices} where {key} = {value}
          slot __dict__: {devices} | {code} ask {asked}
          confirm {sure}
          modality: "go" {slot} | "use" class? __dict__?
        }}"""


def home(h):
    intent, slot, rule, value = (h.text(r"\s{}<>:@\\") for _ in "1234")
    words = [h.word(r"\[\](){}<>|;\\" + _CONTROLS) for _ in "12"]
    return json.dumps(
        {
            "language": "en",
            "intents": {
                intent: {
                    "data": [
                        {
                            "sentences": [f"go <{rule}>", f"use {{{slot}}}"],
                            "slots": {h.text(): h.text()},
                            "response": h.text(),
                        }
                    ]
                }
            },
            "expansion_rules": {rule: f"({'|'.join(words)})"},
            "lists": {slot: {"values": [{"in": "it", "out": value}]}},
        }
    )


def sisr(h):
    key, value = (json.dumps(h.text() + "\ud800") for _ in "12")
    script = escape(f"out[{key}] = {value}; out.text = meta.current().text + {key};")
    return grxml(h, f"<tag>{script}</tag>").replace(
        "<grammar ", '<grammar tag-format="semantics/1.0" '
    )


def rhasspy(h):
    marks = r"\s()\[\]<>{}|:!$=\\" + _CONTROLS
    intent, rule, slot, said = ("n" + h.text(marks + ".") for _ in "1234")
    words = " | ".join(f"{h.word(marks)}:{said}" for _ in "12")
    return f"[{intent}]\n{rule} = ({words})\ngo <{rule}>{{{slot}}}\n"


WRITERS = {
    ".sisr.grxml": sisr,
    ".ini": rhasspy,
    ".typed.ern": typed,
    ".json": home,
    ".ern": ern,
    ".cfg": cfg,
    ".gram": jsgf,
    ".abnf": abnf,
    ".grxml": grxml,
    ".y": yacc,
}


def hostile_source(folder, suffix, seed):
    """A file with a hostile name, and the words that may follow `go`."""
    hostile = Hostile(seed)
    path = folder / f"{hostile.file_name()}{suffix}"
    path.write_text(WRITERS[suffix](hostile), encoding="utf-8", newline="")
    return path, sorted(hostile.words)
