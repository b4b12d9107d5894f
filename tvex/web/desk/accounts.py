"""Teachers who come from a learning platform, and the accounts there that need a person."""

from fastapi import APIRouter, Request
from fastapi.responses import Response

from tvex.lti import binding
from tvex.lti.addresses import DESK_PATH
from tvex.lti.refusals import USED_UP
from tvex.lti.teachers import redeem
from tvex.web.desk.access import author
from tvex.web.desk.context import Desk, Posted
from tvex.web.desk.language import language
from tvex.web.pages import Refusal, redirect

_PATH = "/tutor/accounts"


def teacher_routes(desk: Desk) -> APIRouter:
    """Returns the way in by a launch's ticket, which lies outside the desk's gate."""
    router, room = APIRouter(), desk.room

    @router.get(DESK_PATH)
    async def is_served() -> Response:
        return Response(status_code=204)

    @router.post(DESK_PATH)
    def enter(request: Request, form: Posted) -> Response:
        teacher = redeem(room, form.get("ticket", ""))
        if teacher is None:
            if not desk.access.is_tutor(request):
                raise Refusal(403, USED_UP)
            return redirect("/tutor")  # They have pressed the button again.
        response = redirect("/tutor", lang=language(request))
        desk.access.admit(request, response, teacher.name)
        return response

    return router


def account_routes(desk: Desk) -> APIRouter:
    router, room = APIRouter(), desk.room

    def page(request: Request, done: binding.Settled) -> Response:
        return desk.page(request, "accounts", here=_PATH, done=done)

    @router.get("/accounts")
    def show(request: Request) -> Response:
        return page(request, binding.Settled())

    @router.post("/accounts")
    def settle(request: Request, form: Posted) -> Response:
        code, by = form.get("account", ""), author(request)
        if "forget" in form:
            return page(request, binding.unbind(room, code, author=by))
        return page(request, binding.bind(room, code, form.get("student") or None, author=by))

    return router
