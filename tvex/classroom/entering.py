"""Stores the answers that a person has read in a file, and asks before anything is lost by it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from tvex.classroom.answers import Answer
from tvex.classroom.codes import digest
from tvex.classroom.dossiers import store_joins
from tvex.classroom.gradebook import ConflictError
from tvex.classroom.joining import wording
from tvex.classroom.ledger import Ledger
from tvex.classroom.records import Issue, Outcome, StoredFile, answer_key
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_marking import mark_sheet
from tvex.classroom.sheet_results import read_results
from tvex.classroom.waiting import check_owner, unchanged_file
from tvex.errors import InputError
from tvex.intake.findings import Finding
from tvex.kinds.verdicts import Verdict
from tvex.sheets.filled import Filled
from tvex.sheets.page_findings import ADDED_PAGE
from tvex.sheets.sheet import Sheet
from tvex.sheets.unseen import loses_points

_Owner = tuple[str, str]  # a sheet and a student


class LossError(ConflictError):
    """The change would undo a decision, or take points from an open answer. Nothing was stored."""

    def __init__(self, losses: Sequence[str]) -> None:
        super().__init__("; ".join(losses))
        self.losses = list(losses)
        self.token = digest(self.losses)  # accepts these losses, and no others


def enter(
    room: Classroom,
    file: int,
    issue: Issue,
    fields: Mapping[str, str],
    *,
    version: int,
    author: str,
    finished: bool = True,
    accept: str = "",
) -> None:
    """Makes the file a submission of this issue with these answers, and marks them.

    It also corrects a file that is marked or dismissed. `version` is that of the `StoredFile`.
    Unless `finished`, the file waits, and `proposed_fields` gives these answers next time.
    After a `LossError`, ask the person, and pass its token as `accept`.
    """
    sheet = room.restore(issue)
    if strangers := fields.keys() - sheet.field_names:
        raise InputError(f"sheet {issue.sheet} has no field {min(strangers)!r}")
    with room.book.reading() as ledger:
        stored = unchanged_file(ledger, file, version)
        check_owner(ledger, stored, issue)
        team = ledger.team(issue.sheet, issue.student)
        is_on_paper = any(f.filled.scans for f in ledger.files(issue.sheet, team))
    filled = _retyped(stored, sheet, dict(fields))
    if is_on_paper and filled.is_typed_in and not (any(fields.values()) or filled.findings):
        # An extra leaf of working may earn part marks, which a person gives in its look.
        leaf = Finding(ADDED_PAGE, page=0 if stored.arrival.kind == "pdf" else None)
        filled = replace(filled, findings=[leaf])
    marking = mark_sheet(room, sheet, filled)
    outcome = Outcome("marked", "", issue.sheet, issue.student, marking, issue.code)
    if not finished:
        outcome = replace(outcome, state="waiting", cause="its answers are partly entered")
    before, owners = stored.outcome, {(issue.sheet, issue.student)}
    if before.state == "marked" and before.sheet and before.student:
        owners.add((before.sheet, before.student))
    with room.book.writing() as ledger:
        unchanged_file(ledger, file, version)
        members = {(name, member) for name, each in owners for member in ledger.team(name, each)}
        old = {member: _answers(room, ledger, member, file) for member in sorted(members)}
        ledger.update_file(file, outcome)
        ledger.renew_file(file)
        losses = [
            loss
            for owner, answers in old.items()
            for loss in _losses(answers, _answers(room, ledger, owner, file))
        ]
        if losses and (error := LossError(list(dict.fromkeys(losses)))).token != accept:
            raise error
        _log(ledger, stored, outcome, author)
    for owner in owners:
        store_joins(room, *owner)


def _retyped(stored: StoredFile, sheet: Sheet, fields: dict[str, str]) -> Filled:
    """What was found in the file stays, and so does what is known of an untouched answer."""
    if stored.outcome.sheet != sheet.plan.name or not stored.outcome.marking:
        return Filled("", fields, is_typed_in=True)
    old = stored.filled
    untouched = {
        name
        for slot in sheet.slots
        if wording(str(slot.typed(old.fields))) == wording(str(slot.typed(fields)))
        for name in (slot.name, *slot.field_names)
    }
    conflicts = [name for name in old.conflicts if name in untouched]
    quoted = [name for name in old.quoted if name in untouched]
    readings = {
        name: reading if name in untouched else replace(reading, is_confirmed=True)
        for name, reading in old.readings.items()
    }
    new = replace(old, fields=fields, conflicts=conflicts, quoted=quoted, readings=readings)
    if stored.is_from_browser and not untouched.issuperset(slot.name for slot in sheet.slots):
        # Without a time of its own, a person's answer yields to no other file.
        same = untouched | {name for name, text in fields.items() if old.fields.get(name) == text}
        saved_at = {name: time for name, time in old.saved_at.items() if name in same}
        return replace(new, saved_at=saved_at, is_typed_in=True)
    return new


def _answers(room: Classroom, ledger: Ledger, owner: _Owner, file: int) -> dict[str, Answer]:
    """Returns the answers that are shown for the student or, if none are, those of this file."""
    for result in read_results(room, ledger, *owner):
        for submission in filter(None, [result.shown, *result.submissions]):
            if submission is result.shown or submission.id == file:
                return {answer_key(a.mark.exercise, a.mark.name): a for a in submission.answers}
    return {}


def _losses(before: Mapping[str, Answer], after: Mapping[str, Answer]) -> Iterator[str]:
    for name, old in before.items():
        new = after.get(name)
        if old.decision and (not new or new.decision != old.decision):
            points = f"{old.unopened.points:g} of {old.mark.max_points:g}"
            yield f"{name}: a person has given it {points}, and that would no longer count"
        elif new and _needs_a_person(old) and loses_points(new.mark):
            points = f"{new.mark.points:g} of {new.mark.max_points:g}"
            yield f"{name}: it is open, and would get {points}"


def _needs_a_person(answer: Answer) -> bool:
    """An answer that only waits for a file is meant to be closed by entering that file."""
    is_doubted = any(doubt.sights for doubt in answer.doubts)
    return is_doubted or answer.unopened.verdict is Verdict.REVIEW


def _log(ledger: Ledger, stored: StoredFile, outcome: Outcome, author: str) -> None:
    before, old = stored.outcome, stored.filled.fields
    new = replace(stored, outcome=outcome).filled.fields
    changes = ", ".join(
        f"{name} = {new.get(name, '')[:60]}"
        for name in {**old, **new}
        if old.get(name) != new.get(name)
    )
    text = f"file {stored.id}: answers entered: {changes or 'none changed'}"
    ledger.log_for_team(author, outcome.sheet, outcome.student, text)
    if before.marking and (before.sheet, before.student) != (outcome.sheet, outcome.student):
        moved = f"file {stored.id} now belongs to {outcome.student}, sheet {outcome.sheet}"
        ledger.log_for_team(author, before.sheet, before.student, moved)
