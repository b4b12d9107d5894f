"""Holds each client to its rate and size of requests, and bounds the memory for their bodies."""

import asyncio
import math
from collections import Counter, defaultdict
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import AsyncExitStack, asynccontextmanager
from tempfile import TemporaryFile

from fastapi import Request
from fastapi.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from tvex.classroom.online.assignments import server_time
from tvex.errors import TvexError
from tvex.text import Text
from tvex.web.bodies import ARRIVAL, Body, too_large
from tvex.web.clients import Client, Clients
from tvex.web.pages import Refusal
from tvex.web.rates import Rates

_SMALL_BYTES = 64_000  # A larger body waits on the disk.
_LARGE_FROM_ONE = 8  # under way at one time
_LARGE_IN_MEMORY = 2  # for each kind of client


class Limits:
    def __init__(
        self,
        app: ASGIApp,
        clients: Clients,
        explain: Callable[[Request, Exception], Awaitable[Response]],
    ) -> None:
        self._app, self._clients, self._explain = app, clients, explain
        self._rates = Rates()
        self._under_way: Counter[tuple[str, str]] = Counter()
        self._turns: dict[str, asyncio.Semaphore] = defaultdict(
            lambda: asyncio.Semaphore(_LARGE_IN_MEMORY)
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        request = Request(scope)
        size, coming = _declared_size(request), Body(receive)
        async with AsyncExitStack() as held:
            try:
                client = await self._clients.of(request)
                self._check(client, size)
                if size is None or size > _SMALL_BYTES:
                    body = await held.enter_async_context(self._large_body(client, coming))
                else:
                    pieces: list[bytes] = []
                    await coming.pour(pieces.append, _SMALL_BYTES)
                    body = b"".join(pieces)
            except (Refusal, TvexError, OSError) as error:
                response = await self._explain(request, error)
                if size == 0:
                    return await response(scope, receive, send)
                return await coming.refuse(response, send)
            unread: list[Message] = [{"type": "http.request", "body": body}]

            async def receive_again() -> Message:
                return unread.pop() if unread else await receive()

            await self._app(scope, receive_again, send)

    def _check(self, client: Client, size: int | None) -> None:
        who = client.kind, client.name
        if client.per_minute and (wait := self._rates.wait(who, client.per_minute)):
            raise _too_many(math.ceil(wait))
        if size and size > client.most_bytes:
            raise client.not_let_in or too_large(client.most_bytes)

    @asynccontextmanager
    async def _large_body(self, client: Client, coming: Body) -> AsyncIterator[bytes]:
        """Yields the body when it has its turn. A slow line takes neither a turn nor memory."""
        who = client.kind, client.name
        if self._under_way[who] >= _LARGE_FROM_ONE:
            raise _too_many(5)
        self._under_way[who] += 1
        try:
            with TemporaryFile() as file:
                await coming.pour(file.write, client.most_bytes)
                before = ARRIVAL.set(server_time())
                try:
                    async with self._turns[client.kind]:
                        file.seek(0)
                        yield file.read()
                finally:
                    ARRIVAL.reset(before)
        finally:
            self._under_way -= Counter([who])


def _declared_size(request: Request) -> int | None:
    """Returns the body's length, or None if it comes in chunks."""
    declared = request.headers.get("content-length", "0")
    is_plain = declared.isascii() and declared.isdecimal() and len(declared) <= 20
    return int(declared) if is_plain and "transfer-encoding" not in request.headers else None


def _too_many(seconds: int) -> Refusal:
    message = Text(
        f"Das waren zu viele Anfragen in kurzer Zeit. Versuchen Sie es in {seconds} s noch einmal.",
        f"That was too many requests in a short time. Please try again in {seconds} s.",
    )
    return Refusal(429, message, seconds=seconds)
