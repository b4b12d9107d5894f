"""`tvex feedback`."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tvex.cli.options import Engine, EngineOption, build_path
from tvex.cli.output import one_line, progress
from tvex.cli.semester import (
    FEEDBACK_FOLDER,
    EmlOption,
    FeedbackFolder,
    FullOption,
    SheetOption,
    StudentOption,
    counted,
    finish,
    one_sheet,
    open_classroom,
    progress_bar,
    report_open,
    student_id,
    sweep_feedback,
)
from tvex.errors import InputError

if TYPE_CHECKING:
    from tvex.classroom import Classroom, Result
    from tvex.classroom.feedback_zips import FeedbackZip
    from tvex.intake.collect import Problem


class Platform(StrEnum):
    moodle = "moodle"
    ilias = "ilias"
    studip = "studip"


def feedback(
    sheet: SheetOption = None,
    student: StudentOption = None,
    eml: EmlOption = False,
    engine: EngineOption = Engine.auto,
    out: FeedbackFolder = FEEDBACK_FOLDER,
    full: FullOption = False,
    platform: Annotated[
        Platform | None,
        typer.Option("--zip", help="Also write the ZIP that this platform takes in bulk."),
    ] = None,
    worksheet: Annotated[
        Path | None,
        typer.Option(help="For --zip moodle: the grading worksheet, with everyone's number."),
    ] = None,
    force: Annotated[
        bool,
        typer.Option("--force", help="Put feedback into the ZIP before the student's deadline."),
    ] = False,
) -> None:
    """Write each student's feedback PDF, with the decisions of the review and an exam's grade."""
    from tvex.classroom import copy_flags, results, stale_sheets
    from tvex.classroom.feedback import write_feedback
    from tvex.classroom.feedback_folders import feedback_path
    from tvex.classroom.feedback_zips import write_feedback_zip
    from tvex.classroom.worksheet_rows import WorksheetFile

    if not platform and (worksheet or force):
        raise InputError(f"{'--worksheet' if worksheet else '--force'} goes with --zip")
    room, packed = open_classroom(sheet), None
    found = results(room, sheet, only := student_id(room, student))
    with progress_bar("Feedback") as show:
        if platform:
            path = out if out.suffix.lower() == ".zip" else None
            out = build_path("feedback") if path else out
            packed = write_feedback_zip(
                *(room, one_sheet(room, sheet, "ZIP"), platform.value, out, engine.value, show),
                student=only,
                worksheet=WorksheetFile.at(worksheet) if worksheet else None,
                path=path,
                force=force,
                full=full,
            )
            written, problems = list(packed.written), list(packed.problems)
        else:
            written, problems = write_feedback(room, found, out, engine.value, show, full=full)
    print(f"{counted(len(written), 'feedback PDF')} in {out}")
    paths = set(written)
    done = {path: r for r in found if (path := feedback_path(out, r.sheet, r.student.id)) in paths}
    exams = {r.sheet: p.parent for p, r in done.items() if room.course.settings.exam(r.sheet)}
    for name, folder in exams.items():
        print(one_line(f"For the inspection of exam {name}: {folder}"))
        if eml and not sheet:
            progress(f"No drafts for exam {name}: they state the grade, so add `--sheet {name}`.")
    if eml:
        mailed = {path: r for path, r in done.items() if sheet or r.sheet not in exams}
        problems += _write_drafts(room, mailed, out)
    if packed:
        _report_zip(packed)
    problems += sweep_feedback(room, out)
    for warning in stale_sheets(room, found):
        progress(warning)
    report_open(room, sheet, found, copy_flags(room, found))
    finish(problems)


def _write_drafts(room: "Classroom", mailed: dict[Path, "Result"], out: Path) -> list["Problem"]:
    from tvex.classroom.drafts import feedback_drafts, link_warnings

    problems = feedback_drafts(room, list(mailed.values()), out)
    for folder in dict.fromkeys(path.parent for path in mailed):
        print(f"Mail drafts in {folder / 'mails'}")
    sheets = {result.sheet for result in mailed.values()}
    for warning in {w for sheet in sheets for w in link_warnings(room, sheet, feedback=True)}:
        progress(warning)
    return problems


def _report_zip(packed: "FeedbackZip") -> None:
    if packed.path:
        print(f"The feedback of {counted(len(packed.students), 'student')} in {packed.path}")
    for note in packed.notes:
        print(note)
