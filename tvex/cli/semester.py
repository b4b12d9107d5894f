"""`tvex regrade`, `tvex history` and `tvex withdraw`, and what the semester's commands share."""

import getpass
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

from tvex.cli.options import build_path, open_course
from tvex.cli.output import afterwards, is_confirmed, one_line, print_table, progress
from tvex.errors import InputError, TvexError

if TYPE_CHECKING:
    from tvex.classroom import CopyFlag, Result
    from tvex.classroom.own_files import Sweep
    from tvex.classroom.room import Classroom, Progress
    from tvex.intake.collect import Problem

SheetOption = Annotated[str | None, typer.Option(help="Only this sheet.")]
StudentOption = Annotated[str | None, typer.Option(help="Only this student: an ID or a name.")]
EmlOption = Annotated[bool, typer.Option("--eml", help="Also write a mail draft for each student.")]
FullOption = Annotated[
    bool,
    typer.Option("--full", help="Work every exercise in the feedback, even with full points."),
]
_MOST_NAMED = 6
FEEDBACK_FOLDER = Path("build", "feedback")


def _feedback_folder(context: typer.Context, folder: Path) -> Path:
    """A typed folder is relative to where the user stands, and the default to the course."""
    source = context.get_parameter_source("out")
    return build_path("feedback") if source and source.name == "DEFAULT" else folder


FeedbackFolder = Annotated[
    Path, typer.Option(help="The folder for feedback.", callback=_feedback_folder)
]


def open_classroom(
    sheet: str | None = None,
    student: str | None = None,
    *,
    phrase: Callable[[str], str] = str,
    platform_warnings: bool = True,
) -> "Classroom":
    """Opens the course's classroom. Raises if the sheet or the student does not exist.

    `phrase` puts the course's warnings into the user's language.
    """
    from tvex.classroom.room import Classroom

    room = Classroom.open(open_course())
    for warning in room.catch_up(collecting=progress_bar):
        progress(phrase(warning))
    if platform_warnings:
        warn_of_platforms(room, phrase)
    room.sheets(sheet)
    if student is not None and student not in room.students():
        raise InputError(f"the gradebook has no student with the ID {student}")
    return room


def warn_of_platforms(room: "Classroom", phrase: Callable[[str], str] = str) -> None:
    """Warns of waiting accounts and failed scores, and at the command's end of unsent ones."""
    if not room.course.settings.lti:
        return
    from tvex.lti.deliveries import delivery_warnings
    from tvex.lti.doubts import waiting_warnings

    for warning in waiting_warnings(room) + delivery_warnings(room):
        progress(phrase(warning))
    warn_of_unsent_points(room, phrase)


def warn_of_unsent_points(room: "Classroom", phrase: Callable[[str], str] = str) -> None:
    """Warns at the command's end, since the command itself may change points."""
    from tvex.lti.unsent import unsent_warnings

    @afterwards.callback
    def warn() -> None:
        with suppress(TvexError):  # Whatever is wrong with the course, the command has said it.
            for warning in unsent_warnings(room):
                progress(phrase(warning))


def one_sheet(room: "Classroom", sheet: str | None, what: str) -> str:
    """Returns the sheet that `--sheet` names, or the only one."""
    if len(sheets := list(room.sheets(sheet))) != 1:
        raise InputError(f"say with --sheet which sheet the {what} is for")
    return sheets[0]


def student_id(room: "Classroom", text: str | None) -> str | None:
    """Returns the ID of the student whom `--student` means, if it is given."""
    from tvex.classroom.lookup import student_for

    return None if text is None else student_for(room, text).id


def login() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError, ImportError):
        return "unknown"


@contextmanager
def progress_bar(label: str) -> Iterator["Progress"]:
    """Yields a function that shows progress.

    A terminal gets a bar that is redrawn; a log gets a line at each quarter of a longer job.
    """
    live, quarter, drawn = sys.stderr.isatty(), 0, False

    # Not rich's bar: its refreshing thread would be running when the workers are forked.
    def show(done: int, total: int | None) -> None:
        nonlocal quarter, drawn
        bar = f"[{'#' * (30 * done // total):<30}] {done}/{total}" if total else str(done)
        if live:
            print(f"\r{label} {bar}", end="", file=sys.stderr, flush=True)
            drawn = True
        elif total and total > 1 and 4 * done // total > quarter:
            quarter = 4 * done // total
            progress(f"{label} {bar}")

    try:
        yield show
    finally:
        if drawn:
            print(file=sys.stderr)


def list_problems(problems: Sequence["Problem"]) -> None:
    for problem in problems:
        progress(f"tvex: {problem.file}: {problem.message}")


def finish(problems: Sequence["Problem"]) -> NoReturn:
    list_problems(problems)
    raise typer.Exit(1 if problems else 0)


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def report_sweep(sweep: "Sweep", advice: str = "") -> list["Problem"]:
    """Says which outdated files were removed, and returns the problems with the others."""
    if sweep.removed:
        count, names = len(sweep.removed), ", ".join(map(str, sweep.removed[:_MOST_NAMED]))
        more = f" and {count - _MOST_NAMED} more" if count > _MOST_NAMED else ""
        what = f"{counted(count, 'file')} that no longer hold{'s' * (count == 1)}"
        progress(f"Removed {what}: {names}{more}" + (f"; {advice}." if advice else "."))
    return sweep.problems


