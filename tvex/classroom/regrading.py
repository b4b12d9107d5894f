"""Marks the stored answers again, on the issued givens."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from tvex.classroom.records import Issue, Marking, StoredFile, answer_key
from tvex.classroom.room import Classroom, Progress, no_progress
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


@dataclass(frozen=True)
class _Remarked:
    max_points: float
    numbers: Mapping[str, float]
    changed: Mapping[int, Marking]  # by file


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
    files: dict[object, list[StoredFile]] = defaultdict(list)
    with room.book.reading() as ledger:
        for file in ledger.files(sheet, state="marked"):
            files[file.outcome.sheet, file.outcome.student].append(file)
        jobs = [(issue, files[issue.sheet, issue.student]) for issue in ledger.issues(sheet)]
    outcomes = []
    for outcome in in_parallel(partial(_remark, room), jobs):
        outcomes.append(outcome)
        progress(len(outcomes), len(jobs))
    with room.book.writing(keep=not dry_run) as ledger:
        before = read_results(room, ledger, sheet)
        for (issue, own), outcome in zip(jobs, outcomes, strict=True):
            if isinstance(outcome, Problem):
                continue
            ledger.update_key(issue.code, outcome.max_points, outcome.numbers)
            for file in own:
                # A file that a person has entered anew meanwhile has today's marks already.
                if file.id in outcome.changed and ledger.file(file.id).version == file.version:
                    marking = outcome.changed[file.id]
                    ledger.update_file(file.id, replace(file.outcome, marking=marking))
        pairs = zip(before, read_results(room, ledger, sheet), strict=True)
        changes = [Change(old, new, found) for old, new in pairs if (found := _changed(old, new))]
        for change in changes:
            text = "; ".join(change.answers)
            ledger.log("tvex regrade", change.after.sheet, change.after.student.id, text)
    problems = [outcome for outcome in outcomes if isinstance(outcome, Problem)]
    return Regraded(sum(len(own) for _, own in jobs), changes, problems)


def _remark(room: Classroom, job: tuple[Issue, list[StoredFile]]) -> _Remarked | Problem:
    issue, files = job
    changed = {}
    try:
        sheet = room.restore(issue)
        for file in files:
            if (old := file.outcome.marking) and (
                new := mark_sheet(room, sheet, old.filled)
            ) != old:
                changed[file.id] = new
        return _Remarked(sheet.max_points, key_numbers(sheet), changed)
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
