"""Puts the app together."""

from collections.abc import Callable, Collection

from fastapi import FastAPI
from fastapi.responses import Response
from starlette.middleware.base import BaseHTTPMiddleware
from starlette.types import ASGIApp, Receive, Scope, Send

from tvex.course.course import Course
from tvex.web.areas import area_of
from tvex.web.clients import Clients
from tvex.web.guard import Guard
from tvex.web.health import Health
from tvex.web.homework.results import result_routes
from tvex.web.homework.routes import homework_routes
from tvex.web.homework.visits import Door
from tvex.web.limits import Limits
from tvex.web.logs import hide_keys_in_logs
from tvex.web.lti.routes import lti_routes
from tvex.web.pages import Pages
from tvex.web.practice.routes import practice_routes
from tvex.web.refusals import FAULTS, Refusals
from tvex.web.site import Site

LOOPBACK_NAMES = frozenset({"localhost", "127.0.0.1", "[::1]"})


class _AtTheDesk(BaseHTTPMiddleware):
    """Spares all other requests its cost."""

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_desks = area_of(scope.get("path", "")) == "tutor"
        await (super().__call__ if is_desks else self.app)(scope, receive, send)


def create_app(
    course: Course,
    token: str | None,
    hosts: Collection[str] | None = LOOPBACK_NAMES,
    *,
    students: bool = False,
    is_failing: Callable[[], bool] = bool,
) -> ASGIApp:
    """Returns the web app: with a token all of it, with `students` all but the desk, else practice.

    It answers to the host of `[web] url` too, and with `hosts=None` to any name. `is_failing`
    tells `/health` of the work in the background.
    """
    hide_keys_in_logs()
    app = FastAPI(openapi_url=None, docs_url=None, redoc_url=None, redirect_slashes=False)
    pages, web = Pages(course), course.settings.web
    door, is_tutor = Door(course, pages) if token or students else None, None

    async def static(name: str) -> Response:
        return pages.static(name)

    if door:  # Routes are tried in this order, and saves are the most frequent by far.
        app.include_router(homework_routes(door))
        app.include_router(result_routes(door))
    app.add_api_route("/static/{name}", static)
    health = Health(course, bool(door), is_failing)
    app.add_api_route("/health", health.answer, methods=["GET", "HEAD"])
    app.include_router(practice_routes(course, pages))
    if token:
        from tvex.web.desk.access import Access
        from tvex.web.desk.responses import finish
        from tvex.web.desk.routes import desk_routes

        app.include_router(desk_routes(course, pages, token))
        app.add_middleware(_AtTheDesk, dispatch=finish)
        is_tutor = Access(token).is_tutor
    if door:  # After the desk's, since they stand in for one of its routes.
        app.include_router(lti_routes(door))
    refuse = Refusals(pages, door, bool(token)).explain
    for kind in FAULTS:
        app.add_exception_handler(kind, refuse)
    limited = Limits(app, Clients(web, door, is_tutor), refuse)
    names = None if hosts is None else {*hosts, *filter(None, [web.host])}
    guarded = Guard(limited, names, lambda: course.settings.platform_origins if door else [])
    return Site(guarded, web.url)
