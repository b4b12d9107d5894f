"""`tvex review`."""

from contextlib import suppress
from typing import Annotated

import typer

from tvex.cli.options import Language
from tvex.cli.semester import SheetOption, login, open_classroom, student_id
from tvex.errors import TvexError


def review(
    sheet: SheetOption = None,
    student: Annotated[
        str | None, typer.Option(help="An ID or a name: change any mark, or which file counts.")
    ] = None,
    group: Annotated[
        str | None, typer.Option(help="Only this group or tutor, as the roster names them.")
    ] = None,
    file: Annotated[
        int | None, typer.Option(help="Assign, correct or dismiss the file with this number.")
    ] = None,
    case: Annotated[
        str | None, typer.Option(help="Go to the case with this name, even if it is decided.")
    ] = None,
    only_list: Annotated[
        bool, typer.Option("--list", help="List the open cases by name, and ask nothing.")
    ] = False,
    set_aside: Annotated[
        bool, typer.Option("--set-aside", help="List the dismissed files, and take one back.")
    ] = False,
    accepted: Annotated[
        bool,
        typer.Option("--accepted", help="Check the handwriting that earns its points unseen."),
    ] = False,
    by: Annotated[
        str | None, typer.Option(help="Your name for the history; by default your login.")
    ] = None,
    lang: Annotated[
        Language | None, typer.Option(help="By default English, or German in a German locale.")
    ] = None,
) -> None:
    """Decide the open cases. Each decision is stored at once; < goes back, q quits."""
    from tvex.classroom.tutorials import check_group
    from tvex.cli.reviewing import agenda
    from tvex.cli.reviewing.dialogue import Dialogue, Quit, locale_language
    from tvex.cli.reviewing.folder import Folder
    from tvex.cli.reviewing.step import Sitting, walk

    talk = Dialogue(locale_language() if lang is None else "de" if lang is Language.de else "en")
    if file is not None:
        case = f"file/{file}"
    among: agenda.Among = "dismissed" if set_aside else "accepted" if accepted else "open"
    try:
        room = open_classroom(sheet, phrase=talk.phrase)
        sitting = Sitting(room, by or login(), talk, Folder(room), group)
        student = student_id(room, student)
        check_group(room, group, student)
        agenda.warn_of_old_marks(sitting, sheet, student)
        with suppress(Quit, KeyboardInterrupt):
            if only_list:
                agenda.list_cases(sitting, sheet, student, among)
            else:
                walk(agenda.cases_for(sitting, sheet, student, case, among))
        agenda.say_what_is_left(sitting, sheet, student)
    except TvexError as error:
        raise TvexError(talk.phrase(str(error))) from error
