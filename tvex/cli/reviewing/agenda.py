"""Which cases come up, in which order, and how a name leads to one."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Literal

from tvex import classroom
from tvex.classroom.confirming import crops_of
from tvex.classroom.online.queries import query_case
from tvex.classroom.open_work import outside_the_groups
from tvex.classroom.sheet_results import once
from tvex.cli.output import progress
from tvex.cli.reviewing import texts
from tvex.cli.reviewing.answers import AnswerStep, answer_name, is_open
from tvex.cli.reviewing.files import SET_ASIDE, FileStep, SetAsideStep
from tvex.cli.reviewing.flags import FlagStep, flags_of
from tvex.cli.reviewing.looks import LookStep
from tvex.cli.reviewing.marks import MarksStep
from tvex.cli.reviewing.queries import QueryStep, queries_on
from tvex.cli.reviewing.readings import (
    ACCEPTED,
    ReadingStep,
    accepted_steps,
    reading_name,
    reading_steps,
)
from tvex.cli.reviewing.spares import SpareStep, spares_of
from tvex.cli.reviewing.step import Sitting, Step, with_team
from tvex.cli.reviewing.submissions import ChoiceStep, LateStep
from tvex.errors import InputError

_BY_RESULT = {step.kind: step for step in (LookStep, ChoiceStep, LateStep, MarksStep)}


Among = Literal["open", "dismissed", "accepted"]


def cases_for(
    sitting: Sitting, sheet: str | None, student: str | None, name: str | None, among: Among
) -> Iterable[Step]:
    """Returns the cases that the command's options ask for."""
    if name is not None:
        return [_named(sitting, name.strip())]
    if among == "dismissed":
        return [SetAsideStep(sitting, sheet, student)]
    if among == "accepted":
        return _of_student(accepted_steps(sitting, sheet), student)
    if student is not None:
        return [MarksStep(sitting, r) for r in classroom.results(sitting.room, sheet, student)]
    return _open_cases(sitting, sheet)


def list_cases(sitting: Sitting, sheet: str | None, student: str | None, among: Among) -> None:
    steps: list[Step] = []
    if among == "accepted":
        steps += accepted_steps(sitting, sheet)
    elif among == "dismissed":
        files = classroom.set_aside_files(sitting.room, sheet, group=sitting.group)
        steps += (FileStep(sitting, file) for file in files)
    else:
        steps += chain(*_queued(sitting, sheet))
    for step in _of_student(steps, student):
        sitting.talk.say(step.listed())


def _of_student(steps: Iterable[Step], student: str | None) -> list[Step]:
    return [step for step in steps if student is None or student in step.students()]


def warn_of_old_marks(sitting: Sitting, sheet: str | None, student: str | None) -> None:
    room = sitting.room
    for warning in classroom.stale_sheets(room, classroom.results(room, sheet, student)):
        progress(sitting.talk.phrase(warning))


def _queued(sitting: Sitting, sheet: str | None) -> list[list[Step]]:
    """Returns all that needs a person, in a list for each kind of case."""
    queue = classroom.queue(sitting.room, sheet, group=sitting.group)
    return [
        [FileStep(sitting, stored) for stored in queue.waiting],
        [SpareStep(sitting, spare) for spare in queue.spares],
        [step for question in queue.crops for step in reading_steps(sitting, question)],
        [LookStep(sitting, result) for result in queue.looks],
        [ChoiceStep(sitting, result) for result in queue.questions],
        [LateStep(sitting, result) for result in queue.late],
        [FlagStep(sitting, flag) for flag in queue.flags],
        [AnswerStep(sitting, group) for group in queue.groups],
        [QueryStep(sitting, query) for query in queue.queries],
    ]


def _open_cases(sitting: Sitting, sheet: str | None) -> Iterator[Step]:
    """Yields each open case once, as it is when its turn comes.

    The queue is read again after each kind of case, since a decision opens and closes others.
    """
    seen: set[str] = set()
    while True:
        kinds = [[s for s in kind if not s.covers() <= seen] for kind in _queued(sitting, sheet)]
        to_come = sum(map(len, kinds))
        if not to_come:
            return
        for step in next(filter(None, kinds)):
            step.to_come = to_come = to_come - 1
            needs_person = step.reload()
            seen |= step.covers()
            if needs_person:
                yield step


