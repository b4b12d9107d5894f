"""Marks as a student reads them above a worked solution."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from tvex.compose.notation import Notation, points_text
from tvex.compose.overruled import OVERRULED, SHARED_OUT, VOID
from tvex.document.model import Block, Cell, Markup, Paragraph, Picture, Plain, Table
from tvex.kinds.verdicts import Verdict
from tvex.marking.marks import Mark
from tvex.text import Lang, Text

VERDICTS = {
    Verdict.CORRECT: Text("richtig", "correct"),
    Verdict.FOLLOW_THROUGH: Text("folgerichtig", "follows through"),
    Verdict.PARTIAL: Text("teilweise richtig", "partly right"),
    Verdict.WRONG: Text("falsch", "wrong"),
    Verdict.REVIEW: Text("noch offen", "still open"),
    Verdict.BLANK: Text("leer", "blank"),
}
EXERCISE = Text("Aufgabe", "Exercise")
POINTS = Text("Punkte", "Points")
_HEADS = (
    Text("Ihre Eingabe", "You typed"),
    Text("Gelesen als", "Read as"),
    Text("Urteil", "Verdict"),
    POINTS,
)
_WRITTEN = Text("Ihre Antwort", "Your answer")
_BELOW = Text("siehe unten", "see below")
_CONFIRMED = Text("{} (geprüft)", "{} (checked)")
_SELF_EVIDENT = ("correct", "blank", "wrong")
NO_SCORE = "–"
_MOST_CHARACTERS = 600
_CROP_SCALE = 0.8
_CELL_WIDTH, _CELL_HEIGHT = 200, 90  # points
_MOST_ROWS = 5  # that stay on one page
_LEGIBLE_SCALE = 0.55


@dataclass(frozen=True)
class Handwritten:
    """An answer on a scanned page."""

    crop: Picture
    text: str | None  # of its box; "" for ticks or several boxes, and None if nobody has read it
    is_confirmed: bool


Handwriting = Mapping[tuple[str, str], Handwritten]  # by exercise and name


def marks_table(
    marks: Mapping[str, Mark], handwriting: Handwriting, notation: Notation, names: Sequence[str]
) -> list[Block]:
    rows = [(f"${s}$" if (s := notation.symbols[name]) else "", marks[name]) for name in names]
    blocks = [*answer_tables(rows, handwriting, notation.lang)]
    for name in names:
        if marks[name].reason not in _SELF_EVIDENT and _has_remark(marks[name]):
            about = f"{notation.plain_label(name)}: " if len(names) > 1 else ""
            blocks.append(Paragraph(Plain(about + marks[name].message), "boxed"))
    return blocks


def answer_tables(
    answers: Sequence[tuple[Markup, Mark]], handwriting: Handwriting, lang: Lang
) -> Iterator[Block]:
    """Yields a row for each labelled mark. A crop too large for a cell stands below its row."""
    has_crops = any((mark.exercise, mark.name) in handwriting for _, mark in answers)
    heads: list[Cell] = ["", *(head[lang] for head in _HEADS)]
    heads[1] = _WRITTEN[lang] if has_crops else heads[1]
    rows: list[list[Cell]] = []
    for label, mark in answers:
        given: Cell = Plain(shortened(mark.typed))
        read_as, crop = shortened(mark.read_as), None
        if written := handwriting.get((mark.exercise, mark.name)):
            crop = written.crop
            given, read_as = _in_cell(crop) or _BELOW[lang], _reading(mark, written, lang)
        is_judged = mark.reason not in OVERRULED or (mark.reason in SHARED_OUT and mark.message)
        verdict = f"**{VERDICTS[mark.verdict][lang]}**" if is_judged else NO_SCORE
        rows.append([label, given, Plain(read_as), verdict, score(mark, lang)])
        if crop and not isinstance(given, Picture):
            yield from (_table(heads, rows), _scaled(crop, _CROP_SCALE))
            rows = []
    if rows:
        yield _table(heads, rows)


def _has_remark(mark: Mark) -> bool:
    """A notice on the first page speaks for the overruled answers, but for their faults."""
    is_fault = mark.verdict in (Verdict.WRONG, Verdict.PARTIAL) and bool(mark.message)
    return mark.reason not in OVERRULED or is_fault


def _table(heads: Sequence[Cell], rows: Sequence[Sequence[Cell]]) -> Table:
    if not any(isinstance(row[1], Picture) for row in rows):
        return Table([heads, *rows], align="lwwlr")
    return Table([heads, *rows], align="lwwlr", breakable=len(rows) > _MOST_ROWS)


def _in_cell(crop: Picture) -> Picture | None:
    scale = min(_CROP_SCALE, _CELL_WIDTH / crop.width, _CELL_HEIGHT / crop.height)
    return _scaled(crop, scale) if scale >= _LEGIBLE_SCALE else None


def _scaled(crop: Picture, scale: float) -> Picture:
    return replace(crop, width=crop.width * scale, height=crop.height * scale)


def _reading(mark: Mark, written: Handwritten, lang: Lang) -> str:
    """Returns the characters that were read and, where that differs, how they were understood."""
    steps = [] if written.text is None else [written.text, mark.read_as or mark.typed]
    text = shortened(" → ".join({"".join(s.split()): s for s in steps if s}.values()))
    return _CONFIRMED[lang].format(text).strip() if written.is_confirmed else text


def score(mark: Mark, lang: Lang) -> str:
    if mark.reason in (VOID, *SHARED_OUT):
        return NO_SCORE
    return f"{earned([mark], lang)} / {points_text(mark.max_points, lang)}"


def earned(marks: Sequence[Mark], lang: Lang) -> str:
    decided = [mark.points for mark in marks if mark.verdict is not Verdict.REVIEW]
    if not decided:
        return "?"
    return points_text(sum(decided), lang) + (" + ?" if len(decided) < len(marks) else "")


def shortened(text: str) -> str:
    return text if len(text) <= _MOST_CHARACTERS else text[:_MOST_CHARACTERS] + " …"
