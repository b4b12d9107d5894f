"""Who is behind a link, and which sheets it opens."""

import asyncio
import hmac
import json
import logging
import math
import threading
import time
from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache

from tvex.classroom import Classroom
from tvex.classroom.online.assignments import Assignment, Phase, Roll, read_roll, server_time
from tvex.classroom.online.keys import homework_path
from tvex.classroom.online.saves import Saves
from tvex.course.course import SETTINGS_FILE, Course
from tvex.errors import InputError, TvexError
from tvex.intake.roster import Student
from tvex.text import Text
from tvex.web.bodies import ARRIVAL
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
_SECONDS_IN_A_HURRY = 0.08
_log = logging.getLogger("tvex")


@dataclass(frozen=True)
class Visit:
    """One request of a student."""

    key: str
    student: Student
    assignments: Mapping[str, Assignment]  # by sheet
    now: datetime  # when the request had arrived
    secret: bytes = field(default=b"", repr=False)

    def derived(self, *purpose: str) -> str:
        """Returns a name that only the server can make, and that outlasts the student's key."""
        message = json.dumps(["page", self.student.id, *purpose]).encode()
        return hmac.digest(self.secret, message, "sha256")[:16].hex()

    def assignment(self, sheet: str) -> Assignment:
        if sheet not in self.assignments:
            raise Refusal(404, _NO_SHEET)
        return self.assignments[sheet]

    def phase(self, sheet: str) -> Phase:
        return self.assignment(sheet).phase(self.now)

    def path(self, sheet: str | None = None) -> str:
        return homework_path(self.key, sheet)


@dataclass(frozen=True, eq=False)
class _Known:
    roll: Roll | None
    secret: bytes


@dataclass(frozen=True)
class _Look:
    """One reading of the gradebook, which may still be under way."""

    files: object
    began: float
    is_for_a_change: bool
    found: Future[_Known]


class Door:
    """What the homework pages share. It reads the gradebook only when that may have changed."""

    def __init__(self, course: Course, pages: Pages) -> None:
        self.room, self.saves, self.pages = Classroom(course), Saves(course.folder), pages
        self._lock, self._reader = threading.Lock(), ThreadPoolExecutor(1, "tvex-roll")
        self._looks: list[_Look] = []  # those under way, or else the last one
        self._known = _Known(None, b"")
        self._watched = self.room.book.path, course.folder / SETTINGS_FILE
        self._fault = ""

    async def visit(self, key: str, *, hurried_to: str | None = None) -> Visit:
        """Returns the visit. Raises unless the key is valid.

        While the gradebook is locked or slow, one that is `hurried_to` a sheet goes by what was
        last read. That decides no lateness for good, since each save is stored with its time.
        """
        now, (look, waiting_since) = ARRIVAL.get() or server_time(), self._look()
        patience = waiting_since + _SECONDS_IN_A_HURRY - time.monotonic()
        if hurried_to and patience > 0 and not look.found.done():
            with suppress(TimeoutError, TvexError):
                await asyncio.wait_for(_awaitable(look.found), patience)
        visit = _admitted(self._known, key, now) if hurried_to else None
        if visit and hurried_to in visit.assignments:
            return visit
        known = look.found.result() if look.found.done() else await _awaitable(look.found)
        if not (visit := _admitted(known, key, now)):
            raise Refusal(404, _NO_LINK)
        return visit

    async def holder(self, key: str) -> Student:
        """Returns whose key this is or lately was. Only an unknown key waits for the gradebook."""
        return (_admitted(self._known, key, server_time()) or await self.visit(key)).student

    def roll(self) -> Roll | None:
        """Returns today's roll, or None without a gradebook. It may wait for the gradebook."""
        return self._look()[0].found.result().roll

    def _look(self) -> tuple[_Look, float]:
        """Returns a reading that is new enough, and since when a change has waited to be read."""
        with self._lock:
            files, now, last = self._files_state(), time.monotonic(), self._looks[-1:]
            busy = [look for look in self._looks if not look.found.done()]
            is_changed = not last or last[0].files != files
            if busy:  # One that has not begun will see all changes.
                is_needed = is_changed and last[0].found.running()
            else:
                is_needed = is_changed or now - last[0].began >= _SECONDS_TO_TRUST
            if is_needed:
                found = self._reader.submit(self._read)
                self._looks = [*busy, _Look(files, now, is_changed, found)]
            waiting = (e.began for e in self._looks if e.is_for_a_change and not e.found.done())
            return self._looks[-1], next(waiting, -math.inf)

    def _files_state(self) -> object:
        found = []
        for path in self._watched:
            with suppress(FileNotFoundError):
                found.append(path.stat())
        return [(each.st_ino, each.st_mtime_ns, each.st_size) for each in found]

    def _read(self) -> _Known:
        try:
            self.room.check_term()
        except InputError as error:  # A slip in `course.toml` must not keep students from saving.
            if self._fault != str(error):
                _log.error("tvex: %s", error)
            self._fault = str(error)
        known = _Known(None, b"")
        if self.room.book.exists():
            with self.room.book.reading() as ledger:
                known = _Known(read_roll(self.room, ledger), self.room.book.secret)
        self._known = known
        return known


@lru_cache(16)  # The limits and the route ask the same.
def _admitted(known: _Known, key: str, now: datetime) -> Visit | None:
    if not known.roll or not (student := known.roll.student_of(key, now)):
        return None
    return Visit(key, student, known.roll.assignments.get(student.id, {}), now, known.secret)


def _awaitable(found: Future[_Known]) -> asyncio.Future[_Known]:
    """Many requests share the reading, so none may cancel it, or log its failure once more."""
    future = asyncio.wrap_future(found)
    future.add_done_callback(lambda done: done.cancelled() or done.exception())
    return asyncio.shield(future)
