"""Carries a typed text into the other language, in which 25.000 and {1,5} are other values."""

import re
from collections.abc import Iterator
from decimal import Decimal

from tvex.reading.limits import MAX_TEXT_LENGTH
from tvex.reading.normalize import normalize
from tvex.reading.numerals import depends_on_language, other_language, read_numeral
from tvex.text import Lang
from tvex.web.readers import Reader

_DECIMAL_MARK = {"de": ",", "en": "."}
_MAY_DIFFER = re.compile(r"\d\W?[.,]\W?\d|billion", re.IGNORECASE)
_NUMERAL = re.compile(r"(?<!\d)(?<!\d[.,])\d+[.,]\d+(?![.,]?\d)(?:[eE][-+]?\d+)?")
_COMMA = re.compile(r"(?<=\d),(?=\d)")


def translated(text: str, reader: Reader | None, lang: Lang) -> str | None:
    """Returns a text that `lang` reads as the other language reads `text`, or None if unsure.

    A rewriting is only a guess, which counts once the field's own reader finds the same numbers
    in it.
    """
    if len(text) > MAX_TEXT_LENGTH:
        return None if _MAY_DIFFER.search(text) else text
    source = other_language(lang)
    if not _MAY_DIFFER.search(text) and not _MAY_DIFFER.search(normalize(text)):
        return text
    if reader is None or (meant := _numbers_read(text, reader, source)) is None:
        return None
    rewritings = dict.fromkeys(_rewritings(text, source, lang))
    return next((each for each in rewritings if _numbers_read(each, reader, lang) == meant), None)


def _numbers_read(text: str, reader: Reader, lang: Lang) -> list[Decimal] | None:
    """The rest of a reading is words and signs, which the languages print differently."""
    if not (read_as := reader(text, lang).read_as):
        return None
    numerals = re.findall(rf"\d+(?:[{_DECIMAL_MARK[lang]}]\d+)?", read_as)
    return [Decimal(numeral.replace(",", ".")) for numeral in numerals]


def _rewritings(text: str, source: Lang, lang: Lang) -> Iterator[str]:
    def respelled(numeral: re.Match[str]) -> str:
        if not depends_on_language(numeral[0]):
            return numeral[0]
        return f"{read_numeral(numeral[0], source):f}".replace(".", _DECIMAL_MARK[lang])

    plain = _NUMERAL.sub(respelled, text)
    # Before the text itself: a rounded reading might hide that a small term has changed.
    yield plain
    if source == "de":
        yield _COMMA.sub(".", plain)
    for separator in ("; ", ", "):
        yield _NUMERAL.sub(respelled, _COMMA.sub(separator, text))
    yield text
