"""What an exam's feedback has beyond a homework's: the grade, the key, and all the pages."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from PIL import Image, ImageOps

from tvex.classroom import previews
from tvex.classroom.counting import Submission
from tvex.classroom.crop_pictures import scan_picture
from tvex.classroom.grades import ExamGrade, ExamGrades
from tvex.classroom.records import Issue
from tvex.classroom.room import Classroom
from tvex.compose.notation import points_text
from tvex.compose.tables import even_slices
from tvex.document.markup import escaped
from tvex.document.model import Block, Cell, Heading, Paragraph, Picture, Plain, Table
from tvex.errors import InputError
from tvex.intake.places import layout_from_json
from tvex.intake.readings import ScannedPage
from tvex.text import Lang, Text

_PASSED = Text("Note: {} (bestanden)", "Grade: {} (passed)")
_FAILED = Text("Note: {} (nicht bestanden)", "Grade: {} (failed)")
_BETWEEN = Text(
    "Die Note steht noch nicht fest. Nach jetzigem Stand liegt sie zwischen {} und {}.",
    "The grade is not final yet. As things stand, it lies between {} and {}.",
)
_SO_FAR = Text(
    "Die Note steht noch nicht fest. Nach jetzigem Stand wäre es {}.",
    "The grade is not final yet. As things stand, it would be {}.",
)
_NOT_YET = Text("Die Note steht noch nicht fest.", "The grade is not final yet.")
_ADDED = Text(
    "Bonuspunkte aus den Hausübungen: {}. Punkte mit Bonus: {} + {} = {}.",
    "Bonus points from the homework: {}. Points with the bonus: {} + {} = {}.",
)
_WITHHELD = Text(
    "Bonuspunkte aus den Hausübungen: {}. Sie zählen nur, wenn die Klausur ohne sie bestanden ist.",
    "Bonus points from the homework: {}. They count only if the exam is passed without them.",
)
_BONUS = Text("Bonuspunkte aus den Hausübungen: {}.", "Bonus points from the homework: {}.")
_BONUS_OPEN = Text("noch offen, {} bis {}", "still open, {} to {}")
_KEY = Text("Note", "Grade"), Text("ab Punkten", "From points")
_PAGES = Text("Ihre Seiten", "Your pages")
_PAGE = Text("Seite {}", "Page {}")
_NOT_SHOWN = Text(
    "Eine weitere Datei gehört zu Ihrer Klausur, kann hier aber nicht gezeigt werden.",
    "Another file belongs to your exam, but cannot be shown here.",
)
_MOST_COLUMNS = 11
_PAGE_WIDTH = 595  # points
_MOST_PIXELS = (1240, 1754)  # A4 at 150 dpi


@dataclass(frozen=True)
class Inspection:
    verdict: str
    bonus: str
    key: Sequence[tuple[str, str]]  # each grade, and the points that it takes
    pages: Sequence[ScannedPage]
    retyped: Sequence[int]  # the files that count, but have no page that a machine has read


def inspection_of(exam: ExamGrades, own: ExamGrade, shown: Submission, lang: Lang) -> Inspection:
    files = shown.joined.files
    pages = {page.key: page for file in files for page in file.filled.scans}
    thresholds = exam.settings.key.thresholds(shown.max_points).items()
    return Inspection(
        _NOT_YET[lang] if exam.problem else _verdict(own, lang),
        _bonus(own, lang),
        [] if exam.problem else [(g.name, points_text(least, lang)) for g, least in thresholds],
        sorted(pages.values(), key=lambda page: page.number),
        sorted(f.id for f in files if not f.filled.scans and f.arrival.kind != "text"),
    )


def grade_blocks(inspection: Inspection, lang: Lang) -> Iterator[Block]:
    yield Paragraph(Plain(inspection.bonus))
    yield Paragraph(f"**{escaped(inspection.verdict)}**", "boxed")
    columns: list[list[Cell]] = [[Plain(name), least] for name, least in inspection.key]
    heads = [head[lang] for head in _KEY]
    for group in even_slices(len(columns), _MOST_COLUMNS) if columns else ():
        yield Table(list(zip(heads, *columns[group], strict=True)))


def page_blocks(room: Classroom, issue: Issue, inspection: Inspection, lang: Lang) -> list[Block]:
    """Returns the student's pages under a heading: the scanned ones, then those typed in from."""
    blocks: list[Block] = [
        Picture(scan_picture(room, page.key), *page.size, _PAGE[lang].format(page.number + 1))
        for page in inspection.pages
    ]
    for file in inspection.retyped:
        try:
            pictures = _pictures_of(room, issue, file)
        except (InputError, OSError, Image.DecompressionBombError):
            pictures = []
        blocks += pictures or [Paragraph(_NOT_SHOWN[lang])]
    return [Heading(_PAGES[lang]), *blocks] if blocks else []


def _verdict(own: ExamGrade, lang: Lang) -> str:
    assert own.best and own.worst
    if own.grade and not own.pending:
        return (_PASSED if own.grade.passes else _FAILED)[lang].format(own.grade.name)
    if own.best == own.worst:
        return _SO_FAR[lang].format(own.best.name)
    return _BETWEEN[lang].format(own.best.name, own.worst.name)


def _bonus(own: ExamGrade, lang: Lang) -> str:
    least, most = own.bonus_points
    if least != most:
        return _BONUS[lang].format(_BONUS_OPEN[lang].format(least, most))
    if own.points is None or own.total is None or not own.bonus[0]:
        return _BONUS[lang].format(least)
    if not own.added:
        return _WITHHELD[lang].format(least)
    sums = (points_text(points, lang) for points in (own.points, own.added, own.total))
    return _ADDED[lang].format(least, *sums)


def _pictures_of(room: Classroom, issue: Issue, file: int) -> list[Picture]:
    """A file with more pages than the exam may hold other students' too, and gives none."""
    found = previews.preview(room, file)
    numbers = [page.number for page in found.pages] or found.photos
    with room.book.reading() as ledger:
        layouts = [layout for _, layout, _ in ledger.printings(issue.code) if layout]
    printed = max((len(layout_from_json(layout)) for layout in layouts), default=1)
    if len(numbers) > printed + printed % 2:
        return []
    return [_picture(previews.picture(room, file, number - 1)[0]) for number in numbers]


def _picture(data: bytes) -> Picture:
    with Image.open(io.BytesIO(data)) as opened:
        image = ImageOps.exif_transpose(opened).convert("L")
    image.thumbnail(_MOST_PIXELS)
    image.save(stream := io.BytesIO(), "JPEG")
    return Picture(stream.getvalue(), _PAGE_WIDTH, _PAGE_WIDTH * image.height / image.width)
