"""Decides what a verified launch leads to."""

from dataclasses import dataclass

from tvex.classroom.room import Classroom
from tvex.lti import refusals
from tvex.lti.courses import check_course
from tvex.lti.enrolling import refresh, student_of
from tvex.lti.launches import Launch
from tvex.lti.records import store_link
from tvex.lti.refusals import LaunchError, shown
from tvex.lti.sheets import check_sheet, is_ready


@dataclass(frozen=True)
class Arrival:
    student: str | None = None  # None for a teacher
    is_ready: bool = False  # or else the student's sheet has to be handed out first
    fault: LaunchError | None = None  # of the activity, which its teacher can mend


def arrive(room: Classroom, launch: Launch) -> Arrival:
    """Records the launch. Raises, and records nothing of the person, if they have no place here."""
    refresh(room)
    if launch.role is None:
        sent = ", ".join(role.rpartition("/")[2] for role in launch.roles)
        detail = f"its roles are {shown(sent)}; it takes membership#Learner or #Instructor"
        raise LaunchError(refusals.OTHER_ROLE, detail)
    if launch.role == "learner":
        if launch.deep_linking is not None:
            raise LaunchError(refusals.ONLY_TEACHERS)
        check_sheet(room, launch.sheet)
        check_course(room, launch)
        student = student_of(room, launch)
        return Arrival(student, is_ready(room, launch.sheet, student))
    check_course(room, launch)
    return Arrival(fault=None if launch.deep_linking is not None else _note_link(room, launch))


def _note_link(room: Classroom, launch: Launch) -> LaunchError | None:
    try:
        check_sheet(room, launch.sheet)
    except LaunchError as fault:
        return fault
    with room.book.writing() as ledger:
        store_link(ledger, launch.link)
    if url := launch.foreign_line_item:
        detail = f"its line item {shown(url)} is not the platform's; see other_origins"
        return LaunchError(refusals.NO_POINTS, detail)
    return None