def regrade(
    sheet: SheetOption = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show it, but store nothing.")] = False,
) -> None:
    """Mark again after a key, a tolerance or points were corrected."""
    from tvex.classroom import regrading
    from tvex.classroom.room import full_name

    room = open_classroom(sheet)
    with progress_bar("Marking") as show:
        outcome = regrading.regrade(room, sheet, dry_run=dry_run, progress=show)
    for note in outcome.notes:
        progress(note)
    gains = [round(c.after.points - c.before.points, 2) for c in outcome.changes]
    if gains:
        rows = (
            (
                *(full_name(c.after.student), c.after.sheet),
                *(
                    f"{c.before.points:g}",
                    f"{c.after.points:g}",
                    f"{gain:+g}",
                    "; ".join(c.answers),
                ),
            )
            for c, gain in zip(outcome.changes, gains, strict=True)
        )
        heads = ("Student", "Sheet", "Before", "After", "Change", "Answers")
        print_table(heads, rows, right="Before,After,Change")
    print(
        f"{counted(outcome.submissions, 'submission')} marked again: "
        f"{sum(gain > 0 for gain in gains)} gain, {sum(gain < 0 for gain in gains)} lose."
    )
    if gains:
        print("Nothing was stored." if dry_run else "`tvex feedback` writes the new feedback.")
    if gains and not dry_run:
        print("`tvex generate --roster` writes the solutions and keys anew.")
    finish(outcome.problems)


def sweep_feedback(room: "Classroom", folder: Path) -> list["Problem"]:
    """Removes the feedback, the drafts and the ZIPs that no longer hold, and says so."""
    from tvex.classroom.feedback_folders import remove_outdated
    from tvex.classroom.feedback_zips import remove_outdated_zips

    sweep = remove_outdated(room, folder)
    remove_outdated_zips(folder, sweep)
    advice = "`tvex feedback` writes what is due; drafts take `--sheet S --eml`, a ZIP `--zip`"
    return report_sweep(sweep, advice)


def report_open(
    room: "Classroom",
    sheet: str | None,
    results: Sequence["Result"],
    flags: Sequence["CopyFlag"],
    group: str | None = None,
) -> None:
    """Says what `tvex review` still has to settle: waiting files, these results and flags."""
    from tvex.classroom import waiting_files
    from tvex.classroom.online.queries import open_queries
    from tvex.classroom.sheet_results import once

    if waiting := waiting_files(room, sheet, group=group):
        progress(f"Waiting for `tvex review`: {counted(len(waiting), 'file')}.")
    counts = {
        "submission": len(once(r for r in results if r.submissions and (r.is_open or r.late))),
        "copy flag": sum(not flag.ruling for flag in flags),
    }
    if listed := [counted(number, noun) for noun, number in counts.items() if number]:
        progress(f"Still open for `tvex review`: {', '.join(listed)}.")
    if results:
        with room.book.reading() as ledger:
            queries = open_queries(ledger, results)
        if queries:
            progress(f"Students' queries that wait for a reply in `tvex review`: {len(queries)}.")


def history(sheet: SheetOption = None, student: StudentOption = None) -> None:
    """Show who has decided what, and when."""
    from tvex.classroom import review

    room = open_classroom(sheet)
    student = student_id(room, student)
    rows = [
        (
            room.local_time(event.time),
            event.author,
            event.sheet or "",
            event.student or "",
            event.text,
        )
        for event in review.history(room, sheet, student)
    ]
    if rows:
        print_table(("Time", "By", "Sheet", "Student", "What"), rows)
    else:
        print("Nothing was decided yet.")


def withdraw(
    sheet: Annotated[str, typer.Option(help="The sheet, such as 2.")],
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Do not ask if it was mailed.")] = False,
) -> None:
    """Take back a sheet that was issued by mistake, before anyone hands it in."""
    from tvex.classroom import issuing, sheet_folders
    from tvex.mail.mailing import mailed_copies

    room, folder = open_classroom(sheet), build_path(f"sheet-{sheet}")
    if mailed := mailed_copies(room, sheet):
        progress(
            f"Sheet {sheet} was mailed to {counted(mailed, 'student')}. Run `tvex mail fetch` "
            "first: what is fetched after the withdrawal is not marked, and waits for a person."
        )
        is_asked = not yes and sys.stdin and sys.stdin.isatty()
        if is_asked and not is_confirmed("Withdraw it now?"):
            print("Nothing was withdrawn.")
            return
    issuing.withdraw(room, sheet, author=login())
    print(one_line(f"Sheet {sheet} is withdrawn. Do not hand out the PDFs that were made of it."))
    before = sheet_folders.stamps(folder)
    finish(report_sweep(sheet_folders.remove_outdated(room, folder, before, merged=False)))
