"""Which sheets are open in the browser, and which have their marks and solutions released."""

from datetime import UTC, datetime

from tvex.classroom.ledger import Ledger
from tvex.classroom.records import Topic
from tvex.classroom.room import Classroom
from tvex.errors import InputError

OPENED, RELEASED = "opened", "released"  # the rulings; the value is a time, or empty
_DUE = "due"  # likewise: the sheet's deadline when it was last released


def open_sheet(room: Classroom, sheet: str, *, author: str) -> None:
    """Lets students' links show the sheet. Until then, one that is issued early stays hidden."""
    _set(room, OPENED, sheet, True, author, "the sheet was opened for the browser")


def hide_sheet(room: Classroom, sheet: str, *, author: str) -> None:
    """Takes `open_sheet` back, and `release` too. What students have saved stays."""
    withhold(room, sheet, author=author)
    _set(room, OPENED, sheet, False, author, "the sheet was hidden from the browser")


def release(room: Classroom, sheet: str, *, author: str) -> None:
    """Shows each student the marks and solutions, once their own deadline has passed."""
    check_homework(room, sheet)
    deadline = room.course.settings.deadline(sheet)
    with room.book.writing() as ledger:
        if sheets_that_are(ledger, _DUE).get(sheet) != deadline:
            ledger.add_ruling(
                Topic(_DUE, sheet, None, ""), deadline.isoformat() if deadline else ""
            )
    _set(room, RELEASED, sheet, True, author, "the marks and solutions were released")


def withhold(room: Classroom, sheet: str, *, author: str) -> None:
    """Takes `release` back."""
    _set(room, RELEASED, sheet, False, author, "the release was taken back")


def sheets_that_are(ledger: Ledger, state: str) -> dict[str, datetime]:
    """Returns the sheets that are `OPENED` or `RELEASED`, each with since when."""
    found = ledger.rulings(state, None, None, _time)
    return {topic.sheet or "": time for topic, time in found.items() if time}


def releases_in_force(room: Classroom, ledger: Ledger, now: datetime) -> dict[str, datetime]:
    """Returns the released sheets, but for those whose deadline has left `course.toml` unreached.

    A line that is lost there must not give the solutions away early.
    """
    then = sheets_that_are(ledger, _DUE)
    return {
        sheet: since
        for sheet, since in sheets_that_are(ledger, RELEASED).items()
        if room.course.settings.deadline(sheet) or sheet not in then or now > then[sheet]
    }


def check_homework(room: Classroom, sheet: str) -> None:
    """Raises unless the sheet was issued and may be shown."""
    room.sheets(sheet)
    if room.course.settings.exam(sheet):
        raise InputError(f"sheet {sheet} is an exam, which is never shown in the browser")


def _set(room: Classroom, state: str, sheet: str, holds: bool, author: str, event: str) -> None:
    room.sheets(sheet)
    if holds:
        check_homework(room, sheet)
    with room.book.writing() as ledger:
        if (sheet in sheets_that_are(ledger, state)) != holds:
            now = datetime.now(UTC).isoformat(timespec="seconds")
            ledger.add_ruling(Topic(state, sheet, None, ""), now if holds else "")
            ledger.log(author, sheet, None, event)


def _time(text: str) -> datetime | None:
    return datetime.fromisoformat(text) if text else None
