"""The routes under `/lti`. They need the extra only once they are called."""

from collections.abc import Awaitable, Callable
from functools import cache
from typing import TYPE_CHECKING

from fastapi import APIRouter, Request
from fastapi.responses import Response

from tvex.lti import extra, refusals
from tvex.lti.addresses import DESK_PATH, KEYS_PATH, LAUNCH_PATH, LOGIN_PATH, PICK_PATH
from tvex.lti.refusals import LaunchError
from tvex.web.homework.visits import Door

if TYPE_CHECKING:
    from tvex.web.lti.steps import Steps

Step = Callable[["Steps", Request], Awaitable[Response]]


def lti_routes(door: Door) -> APIRouter:
    """Returns the routes. Include them after the desk's, for which one of them stands in."""
    router = APIRouter()

    @cache
    def steps() -> "Steps":
        from tvex.web.lti.steps import Steps

        return Steps(door.room, door.pages)

    def refusal(request: Request, error: LaunchError) -> Response:
        lang = getattr(request.state, "lang", None) or door.pages.language(request)
        return door.pages.page("lti/refusal", lang, error.status, error=error)

    def add(path: str, methods: list[str], step: Step) -> None:
        async def respond(request: Request) -> Response:
            try:
                if not extra.is_installed():
                    status = 501 if door.room.course.settings.lti else 404
                    raise LaunchError(refusals.NO_EXTRA, extra.MISSING, status)
                return await step(steps(), request)
            except LaunchError as error:
                return refusal(request, error)

        router.add_api_route(path, respond, methods=methods)

    add(KEYS_PATH, ["GET"], lambda steps, request: steps.keys())
    add(LOGIN_PATH, ["GET", "POST"], lambda steps, request: steps.login(request))
    add(LAUNCH_PATH, ["GET", "POST"], lambda steps, request: steps.launch(request))
    add(PICK_PATH, ["POST"], lambda steps, request: steps.pick(request))

    @router.post(DESK_PATH)
    async def no_desk(request: Request) -> Response:
        return refusal(request, LaunchError(refusals.NO_DESK, status=404))

    return router
