"""`tvex student`: one student's semester, and the exceptions for them."""

from typing import TYPE_CHECKING, Annotated

import typer

from tvex.cli import privacy
from tvex.cli.options import SheetOption
from tvex.cli.output import one_line, print_table, progress
from tvex.cli.semester import login, open_classroom
from tvex.errors import InputError

if TYPE_CHECKING:
    from tvex.classroom import Classroom, StudentRecord

app = typer.Typer(
    help="Show one student; excuse, extend, set points, drop, admit, export or erase.",
    no_args_is_help=True,
)
Who = Annotated[str, typer.Argument(metavar="ID", help="The student's ID, address or full name.")]
Comment = Annotated[str, typer.Option(help="The reason, for the history.")]
Undo = Annotated[bool, typer.Option("--undo", help="Take it back.")]


@app.command()
def show(student: Who) -> None:
    """Show a student's points, deadlines, files, exceptions and history."""
    from tvex.classroom import student_record
    from tvex.classroom.lookup import student_for

    room = open_classroom()
    record = student_record(room, student_for(room, student).id)
    _print_person(record)
    print()
    _print_sheets(room, record)
    files = [
        (s.id, s.sheet, s.file, room.local_time(s.stored.arrival.sent), "; ".join(s.notes))
        for result in record.standing.results.values()
        for s in result.submissions
    ]
    files += [
        (f.id, f.outcome.sheet or "", f.arrival.name, room.local_time(f.arrival.sent), "waits")
        for f in record.waiting
    ]
    if files:
        print()
        print_table(("File", "Sheet", "Name", "Sent", "Notes"), files)
    if record.history:
        print()
        rows = ((room.local_time(e.time), e.author, e.sheet or "", e.text) for e in record.history)
        print_table(("Time", "By", "Sheet", "What"), rows)


@app.command()
def excuse(student: Who, sheet: SheetOption, comment: Comment = "", undo: Undo = False) -> None:
    """Take a sheet out of a student's points and maximum, as after an illness."""
    from tvex.classroom import exceptions, granting

    room, found = _find(student, sheet)
    if undo:
        done = granting.revoke(room, exceptions.EXCUSED, found, sheet, author=login())
    else:
        done = granting.excuse(room, found, sheet, comment, author=login())
    _tell(room, found, done, sheet)


@app.command()
def extend(
    student: Who,
    sheet: SheetOption,
    until: Annotated[
        str | None,
        typer.Option(metavar="WHEN", help="A day or a moment: 2027-01-22, 2027-01-22T12:00."),
    ] = None,
    comment: Comment = "",
    undo: Undo = False,
) -> None:
    """Give a student a later deadline for a sheet."""
    from tvex.classroom import exceptions, granting

    if until is None and not undo:
        raise InputError("give either --until WHEN or --undo")
    room, found = _find(student, sheet)
    if undo or until is None:
        done = granting.revoke(room, exceptions.EXTENDED, found, sheet, author=login())
    else:
        done = granting.extend(room, found, sheet, until, comment, author=login())
    _tell(room, found, done, sheet)


# A negative number would otherwise be refused as an unknown option.
@app.command(context_settings={"ignore_unknown_options": True})
def points(
    student: Who,
    sheet: SheetOption,
    number: Annotated[str | None, typer.Argument(metavar="N", help="The points.")] = None,
    exercise: Annotated[str | None, typer.Option(help="Only for this exercise.")] = None,
    comment: Annotated[str, typer.Option(help="The reason; the student reads it.")] = "",
    undo: Undo = False,
) -> None:
    """Set a student's points for a sheet or an exercise, with or without a file."""
    from tvex.classroom import exceptions, granting

    if number is None and not undo:
        raise InputError("give either the points or --undo")
    room, found = _find(student, sheet)
    if undo or number is None:
        done = granting.revoke(room, exceptions.POINTS, found, sheet, exercise, author=login())
    else:
        given = granting.read_points(number)
        done = granting.set_points(room, found, sheet, given, exercise, comment, author=login())
    _tell(room, found, done, sheet)


@app.command()
def drop(student: Who, comment: Comment = "", undo: Undo = False) -> None:
    """Leave a student out of reports, review, mail and new sheets. Their data stays."""
    from tvex.classroom import exceptions, granting

    room, found = _find(student)
    if undo:
        done = granting.revoke(room, exceptions.DROPPED, found, author=login())
    else:
        done = granting.drop(room, found, comment, author=login())
    print(one_line(done))


@app.command()
def admit(
    student: Who,
    bonus: Annotated[int, typer.Option(help="The bonus points that come with it.")] = 0,
    name: Annotated[
        str | None, typer.Option(help="The full name, for a student who is not in the gradebook.")
    ] = None,
    comment: Comment = "",
    undo: Undo = False,
) -> None:
    """Carry a student's admission to the exam over from an earlier year."""
    from tvex.classroom import exceptions, granting
    from tvex.intake.roster import typed_student

    if undo:
        room, found = _find(student)
        done = granting.revoke(room, exceptions.ADMITTED, found, author=login())
    elif name is None:
        done = granting.carry_over(*_find(student), bonus, comment, author=login())
    else:
        new = typed_student(student, name)
        done = granting.carry_over(open_classroom(), new, bonus, comment, author=login())
    print(one_line(done))


app.command()(privacy.export)
app.command()(privacy.erase)


def _find(student: str, sheet: str | None = None) -> tuple["Classroom", str]:
    from tvex.classroom.lookup import student_for

    room = open_classroom(sheet)
    return room, student_for(room, student, in_full=True).id


def _tell(room: "Classroom", student: str, done: str, sheet: str) -> None:
    from tvex.classroom import student_record

    print(one_line(done))
    record = student_record(room, student)
    print(_total(record))
    for each in record.sheets:
        if each.name == sheet and each.team:
            progress("Their team shares an extension, but no excuse and no set points.")


def _print_person(record: "StudentRecord") -> None:
    from tvex.classroom.room import full_name

    student, own = record.standing.student, record.exceptions
    group = student.group and f"group {student.group}"
    facts = [full_name(student), student.email, group, f"pseudonym {record.standing.pseudonym}"]
    print(one_line(", ".join(filter(None, facts))))
    print(_total(record))
    for said, granted in (("Dropped", own.drop), ("Admitted from an earlier year", own.admission)):
        if granted:
            print(one_line(f"{said}: {granted.comment}" if granted.comment else f"{said}."))


def _total(record: "StudentRecord") -> str:
    standing = record.standing
    undecided = f", {standing.open_points:g} open" if standing.open_points else ""
    bonus = " to ".join(map(str, dict.fromkeys(standing.bonus)))
    return (
        f"In all {standing.points:g} of {standing.max_points:g} points{undecided}; "
        f"admitted: {standing.admitted}; bonus: {bonus}."
    )


def _print_sheets(room: "Classroom", record: "StudentRecord") -> None:
    from tvex.intake.roster import team_title

    rows = [
        (
            sheet.name,
            f"{sheet.result.points:g}" if sheet.result and sheet.result.has_points else "",
            f"{sheet.result.max_points:g}" if sheet.result else "",
            room.local_time(sheet.deadline) if sheet.deadline else "",
            "; ".join([*[team_title(sheet.team)] * bool(sheet.team), *sheet.notes]),
        )
        for sheet in record.sheets
    ]
    print_table(("Sheet", "Points", "Of", "Due", "Notes"), rows, right="Points,Of")
