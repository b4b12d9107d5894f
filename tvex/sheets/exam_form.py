"""The pages of a written exam: a cover, each exercise on pages of its own, and the appendices."""

from collections.abc import Iterator, Sequence

from tvex.authoring.data import most_rows
from tvex.compose.for_pen import WORKING, task_for_pen
from tvex.compose.notation import points_text
from tvex.compose.problems import ProblemComposer
from tvex.compose.remarks import EXERCISE, POINTS
from tvex.course.course import Course, SheetPlan
from tvex.course.settings import ExamSettings
from tvex.document.markup import escaped
from tvex.document.model import (
    Block,
    Cell,
    Field,
    Heading,
    NewPage,
    Paragraph,
    Plain,
    SparePage,
    Table,
    WritingLine,
)
from tvex.errors import InputError
from tvex.sheets.instructions import HOW_TO_SIT
from tvex.text import Lang, Text

NAME = Text("Name", "Name")
MATRICULATION = Text("Matrikelnummer", "Student ID")
DURATION = Text("Bearbeitungszeit: {} Minuten", "Time allowed: {} minutes")
_MOST_ROWS = 100  # of a data file
_WHO = Text("Name (Matrikelnummer)", "Name (student ID)")
_SIGNATURE = Text("Unterschrift", "Signature")
_AIDS = Text("Erlaubte Hilfsmittel", "Allowed aids")
_USUAL_AIDS = Text(
    "Ein nicht programmierbarer Taschenrechner.", "A calculator that cannot be programmed."
)
_BOOK_IS_ATTACHED = Text("Die Formelsammlung ist angehängt.", "The formula book is attached.")
_INSTRUCTIONS = Text("Hinweise", "Instructions")
_FOR_THE_MARKER = Text("Nur für die Korrektur", "For the marker only")
_EARNED = Text("Erreicht", "Earned")
_TOTAL = Text("Summe", "Total")


def check_printable(course: Course, plan: SheetPlan) -> None:
    """Raises if an exercise has a data file that is too long for an exam to print."""
    for exercise in map(course.exercise, plan.exercises):
        if (rows := most_rows(exercise.script, exercise.variant)) > _MOST_ROWS:
            raise InputError(
                f"sheet {plan.name} is an exam, which prints its data, but exercise "
                f"{exercise.script.id} has {rows} rows of them; draw at most {_MOST_ROWS}, "
                "or take another exercise"
            )


def exam_blocks(
    exam: ExamSettings,
    composers: Sequence[ProblemComposer],
    appendices: Sequence[Sequence[Block]],
    student: str,
    lang: Lang,
) -> Iterator[Block]:
    """Yields all that follows the title block. Without a student, it is a spare copy."""
    yield from _cover(exam, composers, student, lang)
    for section in filter(None, [*([task_for_pen(own)] for own in composers), *appendices]):
        yield from (NewPage(), *section)
    yield SparePage(WORKING[lang])


def _cover(
    exam: ExamSettings, composers: Sequence[ProblemComposer], student: str, lang: Lang
) -> Iterator[Block]:
    if student:
        yield WritingLine(_WHO[lang], student)
    else:
        yield from (WritingLine(NAME[lang]), WritingLine(MATRICULATION[lang]))
    yield WritingLine(_SIGNATURE[lang])
    aids = [exam.aids or _USUAL_AIDS, *[_BOOK_IS_ATTACHED] * exam.formula_book]
    yield from (Heading(_AIDS[lang]), Paragraph(Plain("\n".join(aid[lang] for aid in aids))))
    yield from (Heading(_INSTRUCTIONS[lang]), Paragraph(HOW_TO_SIT[lang], "small"))
    yield from (Heading(_FOR_THE_MARKER[lang]), _points_table(composers, lang))


def _points_table(composers: Sequence[ProblemComposer], lang: Lang) -> Table:
    worth = [sum(composer.variant.key.points.values()) for composer in composers]
    rows: list[list[Cell]] = [
        [EXERCISE[lang], *(escaped(composer.number) for composer in composers), _TOTAL[lang]],
        [POINTS[lang], *(points_text(round(points, 2), lang) for points in [*worth, sum(worth)])],
        [_EARNED[lang], *[Field("", "cell", lines=2)] * (len(composers) + 1)],
    ]
    return Table(rows)
