"""The first page of a feedback: the points, and what went wrong."""

from collections.abc import Collection, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from tvex.compose.notation import points_text
from tvex.compose.overruled import OVERRULED, SHARED_OUT, SHEET_POINTS, VOID
from tvex.compose.problems import ProblemComposer, points_label
from tvex.compose.remarks import (
    EXERCISE,
    NO_SCORE,
    POINTS,
    VERDICTS,
    Handwriting,
    Handwritten,
    answer_tables,
    earned,
    score,
    shortened,
)
from tvex.compose.slots import Slot, slots
from tvex.compose.tables import even_slices
from tvex.document.markup import escaped, plain_text
from tvex.document.model import Block, Cell, Heading, Markup, Paragraph, Plain, Table
from tvex.kinds.verdicts import CORRECT, Verdict
from tvex.marking.marks import Mark
from tvex.quoting import quoted
from tvex.text import Lang, Text

_TOTAL = Text(
    "**Ergebnis: {points} von {most} Punkten.**", "**Result: {points} of {most} points.**"
)
_OPEN = Text(
    " Über weitere {points} (mit ? markiert) entscheidet noch ein Mensch.",
    " A person has yet to decide on {points} more (marked ?).",
)
_OF = Text("von", "of")
_BLANKS = Text("**Ohne Antwort ({points}):** {places}", "**Not answered ({points}):** {places}")
_FAULT = Text("Ihre Eingabe und Hinweis dazu", "What you typed, and the remark")
_WRITTEN_FAULT = Text("Was gelesen wurde, und Hinweis dazu", "What was read, and the remark")
_WRITTEN = Text(
    "Ihre Handschrift in den Aufgaben mit voller Punktzahl",
    "Your handwriting in the exercises with full points",
)
_FULL_POINTS = Text("**Zu Antworten mit voller Punktzahl:**", "**On answers with full points:**")
_MOST_COLUMNS = 12
_MOST_TYPED = 80  # characters; the worked exercise repeats the answer at length


class _Marked(NamedTuple):
    composer: ProblemComposer
    slot: Slot
    mark: Mark
    written: Handwritten | None


def lacks_points(mark: Mark) -> bool:
    """Tells whether the answer has lost points or is still open."""
    if mark.reason in SHARED_OUT and mark.verdict in (Verdict.CORRECT, Verdict.FOLLOW_THROUGH):
        return False
    return mark.points < mark.max_points or mark.verdict is Verdict.REVIEW


def overview(
    composers: Sequence[ProblemComposer],
    marks: Sequence[Mark],
    notes: Sequence[Block],
    handwriting: Handwriting,
    lang: Lang,
) -> Iterator[Block]:
    """Yields the total, the points of each exercise, `notes`, and the answers with a remark."""
    exercises = _by_exercise(composers, marks, handwriting)
    yield _total(marks, lang)
    yield from _points_tables(exercises, lang)
    yield from notes
    if places := [place for answers in exercises for place in _blank_places(answers)]:
        lost = points_label(sum(m.max_points for m in marks if _is_blank(m)), lang)
        yield Paragraph(_BLANKS[lang].format(points=lost, places="; ".join(places)))
    yield from _remarks(exercises, lang)


def unworked_handwriting(
    composers: Sequence[ProblemComposer],
    marks: Sequence[Mark],
    handwriting: Handwriting,
    skipped: Collection[str],
    lang: Lang,
) -> list[Block]:
    """Returns the crops of the exercises that are not worked, each beside its mark."""
    rows = [
        (
            f"{_place(answer)} {_label(answer) if answer.slot.answer.tex else ''}".strip(),
            answer.mark,
        )
        for answers in (_by_exercise(composers, marks, handwriting) if handwriting else ())
        for answer in answers
        if answer.written and answer.mark.exercise in skipped
    ]
    return [Heading(_WRITTEN[lang]), *answer_tables(rows, handwriting, lang)] if rows else []


def _by_exercise(
    composers: Sequence[ProblemComposer], marks: Sequence[Mark], handwriting: Handwriting
) -> list[list[_Marked]]:
    by_name = {(mark.exercise, mark.name): mark for mark in marks}

    def marked(composer: ProblemComposer, slot: Slot) -> _Marked:
        name = composer.script.id, slot.answer.name
        return _Marked(composer, slot, by_name[name], handwriting.get(name))

    return [[marked(c, slot) for slot in own] for c in composers if (own := slots(c.variant))]


