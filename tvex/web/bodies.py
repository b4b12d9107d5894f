"""Takes in a request's body, up to a size and at a least speed, and with little memory."""

import asyncio
from contextvars import ContextVar
from datetime import datetime
from typing import IO

from starlette.types import Receive

from tvex.text import Text
from tvex.web.pages import Refusal

# When a large body had arrived whole. Its wait for a turn must not make it late.
ARRIVAL: ContextVar[datetime | None] = ContextVar("arrival", default=None)
_SECONDS_OF_SILENCE = 60
_LEAST_BYTES_A_SECOND = 2000  # half of what a throttled mobile contract gives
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


async def receive_into(file: IO[bytes], receive: Receive, most: int) -> None:
    """Writes the body into the file. It counts what arrives, since chunks declare no length."""
    clock = asyncio.get_running_loop().time
    start, size = clock(), 0
    try:
        async with asyncio.timeout(_SECONDS_OF_SILENCE) as limit:
            while (message := await receive())["type"] == "http.request":
                if (size := size + len(message.get("body", b""))) > most:
                    raise too_large(most)
                file.write(message.get("body", b""))
                if not message.get("more_body"):
                    return
                earned = min(clock(), start + size / _LEAST_BYTES_A_SECOND)
                limit.reschedule(earned + _SECONDS_OF_SILENCE)
    except TimeoutError:
        raise Refusal(408, _TOO_SLOW) from None
    raise Refusal(400, _CUT_OFF)
