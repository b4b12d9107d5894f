"""Finds where a text names a student, and tells that from the names of all others.

Texts are compared word by word, whatever their case, accents and punctuation. The longest name
wins, so "Anna Berg" is not found in "Anna Berg-Roth", and what two students share names neither.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Flag, auto
from functools import lru_cache

from tvex.classroom.folder_owners import LEAST_ID_LENGTH
from tvex.intake.origin import folded

_LETTER = r"(?:[^\W\d_]|[\u0300-\u036f])"
# A digest is one word. "MaxMuster2" is three.
_WORD = re.compile(rf"[0-9a-f]{{16,}}|\d+|{_LETTER}(?:(?!(?<=[a-zäöüß])[A-ZÄÖÜ]){_LETTER})*")
_NO_LETTER = re.compile(r"[\W_]+")
_ACCENT = re.compile("[\u0300-\u036f]")
_IN_WORDS = re.compile(r"(?<!\S)[^\W\d_]{3,}(?![^\s.,:;!?])")
_BEFORE_DECIMALS, _DECIMALS = re.compile(r"\d[.,]\Z"), re.compile(r"\.\d")
# How tvex itself brings in an ID, in the history and in a file's cause.
_BEFORE_ID = re.compile(r"(?:belongs to|printed for|pages? of(?: \S+ and)?) \Z")
_PARTICLES = {"del", "den", "der", "dos", "ten", "ter", "van", "vom", "von", "zur"}
_WIDEST_GAP = 3
_LEAST_LETTERS = 3


class Sign(Flag):
    """What may name a student."""

    SURE = auto()  # a full name, an address, a code or the pseudonym
    ID = auto()  # also a login
    SHORT_ID = auto()  # too short to be told from other words, but by where it stands
    NAME = auto()  # a first or last name alone, with a capital
    SMALL_NAME = auto()  # the same in small letters


IN_TEXT = Sign.SURE | Sign.ID
IN_PROSE = IN_TEXT | Sign.SHORT_ID | Sign.NAME
IN_FILE_NAME = IN_PROSE | Sign.SMALL_NAME


@dataclass(frozen=True)
class Person:
    """All that stands for one student."""

    ids: frozenset[str] = frozenset()
    names: frozenset[tuple[str, str]] = frozenset()  # first and last
    addresses: frozenset[str] = frozenset()
    codes: frozenset[str] = frozenset()  # of sheets, and the pseudonym

    def __or__(self, other: "Person") -> "Person":
        return Person(
            *(self.ids | other.ids, self.names | other.names),
            *(self.addresses | other.addresses, self.codes | other.codes),
        )


class Traces:
    """What names one of the `wanted`, and none of the `spared`."""

    def __init__(self, wanted: Iterable[Person], spared: Iterable[Person]) -> None:
        theirs = {key: sign for person in spared for key, sign in _keys(person)}
        own = {key: sign for person in wanted for key, sign in _keys(person) if key not in theirs}
        self._signs, self._spared = own, theirs
        self._starts = {key[:end] for key in (*own, *theirs) for end in range(1, len(key) + 1)}
        # Most texts name nobody, which a few plain searches tell quicker than reading each word.
        self._needles = [key.replace("-", "") for key in own] if len(own) < 200 else [""]

    def may_be_in(self, text: str) -> bool:
        letters = _letters(text)
        return any(needle in letters for needle in self._needles)

    def are_in(self, text: str, signs: Sign = IN_TEXT) -> bool:
        return any(self.spans(text, signs))

    def spans(self, text: str, signs: Sign = IN_TEXT) -> Iterator[tuple[int, int]]:
        """Yields the start and the end of each place that names one of the wanted."""
        words = list(_WORD.finditer(text)) if self.may_be_in(text) else []
        first = 0
        while first < len(words):
            key, last = self._longest(words, first)
            start, end = words[first].start(), words[last].end()
            is_hit = key in self._signs and _counts(self._signs[key], signs, text, start, end)
            if is_hit:
                yield start, end
            first = last + 1 if is_hit or key in self._spared else first + 1

    def hidden(self, text: str, mask: str, signs: Sign = IN_TEXT) -> str:
        """Returns the text with the mask in each of these places."""
        kept, done = [], 0
        for start, end in self.spans(text, signs):
            kept += [text[done:start], mask, "\n" * text.count("\n", start, end)]
            done = end
        return "".join([*kept, text[done:]])

    def _longest(self, words: Sequence[re.Match[str]], first: int) -> tuple[str, int]:
        key, found = "", ("", first)
        for place in range(first, len(words)):
            if place > first and words[place].start() - words[place - 1].end() > _WIDEST_GAP:
                break
            word = _word(words[place][0])
            genitive = _joined(key, word.removesuffix("s"))
            key = _joined(key, word)
            for each in (genitive, key):
                if sign := self._signs.get(each) or self._spared.get(each):
                    is_name = sign is Sign.NAME and place == first
                    if is_name or sign is Sign.SURE or (each == key and sign is not Sign.NAME):
                        found = each, place
            if key not in self._starts:
                break
        return found


def signs_in_answer(text: str) -> Sign:
    """Returns what counts in a typed answer. A number is an answer, even if it equals an ID."""
    return IN_TEXT if _IN_WORDS.search(text) else Sign.SURE


def without_codes(person: Person, codes: Iterable[str]) -> Person:
    return replace(person, codes=person.codes - {*codes})


def _counts(sign: Sign, wanted: Sign, text: str, start: int, end: int) -> bool:
    found, before = text[start:end], text[max(start - 80, 0) : start]
    if sign is Sign.NAME and not found[0].isupper():
        sign = Sign.SMALL_NAME
    if sign not in wanted:
        return False
    if sign is Sign.SHORT_ID:
        is_mixed = not (found.isdigit() or found.isalpha())
        return is_mixed or bool(_BEFORE_ID.search(before))
    is_part_of_number = _BEFORE_DECIMALS.search(before) or _DECIMALS.match(text, end)
    return not (found.isdigit() and is_part_of_number)


def _keys(person: Person) -> Iterator[tuple[str, Sign]]:
    """Yields each spelling with what it is. Of two that are the same, the later one holds."""
    for first, last in person.names:
        for spell in (str, _without_accents):
            firsts, lasts = _WORD.findall(spell(first)), _WORD.findall(spell(last))
            for word in map(_word, firsts + lasts):
                if len(word) >= _LEAST_LETTERS and word.isalpha() and word not in _PARTICLES:
                    yield word, Sign.NAME
            for called in (firsts, firsts[:1]):
                if len(called + lasts) > 1:
                    yield _key(" ".join(called + lasts)), Sign.SURE
                    yield _key(" ".join(lasts + called)), Sign.SURE
    for own in person.ids:
        if len(bare := own.lstrip("0")) >= LEAST_ID_LENGTH:  # Spreadsheets drop the zeros.
            yield _key(bare), Sign.ID
        if key := _key(own):
            yield key, Sign.ID if len(own) >= LEAST_ID_LENGTH else Sign.SHORT_ID
    for text in (*person.addresses, *person.codes, *(c.replace("-", "") for c in person.codes)):
        if len(key := _key(text)) >= LEAST_ID_LENGTH:
            yield key, Sign.SURE


def _key(text: str) -> str:
    key = ""
    for word in _WORD.findall(text):
        key = _joined(key, _word(word))
    return key


def _joined(key: str, word: str) -> str:
    """Two numbers do not make a longer one."""
    return f"{key}-{word}" if key[-1:].isdigit() and word[:1].isdigit() else key + word


def _letters(text: str) -> str:
    plain = text.lower() if text.isascii() else unicodedata.normalize("NFKD", folded(text))
    return _NO_LETTER.sub("", plain)


_word = lru_cache(maxsize=50_000)(_letters)


def _without_accents(text: str) -> str:
    return _ACCENT.sub("", unicodedata.normalize("NFKD", text))
