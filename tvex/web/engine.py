"""The one thread that draws, marks and typesets. Neither mpmath nor Typst may be shared."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from functools import partial
from typing import ParamSpec, TypeVar

from tvex.text import Text
from tvex.web.pages import Refusal

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

MOST_WAITING = 1000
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


def wait_for_engine(work: Callable[[], Result]) -> Result:
    """Is `in_engine` for a thread that serves no request."""
    return _THREAD.submit(work).result()
