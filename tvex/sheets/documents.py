"""A sheet as the documents that students get: the form, the solution, the feedback."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from tvex.compose.notation import points_text
from tvex.compose.overview import lacks_points, overview, unworked_handwriting
from tvex.compose.problems import ProblemComposer, as_blocks
from tvex.compose.remarks import Handwriting, marks_table
from tvex.course.course import Course
from tvex.course.settings import ExamSettings
from tvex.document.data_file import data_files
from tvex.document.model import Block, Document, Entries, Entry, Field, Heading, Paragraph, Problem
from tvex.errors import TvexError
from tvex.graph.blame import blamed
from tvex.intake.answer_file import TICKET
from tvex.intake.roster import team_title
from tvex.marking.marks import Mark
from tvex.sheets.exam_form import DURATION, MATRICULATION, NAME, exam_blocks
from tvex.sheets.formula_book import formula_appendix
from tvex.sheets.instructions import HOW_TO_TYPE, HOW_TO_WRITE
from tvex.sheets.sheet import STUDENT_ID, STUDENT_NAME, Sheet
from tvex.sheets.tickets import PREFIX
from tvex.text import Text

_SOLUTION = Text("Musterlösung", "Worked solution")
FEEDBACK = Text("Korrektur", "Feedback")
_POINTS = Text("{points} Punkte", "{points} points")
_DUE = Text("Abgabe bis {:%d.%m.%Y, %H:%M} Uhr", "Due {:%Y-%m-%d, %H:%M}")
_SEND_TO = Text("Abgabe an {}", "Send to {}")
_AS_A_TEAM = Text(
    "Alle in Ihrem Team haben dieselben Zahlen. Eine Abgabe genügt, und ihre Punkte gelten für "
    "alle. Von mehreren Antworten auf eine Frage zählt die zuletzt abgegebene.",
    "All in your team have the same figures. One submission is enough, and its points are "
    "everyone's. Of several answers to a question, the last one handed in counts.",
)
_DATA_ATTACHED = Text(
    "**Daten.** Die CSV-Dateien zu diesem Blatt hängen auch an diesem PDF; Acrobat Reader und "
    "Firefox zeigen sie unter „Anlagen“ oder „Anhänge“. Sie brauchen sie nicht mit abzugeben.",
    "**Data.** This sheet's CSV files are also attached to this PDF; Acrobat Reader and Firefox "
    "show them under “Attachments”. You need not hand them in.",
)
TABLES = Text("Tabellen", "Tables")
_ONLY_SOME = Text(
    "Es folgen die Musterlösungen der Aufgaben, bei denen Punkte fehlen oder noch offen sind.",
    "Worked solutions follow for the exercises in which points were lost or are still open.",
)
_NONE = Text("Sie haben in allen Aufgaben die volle Punktzahl.", "You have full points throughout.")


@dataclass(frozen=True)
class Stamp:
    """What tells this copy of a sheet from the others."""

    label: str  # printed on every page: "Variante 42"
    ticket: str
    student: str = ""  # without one, the form asks for name and ID
    team: str = ""

    @property
    def code(self) -> str:
        """Returns a personal sheet's code, or "" for a sheet from a seed."""
        return "" if self.ticket.startswith(PREFIX) else self.ticket


