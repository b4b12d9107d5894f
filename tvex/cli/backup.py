"""`tvex backup`."""

from pathlib import Path
from typing import Annotated

import typer

from tvex.cli.options import open_course
from tvex.cli.output import progress


def backup(
    out: Annotated[
        Path | None,
        typer.Option(help="A new folder, or one to put a dated folder in; by default backups/."),
    ] = None,
) -> None:
    """Copy the gradebook, saved answers and course into a folder, also while servers run."""
    from tvex.classroom.backups import back_up
    from tvex.classroom.room import Classroom
    from tvex.course.course import Course
    from tvex.course.finding import ARCHIVE_FOLDER, archives, course_folder
    from tvex.errors import TvexError
    from tvex.lti.folder import KEY_FILE

    fault = None
    try:
        course = open_course()
    except TvexError as error:  # Students go on saving, so the backups have to go on too.
        course, fault = Course(course_folder(), {}), error
    room = Classroom.open(course)
    print(back_up(room, out, more=[KEY_FILE, KEY_FILE.with_name(".gitignore")]))
    if fault:
        progress(f"It is whole, but has the course's error too: {fault}")
        raise typer.Exit(1)
    progress("It is a course folder that works as it is, with personal data and the secret.")
    if archives(room.course.folder):
        progress(f"The earlier terms in {ARCHIVE_FOLDER}/ are not in it; copy them once.")
