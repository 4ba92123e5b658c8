"""The large networks, compiled once for all tests."""

from functools import cache

from support import NETS

from aslgen.driver.compilation import Compilation
from aslgen.language.sampling import sample_sentences
from aslgen.language.specimens import Specimens
from aslgen.language.stand_ins import spelt_out


@cache
def german(name, goal=None):
    return Compilation(NETS / f"{name}.ern", goal)


def samples(name, count, seed):
    """Random sentences, with digits where a number class stands."""
    language = german(name).language
    spelt = spelt_out(language, Specimens(language).entries())
    return sample_sentences(spelt, count, seed)


def table(text):
    """Lines of `words: name=value …` as (words, slots). `a.b` is b within a."""
    rows = []
    for line in text.strip().splitlines():
        words, _, pairs = line.partition(":")
        slots = {}
        for pair in pairs.split():
            path, value = pair.split("=")
            *outer, name = path.split(".")
            within = slots
            for key in outer:
                within = within.setdefault(key, {})
            within[name] = (
                int(value) if value[-1].isdigit() else value.replace("_", " ")
            )
        rows.append((words.strip(), slots))
    return rows
