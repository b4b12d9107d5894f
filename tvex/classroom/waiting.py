"""Files that a person has to look at: scans, printed sheets and whatever is foreign."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from tvex.classroom.gradebook import ConflictError
from tvex.classroom.ledger import Ledger
from tvex.classroom.records import Issue, Outcome, StoredFile
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_marking import mark_sheet
from tvex.errors import InputError, TypesetError
from tvex.intake.answer_file import read_answer_file
from tvex.intake.filled_pdf import page_texts, read_at_places, read_pdf
from tvex.sheets.documents import SheetDocuments
from tvex.sheets.submissions import Filled


def waiting_files(room: Classroom, sheet: str | None = None) -> list[StoredFile]:
    """Returns the files that wait for a person.

    Each one's `outcome` has the cause, and the sheet and student where tvex has a guess.
    """
    with room.book.reading() as ledger:
        files = ledger.files(state="waiting")
    return [file for file in files if sheet is None or file.outcome.sheet in (None, sheet)]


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


def proposed_fields(room: Classroom, file: int, issue: Issue) -> dict[str, str]:
    """Returns what the file seems to hold for this sheet's fields, for a person to confirm.

    A scan gives nothing. A printed sheet is compared with the blank one, which takes a second.
    """
    stored, data = original(room, file)
    documents = room.documents(issue)
    sheet, outcome = documents.sheet, stored.outcome
    fields: Mapping[str, str] = {}
    with suppress(InputError):
        if outcome.marking and outcome.sheet == issue.sheet:
            fields = outcome.marking.filled.fields
        elif stored.arrival.kind == "text":
            fields = read_answer_file(data, sheet.field_names, sheet.multiline_names).fields
        elif stored.arrival.kind == "pdf":
            fields = read_pdf(data).fields
            if not any(fields.get(name) for name in sheet.field_names):
                fields = _printed(room, data, documents)
    known = sheet.field_names
    return {name: text for name, text in fields.items() if name in known and text.strip()}


def enter(
    room: Classroom,
    file: int,
    issue: Issue,
    fields: Mapping[str, str],
    *,
    version: int,
    author: str,
    finished: bool = True,
) -> None:
    """Makes the file a submission of this issue with these answers, and marks them.

    It also corrects a file that is marked or dismissed. `version` is that of the `StoredFile`.
    Unless `finished`, the file waits, and `proposed_fields` gives these answers next time.
    """
    sheet = room.restore(issue)
    if strangers := fields.keys() - sheet.field_names:
        raise InputError(f"sheet {issue.sheet} has no field {min(strangers)!r}")
    marking = mark_sheet(room, sheet, Filled("", dict(fields)))
    with room.book.writing() as ledger:
        before = _unchanged(ledger, file, version).outcome
        outcome = Outcome("marked", "", issue.sheet, issue.student, marking)
        if not finished:
            outcome = replace(outcome, state="waiting", cause="its answers are partly entered")
        ledger.update_file(file, outcome)
        old, new = before.marking.filled.fields if before.marking else {}, marking.filled.fields
        changes = ", ".join(
            f"{name} = {new.get(name, '')[:60]}"
            for name in {**old, **new}
            if old.get(name) != new.get(name)
        )
        text = f"file {file}: answers entered: {changes or 'none changed'}"
        ledger.log(author, issue.sheet, issue.student, text)
        if before.marking and (before.sheet, before.student) != (issue.sheet, issue.student):
            moved = f"file {file} now belongs to {issue.student}, sheet {issue.sheet}"
            ledger.log(author, before.sheet, before.student, moved)


def dismiss(room: Classroom, file: int, comment: str = "", *, version: int, author: str) -> None:
    """Sets a file aside as no submission. It stays on record, and `enter` takes it back."""
    with room.book.writing() as ledger:
        outcome = _unchanged(ledger, file, version).outcome
        cause = f"dismissed by {author}" + (f": {comment}" if comment else "")
        ledger.update_file(file, replace(outcome, state="dismissed", cause=cause))
        ledger.log(author, outcome.sheet, outcome.student, f"file {file} {cause}")


def _unchanged(ledger: Ledger, file: int, version: int) -> StoredFile:
    stored = ledger.file(file)
    if stored.version != version:
        raise ConflictError(f"file {file} was {stored.outcome.state} meanwhile; look again")
    return stored


def _printed(room: Classroom, data: bytes, documents: SheetDocuments) -> dict[str, str]:
    if not any(text.strip() for text in page_texts(data)):
        return {}
    name = documents.sheet.plan.name
    # The student's copy may be from an earlier run, with the other engine.
    for engine in dict.fromkeys([room.sheets(name)[name].engine, "typst", "latex"]):
        with suppress(TypesetError):
            if found := read_at_places(data, room.typesetter(engine).render(documents.form()).pdf):
                return found
    return {}
