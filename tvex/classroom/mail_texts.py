"""What the mails with a sheet and with its feedback say, as drafts and as tvex sends them."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import TYPE_CHECKING

from tvex.classroom.codes import PSEUDONYM
from tvex.classroom.mail_headers import mail_address
from tvex.classroom.mail_message import Mail, course_mailbox
from tvex.classroom.records import Issue
from tvex.classroom.room import Classroom
from tvex.intake.roster import Student, safe_file_name
from tvex.text import Lang, Text
from tvex.typeset.embedded import embedded

if TYPE_CHECKING:
    from tvex.classroom.letters import Letter

_HELLO = Text("Guten Tag {},", "Hello {},")
_SHEET = Text(
    "im Anhang finden Sie Ihr persönliches Blatt „{}“. Bitte füllen Sie das PDF aus, speichern Sie "
    "es (nicht als PDF drucken) und geben Sie diese Datei ab. Falls Ihr Programm keine Formulare "
    "ausfüllen kann, nehmen Sie die Textdatei.",
    "Your personal copy of “{}” is attached. Please fill in the PDF, save it (do not print it to "
    "PDF) and hand in that file. If your viewer cannot fill in forms, use the text file.",
)
_DATA = Text(
    "Die Daten für Ihre Aufgaben hängen als CSV an. Sie brauchen sie nicht mit abzugeben.",
    "The data for your exercises are attached as CSV. You need not hand them in.",
)
_REPLACES = Text(
    "Achtung: Dieses Blatt ersetzt das aus unserer früheren Mail. Jenes wurde zurückgezogen; bitte "
    "geben Sie nur das neue ab.",
    "Please note: this sheet replaces the one in our earlier mail. That one was withdrawn, so hand "
    "in only the new one.",
)
_ONLINE = Text(
    "Sie können das Blatt stattdessen im Browser ausfüllen und dort abgeben:",
    "You can also fill in the sheet in your browser, and hand it in there:",
)
_MARKS_ONLINE = Text(
    "Nach Ablauf Ihrer Frist finden Sie die Korrektur auch im Browser und können dort nachfragen:",
    "Once your deadline has passed, your marks are in the browser too, where you can query them:",
)
_PRIVATE = Text(
    "Der Link öffnet Ihre Blätter unter Ihrem Namen. Geben Sie ihn und diese Mail nicht weiter.",
    "The link opens your sheets under your name. Do not pass it or this mail on.",
)
_NEW_LINK = Text(
    "Der Link aus unserer früheren Mail gilt nicht mehr. Ihre gespeicherten Antworten bleiben.",
    "The link in our earlier mail no longer works. What you have saved stays.",
)
_DUE = Text("Die Frist endet am {:%d.%m.%Y um %H:%M} Uhr.", "It is due on {:%Y-%m-%d at %H:%M}.")
_FEEDBACK = Text(
    "im Anhang finden Sie die Korrektur zu „{}“. Sie haben {} von {} Punkten erreicht.",
    "Your marked copy of “{}” is attached. You have {} of {} points.",
)
_OPEN = Text("Über weitere {} ist noch nicht entschieden.", "Another {} are not yet decided.")
_NOTICE = Text("diese Nachricht betrifft „{}“. {}", "This is about “{}”. {}")
_REGARDS = Text("Viele Grüße", "Kind regards")


def sheet_mail(
    room: Classroom,
    issue: Issue,
    student: Student,
    deadline: datetime | None,
    pdf: bytes,
    answer_file: bytes,
    *,
    replaces: bool = False,
    link: str = "",
    is_new_link: bool = False,
) -> Mail:
    """Returns the mail with a student's sheet. `deadline` is their own."""
    lang, title = issue.record["lang"], issue.record["title"]
    data = embedded(pdf)
    paragraphs = [_SHEET[lang].format(title), _DATA[lang] * bool(data), _REPLACES[lang] * replaces]
    paragraphs += _about_link(_ONLINE, link, is_new_link, lang)
    if deadline:
        paragraphs.append(_DUE[lang].format(room.course.settings.local(deadline)))
    stem = f"sheet-{issue.sheet}-{safe_file_name(student.id)}"
    files = {f"{stem}.pdf": pdf, f"{stem}.txt": answer_file, **data}
    return _mail(room, issue, student, title, paragraphs, files)


def feedback_mail(
    room: Classroom, letter: "Letter", pdf: bytes, link: str = "", *, is_new_link: bool = False
) -> Mail:
    # These load the engine, which mailing a sheet does without.
    from tvex.classroom.feedback import without_marks
    from tvex.compose.notation import points_text
    from tvex.sheets.documents import FEEDBACK

    issue, student, lang = letter.issue, letter.student, letter.lang
    title = issue.record["title"]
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
    files = {f"feedback-{issue.sheet}-{safe_file_name(student.id)}.pdf": pdf}
    subject = f"{title}: {FEEDBACK[lang]}"
    paragraphs += [*letter.notices, *_about_link(_MARKS_ONLINE, link, is_new_link, lang)]
    return _mail(room, issue, student, subject, paragraphs, files)


def _about_link(offer: Text, link: str, is_new: bool, lang: Lang) -> list[str]:
    return [f"{offer[lang]}\n{link}", _NEW_LINK[lang] * is_new, _PRIVATE[lang]] if link else []


def _mail(
    room: Classroom,
    issue: Issue,
    student: Student,
    subject: str,
    paragraphs: Sequence[str],
    files: Mapping[str, bytes],
) -> Mail:
    settings, lang = room.course.settings, issue.record["lang"]
    text = [
        _HELLO[lang].format(student.name).replace(" ,", ","),
        *paragraphs,
        PSEUDONYM[lang].format(room.pseudonym(student.id)),
        f"{_REGARDS[lang]}\n{settings.lecturer}".strip(),
    ]
    # Students hand in by answering, and that must reach the course's address.
    sender, inbox = course_mailbox(settings), mail_address("", settings.email)
    return Mail(
        sender,
        mail_address(student.name, student.email),
        f"{settings.title[lang]}: {subject}",
        "\n\n".join(filter(None, text)),
        files,
        {"Reply-To": inbox.address} if inbox and inbox.address != sender.address else {},
    )
