"""What holds for every request: a known host, and headers that rein browsers in."""

import re
from collections.abc import Callable, Collection, Sequence

from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from tvex.web.areas import PERSONAL, Area, area_of

MOST_BODY_BYTES = 256_000  # of any request that is no upload
_HOST = re.compile(r"(\[[^\]]*\]|[^:]*)(?::\d+)?")
_OTHER_HOST = (
    "This server answers only to the address that it printed at start, "
    "and to `url` under [web] in course.toml."
)
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
    # A figure holds an author's picture itself.
    "img-src 'self' data:; "
    # Figures and overlines carry style attributes.
    "style-src-attr 'unsafe-inline'; form-action {}; base-uri 'none'; frame-ancestors {}"
)
_HEADERS = {
    b"x-content-type-options": b"nosniff",
    # With "no-referrer", browsers would also blank the Origin of the desk's own forms.
    b"referrer-policy": b"same-origin",
    b"cross-origin-resource-policy": b"same-origin",
    b"cache-control": b"no-store",
}
_PERSONAL_HEADERS = {b"referrer-policy": b"no-referrer", b"x-robots-tag": b"noindex, nofollow"}


class Guard:
    def __init__(
        self,
        app: ASGIApp,
        hosts: Collection[str] | None,
        platforms: Callable[[], Sequence[str]] = tuple,
    ) -> None:
        """`hosts` are the names to answer to, or None for any.

        `platforms` returns the origins that may show the students' pages in a frame.
        """
        self._app, self._hosts, self._platforms = app, hosts, platforms

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                own, usual = dict(message["headers"]), self._headers(area_of(scope["path"]))
                added = [header for header in usual.items() if header[0] not in own]
                message["headers"] = [*message["headers"], *added]
            await send(message)

        is_known = self._is_known(Headers(scope=scope).get("host", ""))
        app = (
            self._app if is_known else PlainTextResponse(_OTHER_HOST, 400, {"connection": "close"})
        )
        await app(scope, receive, send_with_headers)

    def _is_known(self, host: str) -> bool:
        # Otherwise a foreign site could point its own name at the loopback address.
        match = _HOST.fullmatch(host.lower())
        return self._hosts is None or bool(match and match[1] in self._hosts)

    def _headers(self, area: Area) -> dict[bytes, bytes]:
        platforms = [] if area == "tutor" else self._platforms()
        # The answer to deep linking is a form that goes to the platform.
        targets = " ".join(["'self'", *(platforms if area == "lti" else [])])
        policy = _POLICY.format(targets, " ".join(platforms) or "'none'")
        personal = _PERSONAL_HEADERS if area in PERSONAL else {}
        return {b"content-security-policy": policy.encode(), **_HEADERS, **personal}
