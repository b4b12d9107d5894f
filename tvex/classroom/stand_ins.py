"""Who stands where no student does.

One holds an exam's spare copy, or one that a spare has displaced. Another takes the place of an
erased student in the records of the others.
"""

from collections.abc import Iterable, Sequence

from tvex.classroom.records import StoredFile
from tvex.intake.roster import Student

# A roster's cells have every kind of space made a plain one, so no student's ID starts like this.
_PREFIX = "spare\N{NO-BREAK SPACE}"
_ERASED = "erased\N{NO-BREAK SPACE}student "


class Enrolled(dict[str, Student]):
    """The students by ID. A stand-in is not among them, but can be looked up like one."""

    def __missing__(self, student: str) -> Student:
        if is_spare(student) or is_erased(student):
            return Student(student)
        raise KeyError(student)


def is_spare(student: str) -> bool:
    """Tells whether this is the ID of a stand-in, and not of a student."""
    return student.startswith(_PREFIX)


def spare_id(number: int) -> str:
    return f"{_PREFIX}{number}"


def is_erased(student: str) -> bool:
    return student.startswith(_ERASED)


def erased_id(number: int) -> str:
    return f"{_ERASED}{number}"


def stand_in_for(printed_for: str) -> str:
    """Returns who holds the copy that was printed for this ID, when no student does."""
    return printed_for if is_spare(printed_for) else f"{_PREFIX}of {printed_for}"


def is_used(files: Sequence[StoredFile]) -> bool:
    """Tells whether the copy with these files has writing, or a page that nobody has read yet."""
    marked = (file for file in files if file.outcome.state == "marked")
    return has_writing(marked) or any(file.outcome.state == "waiting" for file in files)


def has_writing(files: Iterable[StoredFile]) -> bool:
    """Tells whether any of these marked files shows that its copy was used."""
    return any(
        any(filled.fields.values())
        or filled.findings
        or any(reading.is_marked for reading in filled.readings.values())
        or any(page.worked for page in filled.scans)
        for filled in (file.filled for file in files)
    )
