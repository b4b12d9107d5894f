"""Files that a person has to look at: scans, printed sheets and whatever is foreign."""

import json
from dataclasses import replace

from tvex.classroom.dossiers import store_joins
from tvex.classroom.encoding import dump
from tvex.classroom.gradebook import ConflictError
from tvex.classroom.ledger import Ledger
from tvex.classroom.records import Issue, Outcome, StoredFile, Topic
from tvex.classroom.room import Classroom
from tvex.classroom.tutorials import in_group
from tvex.errors import InputError

_TAKEN_BACK = "it was set aside, and taken back"


def waiting_files(
    room: Classroom, sheet: str | None = None, *, group: str | None = None
) -> list[StoredFile]:
    """Returns the files that wait for a person.

    Each one's `outcome` has the cause, and the sheet and student where tvex has a guess.
    """
    with room.book.reading() as ledger:
        return _only(ledger, ledger.files(state="waiting"), sheet, group)


def original(room: Classroom, file: int) -> tuple[StoredFile, bytes]:
    """Returns any stored file's record, and its bytes as they came."""
    with room.book.reading() as ledger:
        stored = ledger.file(file)
        return stored, ledger.original(stored)


def issue_of(room: Classroom, sheet: str, student: str) -> Issue:
    """Returns the sheet as it was issued to this student.

    `room.documents(issue)` gives its form, and `.sheet.slots` the fields to `enter`.
    """
    with room.book.reading() as ledger:
        return ledger.issue(sheet, student)


def assign(room: Classroom, file: int, issue: Issue, *, version: int, author: str) -> None:
    """Stores whose sheet a file is. A scan that aligns with that sheet is read and marked.

    Any other file waits on, for `enter`, which also moves a marked file.
    """
    from tvex.classroom.assigned_scans import read_assigned

    read = read_assigned(room, *original(room, file), issue)
    with room.book.writing() as ledger:
        check_owner(ledger, stored := unchanged_file(ledger, file, version), issue)
        before = stored.outcome
        is_theirs = (before.sheet, before.student) == (issue.sheet, issue.student)
        if is_theirs and before.state in ("marked", "waiting") and not read:
            return
        if before.state == "marked":
            raise InputError(f"file {file} is marked; enter its answers to move it")
        marking = before.marking if before.sheet == issue.sheet else None
        cause = _TAKEN_BACK if before.state == "dismissed" else before.cause
        waiting = Outcome("waiting", cause, issue.sheet, issue.student, marking)
        ledger.update_file(
            file, replace(waiting, state="marked", cause="", marking=read) if read else waiting
        )
        ledger.renew_file(file)
        text = f"file {file} now belongs to {issue.student}, sheet {issue.sheet}"
        ledger.log_for_team(author, issue.sheet, issue.student, text)
    if read:
        store_joins(room, issue.sheet, issue.student)


def dismiss(room: Classroom, file: int, comment: str = "", *, version: int, author: str) -> None:
    """Sets a file aside as no submission. It stays on record, for `take_back` or `enter`."""
    with room.book.writing() as ledger:
        stored = unchanged_file(ledger, file, version)
        store_dismissal(ledger, stored, comment, author)
    if (outcome := stored.outcome).state == "marked":
        store_joins(room, outcome.sheet, outcome.student)


def store_dismissal(ledger: Ledger, file: StoredFile, comment: str, author: str) -> None:
    outcome = file.outcome
    if outcome.state != "dismissed":
        ledger.set_memo(_before_dismissal(file), dump([outcome.state, outcome.cause]))
    cause = f"dismissed by {author}" + (f": {comment}" if comment else "")
    ledger.update_file(file.id, replace(outcome, state="dismissed", cause=cause))
    ledger.renew_file(file.id)
    ledger.log_for_team(author, outcome.sheet, outcome.student, f"file {file.id} {cause}")


def set_aside_files(
    room: Classroom, sheet: str | None = None, *, group: str | None = None
) -> list[StoredFile]:
    """Returns the files that were dismissed, and the unreadable ones from nobody known."""
    with room.book.reading() as ledger:
        files = ledger.files(state="dismissed") + ledger.files(state="refused")
        return _only(ledger, sorted(files, key=lambda file: file.id), sheet, group)


def take_back(room: Classroom, file: int, *, version: int, author: str) -> None:
    """Lets a file that was set aside be marked again, if it was before, or else wait."""
    with room.book.writing() as ledger:
        stored = unchanged_file(ledger, file, version)
        outcome, topic = stored.outcome, _before_dismissal(stored)
        if outcome.state not in ("dismissed", "refused"):
            raise InputError(f"file {file} was not set aside")
        before = ledger.memos(topic.name, topic.sheet, topic.student, _state_and_cause)
        state, cause = before.get(topic, ("waiting", _TAKEN_BACK))
        is_marked = state == "marked" and outcome.state == "dismissed"
        ledger.update_file(
            file, replace(outcome, state="marked" if is_marked else "waiting", cause=cause)
        )
        ledger.set_memo(topic, None)
        ledger.log_for_team(author, outcome.sheet, outcome.student, f"file {file} was taken back")
    if is_marked:
        store_joins(room, outcome.sheet, outcome.student)


def unchanged_file(ledger: Ledger, file: int, version: int) -> StoredFile:
    stored = ledger.file(file)
    if stored.version != version:
        raise ConflictError(f"file {file} was {stored.outcome.state} meanwhile; look again")
    return stored


def check_owner(ledger: Ledger, file: StoredFile, issue: Issue) -> None:
    """Raises if the file was saved in the browser, on another sheet than this."""
    own, team = file.outcome, ledger.team(issue.sheet, issue.student)
    if file.is_from_browser and not (own.sheet == issue.sheet and own.student in team):
        raise InputError(
            f"file {file.id} was saved in the browser on sheet {own.sheet} of {own.student}, "
            "and cannot be moved; it can be set aside"
        )


def _only(
    ledger: Ledger, files: list[StoredFile], sheet: str | None, group: str | None
) -> list[StoredFile]:
    if group is not None:
        is_member, teams = in_group(ledger, group), ledger.teams(sheet)
        owners = (teams[file.outcome.sheet or "", file.outcome.student or ""] for file in files)
        files = [
            f for f, team in zip(files, owners, strict=True) if any(map(is_member, team.members))
        ]
    return [file for file in files if sheet is None or file.outcome.sheet in (None, sheet)]


def _before_dismissal(file: StoredFile) -> Topic:
    return Topic("before dismissal", file.outcome.sheet, file.outcome.student, str(file.id))


def _state_and_cause(text: str) -> tuple[str, str]:
    state, cause = json.loads(text)
    return state, cause
