"""The phrases that say nothing about a command, by language and by where they stand.

What is not listed here or in the network may change the meaning, so a word that is
harmless only most of the time stays out: "maybe", "too", "some", German "einfach".
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

from ..lattice.words import loose_spelling
from ..text.spelling import STRAY

# A hesitation and an aside may stand anywhere, an opener before the command, an
# article before a word, and a particle where no other word is supplied beside it.
HESITATION, ASIDE, OPENER, ARTICLE, PARTICLE = range(5)
# These take back what was said. A denial may also refuse what follows: "no sugar".
CORRECTION, DENIAL = range(5, 7)

# Semicolons part the phrases, and a slash the choices for one word. After a phrase, a
# comma asks for a mark there, and "-word" forbids that word.
_PHRASES = {
    "": {HESITATION: "hm; hmm; hmmm; mhm; mmm"},
    "en": {
        HESITATION: "uh; uhh; um; umm; uhm; er; err; erm; ah; ahh; eh",
        ASIDE: """please; pls; plz; kindly; thanks; thx; cheers; thank you; many thanks;
            thanks a lot; thanks so/very much; thank you so/very much; for me; sir;
            thanks in advance; if you please/would/could/can/will; you know; ma'am;
            if you don't/wouldn't mind; if that's ok/okay/alright; like,; well,;
            would/will you please; let's/lemme see; let me see/think; i think/guess;
            that's all/it; that is all; that'll be all; that will be all; thank u;
            if it's not too much trouble""",
        OPENER: """hi; hello; hey; hiya; yo; hi/hello/hey there; ok; okay; alright; oh;
            good morning/afternoon/evening/day; all right; right,; well; so; and; yes;
            yeah; yep; sure; great; cool; now; just; then; look,; listen; anyway; no,;
            sorry; i'm sorry; excuse/pardon me; actually; go ahead and; let's; let us;
            can/could/would/will you -like; can/could/may/might i/we; let's have/get;
            can/could/may/might i/we have/get/order; let me/us have/get; lemme have/get;
            can/could/may i/we please/just have/get/order; do me a favor/favour and;
            i/we really/just want/need; i/we really/just would like;
            can/could i trouble you for; i'll/i'd go with/for; how about;
            i/we want/need/wanna; i/we want/need to; i/we want/need you to;
            i/we want/need to have/get/order; i'd/we'd like/love; i/we would like/love;
            i'd/we'd like/love to; i/we would like/love to; i'd/we'd like you to;
            i/we would like you to; do you think you could; i wonder if you/i could;
            i'd/we'd like/love to have/get/order; i'll/we'll have/take/get; gimme;
            i/we would like/love to have/get/order; i/we will have/take; give/get me/us;
            be so kind as to; i was wondering if you/i could""",
        ARTICLE: "a; an; the; my; our",
        PARTICLE: """just; like; actually; basically; possibly; simply; now; me;
            right now/away; real quick; instead; ok; okay; alright""",
        CORRECTION: """no,; nope; nah; no no,; oh no; no wait; wait; hang/hold on; oops;
            sorry; i'm sorry; pardon; excuse me; my bad/mistake; i mean/meant; actually;
            correction; rather; or rather/actually; make that/it; scratch/strike that;
            change that/it to; on second thought/thoughts; better/let's make that/it;
            oh wait/sorry/actually""",
        DENIAL: "no",
    },
    "de": {
        HESITATION: "äh; ähh; ähm; äm; öh; öhm; eh; ehm",
        ASIDE: """bitte; bitte schön/sehr; bitteschön; danke; dankeschön; für mich; tja;
            danke schön/sehr/dir/Ihnen; vielen/besten/herzlichen Dank; danke im Voraus;
            vielen Dank im Voraus; wenn's/wenns geht; wenn es geht; wenn möglich; naja;
            sei so gut/nett/lieb; seien Sie so gut/nett/freundlich; sag mal; sagen wir;
            sagen wir/Sie mal; mal sehen/schauen; glaube/denke ich; na ja;
            das wär's/wars/war's; das ist/wäre alles""",
        OPENER: """hallo; hi; hey; moin; servus; grüß Gott/dich; guten Morgen/Tag/Abend;
            ja; ok; okay; gut; also; so; na; nun; und; dann; jetzt; ach; ach ja/so; oh;
            nein; Entschuldigung; Verzeihung; entschuldige; entschuldigen Sie; sorry;
            hör mal; Moment; Moment mal; einmal; kannst/könntest/würdest du; ich nehme;
            können/könnten/würden Sie; kann/könnte ich; ich hätte/würde gern/gerne;
            ich möchte/will/brauche/bräuchte/muss; wir möchten/wollen/brauchen/müssen;
            wir hätten/würden gern/gerne; gib mir; geben Sie mir""",
        ARTICLE: "der; die; das; den; dem; eine; einen; einem; mein; meine; meinen",
        PARTICLE: """mal; doch; denn; ja; eben; gern; gerne; eigentlich; jetzt; nun;
            mir; uns; lieber; stattdessen; am liebsten; ok; okay""",
        CORRECTION: """nein; nee; ne; nö; ach nein/nee/ne/Quatsch; Quatsch; Moment;
            Moment mal; warte; warte mal; ich meine/meinte; Entschuldigung; Verzeihung;
            sorry; pardon; Korrektur; oder besser/lieber/nein/vielmehr/doch; halt;
            besser gesagt; doch lieber; lieber; vielmehr""",
    },
    "es": {
        HESITATION: "eh; em",
        ASIDE: "por favor; gracias; muchas gracias",
        OPENER: "hola; oye; bueno; pues; vale; puedes; podrías",
        CORRECTION: "perdón; digo; quiero decir; mejor dicho",
    },
    "fr": {
        HESITATION: "euh; heu; hum",
        ASIDE: "s'il te/vous plaît/plait; stp; svp; merci; merci beaucoup",
        OPENER: "bonjour; bonsoir; salut; alors; bon; ok",
        CORRECTION: "non,; pardon; je veux dire; ou plutôt",
    },
}


