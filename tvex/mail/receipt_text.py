"""Tells a student what arrived in a mail. Nothing in it depends on whether an answer is right."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from tvex.classroom.discretion import Names
from tvex.classroom.exceptions import deadline_of
from tvex.classroom.ledger import Ledger
from tvex.classroom.phrases import in_language, is_known
from tvex.classroom.records import StoredFile
from tvex.classroom.room import Classroom
from tvex.intake.roster import Student
from tvex.quoting import quoted
from tvex.text import Lang, Text

_MOST_FILES, _MOST_NAME = 30, 60
_BODY_NAME = "body.txt"
_ARRIVED = Text("wir haben Ihre Mail am {} erhalten.", "Your mail arrived on {}.")
_TIME = Text("{0:%d.%m.%Y} um {0:%H:%M:%S} Uhr", "{0:%Y-%m-%d} at {0:%H:%M:%S}")
_MAIL_TEXT = Text("Der Text Ihrer Mail", "The text of your mail")
_MAIL = Text("Ihre Mail", "Your mail")
_SHEET = Text("{}: eingegangen für „{}“.", "{}: received for “{}”.")
_EMPTY = Text(
    "Achtung: Darin ist kein Feld ausgefüllt. Vielleicht hat Ihr Programm die Eingaben nicht "
    "gespeichert. Bitte prüfen Sie die Datei und senden Sie sie noch einmal.",
    "Warning: no field in it is filled. Your viewer may not have saved what you typed. Please "
    "check the file and send it again.",
)
_UNUSED = Text(
    "{}: nicht ausgefüllt; es gilt die ausgefüllte Datei.",
    "{}: not filled in; the filled file is the one that is taken.",
)
_TYPED = Text(
    "{}: Achtung, Antworten darin ließen sich nicht automatisch lesen{}. Ein Mensch sieht sie sich "
    "an. Automatisch gelesen werden das ausgefüllte Formular und die Textdatei mit ihrer Zeile "
    "„tvex_ticket“.",
    "{}: warning, answers in it could not be read automatically{}. A person will look at them. "
    "What is read automatically is the filled form, or the text file with its line “tvex_ticket”.",
)
_OUTDATED = {  # by the causes of an `OutdatedSheetError`
    re.compile("this is a withdrawn copy"): Text(
        "{}: Achtung, dieses Blatt wurde zurückgezogen und wird nicht automatisch bewertet. Ein "
        "Mensch sieht es sich an. Falls Sie ein neues Blatt bekommen, geben Sie bitte jenes ab.",
        "{}: warning, this sheet was withdrawn, and is not marked automatically. A person will "
        "look at it. If you get a new sheet, please hand in that one.",
    ),
    re.compile("this is sheet .* of an earlier term"): Text(
        "{}: Achtung, dieses Blatt ist aus einem früheren Semester und zählt in diesem nicht. Ein "
        "Mensch sieht es sich an.",
        "{}: warning, this sheet is of an earlier term, and does not count in this one. A person "
        "will look at it.",
    ),
}
_LATE = Text(
    "Achtung: Die Frist endete am {}. Ob eine verspätete Abgabe zählt, entscheidet ein Mensch.",
    "Warning: it was due on {}. A person decides whether a late submission counts.",
)
_UNREAD = Text(
    "{}: Achtung, das ließ sich nicht automatisch lesen{}. Ein Mensch sieht es sich an. Falls "
    "Sie das ausgefüllte Formular haben, senden Sie bitte diese Datei (gespeichert, nicht als PDF "
    "gedruckt).",
    "{}: warning, this could not be read automatically{}. A person will look at it. If you have "
    "the filled form, please send that file (saved, not printed to PDF).",
)
_NO_SHEET = Text(
    "{}: Achtung, das ist kein ausgefülltes Blatt und gilt nicht als Abgabe.",
    "{}: warning, this is no filled sheet, and does not count as a submission.",
)
_NOT_YOURS = Text(
    "{}: Achtung, das ist nicht Ihr persönliches Blatt. Bitte senden Sie Ihr eigenes.",
    "{}: warning, this is not your personal sheet. Please send your own.",
)
_NO_FILE = Text(
    "Achtung: Die Mail hatte keinen Anhang. Falls Sie ein Blatt abgeben wollten, senden Sie es "
    "bitte noch einmal.",
    "Warning: it had no attachment. If you meant to hand in a sheet, please send it again.",
)
_MORE = Text("Dazu kommen {} weitere Dateien.", "There are {} more files.")
_AUTOMATIC = Text(
    "Diese Bestätigung wurde automatisch erstellt. Über Ihre Antworten sagt sie nichts.",
    "This receipt was written automatically. It says nothing about your answers.",
)


@dataclass(frozen=True)
class Enclosure:
    """One sheet, or one other file, in a mail."""

    name: str  # inside the mail; empty for the mail as a whole
    file: StoredFile | None  # None for a sheet from a seed
    is_own: bool = True

    @property
    def is_text(self) -> bool:
        return self.name.rpartition("/")[2] == _BODY_NAME


@dataclass(frozen=True)
class ReceiptText:
    room: Classroom
    ledger: Ledger
    student: Student
    lang: Lang
    names: Names

    def paragraphs(self, time: datetime, files: Sequence[Enclosure]) -> list[str]:
        lang = self.lang
        own = (each.file for each in files if each.file and each.is_own)
        filled = {f.outcome.sheet for f in own if f.outcome.state == "marked" and not _is_empty(f)}
        lines = list(dict.fromkeys(" ".join(self._sentences(each, filled)) for each in files))
        if len(lines) > _MOST_FILES + 1:
            lines[_MOST_FILES:] = [_MORE[lang].format(len(lines) - _MOST_FILES)]
        arrived = _ARRIVED[lang].format(self._when(time))
        return [arrived, *(lines or [_NO_FILE[lang]]), *self._missed(time, files), _AUTOMATIC[lang]]

    def _sentences(self, enclosure: Enclosure, filled: set[str | None]) -> Iterator[str]:
        """`filled` are the sheets of which the mail has a filled file."""
        lang, file, called = self.lang, enclosure.file, self._called(enclosure.name)
        if not (file and enclosure.is_own):
            yield _NOT_YOURS[lang].format(called)
            return
        outcome = file.outcome
        if outcome.state == "dismissed":
            yield _NO_SHEET[lang].format(called)
            return
        if outcome.state == "marked" and outcome.sheet in filled and _is_empty(file):
            yield _UNUSED[lang].format(called)
        elif outcome.state == "marked" and outcome.sheet and outcome.student:
            title = self.ledger.issue(outcome.sheet, outcome.student).record["title"]
            yield _SHEET[lang].format(called, title)
            if _is_empty(file):
                yield _EMPTY[lang]
        else:
            outdated = (text for cause, text in _OUTDATED.items() if cause.match(outcome.cause))
            text = next(outdated, _TYPED if enclosure.is_text else _UNREAD)
            yield text[lang].format(called, self._cause(outcome.cause))

    def _missed(self, time: datetime, files: Sequence[Enclosure]) -> list[str]:
        sheets = {each.file.outcome.sheet for each in files if each.file and each.is_own}
        ends = {deadline_of(self.room, self.ledger, s, self.student.id) for s in sheets if s}
        missed = sorted(end for end in ends if end and end < time)
        return [_LATE[self.lang].format(self._when(end)) for end in missed]

    def _called(self, name: str) -> str:
        if name in ("", _BODY_NAME):
            return (_MAIL_TEXT if name else _MAIL)[self.lang]
        return quoted(name.rpartition("/")[2], self.lang, _MOST_NAME)

    def _cause(self, cause: str) -> str:
        """An exercise's error or a path on the lecturer's machine is not for students."""
        if not is_known(cause) or self.names.another_in(cause, self.student):
            return ""
        return f" ({in_language(cause, self.lang)})"

    def _when(self, moment: datetime) -> str:
        return _TIME[self.lang].format(datetime.fromisoformat(self.room.local_time(moment)))


def _is_empty(file: StoredFile) -> bool:
    """Ink or a note outside the fields may be the answers."""
    filled = file.filled
    return not (any(mark.typed for mark in file.marks) or filled.findings or filled.scans)
