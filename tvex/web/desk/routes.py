"""Signing in, the queue's first page, and the gate before all other tutor pages."""

from typing import Annotated

from fastapi import APIRouter, Depends, Query, Request
from fastapi.responses import PlainTextResponse, Response

from tvex import classroom
from tvex.classroom import Classroom
from tvex.course.course import Course
from tvex.lti.deliveries import delivery_warnings
from tvex.text import Text
from tvex.web.desk.access import Access, SignedOut, remember_author, vouched_name
from tvex.web.desk.accounts import account_routes, teacher_routes
from tvex.web.desk.answers import answer_routes, last_decision
from tvex.web.desk.contact_sheets import contact_routes
from tvex.web.desk.context import Desk, Posted
from tvex.web.desk.files import file_routes
from tvex.web.desk.flags import flag_routes
from tvex.web.desk.group_filter import choose_group
from tvex.web.desk.homework import homework_desk_routes
from tvex.web.desk.jobs import Jobs
from tvex.web.desk.looks import look_routes
from tvex.web.desk.mail import mail_routes
from tvex.web.desk.originals import original_routes
from tvex.web.desk.outcomes import outcome_routes
from tvex.web.desk.personal import personal_routes
from tvex.web.desk.platforms import platform_routes
from tvex.web.desk.queries import query_routes
from tvex.web.desk.readings import reading_routes
from tvex.web.desk.responses import own_page
from tvex.web.desk.sheets import sheet_routes
from tvex.web.desk.spares import spare_routes
from tvex.web.desk.standings import standing_routes
from tvex.web.desk.students import student_routes
from tvex.web.desk.terms import term_routes
from tvex.web.pages import Pages, Refusal, redirect

_NO_GRADEBOOK = Text(
    "In diesem Ordner gibt es noch kein Notenbuch.", "There is no gradebook in this folder yet."
)
_PARTS = (
    *(answer_routes, reading_routes, contact_routes, file_routes, spare_routes),
    *(look_routes, flag_routes, query_routes, standing_routes, student_routes, sheet_routes),
    *(personal_routes, mail_routes, platform_routes, term_routes, outcome_routes),
    *(account_routes, homework_desk_routes),
)


def desk_routes(course: Course, pages: Pages, token: str) -> APIRouter:
    """Returns the routes of the review desk.

    Handlers that are not `async` run in FastAPI's threads; they may wait for the gradebook.
    """
    desk = Desk(Classroom(course), pages, Access(token), Jobs(course.folder))
    room, access = desk.room, desk.access
    router = APIRouter()
    guarded = APIRouter(prefix="/tutor", dependencies=[Depends(access.check)])

    def catch_up(request: Request) -> None:
        """Takes in `course.toml` as it is now, and the tutor's group."""
        request.state.warnings = room.catch_up() + delivery_warnings(room)
        if room.book.exists():
            choose_group(room, request)

    def needs_gradebook() -> None:
        if not room.book.exists():
            raise Refusal(404, _NO_GRADEBOOK)

    @router.get("/tutor")
    def home(
        request: Request,
        token: str | None = None,
        sheet: str = "",
        wanted: Annotated[str, Query(alias="next")] = "",
    ) -> Response:
        if token is not None and access.is_token(token):
            response = redirect(own_page(wanted))
            access.admit(request, response)
            return response
        if token is not None or not access.is_tutor(request):
            raise SignedOut
        catch_up(request)
        if not room.book.exists():
            return desk.page(request, "empty")
        last = last_decision(desk, request)
        return desk.page(
            request,
            "queue",
            sheet=sheet or None,
            students=room.students(),
            last=last,
            groups=classroom.groups(room),
            is_vouched=bool(vouched_name(request)),
        )

    @guarded.get("/csrf")
    async def csrf() -> Response:
        """A page that was loaded before the server's restart needs the new one."""
        return PlainTextResponse(access.csrf)

    @guarded.post("/name")
    def rename(request: Request, form: Posted) -> Response:
        response = redirect("/tutor")
        remember_author(request, response, form.get("name", ""))
        return response

    for routes in _PARTS:
        guarded.include_router(
            routes(desk), dependencies=[Depends(catch_up), Depends(needs_gradebook)]
        )
    guarded.include_router(original_routes(desk), dependencies=[Depends(needs_gradebook)])
    router.include_router(guarded)
    router.include_router(teacher_routes(desk))
    return router
