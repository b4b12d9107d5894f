"""Signing in, the queue's first page, and the gate before all other tutor pages."""

from fastapi import APIRouter, Depends, Request
from fastapi.responses import Response

from tvex import classroom
from tvex.classroom import Classroom
from tvex.course.course import Course
from tvex.web.desk.access import Access, remember_author
from tvex.web.desk.answers import answer_routes, last_decision
from tvex.web.desk.context import Desk, Posted
from tvex.web.desk.files import file_routes
from tvex.web.desk.standings import standing_routes
from tvex.web.pages import Pages, Refusal, redirect


def desk_routes(course: Course, pages: Pages, token: str) -> APIRouter:
    """Returns the routes of the review desk.

    Handlers that are not `async` run in FastAPI's threads; they may wait for the gradebook.
    """
    desk = Desk(Classroom(course), pages, Access(token))
    room, access = desk.room, desk.access
    router = APIRouter()
    guarded = APIRouter(prefix="/tutor", dependencies=[Depends(access.check)])

    def needs_gradebook() -> None:
        if not room.book.exists():
            raise Refusal(404, "There is no gradebook in this folder yet.")

    @router.get("/tutor")
    def home(request: Request, token: str | None = None, sheet: str = "") -> Response:
        if token is not None and access.is_token(token):
            response = redirect("/tutor")
            access.admit(request, response)
            return response
        if token is not None or not access.is_tutor(request):
            return pages.page("desk/sign-in", "en", 403, failed=token is not None)
        if not room.book.exists():
            return desk.page(request, "empty")
        only = sheet or None
        return desk.page(
            request,
            "queue",
            sheet=only,
            sheets=room.sheets(),
            students=room.students(),
            groups=classroom.open_groups(room, only),
            waiting=classroom.waiting_files(room, only),
            questions=[result for result in classroom.results(room, only) if result.question],
            last=last_decision(desk, request),
        )

    @guarded.post("/name")
    def rename(request: Request, form: Posted) -> Response:
        response = redirect("/tutor")
        remember_author(request, response, form.get("name", ""))
        return response

    for routes in (answer_routes, file_routes, standing_routes):
        guarded.include_router(routes(desk), dependencies=[Depends(needs_gradebook)])
    router.include_router(guarded)
    return router
