"""`tvex grade`."""

import json
import os
import sys
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tvex.cli.options import Engine, EngineOption, open_course
from tvex.cli.output import one_line, print_table, progress
from tvex.cli.semester import (
    FEEDBACK_FOLDER,
    FeedbackFolder,
    FullOption,
    counted,
    finish,
    progress_bar,
    sweep_feedback,
    warn_of_platforms,
)
from tvex.errors import InputError

if TYPE_CHECKING:
    from tvex.classroom import Classroom, Result
    from tvex.classroom.examining import SeedSubmission
    from tvex.classroom.receiving import Intake
    from tvex.intake.collect import Problem
    from tvex.sheets.graded import Graded

JsonOption = Annotated[bool, typer.Option("--json", help="Print the marks as JSON.")]
FeedbackOption = Annotated[bool, typer.Option(help="Write a feedback PDF for each.")]
_MOST_IN_FULL = 3  # More submissions get a line each.
# `run.py` sets this variable. After that exit status it installs the extra, and calls again.
_CAN_INSTALL, _WANTS_EXTRA = "TVEX_CAN_INSTALL_SCAN", 75


def grade(
    paths: Annotated[
        list[Path],
        typer.Argument(
            help="PDFs, scans, photos, answer files, folders, ZIPs, .eml or mbox files."
        ),
    ],
    as_json: JsonOption = False,
    feedback: FeedbackOption = True,
    engine: EngineOption = Engine.auto,
    out: FeedbackFolder = FEEDBACK_FOLDER,
    full: FullOption = False,
) -> None:
    """Mark filled sheets. Each file says itself which variant it is."""
    if not any(path.exists() for path in paths):
        raise InputError(f"{paths[0]}: there is no such file or folder")

    from tvex.classroom import Classroom
    from tvex.classroom.receiving import receive

    room = Classroom(open_course())
    room.check_term()
    for warning in room.catch_up(collecting=progress_bar):
        progress(warning)
    warn_of_platforms(room)
    if feedback:
        room.typesetter(engine.value)  # A missing engine is better found before the work.
    with progress_bar("Marking") as show:
        intake = receive(room, paths, show, stage=progress_bar, without_extra=ask_for_extra)
    finish(show_intake(room, intake, as_json, feedback, engine, out, full))


def show_intake(
    room: "Classroom",
    intake: "Intake",
    as_json: bool,
    feedback: bool,
    engine: Engine,
    out: Path,
    full: bool,
) -> list["Problem"]:
    """Writes the feedback, prints the marks and what is open, and returns the problems."""
    from tvex.classroom.sheet_results import once
    from tvex.classroom.standings import stale_sheets

    submissions, problems = _with_copy_flags(room, intake), list(intake.problems)
    if feedback and submissions:
        problems += _write_feedback(room, intake, out, engine, full)
    if as_json:
        _print_json(submissions, problems)
    elif len(shown := _with_photos_joined(submissions, intake.results)) > _MOST_IN_FULL:
        _print_lines(shown)
    else:
        for submission in shown:
            print_marks(submission)
    for warning in [*intake.remarks, *stale_sheets(room, intake.results)]:
        progress(warning)
    if undecided := len(once(r for r in intake.results if r.is_open or r.late)):
        progress(f"Open for `tvex review`: {counted(undecided, 'submission')}.")
    _tell_of_paper(room, once(intake.results))
    return problems


def ask_for_extra() -> None:
    if os.environ.get(_CAN_INSTALL):
        raise typer.Exit(_WANTS_EXTRA)
    if sys.stderr.isatty():
        print("\r", end="", file=sys.stderr)
    progress(
        "Scans and photos are read only with the extra tvex[scan]: "
        'run `pip install ".[scan]"` in your clone of tvex, and grade them again.'
    )


def _tell_of_paper(room: "Classroom", results: Sequence["Result"]) -> None:
    from tvex.classroom import written_spares
    from tvex.sheets.unconfirmed import TO_CONFIRM

    scanned = [r.shown for r in results if r.shown and r.shown.marking.filled.scans]
    if count := sum(a.unopened.reason in TO_CONFIRM for each in scanned for a in each.answers):
        readings = counted(count, "reading")
        progress(f"To confirm at the desk (`tvex serve`) or in `tvex review`: {readings}.")
    if scanned and (spares := written_spares(room)):
        progress(
            f"To assign at the desk or in `tvex review`: {counted(len(spares), 'spare sheet')}."
        )


