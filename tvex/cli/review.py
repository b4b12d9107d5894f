"""`tvex review`."""

from typing import Annotated

import typer

from tvex.cli.semester import SheetOption, login, open_classroom


def review(
    sheet: SheetOption = None,
    student: Annotated[
        str | None, typer.Option(help="Change any mark of this student, or which file counts.")
    ] = None,
    file: Annotated[
        int | None, typer.Option(help="Assign, correct or dismiss the file with this number.")
    ] = None,
    by: Annotated[
        str | None, typer.Option(help="Your name for the history; by default your login.")
    ] = None,
) -> None:
    """Decide the open cases. Each decision is stored at once; q quits."""
    from tvex.cli.review_walk import Walk

    Walk(open_classroom(sheet, student), by or login()).run(sheet, student, file)
