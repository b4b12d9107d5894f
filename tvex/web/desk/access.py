"""Who may see the desk, and which requests may change something."""

import hmac
from urllib.parse import quote, unquote

from fastapi import Request
from fastapi.responses import Response

from tvex.web.pages import Refusal
from tvex.web.posts import posted

_MOST_NAME_LENGTH = 40
_NAME_COOKIE = "tvex-name"
_YEAR = 365 * 24 * 3600
_FOREIGN = "This change did not come from the review desk's own page, so nothing was stored."


class Access:
    def __init__(self, token: str) -> None:
        self._token = token
        self._session, self.csrf = (
            hmac.digest(token.encode(), purpose, "sha256").hex()
            for purpose in (b"session", b"csrf")
        )

    def is_token(self, offered: str) -> bool:
        return _equal(offered.strip(), self._token)

    def is_tutor(self, request: Request) -> bool:
        return _equal(request.cookies.get(_session_cookie(request), ""), self._session)

    def admit(self, request: Request, response: Response) -> None:
        # "Strict" would drop the cookie when the link is opened from a web mailer.
        _set_cookie(request, response, _session_cookie(request), self._session)

    async def check(self, request: Request) -> None:
        if not self.is_tutor(request):
            raise Refusal(403, "This page is for tutors. Sign in at the review desk first.")
        if request.method not in ("GET", "HEAD"):
            host = request.headers.get("host", "")
            # A proxy in front may speak HTTPS.
            if request.headers.get("origin") not in (f"http://{host}", f"https://{host}"):
                raise Refusal(403, _FOREIGN)
            if not _equal((await posted(request)).get("csrf", ""), self.csrf):
                raise Refusal(403, _FOREIGN)


def author(request: Request) -> str:
    """Returns the tutor's name for the history. Tutors state it themselves."""
    return _clean(unquote(request.cookies.get(_NAME_COOKIE, ""))) or "tutor"


def remember_author(request: Request, response: Response, name: str) -> None:
    _set_cookie(request, response, _NAME_COOKIE, quote(_clean(name), safe=""), _YEAR)


def _clean(name: str) -> str:
    return "".join(filter(str.isprintable, name)).strip()[:_MOST_NAME_LENGTH]


def _session_cookie(request: Request) -> str:
    # Browsers share cookies between ports, and two courses may be served at once.
    port = request.headers.get("host", "").rpartition(":")[2]
    return f"tvex-tutor-{port}" if port.isascii() and port.isdecimal() else "tvex-tutor"


def _set_cookie(
    request: Request, response: Response, name: str, value: str, seconds: int | None = None
) -> None:
    secure = request.scope["scheme"] == "https"
    response.set_cookie(
        name, value, seconds, path="/tutor", secure=secure, httponly=True, samesite="lax"
    )


def _equal(offered: str, secret: str) -> bool:
    return hmac.compare_digest(offered.encode(errors="replace"), secret.encode())
