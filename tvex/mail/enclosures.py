"""Gives each planned mail its files, as the gradebook has them now.

The engine is imported late, since sheets that are up to date go out without it.
"""

import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path

from tvex.classroom.looks import current_form, current_printing
from tvex.classroom.mail_message import Mail
from tvex.classroom.mail_texts import feedback_mail, sheet_mail
from tvex.classroom.room import Classroom, Progress
from tvex.classroom.sheet_results import results
from tvex.mail.mailing import Mailing, Planned


def make_missing_pdfs(
    room: Classroom, mailing: Mailing, folder: Path, progress: Progress
) -> dict[str, str]:
    """Typesets the PDFs that are missing or outdated. Returns by student why one has failed.

    Feedback goes into `folder`, and a sheet only into the gradebook.
    """
    make = _write_feedback if mailing.wish.feedback else _print_sheets
    return make(room, mailing.wish.sheet, mailing.mails, folder, progress)


def composed(room: Classroom, planned: Planned, folder: Path) -> Mail | None:
    """Returns the mail with its files, or None if they are not the ones that were planned."""
    link, is_new = planned.link, planned.replaces_a_link
    if letter := planned.letter:
        from tvex.classroom.feedback_folders import current_feedback

        pdf = current_feedback(room, folder, letter)
        return feedback_mail(room, letter, pdf, link, is_new_link=is_new) if pdf else None
    with room.book.reading() as ledger:
        form = current_form(room, ledger, planned.issue, planned.student)
    about = planned.issue, planned.student, planned.deadline
    replaces = planned.replaces_a_sheet
    return form and sheet_mail(
        room, *about, *form, replaces=replaces, link=link, is_new_link=is_new
    )


def _write_feedback(
    room: Classroom, sheet: str, mails: Sequence[Planned], folder: Path, progress: Progress
) -> dict[str, str]:
    from tvex.classroom.feedback import write_feedback
    from tvex.classroom.feedback_folders import current_feedback, feedback_path

    due = (mail.letter for mail in mails if mail.letter)
    missing = {each.student.id for each in due if not current_feedback(room, folder, each)}
    if not missing:
        return {}
    own = [result for result in results(room, sheet) if result.student.id in missing]
    _, problems = write_feedback(room, own, folder, "auto", progress)
    paths = {student: feedback_path(folder, sheet, student) for student in missing}
    return _by_student(paths, {p.file: f"{p.file}: {p.message}" for p in problems})


def _print_sheets(
    room: Classroom, sheet: str, mails: Sequence[Planned], _: Path, progress: Progress
) -> dict[str, str]:
    with room.book.reading() as ledger:
        issued = ledger.sheets()[sheet]
        missing = [
            mail.student.id
            for mail in mails
            if current_printing(room, ledger, mail.issue, mail.student) is None
        ]
    if not missing:
        return {}

    from tvex.classroom.issuing import Order
    from tvex.classroom.printing import print_order, sheet_path

    # Not the sheet's folder, which may be elsewhere or another gradebook's.
    scratch = room.course.folder / "build" / ".mailing"
    engine = "typst" if issued.engine == "typst" else "auto"
    shutil.rmtree(scratch, ignore_errors=True)
    try:
        order = Order(issued.plan, issued.lang, missing, 0, [], {})
        problems = print_order(room, order, scratch, engine, progress)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
    paths = {student: sheet_path(scratch, student) for student in missing}
    return _by_student(paths, {problem.file: problem.message for problem in problems})


def _by_student(paths: Mapping[str, Path], causes: Mapping[str, str]) -> dict[str, str]:
    return {student: causes[str(path)] for student, path in paths.items() if str(path) in causes}
