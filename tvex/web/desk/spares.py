"""An exam's spare copy: who wrote it."""

from fastapi import APIRouter, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import Response

from tvex import classroom
from tvex.classroom import ConflictError, LossError, Spare
from tvex.classroom.codes import digest
from tvex.classroom.previews import preview
from tvex.errors import InputError
from tvex.text import Text
from tvex.web.desk.access import author
from tvex.web.desk.context import Desk, Posted, status_of
from tvex.web.engine import in_engine
from tvex.web.pages import Refusal, link, redirect
from tvex.web.posts import Form

_GONE = Text(
    "Dieses Exemplar wartet nicht mehr; vielleicht wurde es beiseitegelegt.",
    "This copy no longer waits; it may have been set aside.",
)


def spare_routes(desk: Desk) -> APIRouter:
    router, room = APIRouter(prefix="/spare"), desk.room

    def find(code: str) -> Spare:
        for spare in (*classroom.written_spares(room), *classroom.assigned_spares(room)):
            if spare.issue.code == code:
                return spare
        raise Refusal(404, _GONE)

    def show(
        request: Request, code: str, sent: Form, error: ConflictError | InputError | None = None
    ) -> Response:
        spare, loss = find(code), error if isinstance(error, LossError) else None
        previews = [preview(room, file.id) for file in spare.files]
        previews.sort(key=lambda each: [page.number for page in each.scans])
        return desk.page(
            *(request, "spare", status_of(error) if error else 200),
            here=link("/tutor/spare", code=code),
            sheet=spare.issue.sheet,
            spare=spare,
            is_assigned=not classroom.is_spare(spare.issue.student),
            version=_version(spare),
            likely=classroom.likely_writers(room, spare),
            students=room.students(),
            previews=previews,
            sent=sent,
            loss=loss,
            error="" if loss or not error else str(error),
        )

    def change(spare: Spare, form: Form, by: str) -> str:
        """Stores what the form asks for, and returns the page to go to."""
        code = spare.issue.code
        if form.get("version") != _version(spare):
            raise ConflictError(f"the copy {code} has changed meanwhile; look again")
        if "comment" in form:
            classroom.dismiss_spare(room, spare, form["comment"][:200], author=by)
            return link("/tutor", sheet=spare.issue.sheet)
        if "back" in form:
            classroom.unassign_spare(room, spare, author=by)
            is_written = any(each.issue.code == code for each in classroom.written_spares(room))
            return link("/tutor/spare", code=code) if is_written else "/tutor"
        student, name = form.get("student", "").strip(), form.get("name", "")
        classroom.assign_spare(
            room, spare, student, author=by, name=name, accept=form.get("accept", "")
        )
        # A personal copy that returns to its student is no spare any more.
        if spare.printed_for and spare.printed_for.id == room.issue_with_code(code).student:
            return link("/tutor/result", sheet=spare.issue.sheet, student=spare.printed_for.id)
        return link("/tutor/spare", code=code)

    @router.get("")
    def look(request: Request, code: str) -> Response:
        return show(request, code, Form())

    @router.post("")
    async def post(request: Request, code: str, form: Posted) -> Response:
        spare = await run_in_threadpool(find, code)
        try:
            return redirect(await in_engine(change, spare, form, author(request)))
        except (ConflictError, InputError) as error:
            return await run_in_threadpool(show, request, code, form, error)

    return router


def _version(spare: Spare) -> str:
    return digest(spare.issue.student, [file.id for file in spare.files])
