"""Turns what teams have saved in the browser into files of their submissions."""

import hashlib
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

from tvex.classroom.dossiers import store_joins
from tvex.classroom.ledger import Ledger
from tvex.classroom.online.backlog import Uncollected, uncollected
from tvex.classroom.online.receipts import receipt_code, saved_as_text
from tvex.classroom.online.saves import Change, Save, Saved, SaveLog, Saves
from tvex.classroom.online.states import photo_identity, state_identity
from tvex.classroom.records import BROWSER, Arrival, Issue, Marking, Outcome, StoredFile
from tvex.classroom.room import Classroom, Progress, no_progress
from tvex.errors import InputError, TvexError
from tvex.intake.findings import Finding
from tvex.intake.origin import Kind, printable
from tvex.parallel import in_parallel
from tvex.sheets.filled import Filled
from tvex.text import Lang

PHOTO = "a photo of the working"
_AUTHOR = "tvex"
_TEAMS_A_COMMIT = 10  # with their photos, so that tutors never wait long for the gradebook
_WORTH_WORKERS = 8
_LONGEST_NAME = 80


@dataclass(frozen=True)
class _Part:
    arrival: Arrival
    filled: Filled
    text: bytes | None  # None for a photo, which is read only when it is stored
    event: str


@dataclass(frozen=True)
class _Job:
    issue: Issue
    parts: Sequence[_Part]
    wanted: Sequence[str]  # the identities of all states that the team should have


def is_anything_due(room: Classroom) -> bool:
    """Tells whether `collect_due(room, patient=True)` has work. It loads no engine."""
    return bool(_to_collect(room, None, None, patient=True))


def collect_due(
    room: Classroom,
    progress: Progress = no_progress,
    *,
    sheet: str | None = None,
    student: str | None = None,
    patient: bool = False,
) -> int:
    """Marks and stores the saves whose time has come, and returns of how many teams.

    That is after the team's deadline, once it has handed in, and always without a deadline. If
    `patient`, it leaves those who may still be typing. It may be killed, or run twice at once.
    """
    if not (teams := _to_collect(room, sheet, student, patient=patient)):
        return 0
    with room.book.reading() as ledger, Saves(room.course.folder).reading() as log:
        jobs = [_job(room, ledger, log, team) for team in teams]
    work = partial(_mark, room)
    outcomes = in_parallel(work, jobs, _crashed) if len(jobs) >= _WORTH_WORKERS else map(work, jobs)
    marked, done = zip(jobs, outcomes, strict=True), 0
    while batch := list(islice(marked, _TEAMS_A_COMMIT)):
        with room.book.writing() as ledger, Saves(room.course.folder).reading() as log:
            for job, own in batch:
                _store(ledger, log, job, own)
        progress(done := done + len(batch), len(jobs))
    for name in dict.fromkeys(team.sheet for team in teams):
        store_joins(room, name, student)
    return done


def mark_waiting(room: Classroom, sheet: str | None = None) -> None:
    """Tries again on the parts that could not be marked when they were collected."""
    with room.book.reading() as ledger:
        files = list(filter(_is_unmarked, ledger.files(sheet, state="waiting")))
        issues = [ledger.issue(f.outcome.sheet or "", f.outcome.student or "") for f in files]
    for file, issue in zip(files, issues, strict=True):
        [outcome] = _mark(room, _Job(issue, [_Part(file.arrival, file.filled, None, "")], ()))
        with room.book.writing() as ledger, suppress(InputError):  # It may be gone by now.
            if ledger.file(file.id) == file and outcome != file.outcome:
                ledger.update_file(file.id, outcome)


def _to_collect(
    room: Classroom, sheet: str | None, student: str | None, *, patient: bool
) -> list[Uncollected]:
    book = room.book.path
    if not (Saves(book.parent).path.exists() and room.book.exists()):
        return []
    if not all(os.access(path, os.W_OK) for path in (book, book.parent)):
        return []
    try:
        room.check_term()
    except InputError:  # The deadlines are unknown, or those of another term.
        return []
    with room.book.reading() as ledger:
        found = uncollected(room, ledger, sheet, student)
    return [each for each in found if (each.is_due if patient else each.is_ready)]


def _job(room: Classroom, ledger: Ledger, log: SaveLog, team: Uncollected) -> _Job:
    issue = ledger.issue(team.sheet, team.team.first)
    parts = {
        part.arrival.identity: part
        for state in team.missing
        for part in _parts(room, log, team.codes, state, issue.record["lang"])
    }
    return _Job(issue, list(parts.values()), list(map(state_identity, team.states)))


