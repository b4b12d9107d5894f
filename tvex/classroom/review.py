"""Open answers, what a person needs to judge them, and the decisions."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from tvex.classroom.decisions import (
    BOUND_TO_FILE,
    automatic_marks,
    final_marks,
    wording,
)
from tvex.classroom.gradebook import ConflictError
from tvex.classroom.ledger import Ledger
from tvex.classroom.records import Decision, Event, StoredFile, answer_key
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_results import read_results
from tvex.compose.problems import ProblemComposer
from tvex.compose.slots import Slot, slots
from tvex.document.model import Markup, Part, Problem
from tvex.errors import InputError
from tvex.intake.filled_pdf import field_places
from tvex.intake.roster import Student
from tvex.kinds.verdicts import Verdict
from tvex.marking.grader import Mark
from tvex.sheets.sheet import Sheet
from tvex.sheets.submissions import MAYBE_ELSEWHERE
from tvex.text import Lang

MOST_COMMENT_LENGTH = 2000


@dataclass(frozen=True)
class AnswerRef:
    """Names an answer as it was shown. It can go through a web form and come back."""

    file: int
    exercise: str
    name: str
    version: str


@dataclass(frozen=True)
class Case:
    ref: AnswerRef
    sheet: str
    student: Student
    stored: StoredFile
    automatic: Mark
    mark: Mark  # with a person's decision, if there is one


@dataclass(frozen=True)
class CaseDetail:
    lang: Lang
    given: dict[str, Any]
    key: Markup  # with its unit
    marking_points: Sequence[Markup]
    solution: Problem  # story, figures and the worked part; for `to_html` or `to_text`
    neighbours: Sequence[Mark]  # all answers of the student to this exercise
    page: int | None  # of the field in the original PDF, from 0


def open_groups(room: Classroom, sheet: str | None = None) -> list[list[Case]]:
    """Returns the open answers of the submissions that count, in groups to decide at once.

    A group is either equal answers to one question, or the empty fields of one file that has
    writing outside its fields.
    """
    groups: dict[tuple[object, ...], list[Case]] = {}
    places: dict[tuple[object, ...], tuple[int, int]] = {}
    with room.book.reading() as ledger:
        order = list(ledger.sheets())
        for result in read_results(room, ledger, sheet):
            if not result.shown or not any(map(_is_open, result.shown.marks)):
                continue
            for place, case in enumerate(_cases(ledger, result.shown.stored)):
                if _is_open(case.mark):
                    key = _group_key(case)
                    groups.setdefault(key, []).append(case)
                    places.setdefault(key, (order.index(result.sheet), place))
    return [groups[key] for key in sorted(groups, key=places.__getitem__)]


def cases_of(room: Classroom, file: int) -> list[Case]:
    """Returns a case for every answer of a file, open or not."""
    with room.book.reading() as ledger:
        return list(_cases(ledger, ledger.file(file)))


def case_detail(room: Classroom, case: Case) -> CaseDetail:
    """Returns what a person needs to decide a case: key, worked part and the other answers."""
    ref = case.ref
    with room.book.reading() as ledger:
        record = ledger.issue(case.sheet, case.student.id).record
        marks = final_marks(case.stored, ledger.decisions(case.sheet, case.student.id))
        data = ledger.original(case.stored)
    entries = [entry for entry in record["exercises"] if entry["id"] == ref.exercise]
    sheet = Sheet.restore(room.course, {**record, "exercises": entries})
    variant, lang = sheet.variants[0], sheet.lang
    slot = next((slot for slot in slots(variant) if slot.answer.name == ref.name), None)
    if slot is None:
        raise InputError(f"exercise {ref.exercise} asks for no {ref.name} now; run `tvex regrade`")
    composer = ProblemComposer(variant, lang, sheet.plan.listings[0].number)
    notation, solution = composer.notation, composer.solution()
    labels = ("", f"{slot.part})")
    blocks = [b for b in solution.blocks if not isinstance(b, Part) or b.label in labels]
    return CaseDetail(
        lang,
        variant.given,
        notation.inline(ref.name),
        [point[lang] for point in getattr(slot.kind, "marking_points", ())],
        replace(solution, blocks=blocks),
        [mark for mark in marks if mark.exercise == ref.exercise],
        _page(data, slot) if case.stored.arrival.kind == "pdf" else None,
    )


def decide(
    room: Classroom,
    answers: Sequence[AnswerRef],
    points: float | None,
    comment: str = "",
    *,
    author: str,
) -> None:
    """Gives each answer these points; None returns it to its automatic mark.

    Raises `ConflictError`, and stores nothing, if one of them has changed since it was shown.
    """
    if len(comment) > MOST_COMMENT_LENGTH:
        raise InputError(f"a comment may have {MOST_COMMENT_LENGTH} characters at most")
    with room.book.writing() as ledger:
        for ref in dict.fromkeys(answers):
            case = _current(ledger, ref)
            mark, student = case.automatic, case.student.id
            given = None if points is None else _within(points, mark.max_points)
            ledger.add_decision(
                Decision(
                    *(0, case.sheet, student, ref.file, ref.exercise, ref.name),
                    *(mark.typed, mark.reason, given, mark.max_points, comment.strip()),
                )
            )
            verdict = "automatic again" if given is None else f"{given:g} of {mark.max_points:g}"
            text = f'{_about(ref)} "{wording(mark.typed)[:60]}": {verdict}'
            ledger.log(author, case.sheet, student, f"{text}; {comment}" if comment else text)


def history(room: Classroom, sheet: str | None = None, student: str | None = None) -> list[Event]:
    """Returns what people and `regrade` have changed, the oldest first."""
    with room.book.reading() as ledger:
        return ledger.events(sheet, student)


def _is_open(mark: Mark) -> bool:
    return mark.verdict is Verdict.REVIEW


def _cases(ledger: Ledger, file: StoredFile) -> Iterator[Case]:
    sheet, owner = file.outcome.sheet, file.outcome.student
    if sheet is None or owner is None or file.outcome.state != "marked":
        return
    student, decisions = ledger.students(owner)[owner], ledger.decisions(sheet, owner)
    latest = {(decision.exercise, decision.name): decision.id for decision in decisions}
    for automatic, mark in zip(automatic_marks(file), final_marks(file, decisions), strict=True):
        version = f"{file.version}.{latest.get((mark.exercise, mark.name), 0)}"
        ref = AnswerRef(file.id, mark.exercise, mark.name, version)
        yield Case(ref, sheet, student, file, automatic, mark)


def _group_key(case: Case) -> tuple[object, ...]:
    mark, marking = case.mark, case.stored.outcome.marking
    if mark.reason == MAYBE_ELSEWHERE.code:
        return (case.ref.file,)
    answer = answer_key(mark.exercise, mark.name)
    if mark.reason in BOUND_TO_FILE or marking is None:
        return (case.ref.file, answer)
    # Line breaks carry meaning in grammars and tables.
    lines = tuple(filter(None, map(wording, mark.typed.splitlines())))
    return (case.sheet, answer, lines, mark.reason, mark.max_points, marking.likeness[answer])


def _current(ledger: Ledger, ref: AnswerRef) -> Case:
    for case in _cases(ledger, ledger.file(ref.file)):
        if case.ref == ref:
            return case
        if (case.ref.exercise, case.ref.name) == (ref.exercise, ref.name):
            events = ledger.events(case.sheet, case.student.id)
            own = [event for event in events if event.text.startswith(f"{_about(ref)} ")]
            last = f" ({own[-1].author}: {own[-1].text})" if own else ""
            raise ConflictError(
                f"the answer of {case.student.id} has changed meanwhile{last}; look again"
            )
    raise ConflictError(f"{_about(ref)} is no longer a marked answer")


def _about(ref: AnswerRef) -> str:
    return f"file {ref.file}, {answer_key(ref.exercise, ref.name)}"


def _within(points: float, most: float) -> float:
    # Someone who reads "0.67" for two thirds means the full points.
    if math.isfinite(points) and round(points, 2) == round(most, 2):
        return most
    if not 0 <= points <= most:
        raise InputError(f"the points must lie between 0 and {most:g}")
    return points


def _page(pdf: bytes, slot: Slot) -> int | None:
    with suppress(InputError):
        for place in field_places(pdf).get(slot.field_names[0], ()):
            return place.page
    return None
