"""The address under which a request is served: `[web] url`, with its path prefix.

Routes and `scope["path"]` know no prefix. It is taken off on the way in, if the proxy has not done
so, and `link` puts it on every address that goes out.
"""

import re
from contextvars import ContextVar
from urllib.parse import urlsplit

from starlette.requests import Request
from starlette.types import ASGIApp, Receive, Scope, Send

_OWN_PATH = re.compile(r"/?([?#]|$)|/(tutor|homework|practice|static|lti|health)([/?#]|$)")
_AT_THE_ROOT = urlsplit("")
_site = ContextVar("site", default=_AT_THE_ROOT)


class Site:
    """Serves an app under the path of this URL, and at the root too."""

    def __init__(self, app: ASGIApp, url: str | None) -> None:
        self._app, self._url = app, urlsplit(url or "")

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        before = _site.set(self._url)
        try:
            if "path" in scope:
                scope = {**scope, "path": without_prefix(scope["path"])}
            await self._app(scope, receive, send)
        finally:
            _site.reset(before)


def without_prefix(address: str) -> str:
    prefix = _site.get().path
    rest = address.removeprefix(prefix)
    if rest == address or rest[:1] not in ("", "/", "?", "#"):
        return address
    # Under the prefix "/homework", "/homework/KEY" has lost it already.
    if _OWN_PATH.match(prefix) and not _OWN_PATH.match(rest):
        return address
    return rest if rest.startswith("/") else f"/{rest}"


def with_prefix(address: str) -> str:
    """Returns an address of the app with the prefix, once. Any other address stays as it is."""
    if not address.startswith("/"):
        return address
    return _site.get().path + without_prefix(address)


def is_own_origin(request: Request) -> bool:
    """Tells whether a page of this app has sent the request."""
    site, host = _site.get(), request.headers.get("host", "")
    # A proxy in front may speak HTTPS, and may not pass on the host.
    own = [f"http://{host}", f"https://{host}"]
    if site.netloc:
        own.append(f"{site.scheme}://{site.netloc}".removesuffix(f":{_usual_port(site.scheme)}"))
    return request.headers.get("origin") in own


def cookie_paths(request: Request, path: str) -> list[str]:
    """Returns where a cookie for this path belongs. Without a proxy, the app is at the root too."""
    is_public = request.url.hostname == _site.get().hostname or "x-forwarded-for" in request.headers
    return list(dict.fromkeys([with_prefix(path), *([] if is_public else [path])]))


def _usual_port(scheme: str) -> int:
    return 443 if scheme == "https" else 80
