"""The one thread that writes saves. All that has come in meanwhile shares one commit."""

import asyncio
import sqlite3
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

from tvex.classroom.online.saves import SaveLog, Saves
from tvex.text import Text
from tvex.web.pages import Refusal

Result = TypeVar("Result")

_MOST_WAITING = 2000
_SECONDS_BETWEEN_TURNS = 0.025  # A commit costs more than many saves in it.
_BUSY = Text("Der Server kommt gerade nicht nach.", "The server cannot keep up just now.")


@dataclass(frozen=True)
class _Job:
    work: Callable[[SaveLog], Any]
    done: Future[Any] = field(default_factory=Future)


class Writer:
    def __init__(self, saves: Saves) -> None:
        self._saves = saves
        self._thread = ThreadPoolExecutor(1, "tvex-saves")
        self._lock = threading.Lock()
        self._small: list[_Job] = []
        self._large: deque[_Job] = deque()
        self._next_turn = 0.0

    async def write(self, work: Callable[[SaveLog], Result], *, is_large: bool = False) -> Result:
        """Returns what `work` returns, once what it has stored is on the disk.

        Large jobs get a commit each, and the small ones a turn between any two of them.
        """
        job = _Job(work)
        job.done.set_running_or_notify_cancel()  # A client that leaves takes nothing back.
        with self._lock:
            if len(self._small) + len(self._large) >= _MOST_WAITING:
                raise Refusal(503, _BUSY)
            (self._large if is_large else self._small).append(job)
        self._thread.submit(self._take_turn)
        result: Result = await asyncio.wrap_future(job.done)
        return result

    def _take_turn(self) -> None:
        if not (self._small or self._large):
            return
        time.sleep(max(self._next_turn - time.monotonic(), 0))
        self._next_turn = time.monotonic() + _SECONDS_BETWEEN_TURNS
        with self._lock:
            small, self._small = self._small, []
            large = [self._large.popleft()] if self._large else []
        for batch in filter(None, [small, large]):
            self._commit(batch)

    def _commit(self, batch: list[_Job]) -> None:
        try:
            with self._saves.writing() as log:
                endings = [_attempt(job, log) for job in batch]
        except Exception as error:
            endings = [partial(job.done.set_exception, error) for job in batch]
        for end in endings:
            end()


def _attempt(job: _Job, log: SaveLog) -> Callable[[], None]:
    """Returns what tells the job's request how it went."""
    try:
        with log.all_or_nothing():
            return partial(job.done.set_result, job.work(log))
    except sqlite3.OperationalError:  # such as a full disk, which may have ended the transaction
        raise
    except Exception as error:
        return partial(job.done.set_exception, error)
