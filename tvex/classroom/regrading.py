"""Marks the stored answers again, on the issued givens."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from tvex.classroom.dossiers import read_dossiers
from tvex.classroom.joined_marks import Wanted, replace_markings
from tvex.classroom.online.collecting import mark_waiting
from tvex.classroom.records import Issue, Marking, StoredFile, Topic, answer_key
from tvex.classroom.room import Classroom, Progress, no_progress
from tvex.classroom.sheet_changes import assumptions, remarks_on_givens
from tvex.classroom.sheet_marking import key_numbers, mark_sheet
from tvex.classroom.sheet_results import Result, read_results
from tvex.errors import TvexError
from tvex.intake.collect import Problem
from tvex.parallel import in_parallel


@dataclass(frozen=True)
class Change:
    before: Result
    after: Result
    answers: Sequence[str]  # "2.4 DC: wrong 0 → correct 2"


@dataclass(frozen=True)
class Regraded:
    submissions: int
    changes: Sequence[Change]
    problems: Sequence[Problem]  # these keep their marks
    notes: Sequence[str] = ()  # on givens that the exercises have gained or lost


@dataclass(frozen=True)
class _Job:
    issue: Issue
    files: Sequence[StoredFile]
    joined: Wanted
    submissions: int = 0  # among the files


@dataclass(frozen=True)
class _Remarked:
    max_points: float
    numbers: Mapping[str, float]
    changed: Mapping[int, Marking]  # by file
    joined: Mapping[Topic, Marking]


def regrade(
    room: Classroom,
    sheet: str | None = None,
    *,
    dry_run: bool = False,
    progress: Progress = no_progress,
) -> Regraded:
    """Marks the stored answers again, and returns what has changed.

    All marks change in one transaction. People's decisions stay.
    """
    if not dry_run:
        mark_waiting(room, sheet)
    with room.book.reading() as ledger:
        jobs = [
            _Job(each.issue, each.marked, each.joined_answers(), len(each.files))
            if each.student == each.team.first
            else _Job(each.issue, (), {})
            for each in read_dossiers(room, ledger, sheet)
        ]
    outcomes = []
    for outcome in in_parallel(partial(_remark, room), jobs):
        outcomes.append(outcome)
        progress(len(outcomes), len(jobs))
    assumed = assumptions(room.course, (job.issue for job in jobs))
    with room.book.writing(keep=not dry_run) as ledger:
        before = read_results(room, ledger, sheet)
        for job, outcome in zip(jobs, outcomes, strict=True):
            if isinstance(outcome, Problem):
                continue
            ledger.update_key(job.issue.code, outcome.max_points, outcome.numbers)
            replace_markings(ledger, job.issue, outcome.joined)
            for file in job.files:
                # A file that a person has entered anew meanwhile has today's marks already.
                if file.id in outcome.changed and ledger.file(file.id).version == file.version:
                    marking = outcome.changed[file.id]
                    ledger.update_file(file.id, replace(file.outcome, marking=marking))
        pairs = zip(before, read_results(room, ledger, sheet), strict=True)
        changes = [Change(old, new, found) for old, new in pairs if (found := _changed(old, new))]
        for change in changes:
            text = "; ".join(change.answers)
            ledger.log("tvex regrade", change.after.sheet, change.after.student.id, text)
        for name, text in assumed:
            if all(event.text != text for event in ledger.events(name)):
                ledger.log("tvex regrade", name, None, text)
    problems = [outcome for outcome in outcomes if isinstance(outcome, Problem)]
    notes = remarks_on_givens(room.course, (job.issue for job in jobs))
    return Regraded(sum(job.submissions for job in jobs), changes, problems, notes)


def _remark(room: Classroom, job: _Job) -> _Remarked | Problem:
    issue = job.issue
    changed = {}
    try:
        sheet = room.restore(issue)
        for file in job.files:
            if (old := file.outcome.marking) and (
                new := mark_sheet(room, sheet, old.filled)
            ) != old:
                changed[file.id] = new
        joined = {topic: mark_sheet(room, sheet, each) for topic, (_, each) in job.joined.items()}
        return _Remarked(sheet.max_points, key_numbers(sheet), changed, joined)
    except TvexError as error:
        return Problem(f"sheet {issue.sheet} of {issue.student}", str(error))


def _changed(before: Result, after: Result) -> list[str]:
    old, new = _verdicts(before), _verdicts(after)
    return [
        f"{answer}: {old.get(answer, 'not asked')} → {new.get(answer, 'not asked')}"
        for answer in old | new
        if old.get(answer) != new.get(answer)
    ]


def _verdicts(result: Result) -> dict[str, str]:
    return {
        answer_key(mark.exercise, mark.name): f"{mark.verdict} {mark.points:g}/{mark.max_points:g}"
        for mark in (result.shown.marks if result.shown else ())
    }
