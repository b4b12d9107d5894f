"""In `tvex review`: a person assigns a scan or a print, and types or confirms its answers."""

from pathlib import Path, PurePosixPath

from tvex import classroom
from tvex.classroom import Classroom, Issue, StoredFile
from tvex.classroom.codes import is_code
from tvex.classroom.room import full_name
from tvex.cli.dialogue import Quit, ask, say
from tvex.compose.slots import Slot
from tvex.errors import InputError
from tvex.files import write_file

# Any other ending could make a double click run the file.
_SAFE_ENDINGS = ("jpg", "jpeg", "png", "gif", "heic", "tif", "tiff", "webp", "bmp", "docx", "odt")


def copy_out(room: Classroom, file: int) -> Path:
    """Copies the original to where a viewer can open it, and returns that path."""
    stored, data = classroom.original(room, file)
    own = PurePosixPath(stored.arrival.name).suffix.lower().removeprefix(".")
    other = own if own in _SAFE_ENDINGS else f"{own if own.isalnum() and len(own) < 6 else ''}_"
    ending = {"pdf": "pdf", "text": "txt"}.get(stored.arrival.kind, other)
    path = Path("build", "review", f"file-{file}.{ending}")
    write_file(path, data)
    return path


def review_file(room: Classroom, stored: StoredFile, author: str) -> None:
    arrival, outcome = stored.arrival, stored.outcome
    say(f"File {stored.id}: {arrival.name}")
    say(f"{outcome.state}: {outcome.cause}" if outcome.cause else outcome.state, 2)
    say(f"from {arrival.sender or 'an unknown sender'}, {room.local_time(arrival.sent)}", 2)
    say(f"open {copy_out(room, stored.id)}", 2)
    if outcome.student:
        sheet = f", sheet {outcome.sheet}" if outcome.sheet else ""
        say(f"seems to be of {full_name(room.students()[outcome.student])}{sheet}", 2)
    while answer := ask("a assigns it and enters its answers, d dismisses it, Enter skips"):
        action, _, comment = answer.partition(" ")
        if action == "d":
            classroom.dismiss(room, stored.id, comment, version=stored.version, author=author)
            say("Dismissed.")
            return
        if action == "a" and (issue := _ask_issue(room, stored)):
            _enter(room, stored, issue, author)
            return


def _ask_issue(room: Classroom, stored: StoredFile) -> Issue | None:
    student, sheets = stored.outcome.student, list(room.sheets())
    sheet = stored.outcome.sheet or (sheets[0] if len(sheets) == 1 else None)
    try:
        typed = ask("Student ID, or the code in the footer" + (f" [{student}]" if student else ""))
        if is_code(typed) and typed not in room.students():
            return room.issue_with_code(typed)
        if len(sheets) > 1:
            sheet = ask("Sheet" + (f" [{sheet}]" if sheet else "")) or sheet
        return classroom.issue_of(room, sheet or "?", typed or student or "?")
    except InputError as error:
        say(str(error))
        return None


def _enter(room: Classroom, stored: StoredFile, issue: Issue, author: str) -> None:
    slots = room.restore(issue).slots
    proposed = classroom.proposed_fields(room, stored.id, issue)
    fields = dict(proposed)

    def store(finished: bool) -> None:
        classroom.enter(
            room, stored.id, issue, fields, version=stored.version, author=author, finished=finished
        )

    say(f"Sheet {issue.sheet} of {full_name(room.students()[issue.student])}, code {issue.code}")
    try:
        if proposed:
            for slot in slots:
                say(f"{_label(slot)} = {_typed(slot, fields)}", 2)
        if not proposed or ask("y confirms these answers, Enter goes through them") != "y":
            say("Type each answer, cells with ; between. Enter keeps it, - empties it, . ends.")
            _ask_fields(slots, fields)
    except Quit:
        if fields != proposed:
            store(finished=stored.outcome.state == "marked")
            say("What you typed is kept.")
        raise
    if not any(_typed(slot, fields) for slot in slots):
        say("No answer was entered, so the file stays as it was.")
        return
    store(finished=True)
    result = classroom.result_of(room, issue.sheet, issue.student)
    marked = next(submission for submission in result.submissions if submission.id == stored.id)
    say(f"Marked: {marked.points:g} of {marked.max_points:g} points, {marked.open_points:g} open.")
    for note in marked.notes:
        say(f"Note: {note}")


def _ask_fields(slots: list[Slot], fields: dict[str, str]) -> None:
    for slot in slots:
        present = _typed(slot, fields)
        answer = ask(_label(slot) + (f" [{present}]" if present else ""))
        if answer == ".":
            return
        if answer:
            for name in slot.field_names:
                fields.pop(name, None)
            fields[slot.name] = "" if answer == "-" else answer


def _label(slot: Slot) -> str:
    return f"{slot.variant.script.id} {slot.part}) {slot.answer.name}"


def _typed(slot: Slot, fields: dict[str, str]) -> str:
    typed = slot.typed(fields)
    return typed if isinstance(typed, str) else "; ".join(typed) if any(typed) else ""
