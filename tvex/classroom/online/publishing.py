"""Which sheets are open in the browser, and which have their marks and solutions released."""

from datetime import UTC, datetime

from tvex.classroom.ledger import Ledger
from tvex.classroom.records import Topic
from tvex.classroom.room import Classroom
from tvex.errors import InputError

OPENED, RELEASED = "opened", "released"  # the rulings; the value is a time, or empty


def open_sheet(room: Classroom, sheet: str, *, author: str) -> None:
    """Lets students' links show the sheet. Until then, one that is issued early stays hidden."""
    _set(room, OPENED, sheet, True, author, "the sheet was opened for the browser")


def hide_sheet(room: Classroom, sheet: str, *, author: str) -> None:
    """Takes `open_sheet` back, and `release` too. What students have saved stays."""
    withhold(room, sheet, author=author)
    _set(room, OPENED, sheet, False, author, "the sheet was hidden from the browser")


def release(room: Classroom, sheet: str, *, author: str) -> None:
    """Shows each student the marks and solutions, once their own deadline has passed."""
    _set(room, RELEASED, sheet, True, author, "the marks and solutions were released")


def withhold(room: Classroom, sheet: str, *, author: str) -> None:
    """Takes `release` back."""
    _set(room, RELEASED, sheet, False, author, "the release was taken back")


def sheets_that_are(ledger: Ledger, state: str) -> dict[str, datetime]:
    """Returns the sheets that are `OPENED` or `RELEASED`, each with since when."""
    found = ledger.rulings(state, None, None, _time)
    return {topic.sheet or "": time for topic, time in found.items() if time}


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
