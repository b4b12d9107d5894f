"""`tvex review`."""

from contextlib import suppress
from typing import TYPE_CHECKING, Annotated

import typer

from tvex.cli.options import Language
from tvex.cli.output import progress
from tvex.cli.semester import SheetOption, login, open_classroom
from tvex.errors import TvexError

if TYPE_CHECKING:
    from tvex.cli.reviewing.step import Sitting


def review(
    sheet: SheetOption = None,
    student: Annotated[
        str | None, typer.Option(help="Change any mark of this student, or which file counts.")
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
    by: Annotated[
        str | None, typer.Option(help="Your name for the history; by default your login.")
    ] = None,
    lang: Annotated[
        Language | None, typer.Option(help="By default English, or German in a German locale.")
    ] = None,
) -> None:
    """Decide the open cases. Each decision is stored at once; < goes back, q quits."""
    from tvex.cli.reviewing.dialogue import Dialogue, locale_language
    from tvex.cli.reviewing.folder import Folder
    from tvex.cli.reviewing.step import Sitting

    talk = Dialogue(locale_language() if lang is None else "de" if lang is Language.de else "en")
    try:
        room = open_classroom(sheet, student)
        sitting = Sitting(room, by or login(), talk, Folder(room))
        _sit(sitting, sheet, student, case if file is None else f"file/{file}", only_list)
    except TvexError as error:
        raise TvexError(talk.phrase(str(error))) from error


def _sit(
    sitting: "Sitting", sheet: str | None, student: str | None, case: str | None, only_list: bool
) -> None:
    from tvex import classroom
    from tvex.cli.reviewing.agenda import named, open_cases, queued, say_what_is_left
    from tvex.cli.reviewing.dialogue import Quit
    from tvex.cli.reviewing.step import walk
    from tvex.cli.reviewing.submissions import MarksStep

    results = classroom.results(sitting.room, sheet, student)
    for warning in classroom.stale_sheets(sitting.room, results):
        progress(sitting.talk.phrase(warning))
    with suppress(Quit, KeyboardInterrupt):
        if only_list:
            for kind in queued(sitting, sheet):
                for step in kind:
                    sitting.talk.say(f"{step.name}  {step.headline()}")
        elif case is not None:
            walk([named(sitting, case)])
        elif student is not None:
            walk(MarksStep(sitting, result) for result in results)
        else:
            walk(open_cases(sitting, sheet))
    say_what_is_left(sitting, sheet, student)
