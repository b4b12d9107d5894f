"""Mail drafts that no longer hold, be they of sheets or of feedback."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from tvex.classroom.mail_headers import Mailbox, mail_address
from tvex.classroom.mail_message import without_stamp
from tvex.classroom.online.links import Links
from tvex.classroom.own_files import Draft, Sweep, content_of, read_draft
from tvex.classroom.room import Classroom
from tvex.intake.roster import Student, safe_file_name


def remove_outdated_drafts(
    room: Classroom, folder: Path, prefix: str, attached: Callable[[str], list[Path]], sweep: Sweep
) -> None:
    """Removes the drafts with another recipient, link or files than they would have today.

    `attached` gives a student's files, whose names in a draft start with `prefix`.
    """
    for path, student, draft, has_old_link in _own_drafts(room, folder.glob("*.eml")):
        files = [data for name, data in draft.attachments.items() if name.startswith(prefix)]
        if not files:
            continue
        same_files = files == [content_of(file) for file in attached(student.id)]
        address = mail_address(student.name, student.email)
        same_recipient = _is_for(draft.recipient, address)
        # Whoever edits a draft may well have corrected its recipient.
        if not same_files or has_old_link or (draft.untouched and not same_recipient):
            sweep.remove(path, untouched=draft.untouched)


def remove_drafts_with_old_links(room: Classroom) -> Sweep:
    """Removes the drafts in the course's `build` whose link was revoked."""
    sweep, paths = Sweep(), room.course.folder.glob("build/**/mails/*.eml")
    for path, _, draft, has_old_link in _own_drafts(room, paths):
        if has_old_link:
            sweep.remove(path, untouched=draft.untouched)
    return sweep


def _own_drafts(
    room: Classroom, found: Iterable[Path]
) -> Iterator[tuple[Path, Student, Draft, bool]]:
    """Yields this gradebook's drafts, each with whether its link no longer holds."""
    if not (paths := sorted(found)):
        return
    students, links = {safe_file_name(s.id): s for s in room.students().values()}, Links.read(room)
    for path in paths:
        if student := students.get(path.stem):
            draft = read_draft(without_stamp(content_of(path)))
            if room.pseudonym(student.id) in draft.text:
                yield path, student, draft, links.is_outdated(student.id, draft.text)


def _is_for(recipient: tuple[str, str] | None, address: Mailbox | None) -> bool:
    if recipient is None or address is None:
        return recipient is None and address is None
    # Folding a header can add or drop spaces in a name.
    names = {"".join(name.split()) for name in (recipient[0], address.name)}
    return len(names) == 1 and recipient[1] == address.address