def _parts(
    room: Classroom, log: SaveLog, codes: Sequence[str], state: Change, lang: Lang
) -> Iterator[_Part]:
    """Yields the state's photos, and then the state, which thus is the newest of them."""
    saved, secret = log.saved(codes, state.time, state.id), room.book.secret
    yield from (_photo(log, photo) for photo in saved.photos)
    handed_in = [log.saved(codes, last=each.id) for each in log.hand_ins(codes, state.id)]
    handed_in = [then for then in handed_in if then.last_change]
    text = saved_as_text(room, saved, handed_in, lang).encode()
    receipt, content = receipt_code(secret, saved), hashlib.sha256(text).hexdigest()
    name, identity = f"browser-{receipt}.txt", state_identity(state)
    event = f"saved in the browser on {room.local_time(state.time)}, with the receipt {receipt}"
    receipts = dict.fromkeys(receipt_code(secret, then) for then in handed_in)
    if earlier := ", ".join(each for each in receipts if each != receipt):
        event = "; ".join([event, f"it was handed in before, with the receipt {earlier}"])
    arrival = Arrival(identity, content, name, "text", state.time, BROWSER, "", ())
    yield _Part(arrival, _filled(saved), text, event)


def _filled(saved: Saved) -> Filled:
    fields = {name: text for name, text in saved.fields.items() if text.strip()}
    times = {name: save.time for name, save in saved.of_kind("field").items()}
    return Filled("", fields, saved_at=times, photos=list(map(photo_identity, saved.photos)))


def _photo(log: SaveLog, photo: Save) -> _Part:
    kind: Kind = "pdf" if log.is_pdf(photo.name) else "other"
    name = "browser-" + printable(re.split(r"[/\\]", photo.text)[-1])[-_LONGEST_NAME:]
    arrival = Arrival(photo_identity(photo), photo.name, name, kind, photo.time, BROWSER, "", ())
    return _Part(arrival, Filled("", {}, findings=[Finding(PHOTO)], is_typed_in=True), None, PHOTO)


def _mark(room: Classroom, job: _Job) -> list[Outcome]:
    from tvex.classroom.sheet_marking import mark_sheet

    issue = job.issue
    try:
        sheet = room.restore(issue)
        markings = [mark_sheet(room, sheet, part.filled) for part in job.parts]
    except Exception as error:  # One sheet must not keep a class from being marked.
        return _unmarked(job, str(error) if isinstance(error, TvexError) else repr(error))
    return [Outcome("marked", "", issue.sheet, issue.student, each) for each in markings]


def _crashed(job: _Job) -> list[Outcome]:
    return _unmarked(job, "a worker process was ended; the memory may have run out")


def _unmarked(job: _Job, why: str) -> list[Outcome]:
    """The answers stay with the file, for `mark_waiting` or a person."""
    cause = f"it cannot be marked, and `tvex regrade` tries again: {why}"
    waiting = Outcome("waiting", cause, job.issue.sheet, job.issue.student)
    return [replace(waiting, marking=Marking(part.filled, [], "", {}, {})) for part in job.parts]


def _is_unmarked(file: StoredFile) -> bool:
    return file.is_from_browser and file.outcome.state == "waiting" and not file.marks


def _store(ledger: Ledger, log: SaveLog, job: _Job, outcomes: Sequence[Outcome]) -> None:
    sheet, student = job.issue.sheet, job.issue.student
    if not ledger.issues(code=job.issue.code):  # The student was erased meanwhile.
        return
    team = ledger.team(sheet, student)
    known = ledger.identities_from(BROWSER, sheet, team)
    new = [p for p in zip(job.parts, outcomes, strict=True) if p[0].arrival.identity not in known]
    newest = max(part.arrival.sent for part in job.parts)
    for file in ledger.files(sheet, team, "waiting") if new else ():
        is_replaced = file.arrival.identity not in job.wanted and file.arrival.sent <= newest
        if file.is_state and _is_unmarked(file) and is_replaced:
            ledger.remove_file(file)
    for part, outcome in new:
        data = part.text or log.photo(part.arrival.digest) or b""
        number = ledger.add_file(part.arrival, data, outcome)
        ledger.log_for_team(_AUTHOR, sheet, student, f"file {number}: {part.event}")