class _Phrase(NamedTuple):
    kind: int
    keys: list[str]
    marked: bool = False  # whether a mark must follow
    unless: str | None = None  # the word that must not follow


class Phrases:
    def __init__(self, options: Mapping[str, Any]) -> None:
        """Those of a source's language, or else English and German, and its own."""
        language = (options.get("language") or "").lower().split("-")[0]
        self._by_first: dict[str, list[_Phrase]] = {}
        for tag, kinds in _PHRASES.items():
            if tag in (("", language) if language else ("", "en", "de")):
                for kind, text in kinds.items():
                    for phrase in text.split(";"):
                        self._add_choices(kind, phrase)
        split = str.split if options.get("spaced", True) else list
        for kind, name in ((ASIDE, "fillers"), (CORRECTION, "corrections")):
            for phrase in options.get(name, ()):
                keys = [phrase_key(word) for word in split(phrase)]
                self._add(_Phrase(kind, [key for key in keys if key]))

    def _add_choices(self, kind: int, phrase: str) -> None:
        text, _, unless = phrase.partition(" -")
        for keys in product(*(phrase_key(word).split("/") for word in text.split())):
            self._add(_Phrase(kind, list(keys), text.endswith(","), unless or None))

    def _add(self, phrase: _Phrase) -> None:
        self._by_first.setdefault(phrase.keys[0], []).append(phrase)

    def is_article(self, word: str) -> bool:
        return any(p.kind == ARTICLE for p in self._by_first.get(phrase_key(word), ()))

    def found(
        self, keys: list[str], marked: Sequence[bool]
    ) -> Iterator[tuple[int, range]]:
        """The kind and place of each phrase among words, some with marks after them."""
        for start, first in enumerate(keys):
            for phrase in self._by_first.get(first, ()):
                end = start + len(phrase.keys)
                fits = keys[start:end] == phrase.keys
                fits = fits and (marked[end - 1] or not phrase.marked)
                if fits and keys[end : end + 1] != [phrase.unless]:
                    yield phrase.kind, range(start, end)


def phrase_key(word: str) -> str:
    """The same however a word is typed, and whatever marks stand in or around it."""
    return loose_spelling(word).strip(STRAY + " ").replace("'", "")