def _with_photos_joined(submissions: list["Graded"], results: Sequence["Result"]) -> list["Graded"]:
    """Returns one entry for scans that complete each other, with the number of the others."""
    from tvex.classroom import Submission

    listed = {s.id for s in submissions if isinstance(s, Submission)}
    others = {
        result.shown.id: {f.id for f in result.shown.joined.files[1:] if f.filled.scans} & listed
        for result in results
        if result.shown and result.shown.id in listed
    }
    hidden = {file for files in others.values() for file in files}
    return [
        replace(s, file=f"{s.file} and {len(others[s.id])} more")
        if isinstance(s, Submission) and others.get(s.id)
        else s
        for s in submissions
        if not (isinstance(s, Submission) and s.id in hidden)
    ]


def _print_json(submissions: Sequence["Graded"], problems: Sequence["Problem"]) -> None:
    """A line for each submission: Python's indenting encoder would take a tenth of the run."""
    print('{"submissions": [')
    for count, submission in enumerate(submissions, 1):
        print(json.dumps(submission.as_json()) + "," * (count < len(submissions)))
    listed = [{"file": problem.file, "message": problem.message} for problem in problems]
    print(f'], "problems": {json.dumps(listed)}}}')


def _with_copy_flags(room: "Classroom", intake: "Intake") -> list["Graded"]:
    from tvex.classroom import Submission, copy_flags

    flags = {f.file: f.message for f in copy_flags(room, intake.results) if not f.ruling}
    return [
        replace(s, notes=[*s.notes, flags[s.id]])
        if isinstance(s, Submission) and s.id in flags
        else s
        for s in intake.submissions
    ]


def _write_feedback(
    room: "Classroom", intake: "Intake", out: Path, engine: Engine, full: bool
) -> list["Problem"]:
    from tvex.classroom.feedback import write_feedback
    from tvex.intake.collect import Problem

    try:
        with progress_bar("Feedback") as show:
            items: list[Result | SeedSubmission] = [*intake.results, *intake.seeded]
            written, problems = write_feedback(room, items, out, engine.value, show, full=full)
    except InputError as error:  # The marks stand, and are still printed.
        return [Problem(str(out), str(error))]
    if written:
        progress(f"Feedback: {written[0] if len(written) == 1 else out}")
    return problems + sweep_feedback(room, out)


def _print_lines(submissions: list["Graded"]) -> None:
    rows = (
        (s.student or "", s.sheet, f"{s.points:g}/{s.max_points:g}", f"{s.open_points:g}", s.file)
        for s in submissions
    )
    print_table(("Student", "Sheet", "Points", "Open", "File"), rows, right="Points,Open")
    sheets_in = Counter(submission.file for submission in submissions)
    for submission in submissions:
        whose = f" ({submission.student})" * (sheets_in[submission.file] > 1)
        for note in submission.notes:
            print(one_line(f"Note: {submission.file}{whose}: {note}"))


def print_marks(graded: "Graded") -> None:
    print(one_line(graded.file + (f" ({graded.student})" if graded.student else "")))
    print_table(
        ("Exercise", "Answer", "Typed", "Verdict", "Points", "Message"),
        (
            (
                mark.exercise,
                mark.name,
                mark.typed if len(mark.typed) <= 30 else mark.typed[:29] + "…",
                mark.verdict,
                ("?" if mark.verdict == "review" else f"{mark.points:.3g}")
                + f"/{mark.max_points:.3g}",
                "" if mark.reason in ("correct", "blank") else mark.message,
            )
            for mark in graded.marks
        ),
        right="Points",
    )
    undecided = f", and {graded.open_points:g} open for review" if graded.open_points else ""
    print(f"Total: {graded.points:g} of {graded.max_points:g} points{undecided}")
    for note in graded.notes:
        print(f"Note: {one_line(note)}")
