"""Puts the app together, and turns whatever goes wrong into a page."""

import logging
from collections.abc import Collection

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import Response
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp

from tvex.classroom.gradebook import ConflictError
from tvex.course.course import Course
from tvex.errors import InputError, TvexError
from tvex.text import Text
from tvex.web.guard import Guard
from tvex.web.pages import NOT_FOUND, Pages, Refusal, link
from tvex.web.practice.routes import practice_routes
from tvex.web.site import Site

LOOPBACK_NAMES = frozenset({"localhost", "127.0.0.1", "[::1]"})
_FAILED = Text(
    "Das hat nicht geklappt, und es liegt nicht an Ihnen. Versuchen Sie es später noch einmal.",
    "That did not work, through no fault of yours. Please try again later.",
)
_log = logging.getLogger("tvex")


def create_app(
    course: Course, token: str | None, hosts: Collection[str] | None = LOOPBACK_NAMES
) -> ASGIApp:
    """Returns the web app.

    Without a token it has only practice. With `hosts=None`, it answers to any name.
    """
    app = FastAPI(openapi_url=None, docs_url=None, redoc_url=None)
    pages = Pages(course)

    async def static(name: str) -> Response:
        return pages.static(name)

    async def explain(request: Request, error: Exception) -> Response:
        if token and request.scope["path"].startswith("/tutor"):
            return refusal_page(pages, request, _refusal(error, for_tutor=True))
        lang = pages.language(request)
        return pages.refusal(_refusal(error, for_tutor=False), lang, link("/", lang=lang))

    app.add_api_route("/static/{name}", static)
    app.include_router(practice_routes(course, pages))
    uploads = []
    if token:
        from tvex.web.desk.platforms import UPLOAD_PATH
        from tvex.web.desk.responses import finish, refusal_page
        from tvex.web.desk.routes import desk_routes

        app.include_router(desk_routes(course, pages, token))
        app.middleware("http")(finish)
        uploads.append(UPLOAD_PATH)
    for kind in (Refusal, TvexError, HTTPException, RequestValidationError, Exception):
        app.add_exception_handler(kind, explain)
    return Site(Guard(app, hosts, uploads), course.settings.web.url)


def _refusal(error: Exception, for_tutor: bool) -> Refusal:
    if isinstance(error, Refusal):
        return error
    if isinstance(error, HTTPException):
        return Refusal(error.status_code, NOT_FOUND)
    if isinstance(error, RequestValidationError):
        return Refusal(404, NOT_FOUND)
    if isinstance(error, TvexError):
        if for_tutor and isinstance(error, ConflictError):
            return Refusal(409, str(error))
        if for_tutor:
            return Refusal(400 if isinstance(error, InputError) else 500, str(error))
        # The message names the lecturer's files, which are no business of students.
        _log.error("tvex: %s", error)
    return Refusal(500, _FAILED)
