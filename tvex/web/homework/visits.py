"""Who is behind a link, and which sheets it opens."""

import logging
import threading
import time
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from starlette.concurrency import run_in_threadpool

from tvex.classroom import Classroom
from tvex.classroom.online.assignments import Assignment, Phase, Roll, read_roll, server_time
from tvex.classroom.online.keys import homework_path
from tvex.classroom.online.saves import Saves
from tvex.course.course import SETTINGS_FILE, Course
from tvex.errors import InputError
from tvex.intake.roster import Student
from tvex.text import Text
from tvex.web.pages import Pages, Refusal

_NO_LINK = Text(
    "Dieser Link gilt nicht oder nicht mehr. Öffnen Sie das Blatt neu aus Ihrer Lernplattform "
    "oder der neuesten Mail, oder bitten Sie um einen neuen Link.",
    "This link is not valid, or no longer. Open the sheet again from your learning platform or "
    "the latest mail, or ask for a new link.",
)
_NO_SHEET = Text("Dieses Blatt gibt es für Sie nicht.", "There is no such sheet for you.")
# A file's time may be so coarse that a second change goes unnoticed.
_SECONDS_TO_TRUST = 2
_log = logging.getLogger("tvex")


@dataclass(frozen=True)
class Visit:
    """One request of a student."""

    key: str
    student: Student
    assignments: Mapping[str, Assignment]  # by sheet
    now: datetime  # when the request had arrived

    def assignment(self, sheet: str) -> Assignment:
        if sheet not in self.assignments:
            raise Refusal(404, _NO_SHEET)
        return self.assignments[sheet]

    def phase(self, sheet: str) -> Phase:
        return self.assignment(sheet).phase(self.now)

    def path(self, sheet: str | None = None) -> str:
        return homework_path(self.key, sheet)


class Door:
    """What the homework pages share. It reads the gradebook only when that may have changed."""

    def __init__(self, course: Course, pages: Pages) -> None:
        self.room, self.saves, self.pages = Classroom(course), Saves(course.folder), pages
        self._lock = threading.Lock()
        self._known: tuple[object, float, Roll | None] = (None, 0.0, None)
        self._fault = ""

    async def visit(self, key: str) -> Visit:
        """Returns the visit. Raises unless the key is valid."""
        now = server_time()
        roll = self._known[2] if self._is_current() else await run_in_threadpool(self.roll)
        if not roll or not (student := roll.student_of(key, now)):
            raise Refusal(404, _NO_LINK)
        return Visit(key, student, roll.assignments.get(student.id, {}), now)

    def roll(self) -> Roll | None:
        """Returns today's roll, or None without a gradebook. It may wait for the gradebook."""
        with self._lock:
            if not self._is_current():
                state = self._files_state()
                self._known = state, time.monotonic(), self._read()
            return self._known[2]

    def _is_current(self) -> bool:
        state, read_at, _ = self._known
        return time.monotonic() - read_at < _SECONDS_TO_TRUST and state == self._files_state()

    def _files_state(self) -> object:
        paths = (self.room.book.path, self.room.course.folder / SETTINGS_FILE)
        found = (path.stat() for path in paths if path.exists())
        return [(each.st_ino, each.st_mtime_ns, each.st_size) for each in found]

    def _read(self) -> Roll | None:
        try:
            self.room.check_term()
        except InputError as error:  # A slip in `course.toml` must not keep students from saving.
            if self._fault != str(error):
                _log.error("tvex: %s", error)
            self._fault = str(error)
        if not self.room.book.exists():
            return None
        with self.room.book.reading() as ledger:
            return read_roll(self.room, ledger)