def _named(sitting: Sitting, name: str) -> Step:
    """Returns the case with this name, open or decided."""
    room = sitting.room
    match name.split("/"):
        case ["file", file] if _is_number(file):
            return FileStep(sitting, classroom.original(room, int(file))[0])
        case ["answer", file, *_] if _is_number(file):
            for case in classroom.cases_of(room, int(file)):
                if answer_name(case) == name:
                    groups = classroom.queue(room, case.sheet, group=sitting.group).groups
                    group = next((g for g in groups if case.ref in [c.ref for c in g]), [])
                    return AnswerStep(sitting, [case, *(c for c in group if c.ref != case.ref)])
        case ["reading", file, *_] if _is_number(file):
            for crop in classroom.crops_led_by(room, int(file)):
                if reading_name(crop) == name:
                    return ReadingStep(sitting, crop)
        case [kind, sheet, _, _] if kind == ACCEPTED:
            for step in accepted_steps(sitting, sheet):
                if step.name == name:
                    return step
        case ["spare", code]:
            for spare in spares_of(sitting, None):
                if spare.issue.code == code.upper():
                    return SpareStep(sitting, spare)
        case ["flag", sheet, student, source]:
            for flag in flags_of(sitting, sheet, student):
                if flag.source.id == source:
                    return FlagStep(sitting, flag)
        case ["query", sheet, student, number] if _is_number(number):
            return QueryStep(sitting, query_case(room, sheet, student, int(number)))
        case [kind, sheet, student] if kind in _BY_RESULT:
            return _BY_RESULT[kind](sitting, classroom.result_of(room, sheet, student))
        case [kind] if kind == SET_ASIDE:
            return SetAsideStep(sitting, None, None)
    raise InputError(sitting.talk.text(texts.NO_SUCH_CASE, name=name))


def say_what_is_left(sitting: Sitting, sheet: str | None, student: str | None) -> None:
    room, talk, group = sitting.room, sitting.talk, sitting.group
    results = classroom.results(room, sheet, student, group=group)
    flags = [flag for flag in classroom.copy_flags(room, results) if not flag.ruling]
    for flag in flags:
        whose = talk.text(
            texts.SHEET_OF, student=with_team(flag.student, flag.team), sheet=flag.sheet
        )
        talk.say(f"{whose}: {talk.phrase(flag.message)}")
    marks = {
        (result.shown.id, mark.exercise, mark.name)
        for result in results
        if result.shown
        for mark in filter(is_open, result.shown.marks)
    }
    crops = [crop for r in once(results) if r.shown for crop in crops_of(r.student, r.shown)]
    if accepted := sum(crop.is_accepted for crop in crops):
        talk.say(texts.HAS_ACCEPTED, count=accepted)
    readings = sum(crop.is_open for crop in crops)
    left = {
        texts.READINGS: readings,
        texts.ANSWERS: len(marks) - readings,
        texts.SUBMISSIONS: len(once(r for r in results if r.sights or r.question or r.late)),
        texts.FILES: len(classroom.waiting_files(room, sheet, group=group)),
        texts.SPARES: len(classroom.written_spares(room, sheet)) if group is None else 0,
        texts.FLAGS: len(flags),
        texts.QUERIES: sum(not each.query.reply for each in queries_on(sitting, results)),
    }
    listed = ", ".join(talk.text(noun, count=count) for noun, count in left.items() if count)
    if group is None:
        talk.say(texts.STILL_OPEN if listed else texts.NOTHING_OPEN, listed=listed)
        return
    talk.say(texts.OPEN_IN_GROUP if listed else texts.NOTHING_IN_GROUP, group=group, listed=listed)
    if outside := outside_the_groups(room, sheet):
        talk.say("\n".join(map(talk.phrase, outside)))
        talk.say(texts.WITHOUT_GROUP)


def _is_number(text: str) -> bool:
    return text.isdecimal() and len(text) < 19  # SQLite takes no longer one.
