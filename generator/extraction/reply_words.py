"""The words that steer a network's dialogue."""

from __future__ import annotations

from ..network.model import Network
from ..numerals.reply_words import REPLY_WORDS, ReplyWords
from ..source.report import Report


def reply_words(network: Network, report: Report) -> dict[str, list[str]]:
    """Those of the network's language and its own, by field and as `denial`."""
    code = network.language and network.language.tag.partition("-")[0]
    lists = [
        REPLY_WORDS[c] for c in ([code] if code else ["en", "de"]) if c in REPLY_WORDS
    ]
    own = {**network.replies, "correction": network.skipped.get("corrections", [])}
    if not lists and (lacking := [k for k in ("yes", "no", "cancel") if k not in own]):
        report.warning(
            network.location,
            f"aslgen has no word for {lacking[0]} in the language {code}, and takes"
            f" the English ones; add a line such as: reply {lacking[0]}: WORD, WORD",
        )
    found = {}
    for index, kind in enumerate(ReplyWords._fields):
        phrases = [p for words in lists for p in words[index].split(", ")]
        phrases += own.get(kind, [])
        found[kind] = phrases or REPLY_WORDS["en"][index].split(", ")
    denials = [words.no.split(", ")[0] for words in lists]
    return {**found, "denial": denials or found["no"][:1]}
