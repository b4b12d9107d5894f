"""Tells a student which of their files were marked, and why the others do not count."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tvex.classroom.counting import Submission
from tvex.classroom.discretion import Names
from tvex.classroom.phrases import in_language, is_known
from tvex.classroom.records import MAIL_TIMES, StoredFile
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_results import Result
from tvex.quoting import quoted
from tvex.text import Lang, Text

_MOST_FILES = 10
_MOST_NAME = 60
_BY_A_PERSON = "dismissed by "
_BODY_NAME = "body.txt"  # what a mail's own text is stored as
_A_FILE = Text("eine Datei", "a file")
_MAIL_TEXT = Text("die Nachricht in Ihrer Mail", "the text of your mail")
_IN_THE_BROWSER = Text("die Eingabe im Browser", "what was saved in the browser")
_PHOTO = Text("die im Browser hinzugefügte Datei {}", "the file {} that was added in the browser")
_MORE = Text("Dazu kommen {} weitere Dateien.", "There are {} more files.")
_JOINED = Text(
    "Ihre Abgabe setzt sich aus diesen Teilen zusammen: {}.",
    "Your submission is made of these parts: {}.",
)
_MARKED = Text("Bewertet wurde {}.", "What was marked is {}.")
_NOT_COUNTED = Text("{} zählt nicht: {}.", "{} does not count: {}.")
_NOT_NOW = Text("{} zählt vorerst nicht: {}.", "{} does not count for now: {}.")
_WAITS = Text(
    "{} ist noch nicht bewertet; erst muss ein Mensch sie ansehen.",
    "{} is not marked yet; a person must look at it first.",
)
_CAUSE = Text("Der Grund: {}.", "The cause: {}.")
_COMMENT = Text("Begründung: {}", "The reason given: {}")
_SET_ASIDE = Text(
    "sie wurde beiseitegelegt, weil sie keine Abgabe zu diesem Blatt ist",
    "it was set aside as no submission for this sheet",
)
_RULED_OUT = Text("ein Mensch hat sie ausgeschlossen", "a person ruled it out")
_LATE = Text("sie kam nach Ablauf der Frist", "it came after the deadline")
_INFORMED = Text("sie kam nach dem Versand der Lösungen", "it came after the solutions were sent")
_SHOWN = Text("sie kam nach der Anzeige der Lösungen", "it came after the solutions were shown")
_STRANGER = Text("sie kam von einem anderen Absender", "it came from another sender")
_BLANK = Text("in ihr wurden keine neuen Antworten gefunden", "no new answers were found in it")
_SUPERSEDED = Text("eine spätere Abgabe ersetzt sie", "a later submission replaces it")
_ANOTHER = Text("eine andere Abgabe gilt an ihrer Stelle", "another submission counts in its place")
_NOT_YOURS = Text(
    "sie enthält nicht Ihr persönliches Blatt, sondern ein anderes",
    "it holds another sheet than your personal one",
)


@dataclass(frozen=True)
class FileNotices:
    room: Classroom
    result: Result
    lang: Lang
    names: Names

    def marked(self, shown: Submission, *, among_others: bool) -> Iterator[str]:
        if len(shown.parts) > 1:
            parts = sorted(shown.parts, key=lambda file: (file.arrival.sent, file.id))
            yield _JOINED[self.lang].format(", ".join(map(self._called, parts)))
        elif among_others:
            yield _MARKED[self.lang].format(self._called(shown.stored))

    def others(self, set_aside: Sequence[StoredFile], strays: Sequence[StoredFile]) -> list[str]:
        """Returns a sentence for each file that is not marked, or not for this student.

        `strays` are other students' sheets that this one has handed in.
        """
        result, lang = self.result, self.lang
        taken = {part.id for part in result.shown.parts} if result.shown else set()
        waiting = [
            file
            for file in result.waiting
            if file.outcome.student == result.student.id
            or (file.outcome.student and file.outcome.sheet)  # a team mate's
        ]
        lines = [self._line(_WAITS, file, "", self._cause(file)) for file in waiting]
        for file in set_aside:
            lines.append(self._line(_NOT_COUNTED, file, _SET_ASIDE[lang], self._cause(file)))
        verdict = _NOT_NOW if result.question or result.late else _NOT_COUNTED
        for each in reversed(result.submissions):
            if each.id not in taken:
                lines.append(self._line(verdict, each.stored, self._why(each)[lang]))
        lines += [self._line(_NOT_COUNTED, file, _NOT_YOURS[lang]) for file in strays]
        if len(lines) > _MOST_FILES + 1:
            lines[_MOST_FILES:] = [_MORE[lang].format(len(lines) - _MOST_FILES)]
        return lines

    def comment(self, text: str) -> str:
        """Returns a tutor's reason as a sentence, or nothing if it names another student."""
        if not text.strip() or self.names.another_in(text, self.result.student):
            return ""
        return _COMMENT[self.lang].format(quoted(text, self.lang))

    def _line(self, template: Text, file: StoredFile, why: str, more: str = "") -> str:
        line = template[self.lang].format(self._called(file), why)
        return f"{line[0].upper()}{line[1:]} {more}".strip()

    def _why(self, other: Submission) -> Text:
        shown = self.result.shown
        if other.from_another:
            return _STRANGER
        if other.timing == "late" and not (shown and shown.timing == "late"):
            return _LATE
        if not shown:
            return _RULED_OUT
        if other.is_blank:
            return _BLANK
        if other.solutions and not shown.solutions:
            return _SHOWN if other.solutions.was_shown else _INFORMED
        return _SUPERSEDED if other.stored.arrival.sent < shown.stored.arrival.sent else _ANOTHER

    def _cause(self, file: StoredFile) -> str:
        """An exercise's error or a path on the lecturer's machine is not for students."""
        cause = file.outcome.cause
        if cause.startswith(_BY_A_PERSON):  # Under format 1, tutors wrote these for each other.
            return "" if file.is_migrated else self.comment(cause.partition(": ")[2])
        if not is_known(cause) or self.names.another_in(cause, self.result.student):
            return ""
        return _CAUSE[self.lang].format(in_language(cause, self.lang))

    def _called(self, file: StoredFile) -> str:
        """Returns the file's time, and its name unless that may give another student away."""
        arrival, student, lang = file.arrival, self.result.student, self.lang
        name = arrival.name.rpartition("/")[2]
        is_foreign = bool(arrival.senders) and student.id not in arrival.senders
        if is_foreign or self.names.another_in(name, student):
            called = _A_FILE[lang]
        elif file.is_state:
            called = _IN_THE_BROWSER[lang]
        elif file.is_from_browser:
            called = _PHOTO[lang].format(quoted(name.partition("-")[2], lang, _MOST_NAME))
        elif name == _BODY_NAME and arrival.time_source in MAIL_TIMES:
            called = _MAIL_TEXT[lang]
        else:
            called = quoted(name, lang, _MOST_NAME)
        return f"{called} ({self.room.local_time(arrival.sent)})"
