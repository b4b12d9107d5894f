"""Ties a launch to the browser that began its login, if that keeps cookies in the frame.

One cookie says only that cookies work here. Wherever it shows, the login's own must too.
"""

import hashlib

from fastapi import Request
from fastapi.responses import Response

from tvex.lti.pending import SECONDS
from tvex.web.site import cookie_paths

_MARK = "tvex-lti"


def has_cookies(request: Request) -> bool:
    return _MARK in request.cookies


def tie(request: Request, response: Response, state: str) -> None:
    _set(request, response, _MARK, "")
    _set(request, response, _name(state), f"Max-Age={SECONDS['login']}; ")


def untie(request: Request, response: Response, state: str) -> None:
    if _name(state) in request.cookies:
        _set(request, response, _name(state), "Max-Age=0; ")


def fits(request: Request, state: str, had_cookies: bool) -> bool:
    return _name(state) in request.cookies or not (had_cookies or has_cookies(request))


def _name(state: str) -> str:
    return f"{_MARK}-{hashlib.sha256(state.encode(errors='replace')).hexdigest()[:16]}"


def _set(request: Request, response: Response, name: str, life: str) -> None:
    # Starlette writes "Partitioned" only from Python 3.14 on.
    for path in cookie_paths(request, "/lti"):
        cookie = f"{name}=1; {life}Path={path}; Secure; HttpOnly; SameSite=None; Partitioned"
        response.headers.append("set-cookie", cookie)
