"""Open answers, what a person needs to judge them, and the decisions."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

from tvex.classroom.codes import digest
from tvex.classroom.counting import Submission
from tvex.classroom.decisions import BOUND_TO_FILE, check_comment, within
from tvex.classroom.gradebook import ConflictError
from tvex.classroom.joining import wording
from tvex.classroom.ledger import Ledger
from tvex.classroom.records import Decision, Event, StoredFile, answer_key
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_results import Result, read_results
from tvex.compose.overruled import OVERRULED
from tvex.compose.problems import ProblemComposer
from tvex.compose.slots import Slot, slots
from tvex.document.model import Markup, Part, Problem
from tvex.errors import InputError
from tvex.intake.filled_pdf import field_places
from tvex.intake.roster import Student
from tvex.kinds.verdicts import Verdict
from tvex.marking.marks import Mark
from tvex.text import Lang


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
    stored: StoredFile  # the file that leads the submission
    automatic: Mark
    mark: Mark  # with a person's decision, if there is one
    source: StoredFile  # the file that holds the answer; for a blank, the lead
    unopened: Mark  # what it gets once all is looked at
    awaits_look: bool  # it is open only because of `Result.sights` or a file that waits
    likeness: str  # what equal answers must share to be decided at once
    team: str = ""  # a decision holds for all its members


@dataclass(frozen=True)
class CaseDetail:
    lang: Lang
    given: dict[str, Any]
    key: Markup  # with its unit
    marking_points: Sequence[Markup]
    solution: Problem  # story, figures and the worked part; for `to_html` or `to_text`
    neighbours: Sequence[Mark]  # all answers of the student to this exercise
    page: int | None  # of the field in the PDF of `Case.source`, from 0


def open_groups(
    room: Classroom, sheet: str | None = None, *, group: str | None = None
) -> list[list[Case]]:
    """Returns the open answers of the submissions that count, in groups to decide at once.

    A group is either equal answers to one question, or those of one submission that await a look.
    """
    with room.book.reading() as ledger:
        return groups_in(ledger, read_results(room, ledger, sheet, group=group))


def groups_in(ledger: Ledger, results: Sequence[Result]) -> list[list[Case]]:
    groups: dict[tuple[object, ...], list[Case]] = {}
    places: dict[tuple[object, ...], tuple[int, int]] = {}
    order, asked = list(ledger.sheets()), set()
    for result in results:
        if not result.shown or not any(map(_is_open, result.shown.marks)):
            continue
        opened = [place for place, mark in enumerate(result.shown.marks) if _is_open(mark)]
        for place, case in zip(opened, cases_in(result.student, result.shown, opened), strict=True):
            if case.ref not in asked:  # A team's members share it.
                asked.add(case.ref)
                key = _group_key(case)
                groups.setdefault(key, []).append(case)
                places.setdefault(key, (order.index(result.sheet), place))
    return [groups[key] for key in sorted(groups, key=places.__getitem__)]


def cases_of(room: Classroom, file: int, student: str | None = None) -> list[Case]:
    """Returns a case for every answer of the submission that a file leads, open or not.

    With `student`, the marks are those of this member of a team, whose points may be set.
    """
    with room.book.reading() as ledger:
        return _cases_led_by(room, ledger, file, student)


def case_detail(room: Classroom, case: Case) -> CaseDetail:
    """Returns what a person needs to decide a case: key, worked part and the other answers."""
    ref = case.ref
    with room.book.reading() as ledger:
        issue = ledger.issue(case.sheet, case.student.id)
        marks = [each.mark for each in _cases_led_by(room, ledger, ref.file)]
        is_form = case.source.arrival.kind == "pdf" and not case.source.filled.scans
        data = ledger.original(case.source) if is_form else b""
    sheet = room.restore_exercise(issue, ref.exercise)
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
        _page(data, slot, case.source.arrival.pages) if is_form else None,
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
    check_comment(comment)
    with room.book.writing() as ledger:
        cases = cache(partial(_cases_led_by, room, ledger))
        for ref in dict.fromkeys(answers):
            store_decision(ledger, _current(ledger, ref, cases(ref.file)), points, comment, author)


def store_decision(
    ledger: Ledger, case: Case, points: float | None, comment: str, author: str
) -> None:
    ref, mark, student = case.ref, case.automatic, case.student.id
    if points is not None and is_overruled(case):
        raise InputError(
            f"the points of exercise {ref.exercise} do not come from its answers: it is void, has "
            "full marks, or its points were set; take that back first"
        )
    given = None if points is None else within(points, mark.max_points)
    ledger.add_decision(
        Decision(
            *(0, case.sheet, student, case.source.id, ref.exercise, ref.name),
            *(mark.typed, mark.reason, given, mark.max_points, comment.strip()),
            ledger.newest_file(),
        )
    )
    verdict = "automatic again" if given is None else f"{given:g} of {mark.max_points:g}"
    log_answer(ledger, case, f"{verdict}; {comment}" if comment else verdict, author)


def log_answer(ledger: Ledger, case: Case, what: str, author: str) -> None:
    text = f'{_about(case.ref)} "{wording(case.automatic.typed)[:60]}": {what}'
    ledger.log_for_team(author, case.sheet, case.student.id, text)


def history(room: Classroom, sheet: str | None = None, student: str | None = None) -> list[Event]:
    """Returns what people and `regrade` have changed, the oldest first."""
    with room.book.reading() as ledger:
        return ledger.events(sheet, student)


def _is_open(mark: Mark) -> bool:
    return mark.verdict is Verdict.REVIEW


def led_by(
    room: Classroom, ledger: Ledger, file: int, student: str | None = None
) -> Iterator[tuple[Student, Submission]]:
    """Yields the submission that a marked file leads, for each of its students or for this one.

    Those who were dropped come last.
    """
    outcome = ledger.file(file).outcome
    if outcome.state == "marked" and outcome.sheet and outcome.student:
        team = ledger.team(outcome.sheet, outcome.student)
        members = [student] if student in team else team
        own = [r for each in members for r in read_results(room, ledger, outcome.sheet, each)]
        for result in sorted(own, key=lambda result: result.is_dropped):
            yield from ((result.student, each) for each in result.submissions if each.id == file)


def is_overruled(case: Case) -> bool:
    return case.mark.reason in OVERRULED


def _cases_led_by(
    room: Classroom, ledger: Ledger, file: int, student: str | None = None
) -> list[Case]:
    """A team's answer is shown as that of a member whose points still depend on it."""
    views = (cases_in(*found) for found in led_by(room, ledger, file, student))
    return [min(cases, key=is_overruled) for cases in zip(*views, strict=True)]