class SheetDocuments:
    def __init__(self, course: Course, sheet: Sheet, stamp: Stamp) -> None:
        self.settings, self.sheet, self.stamp = course.settings, sheet, stamp
        self._course, self.lang = course, sheet.lang
        self.composers = [
            ProblemComposer(variant, sheet.lang, listing.number)
            for listing, variant in zip(sheet.plan.listings, sheet.variants, strict=True)
        ]

    def form(self) -> Document:
        """Returns the sheet to fill in. A personal one can also be written on and scanned."""
        if exam := self.settings.exam(self.sheet.plan.name):
            return replace(self._exam(exam), code=self.stamp.code)
        if not self.stamp.code:
            return self.form_for_typing()
        return replace(self._homework([HOW_TO_TYPE, HOW_TO_WRITE]), code=self.stamp.code)

    def form_for_typing(self) -> Document:
        """Returns the form of a sheet from a seed, or of one from a gradebook of format 1."""
        return self._homework([HOW_TO_TYPE])

    def _homework(self, instructions: Sequence[Text]) -> Document:
        lang, plan = self.lang, self.sheet.plan
        blocks: list[Block] = []
        if not self.stamp.student:
            who = ((NAME[lang], STUDENT_NAME), (MATRICULATION[lang], STUDENT_ID))
            blocks.append(Entries([Entry(f"{w}:", Field(name, tooltip=w)) for w, name in who]))
        blocks += [Paragraph(text[lang], "small") for text in instructions]
        if self.stamp.team:
            blocks.append(Paragraph(_AS_A_TEAM[lang], "small"))
        problems = list(self._problems(ProblemComposer.task))
        if data_files(problems):
            blocks.append(Paragraph(_DATA_ATTACHED[lang], "small"))
        blocks += problems
        details = [
            self._worth(),
            _DUE[lang].format(plan.deadline) if plan.deadline else "",
            _SEND_TO[lang].format(self.settings.email) if self.settings.email else "",
        ]
        return self._document("", [*blocks, *self._tables()], details, self.stamp.ticket)

    def _exam(self, exam: ExamSettings) -> Document:
        lang, stamp = self.lang, self.stamp
        book = formula_appendix(self._course, lang) if exam.formula_book else []
        blocks = exam_blocks(exam, self.composers, [self._tables(), book], stamp.student, lang)
        details = [self._worth(), DURATION[lang].format(exam.minutes)]
        document = self._document("", list(blocks), details, stamp.ticket)
        return replace(document, details=document.details[-1:])  # The cover names the student.

    def _worth(self) -> str:
        return _POINTS[self.lang].format(points=points_text(self.sheet.max_points, self.lang))

    def _tables(self) -> list[Block]:
        tables = list(self.appendices())
        return [Heading(TABLES[self.lang]), *tables] if tables else []

    def cover(self) -> Document:
        """Returns the title block alone."""
        return self._document("", [])

    def solution(self) -> Document:
        return self._document(_SOLUTION[self.lang], list(self._problems(ProblemComposer.solution)))

    def feedback(
        self,
        marks: Sequence[Mark],
        notes: Sequence[Block] = (),
        *,
        full: bool = False,
        handwriting: Handwriting | None = None,
    ) -> Document:
        """Returns the points and the faults, then the exercises that lack points, worked.

        With `full`, all are worked. Above each part's solution stand the student's answers.
        """
        crops = handwriting or {}

        def marked(composer: ProblemComposer) -> Problem:
            own = {mark.name: mark for mark in marks if mark.exercise == composer.script.id}
            return composer.solution(partial(marks_table, own, crops))

        blocks = [*overview(self.composers, marks, notes, crops, self.lang)]
        skipped: set[str] = set()
        if not full:
            skipped = {m.exercise for m in marks} - {m.exercise for m in marks if lacks_points(m)}
        problems = [*self._problems(marked, skipped)]
        if skipped and (problems or all(m.points == m.max_points for m in marks)):
            blocks.append(Paragraph((_ONLY_SOME if problems else _NONE)[self.lang], "small"))
        unworked = unworked_handwriting(self.composers, marks, crops, skipped, self.lang)
        return self._document(FEEDBACK[self.lang], [*blocks, *problems, *unworked])

    def notice(self, blocks: Sequence[Block]) -> Document:
        """Returns a feedback without marks and solutions, which only says why there are none."""
        return self._document(FEEDBACK[self.lang], blocks)

    def _problems(
        self, compose: Callable[[ProblemComposer], Problem], skipped: Collection[str] = ()
    ) -> Iterator[Block]:
        topic = None
        for listing, composer in zip(self.sheet.plan.listings, self.composers, strict=True):
            if composer.script.id in skipped:
                continue
            if listing.topic and listing.topic != topic:
                topic = listing.topic
                yield Heading(topic[self.lang])
            yield compose(composer)

    def appendices(self) -> Iterator[Block]:
        """Yields the tables that the exercises refer to, each once."""
        origins = {rule: c.script.origin for c in self.composers for rule in c.script.appendices}
        for rule, origin in origins.items():
            try:
                yield from as_blocks(rule.raw({}, lang=self.lang), origin)
            except Exception as error:
                raise blamed(error, origin) from error

    def _document(
        self, kind: str, blocks: Sequence[Block], details: Sequence[str] = (), ticket: str = ""
    ) -> Document:
        lang, plan, settings, stamp = self.lang, self.sheet.plan, self.settings, self.stamp
        title = f"{plan.title[lang]}: {kind}" if kind else plan.title[lang]
        lines = [stamp.student, team_title(stamp.team)], [stamp.label, *details]
        return Document(
            lang=lang,
            course=settings.title[lang],
            title=title,
            subtitle=plan.subtitle[lang],
            byline=" · ".join(filter(None, [settings.lecturer, settings.term[lang]])),
            details=[*filter(None, (" · ".join(filter(None, line)) for line in lines))],
            footer=f"{title} · {stamp.label}",
            blocks=blocks,
            hidden={TICKET: ticket} if ticket else {},
        )


def compose_together(sheets: Iterable[SheetDocuments]) -> None:
    """Prepares forms and solutions exercise by exercise, which the processor's caches reward."""
    for composers in zip(*(sheet.composers for sheet in sheets), strict=False):
        for step in (ProblemComposer.task, ProblemComposer.solution):
            for composer in composers:
                with suppress(TvexError):  # It comes again, with the sheet that it spoils.
                    step(composer)
