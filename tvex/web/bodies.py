"""Takes in a request's body, up to a size and at a least speed, and with little memory."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar
from datetime import datetime

from starlette.responses import Response
from starlette.types import Receive, Send

from tvex.text import Text
from tvex.web.pages import Refusal

# When a large body had arrived whole. Its wait for a turn must not make it late.
ARRIVAL: ContextVar[datetime | None] = ContextVar("arrival", default=None)
_SECONDS_OF_SILENCE = 60
_LEAST_BYTES_A_SECOND = 2000  # half of what a throttled mobile contract gives
_MOST_DROPPED_BYTES = 200_000_000
_TOO_SLOW = Text(
    "Die Übertragung hat zu lange gedauert. Versuchen Sie es bitte noch einmal.",
    "The request took too long to arrive. Please try again.",
)
_CUT_OFF = Text("Die Übertragung wurde abgebrochen.", "The request was cut off.")


def too_large(most: int) -> Refusal:
    size = f"{most / 1e6:g} MB" if most >= 1e6 else f"{most / 1e3:g} kB"
    return Refusal(
        413,
        Text(
            f"Das ist zu groß: Der Server nimmt hier höchstens {size.replace('.', ',')} an.",
            f"That is too large: the server takes at most {size} here.",
        ),
    )


class Body:
    """A request's body while it arrives."""

    def __init__(self, receive: Receive) -> None:
        self._receive, self._is_over = receive, False

    async def pour(self, write: Callable[[bytes], object], most: int) -> None:
        """Hands each piece to `write`. It counts what arrives, since chunks declare no length."""
        clock = asyncio.get_running_loop().time
        start, size = clock(), 0
        try:
            async with asyncio.timeout(_SECONDS_OF_SILENCE) as limit:
                while not self._is_over:
                    message = await self._receive()
                    self._is_over = not message.get("more_body")
                    if message["type"] != "http.request":
                        raise Refusal(400, _CUT_OFF)
                    if (size := size + len(message.get("body", b""))) > most:
                        raise too_large(most)
                    write(message.get("body", b""))
                    if not self._is_over:
                        earned = min(clock(), start + size / _LEAST_BYTES_A_SECOND)
                        limit.reschedule(earned + _SECONDS_OF_SILENCE)
        except TimeoutError:
            self._is_over = True
            raise Refusal(408, _TOO_SLOW) from None

    async def refuse(self, response: Response, send: Send) -> None:
        """Answers at once, and then drops what still comes.

        To close on unread bytes would reset the connection, and the answer would be lost.
        """
        response.headers["connection"] = "close"
        start = {"status": response.status_code, "headers": response.raw_headers}
        await send({"type": "http.response.start", **start})
        await send({"type": "http.response.body", "body": response.body, "more_body": True})
        with suppress(Refusal):
            await self.pour(len, _MOST_DROPPED_BYTES)
        await send({"type": "http.response.body", "body": b""})
