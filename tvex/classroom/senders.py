"""Finds the students behind a mail's address or a download's folder name."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property

from tvex.classroom.folder_owners import LEAST_ID_LENGTH, FolderOwners
from tvex.classroom.name_spellings import spellings, unaccented
from tvex.intake.collect import Received
from tvex.intake.platform_folders import Folder, student_folders
from tvex.intake.roster import Student


class Directory:
    def __init__(
        self, students: Iterable[Student], logins: Mapping[str, str] | None = None
    ) -> None:
        self._students, self._logins = list(students), logins or {}
        self._by_address: dict[str, list[str]] = defaultdict(list)
        self._by_name: dict[frozenset[str], list[str]] = defaultdict(list)
        self._ids: dict[str, str] = {}
        for student in self._students:
            self._ids[student.id.casefold()] = student.id
            if student.email:
                self._by_address[student.email.casefold()].append(student.id)
            for words in spellings(student.name) | spellings(student.id):
                self._by_name[words].append(student.id)

    def with_id(self, text: str) -> str | None:
        return self._ids.get(text.casefold())

    def senders(self, received: Received) -> list[str]:
        """Returns the IDs of those whom the address fits, or else the folder, or else the name."""
        if by_address := self.find(received.sender, ()):
            return by_address
        folder, owners = self.folder_of(received.name) or (None, [])
        if folder and owners and folder.platform != "studip":
            return owners
        of_folders = {hint for folder in student_folders(received.name) for hint in folder.hints}
        return self.find("", (hint for hint in received.hints if hint not in of_folders)) or owners

    def folder_of(self, path: str) -> tuple[Folder, list[str]] | None:
        """Returns the student's folder in a file's path, and the IDs of those whom it fits."""
        return self._folder_owners.find(path)

    @cached_property
    def _folder_owners(self) -> FolderOwners:
        return FolderOwners(self._students, self._logins)

    def find(self, address: str, names: Iterable[str]) -> list[str]:
        """Returns the IDs of the students with this address or, failing that, one of these names.

        They are several if they share a name, and none for someone who is not on the roster.
        """
        if by_address := self._by_address.get(address.casefold()):
            return by_address
        spelled = (words for name in names for words in spellings(name))
        return sorted({found for words in spelled for found in self._by_name.get(words, ())})

    def guess(self, received: Received) -> str | None:
        """Returns the ID of the student whom a file without a code seems to be from, or None."""
        words = re.findall(r"[^\W_]+", received.name.rpartition("/")[2].casefold())
        named = {self._ids[w] for w in words if w in self._ids and len(w) >= LEAST_ID_LENGTH}
        found = self.senders(received) or list(named)
        if len(found) > 1:  # namesakes
            found = [student for student in found if student in named]
        return found[0] if len(found) == 1 else None


def search(students: Iterable[Student], text: str) -> list[Student]:
    """Returns those whose name, ID or address holds each word, whatever its accents and case."""
    queries = spellings(text)

    def fits(student: Student) -> bool:
        known = spellings(f"{student.name} {student.id} {student.email}")
        own = " ".join(word for words in known for word in words)
        return not queries or any(all(word in own for word in words) for words in queries)

    return list(filter(fits, students))


def loose_id(student_id: str) -> str:
    """Returns what two spellings of one ID share. Spreadsheets drop leading zeros."""
    return student_id.casefold().lstrip("0")


def alphabetical(student: Student) -> tuple[str, ...]:
    """Returns the key that sorts by surname, with "Ä" as "A"."""
    return *(unaccented(n.casefold()) for n in (student.last_name, student.first_name)), student.id
