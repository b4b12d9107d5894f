"""What the server does unasked: collecting what is due, and sending points to platforms.

The server only looks whether a chore is due. That runs in a process of its own at low priority, so
that it takes neither the engine's thread nor the processor from students who save. Sending
mostly waits for the platforms, in the reporter's threads.
"""

import copy
import logging
import multiprocessing
import os
import sys
import threading
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path

from tvex.classroom import Classroom
from tvex.classroom.turns import turn
from tvex.course.course import Course
from tvex.errors import TvexError
from tvex.parallel import end_with_parent, use_one_core

_SECONDS_BETWEEN = 5.0
_MOST_SECONDS_BETWEEN = 300
_NICENESS = 15
_log = logging.getLogger("tvex")


@dataclass(frozen=True)
class Chore:
    name: str  # for the log and the lock's file
    is_due: Callable[[Classroom], bool]  # It must be cheap.
    work: Callable[[Classroom], object]  # It must be picklable, and bear being killed.


class Background:
    def __init__(
        self, course: Course, chores: Sequence[Chore], seconds: float = _SECONDS_BETWEEN
    ) -> None:
        # A chore's process imports this module too, and needs no web app.
        from tvex.lti.reporter import Reporter
        from tvex.web.engine import wait_for_engine

        self._course, self._chores, self._seconds = course, chores, seconds
        self._is_over = threading.Event()
        self._faults: dict[str, str] = {}
        self._reporter = Reporter(Classroom(copy.copy(course)), wait_for_engine)

    def is_failing(self) -> bool:
        return bool(self._faults) or self._reporter.is_failing()

    @contextmanager
    def running(self) -> Iterator[None]:
        """Does the chores meanwhile, each in its own time. Work that is under way ends with it."""
        duties = [("sending points", self._reporter.send_due, 1.0)]
        for chore in self._chores:
            attend = partial(self._attend_to, chore, Classroom(copy.copy(self._course)))
            duties.append((chore.name, attend, self._seconds))
        threads = [
            threading.Thread(target=self._keep_up, args=duty, name="tvex-chore", daemon=True)
            for duty in duties
        ]
        for thread in threads:
            thread.start()
        try:
            yield
        finally:
            self._is_over.set()
            for thread in threads:
                thread.join(2)  # It may be waiting for the gradebook.
            self._reporter.close()

    def _keep_up(self, name: str, attend: Callable[[], None], seconds: float) -> None:
        pause = seconds
        while not self._is_over.wait(pause):
            fault = _fault_of(attend)
            if fault and fault != self._faults.get(name):
                _log.error("tvex: %s failed, and is tried again: %s", name, fault)
            if fault:
                self._faults[name], pause = fault, min(2 * pause, _MOST_SECONDS_BETWEEN)
            elif self._faults.pop(name, None):
                _log.warning("tvex: %s works again", name)
                pause = seconds

    def _attend_to(self, chore: Chore, room: Classroom) -> None:
        if room.book.exists() and chore.is_due(room):
            with turn(room.course.folder / "build" / f".{chore.name}.lock") as is_ours:
                if is_ours and chore.is_due(room):
                    self._in_a_process(chore)

    def _in_a_process(self, chore: Chore) -> None:
        # A forked process would wait for ever for the server's threads.
        context = multiprocessing.get_context("spawn")
        ours, theirs = context.Pipe(duplex=False)
        process = context.Process(target=_work_on, args=(self._course.folder, chore.work, theirs))
        with theirs:
            process.start()
        try:
            if sys.platform != "win32":
                with suppress(OSError):  # Set from here, it holds for the imports too.
                    os.setpriority(os.PRIO_PROCESS, process.pid or 0, _NICENESS)
            while not ours.poll(0.1):
                if self._is_over.is_set():
                    return
            if fault := ours.recv():
                raise TvexError(fault)
        except EOFError:
            if not self._is_over.wait(min(1, self._seconds)):  # Ctrl+C reaches both processes.
                raise TvexError("its process was ended; the memory may have run out") from None
        finally:
            ours.close()
            process.join(0 if self._is_over.is_set() else 5)
            process.kill()
            process.join()


def _fault_of(work: Callable[[], object]) -> str:
    """Does the work, and returns what went wrong, if anything did."""
    try:
        work()
    except (TvexError, OSError) as error:
        return str(error)
    except Exception:  # Even a bug must not end all later work.
        return traceback.format_exc().rstrip()
    return ""


def _work_on(folder: Path, work: Callable[[Classroom], object], server: Connection) -> None:
    end_with_parent()
    use_one_core()  # Each worker would take as much memory as the server.
    fault = _fault_of(lambda: work(Classroom.open(Course(folder))))
    with suppress(OSError):
        server.send(fault)
