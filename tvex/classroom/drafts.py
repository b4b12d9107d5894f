"""Mails as `.eml` files, ready to be sent from a mail program. tvex sends none."""

import email.policy
from collections.abc import Mapping, Sequence
from email.message import EmailMessage
from pathlib import Path

from tvex.classroom.feedback import without_marks
from tvex.classroom.feedback_folders import feedback_path
from tvex.classroom.letters import PSEUDONYM, letters
from tvex.classroom.mail_headers import header_text, mail_address
from tvex.classroom.printing import answers_path, sheet_path
from tvex.classroom.records import Issue
from tvex.classroom.room import Classroom, full_name
from tvex.classroom.sheet_results import Result
from tvex.compose.notation import points_text
from tvex.files import write_file
from tvex.intake.collect import Problem
from tvex.intake.roster import Student, safe_file_name
from tvex.sheets.documents import FEEDBACK
from tvex.text import Lang, Text

_HELLO = Text("Guten Tag {},", "Hello {},")
_SHEET = Text(
    "im Anhang finden Sie Ihr persönliches Blatt „{}“. Bitte füllen Sie das PDF aus, speichern Sie "
    "es (nicht als PDF drucken) und geben Sie diese Datei ab. Falls Ihr Programm keine Formulare "
    "ausfüllen kann, nehmen Sie die Textdatei.",
    "Your personal copy of “{}” is attached. Please fill in the PDF, save it (do not print it to "
    "PDF) and hand in that file. If your viewer cannot fill in forms, use the text file.",
)
_DUE = Text("Die Frist endet am {:%d.%m.%Y um %H:%M} Uhr.", "It is due on {:%Y-%m-%d at %H:%M}.")
_FEEDBACK = Text(
    "im Anhang finden Sie die Korrektur zu „{}“. Sie haben {} von {} Punkten erreicht.",
    "Your marked copy of “{}” is attached. You have {} of {} points.",
)
_OPEN = Text("Über weitere {} ist noch nicht entschieden.", "Another {} are not yet decided.")
_NOTICE = Text("diese Nachricht betrifft „{}“. {}", "This is about “{}”. {}")
_REGARDS = Text("Viele Grüße", "Kind regards")


def sheet_drafts(room: Classroom, sheet: str, ids: Sequence[str], folder: Path) -> list[Problem]:
    """Writes a mail draft with each student's sheet, and returns the problems.

    The drafts go into `folder`/mails, from the sheets that were printed into `folder`.
    """
    with room.book.reading() as ledger:
        issues = [ledger.issue(sheet, student) for student in ids]
    students, problems = room.students(), []
    for issue in issues:
        pdf, lang, title = sheet_path(folder, issue.student), *_language_and_title(issue)
        deadline = room.course.settings.deadline(issue.sheet)
        paragraphs = [_SHEET[lang].format(title), _DUE[lang].format(deadline) if deadline else ""]
        stem = f"sheet-{issue.sheet}-{pdf.stem}"
        files = {f"{stem}.pdf": pdf, f"{stem}.txt": answers_path(folder, issue.student)}
        student = students[issue.student]
        problems += _write(room, issue, student, title, paragraphs, files, folder / "mails")
    return problems


def feedback_drafts(room: Classroom, results: Sequence[Result], folder: Path) -> list[Problem]:
    """Writes a mail draft with each student's feedback, and returns the problems.

    The drafts go into `folder`/sheet-N/mails, from the feedback that was written into `folder`.
    """
    problems = []
    for letter in letters(room, results):
        issue, student = letter.issue, letter.student
        pdf, lang, title = (
            feedback_path(folder, issue.sheet, student.id),
            *_language_and_title(issue),
        )
        if graded := letter.graded:
            points, most, undecided = (
                points_text(p, lang) for p in (graded.points, graded.max_points, graded.open_points)
            )
            paragraphs = [
                _FEEDBACK[lang].format(title, points, most),
                _OPEN[lang].format(undecided) if graded.open_points else "",
                *((exam.bonus, exam.verdict) if (exam := letter.inspection) else ()),
            ]
        else:
            paragraphs = [_NOTICE[lang].format(title, without_marks(letter))]
        paragraphs += letter.notices
        files = {f"feedback-{issue.sheet}-{pdf.name}": pdf}
        subject, mails = f"{title}: {FEEDBACK[lang]}", pdf.parent / "mails"
        problems += _write(room, issue, student, subject, paragraphs, files, mails)
    return problems


def _language_and_title(issue: Issue) -> tuple[Lang, str]:
    return issue.record["lang"], issue.record["title"]


def _write(
    room: Classroom,
    issue: Issue,
    student: Student,
    subject: str,
    paragraphs: Sequence[str],
    files: Mapping[str, Path],
    folder: Path,
) -> list[Problem]:
    settings, lang = room.course.settings, issue.record["lang"]
    path = folder / f"{safe_file_name(student.id)}.eml"
    mail = EmailMessage(email.policy.SMTP)
    if sender := mail_address(settings.lecturer, settings.email):
        mail["From"] = sender
    if recipient := mail_address(student.name, student.email):
        mail["To"] = recipient
    mail["Subject"] = header_text(f"{settings.title[lang]}: {subject}")
    mail["X-Unsent"] = "1"  # Outlook then opens it for sending, not for reading.
    text = [
        _HELLO[lang].format(student.name).replace(" ,", ","),
        *paragraphs,
        PSEUDONYM[lang].format(room.pseudonym(student.id)),
        f"{_REGARDS[lang]}\n{settings.lecturer}".strip(),
    ]
    mail.set_content("\n\n".join(filter(None, text)), cte="quoted-printable")
    for name, file in files.items():
        if file.suffix == ".pdf":
            mail.add_attachment(file.read_bytes(), "application", "pdf", filename=name)
        else:
            mail.add_attachment(file.read_text("utf-8"), filename=name, cte="base64")
    write_file(path, mail.as_bytes())
    cause = f"{full_name(student)} has no usable e-mail address, so the draft has no recipient"
    return [] if recipient else [Problem(str(path), cause)]
