"""Starting a new term, renaming this one, and bringing an archived one back."""

from fastapi import APIRouter, Request
from fastapi.responses import Response
from starlette.datastructures import QueryParams

from tvex.classroom import Classroom, ConflictError, terms
from tvex.classroom.codes import digest
from tvex.course.finding import SETTINGS_FILE
from tvex.errors import InputError
from tvex.web.desk.access import author
from tvex.web.desk.context import Desk, Posted, status_of
from tvex.web.pages import link, redirect

_Plan = terms.NewTerm | terms.Restoring
_CHANGED = "the term has changed meanwhile; look again"
_OTHER_EXERCISES = (
    "that term has other exercises or templates than the desk has loaded; "
    "stop the desk, and run `tvex term restore`"
)


def term_routes(desk: Desk) -> APIRouter:
    """Returns the routes. `?new=NAME` or `?restore=FOLDER` shows a plan, which a post does."""
    router, room = APIRouter(prefix="/term"), desk.room

    def show(request: Request, status: int = 200, error: str = "") -> Response:
        query, plan = request.query_params, None
        try:
            plan = _plan(room, query)
        except InputError as cause:
            status, error = 422, str(cause)
        return desk.page(
            *(request, "term", status),
            here=link("/tutor/term", new=query.get("new"), restore=query.get("restore")),
            terms=terms.terms(room),
            plan=plan,
            version=_version(room, plan),
            new=query.get("new"),
            is_stored="stored" in query,
            error=error,
        )

    @router.get("")
    def look(request: Request) -> Response:
        return show(request)

    @router.post("")
    def change(request: Request, form: Posted) -> Response:
        try:
            plan, by = _plan(room, request.query_params), author(request)
            if form.get("version") != _version(room, plan):
                raise ConflictError(_CHANGED)
            if plan is None:
                terms.rename_term(room, form.get("name", ""), author=by)
            else:
                with desk.jobs.cleared():
                    _carry_out(room, plan, by)
        except (ConflictError, InputError) as error:
            return show(request, status_of(error), str(error))
        return redirect("/tutor/term", stored=1)

    return router


def _plan(room: Classroom, query: QueryParams) -> _Plan | None:
    if "new" in query:
        return terms.plan_new_term(room, query["new"])
    if "restore" not in query:
        return None
    plan = terms.plan_restoring(room, query["restore"])
    if set(plan.replaced) - {SETTINGS_FILE}:
        raise InputError(_OTHER_EXERCISES)
    return plan


def _carry_out(room: Classroom, plan: _Plan, by: str) -> None:
    if isinstance(plan, terms.NewTerm):
        terms.start_term(room, plan, author=by)
    else:
        terms.restore_term(room, plan, author=by)


def _version(room: Classroom, plan: _Plan | None) -> str:
    return digest(room.pseudonym(""), list(plan.lines()) if plan else [])
