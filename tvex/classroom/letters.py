"""What a student's feedback says about a sheet. Its PDF and its mail draft are made from that."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass, replace

from tvex.classroom.codes import digest
from tvex.classroom.confirming import crops_of
from tvex.classroom.counting import Submission, is_from_outside
from tvex.classroom.decisions import DECIDED
from tvex.classroom.discretion import Names
from tvex.classroom.exception_notices import exception_notices
from tvex.classroom.file_notices import FileNotices
from tvex.classroom.flag_rulings import RuledFlag
from tvex.classroom.grades import ExamGrades, exam_grades, has_written
from tvex.classroom.inspection import Inspection, inspection_of
from tvex.classroom.ledger import Ledger
from tvex.classroom.records import Issue, StoredFile
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_results import Result
from tvex.classroom.sights import page_numbers
from tvex.classroom.stand_ins import is_spare
from tvex.intake.readings import NOT_READ, Reading, ScannedPage
from tvex.intake.roster import Student
from tvex.marking.marks import Mark
from tvex.sheets.graded import Graded
from tvex.text import Lang, Text

_BY_A_PERSON = Text("Von einem Menschen bewertet.", "Marked by a person.")
_NOT_YET_ACCEPTED = Text(
    "Die Abgabe kam nach Ablauf der Frist. Ob die Punkte zählen, ist noch offen.",
    "This came after the deadline. Whether the points count is still open.",
)
_HELD_BACK = Text(
    "Ihr Blatt wurde von einem anderen Absender abgegeben. Ein Mensch entscheidet noch, ob es für "
    "Sie zählt; erst dann gibt es eine Korrektur.",
    "Your sheet was handed in by another sender. A person has yet to decide whether it counts for "
    "you; its marks follow then.",
)
_BLANK = Text(
    "In Ihrer Abgabe ist kein Feld ausgefüllt. Vielleicht hat Ihr Programm die Antworten nicht "
    "gespeichert.",
    "No field is filled in your submission. Your viewer may not have saved the answers.",
)
_FOR_THE_TEAM = Text(
    "Dies ist die gemeinsame Abgabe Ihres Teams.", "This is your team's joint submission."
)
_BLANK_EXAM = Text("In Ihrer Klausur steht keine Antwort.", "Your exam holds no answer.")
_WHICH = Text(
    "Ein Mensch entscheidet noch, welche Ihrer Dateien zählen.",
    "A person has yet to decide which of your files count.",
)
_UNCOLLECTED = Text(
    "Was zuletzt im Browser gespeichert wurde, ist hier noch nicht bewertet.",
    "What was last saved in the browser is not marked here yet.",
)
_LOOK = Text(
    "Die Abgabe enthält etwas außerhalb der Felder, etwa ein Foto oder eine Notiz, das sich ein "
    "Mensch noch ansieht.",
    "The submission holds something outside its fields, such as a photo or a note, which a person "
    "has yet to look at.",
)
_PAGE = Text("In der Abgabe fehlt mindestens eine Seite.", "The submission lacks a page or more.")
_ABSENT = Text("Diese Seiten lagen nicht vor: {}.", "These pages were not among the scans: {}.")
_UNTIL_THEN = Text(
    "Antworten, an denen das etwas ändern kann, sind so lange offen.",
    "Answers that this may change stay open meanwhile.",
)
_COPIED = Text(
    "Mehrere Antworten passen nicht zu Ihren Zahlen, sondern zu denen eines anderen Blatts. Ein "
    "Mensch hat das geprüft und als Abschreiben gewertet.",
    "Several answers do not fit your figures, but those of another sheet. A person has checked "
    "this and judged them to be copied.",
)
_LOST = {
    "none": Text("Dafür werden keine Punkte abgezogen.", "No points are taken off for it."),
    "exercises": Text("Deshalb gibt es keine Punkte für Aufgabe {}.", "So exercise {} earns none."),
    "sheet": Text("Deshalb gibt es für das Blatt keine Punkte.", "So the sheet earns no points."),
}


@dataclass(frozen=True)
class Scanned:
    """Where a handwritten answer is. Its picture is cut out when the PDF is made."""

    exercise: str
    name: str
    readings: Mapping[str, Reading]
    pages: Sequence[ScannedPage]
    text: str | None  # as in `Handwritten`
    is_confirmed: bool


@dataclass(frozen=True)
class Letter:
    issue: Issue
    student: Student
    graded: Graded | None  # None if no submission is shown; then the notices say why
    notices: Sequence[str]
    is_open: bool
    scanned: Sequence[Scanned] = ()
    inspection: Inspection | None = None  # of an exam
    points: tuple[float, float] | None = None  # and the most, if they were set without a file

    @property
    def lang(self) -> Lang:
        lang: Lang = self.issue.record["lang"]
        return lang

    @property
    def digest(self) -> str:
        """Returns what changes whenever the feedback would say something else."""
        marks = self.graded.marks if self.graded else ()
        said = [[m.typed, m.verdict, m.message, m.points, m.max_points] for m in marks]
        crops = [list(map(astuple, each.readings.values())) for each in self.scanned]
        paper = filter(None, [crops, self.inspection and astuple(self.inspection), self.points])
        return digest(self.issue.code, self.student.name, said, self.notices, self.is_open, *paper)


def letters(room: Classroom, results: Sequence[Result]) -> list[Letter]:
    """Returns a letter for each of these results whose student has sent anything."""
    results = [result for result in results if not is_spare(result.student.id)]
    if not results:
        return []
    exams = filter(room.course.settings.exam, {result.sheet for result in results})
    graded = {sheet: exam_grades(room, sheet) for sheet in exams}
    with room.book.reading() as ledger:
        writer = _Writer(room, ledger, graded)
        return list(filter(None, map(writer.letter, results)))


def is_held_back(result: Result) -> bool:
    """Tells whether the answers may be another sender's own, typed into the wrong form."""
    return bool(result.shown and result.shown.from_another and result.question)


