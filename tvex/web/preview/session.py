"""Follows the files of one exercise, and keeps what was built from their present state."""

import asyncio
import hashlib
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from tvex import BUNDLED
from tvex.course.finding import SETTINGS_FILE
from tvex.course.library import EXERCISE_NAME, Library
from tvex.errors import AuthorError, InputError
from tvex.text import Lang
from tvex.web.preview import jobs
from tvex.web.preview.process import Failure, Job

VIEW_SECONDS = 10.0
_CHECK_SECONDS = 30  # and one more for each seed
_WAIT = 0.02
_EDITORS_OWN = re.compile(r"[.#].*|.*(~|\.(pyc|swp|swx|tmp|bak))|__pycache__|4913")


class Session:
    """Call its methods from one event loop."""

    def __init__(self, folder: Path, exercise: str, seeds: int) -> None:
        self.folder, self.exercise, self.seeds = folder, exercise, seeds
        self.file = _file_of(folder, exercise)
        self.is_stopping: Callable[[], bool] = lambda: False  # A server waits for its requests.
        self._version = ""
        self._view: Job | None = None
        self._check: Job | None = None
        self._turn = asyncio.Lock()

    def version(self) -> str:
        """Returns what changes when a file is saved, added or removed, and drops what is stale."""
        roots = [self.folder / name for name in (SETTINGS_FILE, "exercises", "templates")]
        stamps = sorted(each for root in (*roots, BUNDLED / "exercises") for each in _stamps(root))
        version = hashlib.sha256(repr(stamps).encode()).hexdigest()[:16]
        if version != self._version:
            self.close()
            self._version, self._view, self._check = version, None, None
        return version

    async def view(self, seed: int | None, lang: Lang | None) -> tuple[str, Any]:
        """Returns the files' version, and their `View` or `Failure`. A save starts it anew."""
        async with self._turn:
            while True:
                version = self.version()
                self._view = job = self._start(jobs.view, VIEW_SECONDS, seed, lang)
                while not job.is_done:
                    await asyncio.sleep(_WAIT)
                    job.collect()
                    self.version()
                    if self.is_stopping():
                        return version, Failure("the preview has stopped; start it again")
                if job is self._view:
                    return version, job.result

    def findings(self) -> tuple[Any, bool]:
        """Returns the latest `Findings` or `Failure`, if any, and whether more will follow."""
        shown = self._view.result if self._view else None
        if not self._check and isinstance(shown, Failure) and shown.is_endless:
            return shown, False
        if not self._check and shown:  # The page comes first.
            self._check = self._start(jobs.checks, _CHECK_SECONDS + self.seeds, self.seeds)
        if not self._check:
            return None, True
        self._check.collect()
        return self._check.result, not self._check.is_done

    def close(self) -> None:
        for job in filter(None, (self._view, self._check)):
            job.end()

    def _start(self, job: Callable[..., Iterator[Any]], seconds: float, *arguments: Any) -> Job:
        work = partial(job, self.folder, self.exercise, *arguments)
        return Job(work, self.file, seconds)


def _file_of(folder: Path, exercise: str) -> Path:
    """Finds the file without running it or reading the settings, which may be broken for now."""
    own = [folder / "exercises"] if (folder / SETTINGS_FILE).exists() else []
    for library in map(Library, [*own, BUNDLED / "exercises"]):
        path = library.folder / f"{exercise}.py"
        if EXERCISE_NAME.fullmatch(exercise) and path.is_file():
            return path
        try:
            if exercise in library.files:
                return library.files[exercise]
        except AuthorError:  # The page will say what is wrong with the folder.
            return path
    raise InputError(f"there is no exercise {exercise}; `tvex list` shows what exists")


def _stamps(path: Path) -> Iterator[tuple[str, int, int, int]]:
    with suppress(OSError):  # An editor that saves by renaming takes files away for a moment.
        if not path.is_dir():
            stat = path.stat()
            yield str(path), stat.st_mtime_ns, stat.st_size, stat.st_ino
            return
        for inner in path.iterdir():
            if not _EDITORS_OWN.fullmatch(inner.name):
                yield from _stamps(inner)
