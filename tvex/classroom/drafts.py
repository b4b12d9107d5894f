"""Mails as `.eml` files, ready to be sent from a mail program."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from tvex.classroom.exceptions import read_deadlines
from tvex.classroom.feedback_folders import feedback_path
from tvex.classroom.letters import letters
from tvex.classroom.mail_message import Mail, without_stamp
from tvex.classroom.mail_texts import feedback_mail, sheet_mail
from tvex.classroom.online.links import Links, address_warnings
from tvex.classroom.own_files import content_of
from tvex.classroom.printing import answers_path, sheet_path
from tvex.classroom.room import Classroom, full_name
from tvex.classroom.sheet_results import Result
from tvex.files import write_file
from tvex.intake.collect import Problem
from tvex.intake.roster import Student, safe_file_name


def sheet_drafts(room: Classroom, sheet: str, ids: Sequence[str], folder: Path) -> list[Problem]:
    """Writes a mail draft with each student's sheet, and returns the problems.

    The drafts go into `folder`/mails, from the sheets that were printed into `folder`.
    """
    with room.book.reading() as ledger:
        issues = [ledger.issue(sheet, student) for student in ids]
        students, deadlines = ledger.students(), read_deadlines(room, ledger, sheet)
        links = Links(room, ledger)
    problems = []
    for issue in issues:
        student = students[issue.student]
        files = (path(folder, student.id).read_bytes() for path in (sheet_path, answers_path))
        link = links.in_mail(student.id, sheet)
        mail = sheet_mail(room, issue, student, deadlines[student.id], *files, link=link)
        problems += _write(mail, student, folder / "mails")
    return problems


def feedback_drafts(room: Classroom, results: Sequence[Result], folder: Path) -> list[Problem]:
    """Writes a mail draft with each student's feedback, and returns the problems.

    The drafts go into `folder`/sheet-N/mails, from the feedback that was written into `folder`.
    """
    problems, links = [], Links.read(room)
    for letter in letters(room, results):
        pdf = feedback_path(folder, letter.issue.sheet, letter.student.id)
        link = links.in_mail(letter.student.id, letter.issue.sheet, feedback=True)
        mail = feedback_mail(room, letter, pdf.read_bytes(), link)
        problems += _write(mail, letter.student, pdf.parent / "mails")
    return problems


def link_warnings(room: Classroom, sheet: str, *, feedback: bool = False) -> Iterator[str]:
    """Yields what to know of the links in a sheet's drafts, before sending them."""
    links = Links.read(room)
    if links.are_mailed(sheet, feedback=feedback):
        yield from address_warnings(room)
        if not links.shows(sheet):
            yield (
                "The links in the drafts work once the sheet is open. When you send them, run "
                f"`tvex links --sheet {sheet}`."
            )


def _write(mail: Mail, student: Student, folder: Path) -> list[Problem]:
    """Writes the draft, unless only its date would change."""
    path = folder / f"{safe_file_name(student.id)}.eml"
    # Outlook then opens it for sending, not for reading.
    draft = replace(mail, headers={**mail.headers, "X-Unsent": "1"}).as_bytes()
    if without_stamp(draft) != without_stamp(content_of(path)):
        write_file(path, draft)
    cause = f"{full_name(student)} has no usable e-mail address, so the draft has no recipient"
    return [] if mail.recipient else [Problem(str(path), cause)]
