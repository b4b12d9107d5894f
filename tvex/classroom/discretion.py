"""Tells whether a text that is meant for one student names another."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from tvex.classroom.folder_owners import LEAST_ID_LENGTH
from tvex.classroom.senders import Directory
from tvex.intake.roster import Student

_LEAST_LETTERS = 2
_PARTICLES = {"da", "de", "den", "der", "di", "du", "la", "le", "of", "van", "vom", "von", "zu"}


class Names:
    """The words that stand for the students. In doubt a word counts as a name."""

    def __init__(self, students: Iterable[Student]) -> None:
        self._directory = _directory_of(tuple(students))

    def another_in(self, text: str, reader: Student) -> bool:
        words = _words(text)
        found = self._directory.find("", [*words, *(word.removesuffix("s") for word in words)])
        return bool(found) and not {*found} <= {*self._directory.find("", _own_words(reader))}


@lru_cache(maxsize=2)  # Each student's feedback in the browser needs that of the whole class.
def _directory_of(students: tuple[Student, ...]) -> Directory:
    return Directory(map(Student, {word for student in students for word in _own_words(student)}))


def _own_words(student: Student) -> list[str]:
    names = [word for word in _words(student.name) if word.isalpha()]
    words = [w for w in names if len(w) >= _LEAST_LETTERS and w.casefold() not in _PARTICLES]
    ids = [student.id, student.id.lstrip("0"), student.email]
    return words + [each for each in ids if len(each) >= LEAST_ID_LENGTH]


def _words(text: str) -> list[str]:
    """Takes an address whole, and "MaxMuster2" also as "Max", "Muster" and "2"."""
    text = unicodedata.normalize("NFC", text)
    apart = re.sub(r"(?<=[a-zäöüß])(?=[A-ZÄÖÜ])", " ", text)
    addresses = re.findall(r"[\w.+-]{1,64}@[\w.-]+", text)
    return [*addresses, *re.findall(r"[^\W_]+", text), *re.findall(r"[^\W\d_]+|\d+", apart)]
