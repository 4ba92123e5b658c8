"""Each kind of source, as editors save it and after random damage."""

import gzip
import os
import random
import unicodedata

import pytest

import aslgen
from aslgen.driver.compilation import Compilation
from aslgen.language.listing import list_sentences

ROUNDS = int(os.environ.get("DAMAGE_ROUNDS", "150"))
SOURCES = {
    ".ern": "goal K\nwords W: Tür, Café\n"
    'concept K {\n slot w: W\n modality: "öffne" w }\n',
    ".cfg": "%start S\n# Größe\nS -> 'öffne' W\nW -> \"Tür\" | \\\n 'Café'\n",
    ".y": '%token A "öffne"\n%%\ns: A w { f("}"); } ;\nw: "Tür" | "Café" ;\n',
    ".gram": "#JSGF V1.0;\ngrammar g;\npublic <s> = öffne (Tür {t} | Café);\n",
    ".abnf": "#ABNF 1.0;\nlanguage de;\nroot $s;\n"
    "$s = öffne (Tür {out.a = [1, 2]} | Café);\n",
    ".ini": "# Größe\n[K]\nw = (Tür:door | Café){w}\nöffne <w>\n",
    ".grxml": '<?xml version="1.0"?>\n<grammar root="s">\n<rule id="s">öffne <one-of>\n'
    "<item>Tür</item> <item>Café</item></one-of></rule>\n</grammar>\n",
}
SAVED = {
    "marked": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "blank lines": lambda text: f"\n\n{text}\n \n".encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("suffix", SOURCES)
@pytest.mark.parametrize("form", SAVED)
def test_every_way_to_save_it(tmp_path, suffix, form):
    path = tmp_path / f"g{suffix}"
    path.write_bytes(SAVED[form](SOURCES[suffix]))
    found = list(list_sentences(Compilation(path).language))
    assert found == [("öffne", "Café"), ("öffne", "Tür")]


@pytest.mark.parametrize("suffix", SOURCES)
def test_damaged_bytes_give_a_parser_or_name_the_place(tmp_path, suffix):
    rng, path = random.Random(0), tmp_path / f"g{suffix}"
    for _ in range(ROUNDS):
        data = bytearray(rng.choice(list(SAVED.values()))(SOURCES[suffix]))
        for _ in range(rng.randint(1, 3)):
            at, other = rng.randrange(len(data)), rng.randrange(len(data))
            piece = rng.choice([b"", rng.randbytes(1), data[other : other + 9]])
            data[at : at + rng.randint(0, 4)] = piece
        path.write_bytes(data)
        try:
            parser = Compilation(path).parser
        except aslgen.InputError as error:
            assert all(d.location.file == str(path) for d in error.diagnostics)
        else:
            assert parser.start().allowed or parser.start().complete
