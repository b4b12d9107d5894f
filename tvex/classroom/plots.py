"""A class's statistics as charts, and as the pages of a report."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from tvex.classroom.grades import ExamGrades, exam_grades
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_results import Result
from tvex.classroom.statistics import ANSWER, COUNT, SheetStatistics, sheet_statistics
from tvex.compose.tables import even_slices
from tvex.document.markup import escaped
from tvex.document.model import Block, Cell, Document, Figure, Heading, Paragraph, Plain, Table
from tvex.figures import Axis, bar_chart
from tvex.text import Lang, Text

_TITLE = Text("Auswertung der Hausübungen", "How the homework went")
_EXAM_TITLE = Text("Auswertung der Klausur", "How the exam went")
_GRADE = Text("Note", "Grade")
_HANDED_IN = Text(
    "{} von {} Blättern wurden abgegeben. Offene Antworten sind nicht mitgezählt.",
    "{} of {} sheets were handed in. Open answers are left out.",
)
_EXERCISE = Text("Aufgabe", "Exercise")
_EARNED = Text("erreichte Punkte", "points earned")
_TOTALS = Text("erreichte Punkte in %, ab", "points earned in %, from")
_STUDENTS = Text("Abgaben", "submissions")
_MISTAKE = Text("Häufigster Fehler", "Commonest mistake")
_MOST_BARS = 12


def charts(statistics: SheetStatistics, lang: Lang) -> list[Figure]:
    """Returns each exercise's share of its points, and the spread of the students' totals."""
    if not statistics.totals:
        return []
    return [*_difficulty(statistics.earned, lang), _distribution(statistics.totals, lang)]


def grade_charts(exam: ExamGrades, lang: Lang) -> list[Figure]:
    """Returns how many have each grade, once any is given."""
    counts = list(exam.distribution.values())
    if not any(counts):
        return []
    names = [escaped(grade.name) for grade in exam.distribution]
    return [bar_chart(names, counts, x=_GRADE, y=_counting(counts), lang=lang, height=70)]


def plots_document(room: Classroom, results: Sequence[Result], lang: Lang) -> Document:
    blocks: list[Block] = []
    present = {result.sheet for result in results}
    for name, sheet in room.sheets().items():
        if name not in present:
            continue
        found = sheet_statistics(results, name, lang)
        title = escaped(sheet.plan.title[lang])
        blocks += [
            Heading(title),
            Paragraph(_HANDED_IN[lang].format(found.handed_in, found.issued)),
        ]
        blocks += charts(found, lang)
        if room.course.settings.exam(name):
            exam, ids = exam_grades(room, name), {result.student.id for result in results}
            own = [each for each in exam.grades if each.student.id in ids]
            blocks += grade_charts(replace(exam, grades=own), lang)
        rows: list[list[Cell]] = [[text[lang] for text in (_EXERCISE, ANSWER, COUNT, _MISTAKE)]]
        rows += [
            [Plain(m.exercise), Plain(m.name), str(m.count), Plain(m.message)]
            for m in found.mistakes
        ]
        if found.mistakes:
            blocks.append(Table(rows, align="llrw"))
    settings = room.course.settings
    title = (_EXAM_TITLE if present and all(map(settings.exam, present)) else _TITLE)[lang]
    return Document(lang, settings.title[lang], title, blocks, footer=title)


def _difficulty(earned: dict[str, float], lang: Lang) -> Iterator[Figure]:
    names = list(earned)
    for columns in even_slices(len(names), _MOST_BARS):
        shown = names[columns]
        axis = Axis(_EARNED, limits=(0, 1), percent=True)
        values = [earned[name] for name in shown]
        yield bar_chart(shown, values, x=_EXERCISE, y=axis, lang=lang, height=70)


def _distribution(shares: Sequence[float], lang: Lang) -> Figure:
    tenths = Counter(min(int(share * 10 + 1e-9), 9) for share in shares)
    counts = [tenths[tenth] for tenth in range(10)]
    return bar_chart(
        range(0, 100, 10), counts, x=_TOTALS, y=_counting(counts), lang=lang, height=70
    )


def _counting(counts: Sequence[int]) -> Axis:
    return Axis(_STUDENTS, ticks=range(max(counts) + 1) if max(counts) < 5 else None)
