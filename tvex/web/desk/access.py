"""Who may see the desk, and which requests may change something."""

import hmac
import time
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
SECONDS_FOR_A_TEACHER = 12 * 3600  # Then the platform has to vouch for them again.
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
        """Tells whether the request is signed in. For a teacher, it also notes the name."""
        offered = request.cookies.get(_session_cookie(request), "")
        until, _, name = offered.rpartition(".")[0].partition(".")
        if name and _equal(offered, self._teachers_session(until, name)):
            request.state.teacher = bytes.fromhex(name).decode()
            return time.time() < int(until)
        return _equal(offered, self._session)

    def admit(self, request: Request, response: Response, teacher: str = "") -> None:
        """Signs the browser in. `teacher` is the name that a learning platform has vouched for."""
        until = str(int(time.time()) + SECONDS_FOR_A_TEACHER)
        own = self._teachers_session(until, teacher.encode().hex()) if teacher else self._session
        # "Strict" would drop the cookie when the link is opened from a web mailer.
        set_cookie(request, response, _session_cookie(request), own)

    def _teachers_session(self, until: str, name: str) -> str:
        signed = f"teacher {until}.{name}".encode(errors="replace")
        return f"{until}.{name}.{hmac.digest(self._token.encode(), signed, 'sha256').hex()}"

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
    """Returns the tutor's name for the history. Those with the token state it themselves."""
    stated = _clean(unquote(request.cookies.get(_NAME_COOKIE, "")))
    return vouched_name(request) or stated or "tutor"


def vouched_name(request: Request) -> str:
    return getattr(request.state, "teacher", "")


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