def cases_in(
    student: Student, submission: Submission, places: Sequence[int] | None = None
) -> Iterator[Case]:
    """Yields a case for each answer, or for those at these places among the marks."""
    lead, around = submission.stored, submission.circumstances
    latest = {(decision.exercise, decision.name): decision.id for decision in around.decisions}
    # A decision is taken to know of all that is stored, so a new file has to change the version.
    waiting = [doubt.file.id for doubt in around.doubts if not doubt.sights]
    state = digest([[file.id, file.version] for file in submission.joined.files], waiting)[:8]
    marks = submission.marking.marks
    for answer in (around.answer(marks[n]) for n in places) if places else submission.answers:
        mark, source = answer.mark, answer.source or lead
        version = f"{state}.{latest.get((mark.exercise, mark.name), 0)}"
        yield Case(
            AnswerRef(lead.id, mark.exercise, mark.name, version),
            *(submission.sheet, student, lead, answer.automatic, mark, source, answer.unopened),
            bool(answer.doubts),
            submission.marking.likeness.get(answer_key(mark.exercise, mark.name), ""),
            submission.team.name,
        )


def _group_key(case: Case) -> tuple[object, ...]:
    mark = case.mark
    if case.awaits_look:
        return (case.ref.file,)
    answer = answer_key(mark.exercise, mark.name)
    if mark.reason in BOUND_TO_FILE:
        return (case.ref.file, answer)
    # Line breaks carry meaning in grammars and tables.
    lines = tuple(filter(None, map(wording, mark.typed.splitlines())))
    return (case.sheet, answer, lines, mark.reason, mark.max_points, case.likeness)


def _current(ledger: Ledger, ref: AnswerRef, cases: Sequence[Case]) -> Case:
    for case in cases:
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


def _page(pdf: bytes, slot: Slot, pages: Sequence[int]) -> int | None:
    with suppress(InputError):
        for place in field_places(pdf).get(slot.field_names[0], ()):
            if not pages or place.page in pages:
                return place.page
    return None
