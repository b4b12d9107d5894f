"""Work that takes minutes, and what came of it.

Such work runs in a process of its own, so that it leaves the engine's thread to the tutors. Only
one runs at a time. Outcomes are kept in memory alone; what lasts is in the history.
"""

import multiprocessing
import secrets
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path

from tvex.classroom import Classroom, ConflictError
from tvex.classroom.online.collecting import collect_due
from tvex.classroom.receiving import Stage
from tvex.classroom.room import Progress
from tvex.course.course import Course
from tvex.errors import TvexError
from tvex.intake.collect import Problem
from tvex.text import Text

_MOST_KEPT = 10
_BUSY = "the desk is still sending, fetching or packing; wait until that ends"
_STOPPED = "it was stopped at the desk"
_CRASHED = Text(
    "Die Arbeit wurde unerwartet beendet. Was erledigt ist, steht im Verlauf; "
    "ein neuer Versuch holt den Rest nach.",
    "The work has ended unexpectedly. The history has what was done, and another try does the "
    "rest.",
)


@dataclass(frozen=True)
class Download:
    name: str
    data: bytes = field(repr=False)
    is_current: Callable[[Classroom], bool] | None = None  # None if it cannot become outdated


@dataclass(frozen=True)
class Outcome:
    done: Sequence[Text | str] = ()
    failure: Text | str = ""  # why not all was tried
    problems: Sequence[Problem] = ()
    notes: Sequence[Text | str] = ()
    details: Sequence[Text | str] = ()
    download: Download | None = None


Work = Callable[[Classroom, Stage], Outcome]  # It must be picklable.


@dataclass
class Job:
    title: Text
    back: str  # the page to go on with
    author: str
    outcome: Outcome | None = None
    can_stop: bool = False
    id: str = field(default_factory=lambda: secrets.token_hex(6))
    began: datetime = field(default_factory=lambda: datetime.now(UTC))
    progress: tuple[str, int, int | None] = ("", 0, None)  # the stage, how many, and of how many
    is_stopping: bool = False


class Jobs:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._turn = threading.Lock()
        self._kept: deque[Job] = deque(maxlen=_MOST_KEPT)
        self.running: Job | None = None

    @property
    def recent(self) -> list[Job]:
        """Returns the jobs that are kept, the newest first."""
        return [*filter(None, [self.running]), *reversed(self._kept.copy())]

    def start(self, job: Job, work: Work) -> None:
        """Starts the work, which gets the course as it is now. Raises if another is under way."""
        self._take_turn()
        self.running = job
        threading.Thread(target=self._watch, name="tvex-job", args=(job, work), daemon=True).start()

    def keep(self, job: Job) -> None:
        """Keeps a job that was quick enough to be done at once."""
        self._kept.append(job)

    @contextmanager
    def cleared(self) -> Iterator[None]:
        """Keeps all work out meanwhile, and then forgets the outcomes, since they name students."""
        self._take_turn()
        try:
            yield
            self._kept.clear()
        finally:
            self._turn.release()

    def _take_turn(self) -> None:
        if not self._turn.acquire(blocking=False):
            raise ConflictError(_BUSY)

    def _watch(self, job: Job, work: Work) -> None:
        outcome = Outcome(failure=_CRASHED)
        try:
            with suppress(EOFError, OSError):
                outcome = _in_a_process(self._folder, job, work)
        finally:
            self._kept.append(job)
            self.running = None
            self._turn.release()
            job.outcome = outcome


def _in_a_process(folder: Path, job: Job, work: Work) -> Outcome:
    # A forked process would wait for ever for the server's threads.
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    # It is no daemon, since it starts workers of its own.
    process = context.Process(target=_work_on, args=(folder, work, theirs), daemon=False)
    with theirs:
        process.start()
    try:
        with ours:
            while not isinstance(message := ours.recv(), Outcome):
                job.progress = message
                ours.send(job.is_stopping or not threading.main_thread().is_alive())
        return message
    finally:
        process.join()


def _work_on(folder: Path, work: Work, desk: Connection) -> None:
    def report(label: str, done: int, total: int | None) -> None:
        """Work stops only here, between two items: if it is asked to, or if the desk is gone."""
        is_stopping = True
        with suppress(EOFError, OSError):
            desk.send((label, done, total))
            is_stopping = desk.recv()
        if is_stopping:
            raise TvexError(_STOPPED)

    def stage(label: str) -> AbstractContextManager[Progress]:
        return nullcontext(partial(report, label))

    with suppress(KeyboardInterrupt, BrokenPipeError):
        try:
            room = Classroom.open(Course(folder))
            with stage("Marking") as progress:
                collect_due(room, progress)
            outcome = work(room, stage)
        except (TvexError, OSError) as error:
            outcome = Outcome(failure=str(error))
        desk.send(outcome)
