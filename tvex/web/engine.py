"""The one thread that draws, marks and typesets. Neither mpmath nor Typst may be shared."""

import asyncio
import time
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from functools import partial
from typing import ParamSpec, TypeVar

from tvex.text import Text
from tvex.web.pages import Refusal

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

MOST_WAITING = 1000
_SECONDS_A_TURN = 0.025
_BUSY = Text(
    "Gerade ist zu viel los. Versuchen Sie es gleich noch einmal.",
    "The server is too busy just now. Please try again in a moment.",
)
# mpmath's context belongs to the process, so all apps in it share this thread.
_THREAD = ThreadPoolExecutor(1, "tvex-engine")
_waiting: set[object] = set()


async def in_engine(
    work: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs
) -> Result:
    if len(_waiting) >= MOST_WAITING:
        raise Refusal(503, _BUSY, seconds=5)
    job = _THREAD.submit(copy_context().run, partial(work, *args, **kwargs))  # `link` needs it
    _waiting.add(job)
    try:
        return await asyncio.wrap_future(job)
    finally:
        _waiting.discard(job)


async def each_in_engine(works: Iterable[Callable[[], Result]]) -> list[Result]:
    """Returns each work's result. Others get a turn in between, but only after a while.

    With a job for each, a page would stand in a long queue dozens of times.
    """
    left, results = deque(works), list[Result]()

    def take_turn() -> None:
        end = time.thread_time() + _SECONDS_A_TURN
        while left and time.thread_time() <= end:
            results.append(left.popleft()())

    while left:
        await in_engine(take_turn)
    return results


def wait_for_engine(work: Callable[[], Result]) -> Result:
    """Is `in_engine` for a thread that serves no request."""
    return _THREAD.submit(work).result()
