"""Sends points in a server's background, whoever has changed them."""

import logging
import math
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tvex.classroom.room import Classroom
from tvex.course.course import SETTINGS_FILE
from tvex.course.lti_settings import Platform
from tvex.errors import TvexError
from tvex.lti.extra import is_installed
from tvex.lti.planning import EVERYTHING, Engine, Subjects
from tvex.lti.unsent import on_duty

if TYPE_CHECKING:
    from tvex.lti.courier import Courier

# After each second of reading the gradebook, so many pass before the next reading of its kind.
_REST_AFTER_ALL, _REST_AFTER_NEWS = 30, 8
_SECONDS_TO_SETTLE = 2  # A file's time may be so coarse that a second change goes unnoticed.
_SECONDS_AFTER_A_FAULT = 30
_log = logging.getLogger("tvex")


class Reporter:
    """Each platform has its own thread, so that one that hangs holds up no other."""

    def __init__(self, room: Classroom, in_engine: Engine) -> None:
        self._room, self._in_engine = room, in_engine
        self._settings: object = None
        self._watches: dict[Platform, _Watch] = {}
        self._duty, self._is_on_duty = ExitStack(), False

    def send_due(self) -> None:
        """Starts the sending where something may be due, and returns at once. Call it often."""
        settings = _state_of(self._room.course.folder / SETTINGS_FILE)
        if settings != self._settings:
            self._settings = settings
            with suppress(TvexError):  # Each round reads it again, and then says what is wrong.
                self._room.course.refresh()
            self._follow(list(self._room.course.settings.platforms.values()))
        if self._watches and not self._is_on_duty:  # Another server may have had it, and ended.
            self._duty.close()
            self._is_on_duty = self._duty.enter_context(on_duty(self._room))
        if book := self._watches and _state_of(self._room.book.path):
            for watch in self._watches.values():
                watch.look((settings, book))

    def is_failing(self) -> bool:
        """Tells whether a fault in the course stops the sending. A platform's does not count."""
        return any(watch.fault for watch in self._watches.values())

    def wait(self, seconds: float | None = None) -> None:
        """Waits for the rounds that are running."""
        for watch in self._watches.values():
            if watch.thread:
                watch.thread.join(seconds)

    def close(self) -> None:
        """Ends the rounds. What they leave undone is sent after the next start."""
        for watch in self._watches.values():
            watch.stop()
        self.wait(1)
        self._duty.close()

    def _follow(self, platforms: list[Platform]) -> None:
        for platform in self._watches.keys() - platforms:
            self._watches.pop(platform).stop()
        for platform in platforms:
            if platform not in self._watches and is_installed():
                self._watches[platform] = _Watch(self._room, platform, self._in_engine)


class _Watch:
    """Compares all points after any change, but rests in between.

    Meanwhile it compares those of the sheets and students that the history has news of.
    """

    def __init__(self, room: Classroom, platform: Platform, in_engine: Engine) -> None:
        self._room, self._platform, self._in_engine = room, platform, in_engine
        self._courier: Courier | None = None
        self.thread: threading.Thread | None = None
        self._all_seen: object = None  # the files' state at the last round of each kind
        self._news_seen: object = None
        self._all_after = self._news_after = self._reading_seconds = 0.0
        self._wake_at, self._newest_event, self.fault = math.inf, 0, ""

    def look(self, state: object) -> None:
        now = time.monotonic()
        if (self.thread and self.thread.is_alive()) or now < self._news_after:
            return
        everything = now >= self._all_after and (
            state != self._all_seen or time.time() >= self._wake_at
        )
        if everything or state != self._news_seen:
            self.thread = threading.Thread(
                target=self._guarded, args=(state, everything), name="tvex-points", daemon=True
            )
            self.thread.start()

    def stop(self) -> None:
        self._news_after = math.inf
        if self._courier:
            self._courier.stopping.set()

    def _guarded(self, state: object, everything: bool) -> None:
        from tvex.lti.courier import BusyError

        self._reading_seconds, rest = 0.0, 0.0
        try:
            self._round(state, everything)
            self.fault = ""
        except BusyError:
            return
        except Exception as error:
            if self.fault != repr(error):
                trace = not isinstance(error, TvexError)
                _log.error("tvex: no points go to the platform: %s", error, exc_info=trace)
            self.fault, self._all_seen, self._news_seen = repr(error), state, state
            self._wake_at = time.time() + _SECONDS_AFTER_A_FAULT
        now = time.monotonic()
        if everything:
            self._all_after = now + _REST_AFTER_ALL * self._reading_seconds
        else:
            rest = _REST_AFTER_NEWS * self._reading_seconds
        self._news_after = max(self._news_after, now + rest)

    def _round(self, state: object, everything: bool) -> None:
        from tvex.lti.courier import Courier

        subjects: Subjects = ()
        wake_at, newest = math.inf, 0
        if self._room.book.exists():
            with self._room.book.reading() as ledger:
                news = ledger.subjects_since(self._newest_event) - {(None, None)}
                subjects, newest = EVERYTHING if everything else news, ledger.newest_event()
        if subjects:
            self._courier = self._courier or Courier(self._room, self._platform, self._timed)
            wake_at = self._courier.deliver(subjects, patient=True).plan.wake_at
        self._news_seen, self._newest_event = state, newest
        if everything:
            self._all_seen, self._wake_at = state, wake_at
        else:
            self._wake_at = min(self._wake_at, wake_at)

    def _timed(self, work: Callable[[], Any]) -> Any:
        def timed() -> Any:
            start = time.thread_time()
            try:
                return work()
            finally:
                self._reading_seconds += time.thread_time() - start

        return self._in_engine(timed)


def _state_of(path: Path) -> object:
    try:
        found = path.stat()
    except OSError:
        return None
    is_settled = time.time() - found.st_mtime > _SECONDS_TO_SETTLE
    return found.st_ino, found.st_mtime_ns, found.st_size, is_settled
