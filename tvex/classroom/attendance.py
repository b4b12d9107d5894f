"""The list that an exam's candidates sign."""

from collections.abc import Sequence

from tvex.classroom.records import Issue
from tvex.classroom.room import Classroom
from tvex.classroom.stand_ins import is_spare
from tvex.document.model import Block, Cell, Document, Field, Heading, Plain, Table
from tvex.intake.roster import Student
from tvex.sheets.exam_form import NAME
from tvex.text import Lang, Text

_TITLE = Text("Anwesenheitsliste", "Attendance list")
_ID = Text("Matr.-Nr.", "Student ID")
_CODE = Text("Code", "Code")
_SIGNATURE = Text("Unterschrift", "Signature")
_SPARES = Text("Reserveexemplare", "Spare copies")
_COUNTS = Text(
    "Persönliche Exemplare: {} · Reserveexemplare: {}", "Personal copies: {} · Spare copies: {}"
)


def attendance_list(room: Classroom, copies: Sequence[Issue], lang: Lang) -> Document:
    """Returns a line for each copy, in this order. Those of the spares have room for a name."""
    students, settings = room.students(), room.course.settings
    heads = [NAME[lang], _ID[lang], _CODE[lang], _SIGNATURE[lang]]
    personal: list[list[Cell]] = []
    spares: list[list[Cell]] = []
    for place, copy in enumerate(copies):
        name, number, signature = (Field(f"line-{place}-{box}", lines=2) for box in range(3))
        if is_spare(copy.printed_for):
            spares.append([name, number, Plain(copy.code), signature])
        else:
            student = students[copy.printed_for]
            personal.append(
                [*map(Plain, [_listed_name(student), student.id, copy.code]), signature]
            )
    blocks: list[Block] = [Table([heads, *personal], align="wlll")] if personal else []
    if spares:
        blocks += [Heading(_SPARES[lang]), Table([heads, *spares], align="llll")]
    title = f"{copies[0].record['title']}: {_TITLE[lang]}"
    return Document(
        lang=lang,
        course=settings.title[lang],
        title=title,
        byline=" · ".join(filter(None, [settings.lecturer, settings.term[lang]])),
        details=[_COUNTS[lang].format(len(personal), len(spares))],
        footer=title,
        blocks=blocks,
    )


def _listed_name(student: Student) -> str:
    return ", ".join(filter(None, [student.last_name, student.first_name]))
