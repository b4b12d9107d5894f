"""Who may see the desk, and which requests may change something."""

import hmac
from urllib.parse import quote, unquote

from fastapi import Request
from fastapi.responses import Response

from tvex.text import Text
from tvex.web.pages import Refusal
from tvex.web.posts import Form, posted
from tvex.web.site import cookie_paths, is_own_origin

_MOST_NAME_LENGTH = 40
_NAME_COOKIE = "tvex-name"
YEAR = 365 * 24 * 3600
_FOREIGN = Text(
    "Diese Änderung kam nicht von einer aktuellen Seite des Korrekturplatzes.",
    "This change did not come from a current page of the review desk.",
)
_FOR_TUTORS = Text(
    "Diese Seite ist für Tutorinnen und Tutoren. Melden Sie sich zuerst an.",
    "This page is for tutors. Sign in at the review desk first.",
)


class SignedOut(Refusal):
    def __init__(self) -> None:
        super().__init__(403, _FOR_TUTORS)


class Access:
    def __init__(self, token: str) -> None:
        self._token = token
        self._session, self.csrf = (
            hmac.digest(token.encode(), purpose, "sha256").hex()
            for purpose in (b"session", b"csrf")
        )

    def is_token(self, offered: str) -> bool:
        """Tells whether this is the token, or the link that holds it."""
        return _equal(offered.strip().rpartition("?token=")[2], self._token)

    def is_tutor(self, request: Request) -> bool:
        return _equal(request.cookies.get(_session_cookie(request), ""), self._session)

    def admit(self, request: Request, response: Response) -> None:
        # "Strict" would drop the cookie when the link is opened from a web mailer.
        set_cookie(request, response, _session_cookie(request), self._session)

    async def check(self, request: Request) -> None:
        is_change, sent = request.method not in ("GET", "HEAD"), Form()
        if is_change and is_own_origin(request):
            # Whatever refuses the change shows what was typed.
            sent = request.state.sent = await posted(request)
        if not self.is_tutor(request):
            raise SignedOut
        if is_change and not _equal(sent.get("csrf", ""), self.csrf):
            raise Refusal(403, _FOREIGN)


def author(request: Request) -> str:
    """Returns the tutor's name for the history. Tutors state it themselves."""
    return _clean(unquote(request.cookies.get(_NAME_COOKIE, ""))) or "tutor"


def remember_author(request: Request, response: Response, name: str) -> None:
    set_cookie(request, response, _NAME_COOKIE, quote(_clean(name), safe=""), YEAR)


def _clean(name: str) -> str:
    return "".join(filter(str.isprintable, name)).strip()[:_MOST_NAME_LENGTH]


def _session_cookie(request: Request) -> str:
    # Browsers share cookies between ports, and two courses may be served at once.
    port = request.headers.get("host", "").rpartition(":")[2]
    return f"tvex-tutor-{port}" if port.isascii() and port.isdecimal() else "tvex-tutor"


def set_cookie(
    request: Request, response: Response, name: str, value: str, seconds: int | None = None
) -> None:
    secure = request.scope["scheme"] == "https"
    for path in cookie_paths(request, "/tutor"):
        response.set_cookie(
            name, value, seconds, path=path, secure=secure, httponly=True, samesite="lax"
        )


def _equal(offered: str, secret: str) -> bool:
    return hmac.compare_digest(offered.encode(errors="replace"), secret.encode())
