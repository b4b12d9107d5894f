"""Mail drafts that no longer hold, be they of sheets or of feedback."""

from collections.abc import Callable
from pathlib import Path

from tvex.classroom.mail_headers import Mailbox, mail_address
from tvex.classroom.mail_message import without_stamp
from tvex.classroom.own_files import Sweep, content_of, read_draft
from tvex.classroom.room import Classroom
from tvex.intake.roster import safe_file_name


def remove_outdated_drafts(
    room: Classroom, folder: Path, prefix: str, attached: Callable[[str], list[Path]], sweep: Sweep
) -> None:
    """Removes the drafts with another recipient or other files than they would have today.

    `attached` gives a student's files, whose names in a draft start with `prefix`.
    """
    paths = sorted(folder.glob("*.eml"))
    students = {safe_file_name(s.id): s for s in room.students().values()} if paths else {}
    for path in paths:
        if not (student := students.get(path.stem)):
            continue
        draft = read_draft(without_stamp(content_of(path)))
        files = [data for name, data in draft.attachments.items() if name.startswith(prefix)]
        if not files or room.pseudonym(student.id) not in draft.text:
            continue
        same_files = files == [content_of(file) for file in attached(student.id)]
        address = mail_address(student.name, student.email)
        same_recipient = _is_for(draft.recipient, address)
        # Whoever edits a draft may well have corrected its recipient.
        if not same_files or (draft.untouched and not same_recipient):
            sweep.remove(path, untouched=draft.untouched)


def _is_for(recipient: tuple[str, str] | None, address: Mailbox | None) -> bool:
    if recipient is None or address is None:
        return recipient is None and address is None
    # Folding a header can add or drop spaces in a name.
    names = {"".join(name.split()) for name in (recipient[0], address.name)}
    return len(names) == 1 and recipient[1] == address.address
