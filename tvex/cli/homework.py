"""`tvex links` and `tvex release`."""

from typing import Annotated

import typer

from tvex.cli.options import SheetOption, open_course
from tvex.cli.output import one_line, progress
from tvex.cli.semester import (
    StudentOption,
    finish,
    login,
    open_classroom,
    progress_bar,
    report_sweep,
)
from tvex.errors import InputError


def links(
    sheet: Annotated[
        str | None, typer.Option(help="The sheet, such as 2. One student's link needs none.")
    ] = None,
    student: StudentOption = None,
    revoke: Annotated[
        bool, typer.Option("--revoke", help="End the student's links, and print the new one.")
    ] = False,
    everyone: Annotated[
        bool, typer.Option("--everyone", help="With --revoke: end all links, as after a leak.")
    ] = False,
    hide: Annotated[
        bool, typer.Option("--hide", help="Hide a sheet that was opened by mistake.")
    ] = False,
) -> None:
    """Open a sheet in the browser, and print each student's link as CSV."""
    from tvex.classroom.lookup import student_for
    from tvex.classroom.online import releasing
    from tvex.classroom.online.links import hand_out_links, holders
    from tvex.classroom.room import Classroom

    if hide and (sheet is None or student is not None or revoke or everyone):
        raise InputError("--hide goes with --sheet alone")
    if everyone and not revoke:
        raise InputError("--everyone goes with --revoke")
    if revoke and everyone == (student is not None):
        raise InputError("--revoke takes either --student ID or --everyone")
    if sheet is None and student is None and not everyone:
        raise InputError("say with --sheet which sheet the links are for")
    room, problems = Classroom.open(open_course()), []
    for warning in room.catch_up():  # It collects nothing, since a revocation cannot wait.
        progress(warning)
    if hide and sheet is not None:
        return _say(releasing.hide(room, sheet, author=login()))
    found = None if student is None else student_for(room, student, in_full=revoke).id
    if revoke:
        room.check_term()
        holders(room, sheet, found)  # A slip in the call must not end any link.
        sweep = releasing.revoke(room, found, author=login())
        progress(
            f"The earlier links of {found or 'all students'} no longer work, for any sheet. "
            "`tvex mail send --sheet S` mails the new link to those who were mailed an old one."
        )
        problems = report_sweep(sweep, "--eml writes new drafts")
    listed = hand_out_links(room, sheet, found, author=login())
    for note in listed.notes:
        progress(note)
    print(listed.csv, end="")
    finish(problems)


def release(
    sheet: SheetOption,
    undo: Annotated[bool, typer.Option("--undo", help="Take it back.")] = False,
    force: Annotated[
        bool, typer.Option("--force", help="Even if the marks may be out of date.")
    ] = False,
) -> None:
    """Show students their marks and solutions in the browser, each after their own deadline."""
    from tvex.classroom.online.releasing import release_sheet, take_release_back
    from tvex.lti.reporting import send_now

    room = open_classroom(sheet)
    if undo:
        said = take_release_back(room, sheet, author=login())
    else:
        with progress_bar("Marking") as show:
            said = release_sheet(room, sheet, author=login(), force=force, progress=show)
    _say(said)
    report = send_now(room, sheet)
    _say(report.lines)
    raise typer.Exit(1 if report.problems else 0)


def _say(sentences: list[str]) -> None:
    for sentence in sentences:
        print(one_line(sentence), flush=True)
