"""Runs a job in a process of its own, which has no stale module and can be ended in any loop."""

import multiprocessing
import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from tvex import BUNDLED
from tvex.errors import TvexError
from tvex.graph.blame import blamed

_SLACK = 3  # times the CPU limit, in wall time: for a busy machine, and for code that only waits
_TICK = 0.1  # seconds
_ENDLESS = "this has not ended after {:g} s; look for an endless loop or a huge number"


@dataclass(frozen=True)
class Failure:
    message: str
    is_endless: bool = False


class Job:
    """Starts `work`, and collects what it yields. An error becomes a `Failure`."""

    def __init__(self, work: Callable[[], Iterable[Any]], file: Path, seconds: float) -> None:
        """`file` is blamed where no line of it is known. `seconds` limit the CPU time."""
        self.result: Any = None  # the latest
        self.is_done = False
        self._file, self._seconds = file, seconds
        self._results, sending = _context().Pipe(duplex=False)
        self._process = _context().Process(target=_run, args=(work, sending, file, seconds))
        with sending:
            self._process.start()
        self._deadline = time.monotonic() + (_SLACK + 1) * seconds

    def collect(self) -> None:
        """Takes what has arrived, without waiting."""
        try:
            while not self.is_done and self._results.poll():
                if (result := self._results.recv()) is None:
                    self.end()
                else:
                    self.result = result
        except (EOFError, OSError):
            self._fail(Failure(f"{self._file}: Python ended abruptly; the memory may have run out"))
        if not self.is_done and time.monotonic() > self._deadline:
            # One long calculation in C keeps even the process's own watchdog from running.
            self._fail(Failure(f"{self._file}: {_ENDLESS.format(self._seconds)}", is_endless=True))

    def end(self) -> None:
        if not self.is_done:
            self.is_done = True
            self._process.terminate()
            self._process.join(2 * _TICK)
            self._process.kill()
            self._process.join()
            self._results.close()

    def _fail(self, failure: Failure) -> None:
        self.result = failure
        self.end()


@cache
def _context() -> Any:
    """Where there is a fork server, it loads the engine once, and a job starts at once."""
    if "forkserver" not in multiprocessing.get_all_start_methods():
        return multiprocessing.get_context("spawn")
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["tvex.authoring", "tvex.figures", "tvex.web.preview.jobs"])
    return context


def _run(
    work: Callable[[], Iterable[Any]], results: Connection, file: Path, seconds: float
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The server ends it.
    signal.signal(signal.SIGTERM, _unwind)
    threading.Thread(target=_watch, args=(results, file, seconds), daemon=True).start()
    with suppress(_Ended, BrokenPipeError):
        try:
            for result in work():
                results.send(result)
        except TvexError as error:
            results.send(Failure(str(error)))
        except (Exception, SystemExit) as error:
            results.send(Failure(str(blamed(error, f"{file}:1"))))
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        results.send(None)


class _Ended(BaseException):
    """Unwinds a job, so that a typesetter's process and files are cleared away."""


def _unwind(*_: object) -> None:
    raise _Ended


def _watch(results: Connection, file: Path, seconds: float) -> None:
    """Ends the process with its parent, or with the line at which it is stuck."""
    parent, cpu, start = multiprocessing.parent_process(), time.process_time(), time.monotonic()
    while parent and parent.is_alive():
        if time.process_time() - cpu > seconds or time.monotonic() - start > _SLACK * seconds:
            message = f"{_running_line(file)}: {_ENDLESS.format(seconds)}"
            results.send(Failure(message, is_endless=True))
            results.send(None)
            break
        time.sleep(_TICK)
    os._exit(1)


def _running_line(file: Path) -> str:
    frame = sys._current_frames()[threading.main_thread().ident or 0]
    folders = [
        folder for folder in (*file.parents, BUNDLED / "exercises") if folder.name == "exercises"
    ]
    for entry in reversed(traceback.extract_stack(frame)):
        if any(map(Path(entry.filename).is_relative_to, folders)):
            return f"{entry.filename}:{entry.lineno}"
    return str(file)