def _total(marks: Sequence[Mark], lang: Lang) -> Paragraph:
    points, most = sum(mark.points for mark in marks), sum(mark.max_points for mark in marks)
    text = _TOTAL[lang].format(points=points_text(points, lang), most=points_text(most, lang))
    if undecided := sum(mark.max_points for mark in marks if mark.verdict is Verdict.REVIEW):
        text += _OPEN[lang].format(points=points_text(undecided, lang))
    return Paragraph(text)


def _points_tables(exercises: Sequence[Sequence[_Marked]], lang: Lang) -> Iterator[Table]:
    columns: list[list[Cell]] = []
    for answers in exercises:
        marks = [answer.mark for answer in answers]
        points = NO_SCORE if marks[0].reason in (VOID, SHEET_POINTS) else earned(marks, lang)
        columns.append(
            [
                Plain(answers[0].composer.number),
                f"**{points}**" if points != NO_SCORE and any(map(lacks_points, marks)) else points,
                points_text(sum(mark.max_points for mark in marks), lang),
            ]
        )
    heads = [EXERCISE[lang], POINTS[lang], _OF[lang]]
    for group in even_slices(len(columns), _MOST_COLUMNS):
        yield Table(list(zip(heads, *columns[group], strict=True)))


def _is_blank(mark: Mark) -> bool:
    return mark.verdict is Verdict.BLANK and mark.reason not in OVERRULED


def _blank_places(answers: Sequence[_Marked]) -> Iterator[Markup]:
    """Names the exercise, or its parts, or single answers: the largest that is wholly blank."""

    def is_blank(answer: _Marked) -> bool:
        return _is_blank(answer.mark)

    if all(map(is_blank, answers)):
        yield escaped(answers[0].composer.number)
        return
    for place, grouped in groupby(answers, _place):
        part = list(grouped)
        if all(map(is_blank, part)):
            yield place
        elif blanks := [_label(answer) for answer in part if is_blank(answer)]:
            yield f"{place}\xa0{', '.join(blanks)}"


def _remarks(exercises: Sequence[Sequence[_Marked]], lang: Lang) -> Iterator[Block]:
    """A row is cut short where it is long, so only an exercise that is worked below gets rows."""
    rows: list[list[Cell]] = []
    on_full_points: list[Block] = []
    for answers in exercises:
        is_worked = any(lacks_points(answer.mark) for answer in answers)
        for answer in answers:
            mark = answer.mark
            if mark.reason == CORRECT.code or mark.verdict is Verdict.BLANK:
                continue
            if mark.reason in OVERRULED and not (lacks_points(mark) and mark.message):
                continue  # A notice speaks for the whole exercise.
            if lacks_points(mark) or (is_worked and mark.verdict is Verdict.FOLLOW_THROUGH):
                rows.append(_row(answer, answers, lang))
            else:
                about = plain_text(f"{_place(answer)} {_label(answer)}").strip()
                on_full_points.append(Paragraph(Plain(f"{about}: {_message(mark, lang)}")))
    if rows:
        is_written = any(answer.written for answers in exercises for answer in answers)
        heads = [EXERCISE[lang], (_WRITTEN_FAULT if is_written else _FAULT)[lang], POINTS[lang]]
        yield Table([heads, *rows], align="lwr", breakable=True)
    if on_full_points:
        yield from (Paragraph(_FULL_POINTS[lang]), *on_full_points)


def _row(answer: _Marked, neighbours: Sequence[_Marked], lang: Lang) -> list[Cell]:
    mark, place, label = answer.mark, _place(answer), _label(answer)
    head, text = f"**{place}**", shortened(" ".join(_message(mark, lang).split()))
    # A form stores a tick in its own way, such as "/b".
    typed = (mark.read_as if answer.slot.form.states else "") or mark.typed
    if typed.strip("; ") and (not answer.written or answer.written.text is not None):
        text = f"{quoted(typed, lang, _MOST_TYPED)} – {text}"
    if answer.slot.answer.tex:
        head += f" {label}"
    elif label and sum(_place(other) == place for other in neighbours) > 1:
        text = f"{plain_text(label)}: {text}"  # In the first column, words would take the room.
    return [head, Plain(text), score(mark, lang)]


def _message(mark: Mark, lang: Lang) -> str:
    """Returns the mark's message. That of a follow-through always says that it is one."""
    verdict = VERDICTS[mark.verdict][lang]
    if mark.verdict is Verdict.FOLLOW_THROUGH and verdict not in mark.message.lower():
        return f"{verdict.capitalize()}. {mark.message}"
    return mark.message


def _place(answer: _Marked) -> Markup:
    number = escaped(answer.composer.number)
    has_parts = len(answer.composer.script.questions) > 1
    return f"{number}\xa0{answer.slot.part})" if has_parts else number


def _label(answer: _Marked) -> Markup:
    return answer.composer.notation.label(answer.mark.name)
