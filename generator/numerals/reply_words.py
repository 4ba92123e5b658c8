"""Yes, no and the other words that steer a dialogue, by language."""

from __future__ import annotations

from typing import NamedTuple


class ReplyWords(NamedTuple):
    """Each field is phrases with commas between them."""

    yes: str
    no: str  # The first may also begin a correction.
    cancel: str
    correction: str
    joining: str
    polite: str


REPLY_WORDS = {
    "cs": ReplyWords("ano, jo", "ne", "zrušit, zruš", "vlastně", "a", "prosím, díky"),
    "da": ReplyWords("ja", "nej", "annuller, glem det", "jeg mener", "og", "tak"),
    "de": ReplyWords(
        "ja, jawohl, genau, richtig, okay, ok, klar, ja klar, ja genau",
        "nein, nee, lieber nicht",
        "abbrechen, abbruch, stopp, vergiss es, doch nicht, schon gut",
        "lieber, doch, ich meine, ich meinte, Entschuldigung",
        "und",
        "bitte, danke",
    ),
    "en": ReplyWords(
        "yes, yeah, yep, sure, okay, ok, correct, do it, go ahead",
        "no, nope, don't",
        "cancel, cancel that, stop, abort, never mind, nevermind, forget it",
        "actually, sorry, wait, i mean, i meant, make that, make it",
        "and",
        "please, thanks, thank you",
    ),
    "es": ReplyWords(
        "sí, si, vale, claro, de acuerdo",
        "no",
        "cancelar, cancela, olvídalo, déjalo",
        "mejor, perdón, quiero decir",
        "y",
        "por favor, gracias",
    ),
    "fi": ReplyWords("kyllä, joo", "ei", "peruuta, unohda", "siis", "ja", "kiitos"),
    "fr": ReplyWords(
        "oui, ouais, d'accord, ok",
        "non",
        "annuler, annule, laisse tomber",
        "plutôt, pardon, je veux dire",
        "et",
        "s'il te plaît, s'il vous plaît, merci",
    ),
    "it": ReplyWords(
        "sì, si, certo, va bene, ok",
        "no",
        "annulla, lascia stare",
        "anzi, scusa, volevo dire",
        "e",
        "per favore, grazie",
    ),
    "ja": ReplyWords(
        "はい, うん",
        "いいえ, いや",
        "キャンセル, やめて",
        "やっぱり",
        "と",
        "です, お願いします",
    ),
    "ko": ReplyWords(
        "네, 예, 응", "아니요, 아니", "취소", "아니라", "그리고", "주세요"
    ),
    "nl": ReplyWords(
        "ja, oké, ok, zeker",
        "nee",
        "annuleren, annuleer, stop, laat maar",
        "liever, sorry, ik bedoel",
        "en",
        "alsjeblieft, graag, bedankt",
    ),
    "no": ReplyWords("ja", "nei", "avbryt, glem det", "jeg mener", "og", "takk"),
    "pl": ReplyWords("tak", "nie", "anuluj, nieważne", "to znaczy", "i", "proszę"),
    "pt": ReplyWords(
        "sim, claro, ok",
        "não",
        "cancelar, cancela, esquece",
        "aliás, quero dizer",
        "e",
        "por favor, obrigado, obrigada",
    ),
    "ru": ReplyWords("да", "нет", "отмена, отмени", "то есть", "и", "пожалуйста"),
    "sv": ReplyWords("ja", "nej", "avbryt, glöm det", "jag menar", "och", "tack"),
    "tr": ReplyWords("evet, tamam", "hayır", "iptal, vazgeç", "yani", "ve", "lütfen"),
    "uk": ReplyWords("так", "ні", "скасувати, скасуй", "тобто", "і", "будь ласка"),
    "zh": ReplyWords(
        "是, 是的, 好, 好的, 对, 對, 确定, 確定",
        "不对, 不對, 不, 不是, 不要",
        "取消, 算了",
        "改成",
        "和",
        "谢谢, 謝謝",
    ),
}
REPLY_WORDS["nb"] = REPLY_WORDS["nn"] = REPLY_WORDS["no"]
