"""The sheets that a platform may link to, and issuing one at a launch."""

from dataclasses import dataclass

from tvex.classroom.online.publishing import OPENED, open_sheet, sheets_that_are
from tvex.classroom.room import Classroom
from tvex.course.course import SheetPlan
from tvex.intake.roster import Student
from tvex.lti import refusals
from tvex.lti.addresses import SHEET_PARAMETER
from tvex.lti.refusals import LaunchError, shown


@dataclass(frozen=True)
class Offer:
    plan: SheetPlan  # as it was issued, or else as it would be
    is_issued: bool


def offers(room: Classroom) -> dict[str, Offer]:
    """Returns the homework sheets by name."""
    course, issued = room.course, {}
    if room.book.exists():
        with room.book.reading() as ledger:
            held = {sheet for sheet, _ in ledger.max_points(None, None)}
            issued = {name: each.plan for name, each in ledger.sheets().items() if name in held}
    return {
        name: Offer(issued.get(name) or course.sheet(name), name in issued)
        for name in dict.fromkeys([*course.sheet_names, *issued])
        if not course.settings.exam(name)
    }


def check_sheet(room: Classroom, sheet: str) -> None:
    """Raises unless this names a sheet that may be shown in the browser."""
    if room.course.settings.exam(sheet):
        raise LaunchError(refusals.EXAM)
    if sheet not in room.course.sheet_names and sheet not in offers(room):
        named = f"it names the sheet {shown(sheet)}" if sheet else "it names none"
        remedy = f"pick one in its settings, or add the custom parameter {SHEET_PARAMETER}=2"
        raise LaunchError(refusals.NO_SHEET, f"{named}; {remedy}", 404)


def is_ready(room: Classroom, sheet: str, student: str) -> bool:
    """Tells whether the student has the sheet, and it is open."""
    with room.book.reading() as ledger:
        return bool(ledger.max_points(sheet, student)) and sheet in sheets_that_are(ledger, OPENED)


def hand_out(room: Classroom, sheet: str, student: str | None, *, author: str) -> None:
    """Opens the sheet, and issues it to the student if they lack it. It runs the engine."""
    from tvex.classroom.issuing import issue_missing, order_sheet

    stored = room.sheets().get(sheet)
    with room.book.reading() as ledger:
        is_lacking = student is not None and not ledger.max_points(sheet, student)
    if is_lacking or stored is None:
        plan, engine = offers(room)[sheet].plan, stored.engine if stored else "typst"
        order = order_sheet(room, plan, [Student(student)] if student else [], None, engine)
        issue_missing(room, order, order.students)
    open_sheet(room, sheet, author=author)


def most_points(room: Classroom, plan: SheetPlan) -> float:
    """Returns the sheet's maximum, without what is void. It runs the engine."""
    from tvex.sheets.sheet import Sheet

    own = room.course.settings.sheets.get(plan.name)
    counting = [each for each in plan.exercises if not (own and each in own.void)]
    return Sheet.draw(room.course, plan.only(counting), "de", None).max_points if counting else 0
