"""Tutorial groups: whom a filter lets through, and what no group's filter would show."""

import re
from collections.abc import Callable, Iterable, Sequence

from tvex.classroom.ledger import Ledger
from tvex.classroom.records import StoredFile
from tvex.classroom.room import Classroom, full_name, some_of
from tvex.errors import InputError
from tvex.intake.roster import Student


def groups(room: Classroom) -> list[str]:
    """Returns the names of all groups and tutors, with "Gruppe 2" before "Gruppe 10"."""
    return _names(room.students().values())


def check_group(room: Classroom, group: str | None, student: str | None = None) -> None:
    """Raises if nobody is in this group, or if this student is not."""
    with room.book.reading() as ledger:
        if not in_group(ledger, group)(student) and student:
            raise InputError(f"{full_name(ledger.students()[student])} is not in group {group}")


def in_group(ledger: Ledger, group: str | None) -> Callable[[str | None], bool]:
    """Returns a test of whether an ID is a member's. Without a group, all pass, and None too."""
    if group is None:
        return lambda student: True
    students = ledger.students().values()
    if members := {student.id for student in students if student.is_in(group)}:
        return members.__contains__
    if known := _names(students):
        raise InputError(f"there is no group {group[:60]!r}; the gradebook has {', '.join(known)}")
    raise InputError(
        f"there is no group {group[:60]!r}; no roster has had a column Gruppe or Tutor"
    )


def in_no_group(
    students: Iterable[Student], waiting: Sequence[StoredFile], spares: int = 0
) -> list[str]:
    """Returns a sentence for each kind of these that only the whole class's view shows."""
    alone = list({s.id: full_name(s) for s in students if not s.group}.values())
    unclaimed = sum(file.outcome.student is None for file in waiting)
    lines = {
        f"Outside every group, students without one: {len(alone)} ({some_of(alone)}).": len(alone),
        f"Outside every group, waiting files from nobody known: {unclaimed}.": unclaimed,
        f"Outside every group, spare copies that are not assigned: {spares}.": spares,
    }
    return [line for line, count in lines.items() if count]


def _names(students: Iterable[Student]) -> list[str]:
    def natural(name: str) -> str:
        return re.sub(r"\d+", lambda number: number[0].zfill(12), name.casefold())

    spellings = {name.casefold(): name for student in students for name in student.groups}
    return sorted(spellings.values(), key=natural)
