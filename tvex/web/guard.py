"""What holds for every request: a known host, a bounded body, and headers that rein browsers in."""

import asyncio
import re
from collections.abc import Collection

from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

MOST_BODY_BYTES = 256_000
_MOST_UPLOAD_BYTES = 4_000_000
_SECONDS_FOR_BODY = 30
_HOST = re.compile(r"(\[[^\]]*\]|[^:]*)(?::\d+)?")
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
    # A figure holds an author's picture itself.
    "img-src 'self' data:; "
    # Figures and overlines carry style attributes.
    "style-src-attr 'unsafe-inline'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    b"content-security-policy": _POLICY.encode(),
    b"x-content-type-options": b"nosniff",
    # With "no-referrer", browsers would also blank the Origin of the app's own forms.
    b"referrer-policy": b"same-origin",
    b"cross-origin-resource-policy": b"same-origin",
    b"cache-control": b"no-store",
}


class _Stop(Exception):
    def __init__(self, status: int, message: str) -> None:
        self.response = PlainTextResponse(message, status, {"connection": "close"})


class Guard:
    def __init__(
        self, app: ASGIApp, hosts: Collection[str] | None, uploads: Collection[str] = ()
    ) -> None:
        """`hosts` are the names to answer to, or None for any. `uploads` are paths for files."""
        self._app, self._hosts, self._uploads = app, hosts, uploads

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                own = dict(message["headers"])
                added = [header for header in _HEADERS.items() if header[0] not in own]
                message["headers"] = [*message["headers"], *added]
            await send(message)

        headers = Headers(scope=scope)
        most = _MOST_UPLOAD_BYTES if scope["path"] in self._uploads else MOST_BODY_BYTES
        try:
            self._check_host(headers.get("host", ""))
            unread = [{"type": "http.request", "body": await _body(headers, receive, most)}]
        except _Stop as stop:
            return await stop.response(scope, receive, send_with_headers)

        async def receive_again() -> Message:
            return unread.pop() if unread else await receive()

        await self._app(scope, receive_again, send_with_headers)

    def _check_host(self, host: str) -> None:
        # Otherwise a foreign site could point its own name at the loopback address.
        match = _HOST.fullmatch(host.lower())
        if self._hosts is not None and not (match and match[1] in self._hosts):
            raise _Stop(400, "This server answers only to the address that it printed at start.")


async def _body(headers: Headers, receive: Receive, most: int) -> bytes:
    """Counts what arrives, since a chunked body declares no length."""
    too_large = _Stop(413, f"The request is larger than {most // 1000} kB.")
    declared = headers.get("content-length", "0")
    if not declared.isdecimal() or len(declared) > 20 or int(declared) > most:
        raise too_large
    body = bytearray()
    try:
        async with asyncio.timeout(_SECONDS_FOR_BODY):
            while (message := await receive())["type"] == "http.request":
                body += message.get("body", b"")
                if len(body) > most:
                    raise too_large
                if not message.get("more_body"):
                    return bytes(body)
    except TimeoutError:
        raise _Stop(408, "The request took too long to arrive.") from None
    raise _Stop(400, "The request was cut off.")
