"""Tells whom a student's words name: only those whose sheet it is, or someone else too."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import pairwise

from tvex.classroom.folder_owners import LEAST_ID_LENGTH
from tvex.classroom.name_spellings import spellings
from tvex.classroom.senders import loose_id
from tvex.intake.roster import Student, team_title
from tvex.intake.small_talk_words import is_harmless

_WORD = re.compile(r"[^\W_]+")
_ADDRESS = re.compile(r"[\w.+-]{1,64}@[\w.-]{0,250}\w")
_PARTICLES = {"da", "de", "den", "der", "di", "du", "la", "le", "of", "van", "vom", "von", "zu"}
_LABELS = r"\w*partner\w*|\w*mitglied\w*|\w*members?|team ?mates?|(?:mit)?autor\w*|authors?"
_LABELS += r"|namen?|names|team"
_WORKING = r"zusammen|gemeinsam|zusammen(?:ge)?arbeite?t|bearbeitet|gelöst|erarbeitet|gerechnet"
_WORKING += r"|abgabe|together|jointly|worked|solved|collaborat\w+|cooperation"
# What announces a name, with that name's first word.
_ANNOUNCED = re.compile(
    rf"(?:\b(?:{_WORKING}) (?:mit|with)"
    r"|^\W*(?:mit|with)(?!.*(?:gr[uü]|regards|wishes))"
    rf"|\b(?:{_LABELS}) ?(?:[:=]|ist?\b|sind|are)"
    r"|\b(?:mein\w*|my) \w*(?:partner|mate|kommiliton)\w*|\b(?:auch für|also for|on behalf of)"
    r"|\bmit(?= \w+(?: \w+)? (?:zusammen|gemeinsam)))"
    r"(?=\W+(?:[^\W\d_]\. ?)?([^\W\d_]+))",
    re.IGNORECASE,
)
_PAIRED = re.compile(r"\b([^\W\d]+)(?= ?(\bund\b|\band\b|\bsowie\b|[&+,/; ]) ?([^\W\d]+))")
_ID_LABEL = re.compile(r"matr|\bm(?:at|tk)?\W{0,2}nr\b|\bid\b", re.IGNORECASE)
_OTHER_NUMBER = re.compile(r"\d|\b(?:tel|phone|mobil|handy|fax|fon)", re.IGNORECASE)
_LINKING = re.compile(
    rf"\b(?:{_LABELS}|{_WORKING}|mit|with|und|and|sowie|von|by|student(?:_name|_id)?|id|nr"
    r"|matr\w*|\w*gruppe|group)\b[:.]?|[&+/]| = ",
    re.IGNORECASE,
)


class Party:
    """Some students, by the words that stand for them."""

    def __init__(self, students: Iterable[Student], team: str = "") -> None:
        students = list(students)
        self.ids = {loose_id(s.id) for s in students}
        self.addresses = {s.email.casefold() for s in students if s.email}
        self.words = {word for s in students for word in _name_words(s.name)}
        self.full_names = {
            frozenset([first, last])
            for s in students
            for first in _name_words(s.first_name)
            for last in _name_words(s.last_name)
        }
        self._team = team_title(team.partition("\N{NO-BREAK SPACE}")[0])
        self._shapes = {_shape(s.id) for s in students}

    def has(self, word: str) -> bool:
        return loose_id(word) in self.ids or not self.words.isdisjoint(_forms(word))

    def could_have_id(self, word: str) -> bool:
        return _shape(word) in self._shapes and sum(map(str.isdigit, word)) >= LEAST_ID_LENGTH

    def without_names(self, text: str) -> str:
        """Returns the text without the party's names, IDs and addresses, and its team's name."""
        text = unicodedata.normalize("NFC", text)
        text = _ADDRESS.sub(lambda at: "" if at[0].casefold() in self.addresses else at[0], text)
        if self._team:
            text = re.sub(rf"{re.escape(self._team)}(?![.,]?\w)", "", text, flags=re.IGNORECASE)
        # A short ID may as well be an answer.
        return _WORD.sub(lambda w: "" if self.has(w[0]) and not _is_short(w[0]) else w[0], text)

    def fills(self, field: str) -> bool:
        """Tells whether a field for a name or an ID holds nothing but the party's."""
        words = _WORD.findall(without_links(self.without_names(field)))
        return all(self.has(w) or w in _PARTICLES or (w.isalpha() and not w[1:]) for w in words)


def without_links(text: str) -> str:
    """Returns the text without the words that introduce or join names."""
    return _LINKING.sub(" ", text)


def names_another(line: str, own: Party, everyone: Party) -> bool:
    """Tells whether a line names someone beside `own`, be they on the roster or not.

    A first name or a surname by itself does not count: it may be a tutor's in a greeting.
    """
    line = " ".join(unicodedata.normalize("NFC", line).split())
    if everyone.addresses.intersection(_ADDRESS.findall(line.casefold())) - own.addresses:
        return True
    line = _ADDRESS.sub(" ", line)
    words = [word for word in _WORD.findall(line) if word not in _PARTICLES]
    return (
        any(
            _has_full_name(pair, everyone) and not all(map(own.has, pair))
            for pair in pairwise(words)
        )
        or any(_is_id(word, line, everyone) and not own.has(word) for word in words)
        or any(
            not own.has(word) and (everyone.has(word) or (is_sure and _is_like_a_name(word)))
            for word, is_sure in _in_place_of_a_name(line, own)
        )
    )


def _in_place_of_a_name(line: str, own: Party) -> Iterator[tuple[str, bool]]:
    """Yields the words that stand where a name would, and whether hardly anything else would."""
    yield from ((word, True) for word in _ANNOUNCED.findall(line))
    for left, link, right in _PAIRED.findall(line.replace("_", " ")):
        if own.has(left) or own.has(right):
            names = (word for word in (left, right) if not is_harmless(word))
            yield from ((word, link not in ",/; ") for word in names)


def _has_full_name(pair: tuple[str, str], party: Party) -> bool:
    first, second = map(_forms, pair)
    return any(frozenset([a, b]) in party.full_names for a in first for b in second)


def _is_id(word: str, line: str, party: Party) -> bool:
    if len(word) < LEAST_ID_LENGTH or word.isalpha():
        return False
    if loose_id(word) in party.ids:
        return True
    rest = _WORD.sub(lambda w: "" if party.could_have_id(w[0]) else w[0], line)
    is_alone = not _OTHER_NUMBER.search(rest) and bool(re.search(r"[^\W\d_]{2}", rest))
    return party.could_have_id(word) and (is_alone or bool(_ID_LABEL.search(rest)))


def _is_like_a_name(word: str) -> bool:
    return word[0].isupper() and word[1:].islower() and not is_harmless(word)


def _is_short(word: str) -> bool:
    return not word.isalpha() and len(word) < LEAST_ID_LENGTH


def _name_words(name: str) -> set[str]:
    return {word for word in _forms(name) if word[1:] and word not in _PARTICLES}


def _forms(text: str) -> set[str]:
    return {word for spelling in spellings(text) for word in spelling}


def _shape(text: str) -> str:
    return re.sub(r"\d", "0", re.sub(r"[^\W\d]", "a", text))
