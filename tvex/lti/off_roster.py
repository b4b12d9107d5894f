"""The students whom a roster lacks, such as those whom a launch has enrolled."""

from collections.abc import Sequence
from dataclasses import replace

from tvex.classroom.exceptions import dropped
from tvex.classroom.room import Classroom
from tvex.classroom.senders import loose_id
from tvex.classroom.stand_ins import is_erased, is_spare
from tvex.intake.roster import Student
from tvex.lti.records import read_accounts


def off_roster(
    room: Classroom, sheet: str, roster: Sequence[Student], *, launched_only: bool = False
) -> list[Student]:
    """Returns the gradebook's other students, each in the team that they have on this sheet."""
    if not room.book.exists():
        return []
    with room.book.reading() as ledger:
        students, gone = ledger.students(), dropped(ledger)
        teams = {member: team.name for (_, member), team in ledger.teams(sheet).items()}
        launched = {each.student for each in read_accounts(ledger).values() if each.is_enrolled}
    listed = {loose_id(student.id) for student in roster}
    return [
        replace(student, team=teams.get(name, ""))
        for name, student in students.items()
        if not (name in gone or is_spare(name) or is_erased(name) or loose_id(name) in listed)
        if name in launched or not launched_only
    ]
