"""`tvex student export` and `erase`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tvex.cli.options import build_path, open_course
from tvex.cli.output import is_confirmed, one_line, progress
from tvex.cli.semester import finish, login
from tvex.errors import InputError

if TYPE_CHECKING:
    from tvex.classroom import Classroom

ExactId = Annotated[str, typer.Argument(metavar="ID", help="The student's exact ID.")]


def export(
    student: ExactId,
    out: Annotated[
        Path | None, typer.Option(help="The ZIP file, or a folder for it; by default build/.")
    ] = None,
) -> None:
    """Write all that is stored about a student into one ZIP file, to give to them."""
    from tvex.classroom import personal
    from tvex.classroom.gradebook import is_gradebook
    from tvex.files import write_file

    if out and is_gradebook(out):
        raise InputError(f"{out}: that is a gradebook")
    made = personal.export(_classroom(), student)
    path = build_path(made.name) if out is None else out / made.name if out.is_dir() else out
    write_file(path, made.data)
    print(path)
    for sentence in made.withheld:
        progress(sentence)
    finish(made.problems)


def erase(
    student: ExactId,
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Do not ask.")] = False,
) -> None:
    """Remove a student from the gradebook, its backups and build/, for good."""
    from tvex.classroom import personal
    from tvex.classroom.room import full_name

    room = _classroom()
    if not yes:
        plan = personal.plan_erasure(room, student)
        _print(f"Erasing {full_name(plan.student)} removes:", plan.lines())
        if plan.problems:
            _print("It cannot clean:", [f"{p.file}: {p.message}" for p in plan.problems])
        if not is_confirmed("This cannot be taken back. Erase?"):
            progress("Nothing was erased; --yes does it without asking.")
            raise typer.Exit(1)
    done = personal.erase(room, student, author=login())
    but = ", but for the problems below" * bool(done.problems)
    _print(f"{full_name(done.student)} is erased{but}.", done.lines() if yes else [])
    print(personal.OUT_OF_REACH)
    finish(done.problems)


def _classroom() -> "Classroom":
    """It needs no gradebook of today: the student may be in that of an earlier term."""
    from tvex.classroom import Classroom

    return Classroom(open_course())


def _print(heading: str, lines: list[str]) -> None:
    print(one_line(heading))
    for line in lines:
        print(f"  {one_line(line)}")
