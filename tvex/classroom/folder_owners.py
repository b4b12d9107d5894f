"""Finds whose folder of a download a file lies in, however the platform has spelled the name."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache

from tvex.classroom.name_spellings import (
    file_key,
    file_spellings,
    ilias_spelling,
    spellings,
    without_titles,
)
from tvex.intake.platform_folders import Folder, split_path, student_folders
from tvex.intake.roster import Student

LEAST_ID_LENGTH = 5  # a shorter number in a file's name is more likely that of the sheet
_LOST_LETTER = re.compile("__|^_|_$")


class FolderOwners:
    """A folder names a person, and may give their login or number: its account.

    The account tells namesakes apart, and rules out a student who is known to have another.
    """

    def __init__(self, students: Iterable[Student], logins: Mapping[str, str]) -> None:
        self._students, self._logins = {student.id: student for student in students}, logins
        self._by_ilias_name: dict[str, set[str]] = defaultdict(set)
        self._by_any_order: dict[str | frozenset[str], set[str]] = defaultdict(set)
        self._by_account: dict[str, set[str]] = defaultdict(set)
        for id_, student in self._students.items():
            exact = ilias_spelling(f"{student.last_name}_{student.first_name}")
            for key in (exact, exact.replace(" ", "_")):
                self._by_ilias_name[file_key(key)].add(id_)
            for order in _orders(student):
                for key in file_spellings(order):
                    self._by_any_order[key].add(id_)
            for words in spellings(student.name):
                self._by_any_order[words].add(id_)
            for account in filter(None, (id_, logins.get(id_))):
                for key in file_spellings(account):
                    self._by_account[_account_key(key)].add(id_)
        self._owners = cache(self._find_owners)

    def find(self, path: str) -> tuple[Folder, list[str]] | None:
        """Returns the student's folder in a file's path, and the IDs of those whom it fits.

        A platform's folder goes before any that a student has made inside it.
        """
        known = student_folders(path)
        for folder in known:
            if owners := self._owners(folder):
                return folder, owners
        parts = split_path(path)
        for place in reversed(range(len(parts) - 1)):
            folder = Folder("studip", parts[place], "/".join(parts[: place + 1]))
            if all(folder.path != each.path for each in known) and (owners := self._owners(folder)):
                return folder, owners
        return (known[-1], []) if known else None

    def _find_owners(self, folder: Folder) -> list[str]:
        match folder.platform:
            case "ilias":
                found = self._of_ilias(folder.name.rpartition("_")[0])
            case "vips":
                name, account = folder.hints
                named = self._named(name)
                found = self._with_account({account: named}, name, account, may_be_number=True)
            case "moodle":
                found = self._named(folder.hints[0]) or self._holders(folder.hints[0])
            case "aufgaben":
                found = self._named(folder.name)
            case "studip":
                # One word, such as "inbox", is too little for a name.
                found = self._named(folder.name) if re.search("[ _,]", folder.name) else set()
                if len(folder.name) >= LEAST_ID_LENGTH:
                    found = found | self._holders(folder.name)
        return sorted(found)

    def _named(self, name: str) -> set[str]:
        for text in (name, without_titles(name)):
            # Lost letters cut a word in two, and the halves might be another's name.
            keys = [file_key(text), *(() if _LOST_LETTER.search(text) else spellings(text))]
            if found := {each for key in keys for each in self._by_any_order.get(key, ())}:
                return found
        return set()

    def _holders(self, account: str) -> set[str]:
        return self._by_account.get(_account_key(account), set())

    def _of_ilias(self, stem: str) -> set[str]:
        """In `Last_First_login`, any underscore may be the one before the login."""
        cuts = [(stem[: at.start()], stem[at.end() :]) for at in re.finditer("_(?=[^_])", stem)]
        cuts = [(name, login) for name, login in cuts if "_" in name]
        named = {login: self._by_ilias_name.get(file_key(name), set()) for name, login in cuts}
        if not any(named.values()):
            named = {login: self._named(name) for name, login in cuts}
        name, login = cuts[0] if cuts else ("", "")
        if found := self._with_account(named, name, login):
            return found
        return {e for name, login in cuts for e in self._holders(login) if self._is_like(e, name)}

    def _with_account(
        self, named: Mapping[str, set[str]], name: str, account: str, *, may_be_number: bool = False
    ) -> set[str]:
        """Returns who is meant, given those whom the name fits for each reading of the account."""
        if sure := {each for key, ids in named.items() for each in ids & self._holders(key)}:
            return sure
        possible = {
            each
            for key, ids in named.items()
            for each in ids
            if not self._has_another(each, is_number=may_be_number and key.isdigit())
        }
        is_telling = len(account) >= LEAST_ID_LENGTH
        holders = {e for e in self._holders(account) if is_telling or self._is_like(e, name)}
        return possible | holders

    def _has_another(self, student: str, *, is_number: bool) -> bool:
        return student.isdigit() if is_number else student in self._logins

    def _is_like(self, student: str, name: str) -> bool:
        """Tells whether the student's name has a word of this one, or is not known."""
        own = {word for words in spellings(self._students[student].name) for word in words}
        return not own or any(words & own for words in spellings(name))


def _orders(student: Student) -> Iterator[str]:
    """Yields the name with each word first: a roster's one column does not tell the surname."""
    words = student.name.split()
    for start in range(1, len(words)):
        first, last = " ".join(words[:start]), " ".join(words[start:])
        yield from (f"{last}_{first}", f"{last}, {first}", f"{first}_{last}")
    if words:
        yield student.name


def _account_key(account: str) -> str:
    return file_key(account).lstrip("0")  # Spreadsheets drop leading zeros.
