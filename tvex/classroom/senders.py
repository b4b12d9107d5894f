"""Finds the students behind a mail's address or a download's folder name."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from tvex.intake.collect import Received
from tvex.intake.origin import folded
from tvex.intake.roster import Student

# Unicode does not take these apart into a letter and an accent.
_WITHOUT_STROKES = str.maketrans(
    {"ł": "l", "ø": "o", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"}
)
LEAST_ID_LENGTH = 5  # a shorter number in a file's name is more likely that of the sheet


class Directory:
    def __init__(self, students: Iterable[Student]) -> None:
        self._by_address: dict[str, list[str]] = defaultdict(list)
        self._by_name: dict[frozenset[str], list[str]] = defaultdict(list)
        self._ids: dict[str, str] = {}
        for student in students:
            self._ids[student.id.casefold()] = student.id
            if student.email:
                self._by_address[student.email.casefold()].append(student.id)
            for words in _spellings(student.name) | _spellings(student.id):
                self._by_name[words].append(student.id)

    def with_id(self, text: str) -> str | None:
        return self._ids.get(text.casefold())

    def senders(self, received: Received) -> list[str]:
        return self.find(received.sender, received.hints)

    def find(self, address: str, names: Iterable[str]) -> list[str]:
        """Returns the IDs of the students with this address or, failing that, one of these names.

        They are several if they share a name, and none for someone who is not on the roster.
        """
        if by_address := self._by_address.get(address.casefold()):
            return by_address
        spellings = (words for name in names for words in _spellings(name))
        return sorted({found for words in spellings for found in self._by_name.get(words, ())})

    def guess(self, received: Received) -> str | None:
        """Returns the ID of the student whom a file without a code seems to be from, or None."""
        words = re.findall(r"[^\W_]+", received.name.rpartition("/")[2].casefold())
        named = {self._ids[w] for w in words if w in self._ids and len(w) >= LEAST_ID_LENGTH}
        found = self.senders(received) or list(named)
        return found[0] if len(found) == 1 else None


def search(students: Iterable[Student], text: str) -> list[Student]:
    """Returns those whose name, ID or address holds each word, whatever its accents and case."""
    queries = _spellings(text)

    def fits(student: Student) -> bool:
        known = _spellings(f"{student.name} {student.id} {student.email}")
        own = " ".join(word for words in known for word in words)
        return not queries or any(all(word in own for word in words) for words in queries)

    return list(filter(fits, students))


def loose_id(student_id: str) -> str:
    """Returns what two spellings of one ID share. Spreadsheets drop leading zeros."""
    return student_id.casefold().lstrip("0")


def alphabetical(student: Student) -> tuple[str, ...]:
    """Returns the key that sorts by surname, with "Ä" as "A"."""
    return *(_unaccented(n.casefold()) for n in (student.last_name, student.first_name)), student.id


def _unaccented(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.translate(_WITHOUT_STROKES))
    return "".join(char for char in letters if not unicodedata.combining(char))


def _spellings(name: str) -> set[frozenset[str]]:
    """The words in any order, with "Müller" also as "Mueller" and "Muller"."""
    found = set()
    for text in (name.casefold(), folded(name)):
        found.add(frozenset(re.findall(r"[^\W_]+", _unaccented(text))))
    return found - {frozenset()}
