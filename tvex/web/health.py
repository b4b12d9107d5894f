"""`/health`: whether the server can do its work. It names kinds of cause, and nothing else."""

import asyncio
import copy
import os
import shutil
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor

from fastapi.responses import JSONResponse, Response

from tvex.classroom import Classroom
from tvex.classroom.gradebook import GradebookError
from tvex.classroom.online.saves import Saves
from tvex.course.course import SETTINGS_FILE, Course
from tvex.errors import InputError, TvexError

_SECONDS_TO_TRUST = 1
_SECONDS_TO_ANSWER = 5
_LEAST_FREE_BYTES = 50_000_000


class Health:
    def __init__(self, course: Course, takes_saves: bool, is_failing: Callable[[], bool]) -> None:
        """`is_failing` tells whether work in the background fails."""
        self._room, self._saves = Classroom(copy.copy(course)), Saves(course.folder)
        self._takes_saves, self._is_failing = takes_saves, is_failing
        self._thread = ThreadPoolExecutor(1, "tvex-health")
        self._look: Future[list[str]] | None = None
        self._looked_at, self._looking_at = 0.0, ""

    async def answer(self) -> Response:
        causes = [*await self._causes(), *(["background"] if self._is_failing() else [])]
        body = {"status": "failing", "causes": causes} if causes else {"status": "ok"}
        return JSONResponse(body, 503 if causes else 200)

    async def _causes(self) -> list[str]:
        """Returns the causes. All who ask share one look, and wait for it only so long."""
        now, look = time.monotonic(), self._look
        if not look or (look.done() and now - self._looked_at >= _SECONDS_TO_TRUST):
            look = self._look = self._thread.submit(self._examine)
            self._looked_at = now
        if not look.done():
            patience = self._looked_at + _SECONDS_TO_ANSWER - now
            await asyncio.wait([asyncio.wrap_future(look)], timeout=max(0, patience))
        return look.result() if look.done() else [self._looking_at]

    def _examine(self) -> list[str]:
        causes, room = [], self._room
        self._looking_at = "gradebook"
        try:
            room.check_term()
        except InputError:
            causes.append(SETTINGS_FILE)
        except (GradebookError, OSError):
            causes.append("gradebook")
        has_book = room.book.path.exists()
        if not has_book and self._saves.path.exists():
            causes.append("gradebook")
        self._looking_at = "saves"
        if self._takes_saves and has_book and not self._can_save():
            causes.append("saves")
        return causes

    def _can_save(self) -> bool:
        path = self._saves.path
        try:
            if not all(os.access(each, os.W_OK) for each in (path.parent, path) if each.exists()):
                return False
            if path.exists():
                with self._saves.writing():
                    pass
            return shutil.disk_usage(path.parent).free >= _LEAST_FREE_BYTES
        except (TvexError, OSError):
            return False
