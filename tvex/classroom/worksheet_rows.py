"""Reads the grading worksheet of a Moodle assignment, and tells whose each row is."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from tvex.classroom.room import full_name
from tvex.classroom.senders import Directory, loose_id
from tvex.errors import InputError
from tvex.intake import limits
from tvex.intake.origin import folded
from tvex.intake.roster import Student
from tvex.intake.roster_columns import Columns, find_columns
from tvex.intake.tables import Row, read_table

GRADE, MAXIMUM = "grade|bewertung", "maximum grade|bestwertung"
_IDENTIFIER = "identifier|id|kennung"
_PARTICIPANT = re.compile(r"(?:Teilnehme\D*|Participant\D*)(\d+)")


@dataclass(frozen=True)
class WorksheetFile:
    name: str  # for messages
    data: bytes

    @classmethod
    def at(cls, path: Path) -> "WorksheetFile":
        with path.open("rb") as stream:
            return cls(str(path), stream.read(limits.TABLE_BYTES + 1))


@dataclass(frozen=True)
class WorksheetRow:
    place: str
    cells: list[str]  # as many as the header has
    name: str
    participant: str  # Moodle's number for this person in this assignment, or ""
    fitting: Collection[str]  # the students whom its ID, its address or its name fits
    doubt: str  # why it is nobody's for certain

    @property
    def student(self) -> str | None:
        return None if self.doubt else next(iter(self.fitting))


@dataclass(frozen=True)
class WorksheetTable:
    header: list[str]
    name_columns: Sequence[int]
    rows: Sequence[WorksheetRow]


def read_worksheet(file: WorksheetFile, students: Collection[Student]) -> WorksheetTable:
    """Returns the worksheet from its header on. Raises if the file is none.

    `students` are all of the gradebook, since a namesake need not have the sheet.
    """
    header, *lines = _from_the_header(file)
    heads = [cell.strip() for cell in header.cells]
    while not heads[-1]:
        heads.pop()
    for line in lines:
        if any(map(str.strip, line.cells[len(heads) :])):  # Its columns may be shifted.
            raise InputError(f"{file.name}: {line.place} has more cells than the header")
    rows = [
        replace(line, cells=(line.cells + [""] * len(heads))[: len(heads)])
        for line in lines
        if not _is_header(line.cells)
    ]
    columns = find_columns(heads)
    assert columns
    identifier = column_of(heads, _IDENTIFIER)
    numbers = [
        "" if identifier is None else _participant(row.cells[identifier].strip()) for row in rows
    ]
    if any(numbers):  # That column holds no student's ID.
        kinds = (tuple(at for at in kind if at != identifier) for kind in columns.id_kinds)
        columns = replace(columns, id_kinds=tuple(kinds))
    matcher = _Matcher(students, columns, [row.cells for row in rows])
    found = []
    for row, number in zip(rows, numbers, strict=True):
        name = matcher.name(row.cells)
        fitting, doubt = matcher.match(row.cells)
        doubt = doubt and f"{name or row.cells[0]} {doubt}"
        place = f"{file.name}: {row.place}"
        found.append(WorksheetRow(place, row.cells, name, number, fitting, doubt))
    return WorksheetTable(heads, columns.names, _without_repeats(found))


def column_of(heads: Sequence[str], pattern: str) -> int | None:
    found = (at for at, head in enumerate(heads) if re.fullmatch(pattern, head.strip().casefold()))
    return next(found, None)


def _from_the_header(file: WorksheetFile) -> list[Row]:
    try:
        rows = read_table(file.data, _is_header)
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from error
    for at, row in enumerate(rows):
        if _is_header(row.cells):
            return rows[at:]
    raise InputError(
        f"{file.name}: this is no grading worksheet of Moodle, in German or English, with the "
        'columns "Grade" and "Maximum grade" and with names or addresses'
    )


def _is_header(cells: Sequence[str]) -> bool:
    has_grades = None not in (column_of(cells, GRADE), column_of(cells, MAXIMUM))
    return has_grades and find_columns(cells) is not None


def _participant(cell: str) -> str:
    found = _PARTICIPANT.fullmatch(cell)
    return found[1] if found else ""


def _without_repeats(rows: Sequence[WorksheetRow]) -> list[WorksheetRow]:
    students = Counter(row.student for row in rows)
    numbers = Counter(row.participant for row in rows)

    def checked(row: WorksheetRow) -> WorksheetRow:
        if row.student and students[row.student] > 1:
            return replace(row, doubt=f"{row.name} fits the same student as another row")
        if row.student and row.participant and numbers[row.participant] > 1:
            return replace(row, doubt=f"{row.name} has the participant's number of another row")
        return row

    return list(map(checked, rows))


class _Matcher:
    """A row is a student's if its ID, its address and its name all allow that."""

    def __init__(
        self, students: Collection[Student], columns: Columns, table: Sequence[Sequence[str]]
    ) -> None:
        self._students = {student.id: student for student in students}
        self._directory, self._columns = Directory(students), columns
        self._by_id: dict[str, set[str]] = defaultdict(set)
        for student in students:
            self._by_id[loose_id(student.id)].add(student.id)
        filled = [at for at in columns.ids if any(cells[at].strip() for cells in table)]
        # Moodle may list both numbers and logins. The roster's IDs are of one of these kinds.
        known = [at for at in filled if any(self._with_id(cells[at]) for cells in table)]
        self._id_columns = known or filled[:1]
        # A whole column may be of another kind than the roster's, such as private addresses.
        ids = [self._id(cells) for cells in table]
        addresses = [self._address(cells) for cells in table]
        self._has_other_ids = not known and _are_several(ids)
        self._has_other_addresses = _are_several(addresses) and not any(
            map(self._with_address, addresses)
        )

    def name(self, cells: Sequence[str]) -> str:
        columns = self._columns
        parts = columns.names if columns.full_name is None else [columns.full_name]
        return " ".join(cells[at].strip() for at in parts).strip()

    def match(self, cells: Sequence[str]) -> tuple[set[str], str]:
        """Returns whom the row fits, and why it is not for certain that one student's."""
        number, address, name = self._id(cells), self._address(cells), self.name(cells)
        by_id, by_address = self._with_id(number), self._with_address(address)
        by_name = set(self._directory.find("", [name]))
        fitting = [found for found in (by_id, by_address, by_name) if found]
        everyone = set().union(*fitting)
        narrowed = everyone.intersection(*fitting) or (fitting[0] if fitting else set())
        if len(narrowed) != 1:
            return everyone, "fits no single student who has this sheet"
        student = self._students[next(iter(narrowed))]
        agrees = {
            f"the ID {number}": student.id in by_id
            or not number
            or (self._has_other_ids and bool(by_address)),
            f"the address {address}": student.id in by_address
            or not (by_address or (address and student.email))
            or (self._has_other_addresses and bool(by_id)),
            "the name": student.id in by_name or (not by_name and _may_be(name, student.name)),
        }
        if others := [what for what, holds in agrees.items() if not holds]:
            return everyone, f"may be {full_name(student)}, but not by {' and '.join(others)}"
        return {student.id}, ""

    def _id(self, cells: Sequence[str]) -> str:
        return next(filter(None, (cells[at].strip() for at in self._id_columns)), "")

    def _address(self, cells: Sequence[str]) -> str:
        return "" if self._columns.email is None else cells[self._columns.email].strip()

    def _with_id(self, text: str) -> set[str]:
        if exact := self._directory.with_id(text := text.strip()):
            return {exact}
        return self._by_id.get(loose_id(text), set()) if text else set()

    def _with_address(self, address: str) -> set[str]:
        return set(self._directory.find(address, []))


def _are_several(cells: Iterable[str]) -> bool:
    return sum(map(bool, cells)) > 1


def _may_be(name: str, other: str) -> bool:
    """Tells whether one name is the other with initials, or with fewer words."""
    own, others = (re.findall(r"[^\W_]+", folded(each)) for each in (name, other))

    def abridges(short: list[str], long: list[str]) -> bool:
        return all(word in long or word in (each[0] for each in long) for word in short)

    return abridges(own, others) or abridges(others, own)