class _Writer:
    def __init__(self, room: Classroom, ledger: Ledger, exams: Mapping[str, ExamGrades]) -> None:
        self._room, self._ledger, self._exams = room, ledger, exams
        self._grades = {(s, g.student.id): g for s, exam in exams.items() for g in exam.grades}
        self._names = Names(ledger.students().values())
        self._deadlines = {name: room.course.settings.deadline(name) for name in ledger.sheets()}
        self._strays: dict[str, Mapping[str, list[StoredFile]]] = {}

    def letter(self, result: Result) -> Letter | None:
        if not (exam := self._exams.get(result.sheet)):
            return self._on_marks(result)
        # Marks and grade must be of the same moment, whatever is decided meanwhile.
        own = self._grades.get((result.sheet, result.student.id))
        if not (own and own.result and has_written(own.result)):
            return None
        letter, shown = self._on_marks(own.result, is_exam=True), own.result.shown
        if not (letter and letter.graded and shown):
            return letter
        return replace(letter, inspection=inspection_of(exam, own, shown, letter.lang))

    def _on_marks(self, result: Result, *, is_exam: bool = False) -> Letter | None:
        shown, student = result.shown, result.student
        issue = self._ledger.issue(result.sheet, student.id)
        lang: Lang = issue.record["lang"]
        files = FileNotices(self._room, result, lang, self._names)
        set_aside = [file for file in result.set_aside if self._is_about(result, file)]
        others = files.others(set_aside, [] if shown else self._handed_in_for_others(result))
        special = list(exception_notices(issue, result, files))
        special += [_UNCOLLECTED[lang]] * result.is_uncollected
        if not shown:
            points = (result.points, result.max_points) if result.has_points else None
            letter = Letter(
                issue, student, None, [*special, *others], result.is_open, points=points
            )
            return letter if others or points else None
        if is_held_back(result):
            return Letter(issue, student, None, [_HELD_BACK[lang], *others], True)
        notices = [
            *special,
            *[_FOR_THE_TEAM[lang]] * bool(result.mates),
            *(
                self._on_copying(issue, flag, files)
                for flag in shown.circumstances.flags
                if flag.ruling.verdict == "upheld"
            ),
            *_what_is_open(result, shown, lang, _BLANK_EXAM if is_exam else _BLANK),
            *(files.marked(shown, among_others=bool(others)) if others or not is_exam else ()),
            *others,
        ]
        graded = Graded("", student.id, issue.sheet, [_signed(mark, lang) for mark in shown.marks])
        notices, scanned = list(dict.fromkeys(notices)), list(_scanned(student, shown))
        return Letter(issue, student, graded, notices, result.is_open, scanned)

    def _on_copying(self, issue: Issue, flag: RuledFlag, files: FileNotices) -> str:
        copied, lang = {evidence.exercise for evidence in flag.evidence}, files.lang
        numbers = [entry["number"] for entry in issue.record["exercises"] if entry["id"] in copied]
        lost = _LOST[flag.ruling.consequence][lang].format(", ".join(numbers))
        return f"{_COPIED[lang]} {lost} {files.comment(flag.ruling.reason)}".strip()

    def _is_about(self, result: Result, file: StoredFile) -> bool:
        """A file of no known sheet is taken to be for the one with the nearest deadline."""
        if file.outcome.sheet or len(self._deadlines) == 1:
            return True
        apart = {n: abs(due - file.arrival.sent) for n, due in self._deadlines.items() if due}
        if result.sheet in apart:
            return apart[result.sheet] == min(apart.values())
        return not result.shown

    def _handed_in_for_others(self, result: Result) -> list[StoredFile]:
        if result.sheet not in self._strays:
            by_sender = self._strays[result.sheet] = defaultdict(list)
            teams = self._ledger.teams(result.sheet)
            for file in self._ledger.files(result.sheet, state="marked"):
                senders, team = (
                    file.arrival.senders,
                    teams[result.sheet, file.outcome.student or ""],
                )
                if len(senders) == 1 and is_from_outside(file, team):
                    by_sender[senders[0]].append(file)
        return self._strays[result.sheet].get(result.student.id, [])


def _what_is_open(result: Result, shown: Submission, lang: Lang, blank: Text) -> Iterator[str]:
    if not shown.counts:
        yield (_NOT_YET_ACCEPTED if shown.timing == "late" else _WHICH)[lang]
    elif shown.is_blank:
        yield blank[lang]
    elif result.question or result.late:
        yield _WHICH[lang]
    if sights := dict.fromkeys(_PAGE if sight.index is None else _LOOK for sight in result.sights):
        yield " ".join(text[lang] for text in [*sights, _UNTIL_THEN])
    if (absent := shown.joined.absent_pages) and (shown.joined.missing or _PAGE in sights):
        yield _ABSENT[lang].format(page_numbers(absent))


def _scanned(student: Student, shown: Submission) -> Iterator[Scanned]:
    for crop in crops_of(student, shown) if shown.marking.filled.readings else ():
        first, *others = texts = list(crop.fields.values())
        is_unread = crop.is_guess or NOT_READ in texts
        text = None if is_unread else "" if others or first.startswith("/") else first
        name = crop.ref.exercise, crop.ref.name
        yield Scanned(*name, crop.readings, crop.pages, text, crop.is_confirmed)


def _signed(mark: Mark, lang: Lang) -> Mark:
    if mark.reason != DECIDED:
        return mark
    return replace(mark, message=f"{_BY_A_PERSON[lang]} {mark.message}".strip())
