"""`tvex term`."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tvex.cli.options import open_course
from tvex.cli.output import is_confirmed, one_line, print_table, progress
from tvex.cli.semester import login
from tvex.course.finding import course_folder

if TYPE_CHECKING:
    from tvex.classroom.room import Classroom

app = typer.Typer(help="Start a new term, and archive the old one.", no_args_is_help=True)
NameArgument = Annotated[
    str | None, typer.Argument(help='Such as "SS 2027"; by default `term` in course.toml.')
]
YesOption = Annotated[bool, typer.Option("--yes", help="Do not ask.")]


@app.command()
def new(name: NameArgument = None, yes: YesOption = False) -> None:
    """Archive the gradebook and build/, and start an empty gradebook."""
    from tvex.classroom import terms

    room = _open()
    plan = terms.plan_new_term(room, name)
    _ask(plan.lines(), "Start the new term?", yes)
    terms.start_term(room, plan, author=login())
    place = _shown(plan.archive)
    _say(f"Done. The old term's commands work in {place}; `tvex term restore` takes this back.")
    _say("Next: set the deadlines in course.toml, then run `tvex generate --roster`.")


@app.command()
def rename(name: NameArgument = None) -> None:
    """Give the term another name, and keep its students and points."""
    from tvex.classroom import terms

    old, new = terms.rename_term(_open(), name, author=login())
    was = f', and was "{old}"' if old not in ("", new) else ""
    _say(f'The term is called "{new}"{was}.')


@app.command()
def restore(
    archive: Annotated[
        str | None, typer.Argument(help="Its name or folder; by default the term before this one.")
    ] = None,
    yes: YesOption = False,
) -> None:
    """Bring an archived term back, which undoes `term new`."""
    from tvex.classroom import terms

    room = _open()
    plan = terms.plan_restoring(room, archive)
    _ask(plan.lines(), "Bring the term back?", yes)
    terms.restore_term(room, plan, author=login())
    _say("Done.")


@app.command("list")
def list_terms() -> None:
    """Show the current term and the archived ones."""
    from tvex.classroom import terms
    from tvex.classroom.room import Classroom

    room = Classroom.open(open_course())
    for warning in room.catch_up():
        progress(warning)
    current, *archived = terms.terms(room)
    places = [(current, "current"), *((each, _shown(each.folder)) for each in archived)]
    rows = ((term.name, place, term.students, ", ".join(term.sheets)) for term, place in places)
    print_table(("Term", "Where", "Students", "Sheets"), rows, right="Students")


def _open() -> "Classroom":
    """Opens the classroom. If a change of the term was interrupted, it only finishes that."""
    from tvex.classroom.online.collecting import collect_due
    from tvex.classroom.room import Classroom
    from tvex.classroom.term_switch import TermSwitch
    from tvex.cli.semester import progress_bar

    if (switch := TermSwitch(course_folder())).is_unfinished:
        switch.finish()
        _say("Finished the change of the term that was interrupted; `tvex term list` shows it.")
        raise typer.Exit
    room = Classroom.open(open_course())
    with progress_bar("Marking the answers from the browser") as show:
        collect_due(room, show)
    return room


def _ask(lines: Iterable[str], question: str, yes: bool) -> None:
    for line in lines:
        _say(line)
    if not (yes or is_confirmed(question)):
        progress("Nothing was changed.")
        raise typer.Exit(1)


def _shown(path: Path) -> Path:
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def _say(line: str) -> None:
    print(one_line(line), flush=True)
