"""Which cases come up, in which order, and how a name leads to one."""

from collections.abc import Iterator

from tvex import classroom
from tvex.classroom.room import full_name
from tvex.cli.reviewing import texts
from tvex.cli.reviewing.answers import AnswerStep, answer_name, is_open
from tvex.cli.reviewing.files import FileStep
from tvex.cli.reviewing.step import Sitting, Step
from tvex.cli.reviewing.submissions import ChoiceStep, MarksStep
from tvex.errors import InputError

_BY_RESULT = {step.kind: step for step in (ChoiceStep, MarksStep)}


def queued(sitting: Sitting, sheet: str | None) -> list[list[Step]]:
    """Returns all that needs a person, in a list for each kind of case."""
    room = sitting.room
    return [
        [FileStep(sitting, stored) for stored in classroom.waiting_files(room, sheet)],
        [ChoiceStep(sitting, r) for r in classroom.results(room, sheet) if r.question],
        [AnswerStep(sitting, group) for group in classroom.open_groups(room, sheet)],
    ]


def open_cases(sitting: Sitting, sheet: str | None) -> Iterator[Step]:
    """Yields each open case once, as it is when its turn comes.

    The queue is read again after each kind of case, since a decision opens and closes others.
    """
    seen: set[str] = set()
    while True:
        kinds = [[s for s in kind if not s.covers() <= seen] for kind in queued(sitting, sheet)]
        to_come = sum(map(len, kinds))
        if not to_come:
            return
        for step in next(filter(None, kinds)):
            step.to_come = to_come = to_come - 1
            needs_person = step.reload()
            seen |= step.covers()
            if needs_person:
                yield step


def named(sitting: Sitting, name: str) -> Step:
    """Returns the case with this name, open or decided."""
    room = sitting.room
    match name.strip().split("/", 2):
        case ["file", file] if _is_number(file):
            return FileStep(sitting, classroom.original(room, int(file))[0])
        case ["answer", file, _] if _is_number(file):
            for case in classroom.cases_of(room, int(file)):
                if answer_name(case) == name.strip():
                    groups = classroom.open_groups(room, case.sheet)
                    return AnswerStep(sitting, next((g for g in groups if case in g), [case]))
        case [kind, sheet, student] if kind in _BY_RESULT:
            return _BY_RESULT[kind](sitting, classroom.result_of(room, sheet, student))
    raise InputError(sitting.talk.text(texts.NO_SUCH_CASE, name=name))


def say_what_is_left(sitting: Sitting, sheet: str | None, student: str | None) -> None:
    room, talk = sitting.room, sitting.talk
    results = classroom.results(room, sheet, student)
    for flag in classroom.copy_flags(room, results):
        whose = talk.text(texts.SHEET_OF, student=full_name(flag.student), sheet=flag.sheet)
        talk.say(f"{whose}: {talk.phrase(flag.message)}")
    marks = (mark for result in results if result.shown for mark in result.shown.marks)
    left = {
        texts.ANSWERS: sum(is_open(mark) for mark in marks),
        texts.SUBMISSIONS: sum(bool(result.question) for result in results),
        texts.FILES: len(classroom.waiting_files(room, sheet)),
    }
    listed = ", ".join(talk.text(noun, count=count) for noun, count in left.items() if count)
    talk.say(texts.STILL_OPEN if listed else texts.NOTHING_OPEN, listed=listed)


def _is_number(text: str) -> bool:
    return text.isdecimal() and len(text) < 19  # SQLite takes no longer one.
