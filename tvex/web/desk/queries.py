"""A student's query of a mark, and the reply."""

from fastapi import APIRouter, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import Response

from tvex.classroom import ConflictError, Queue
from tvex.classroom.decisions import MOST_COMMENT_LENGTH
from tvex.classroom.online.queries import Query, query_case, reply
from tvex.classroom.previews import previews_with_scans
from tvex.errors import InputError, TvexError
from tvex.text import Text
from tvex.web.desk.access import author
from tvex.web.desk.addresses import address
from tvex.web.desk.context import Desk, Posted, status_of
from tvex.web.desk.judging import NO_NUMBER, guide_to, sent_verdict
from tvex.web.desk.responses import own_page
from tvex.web.desk.runs import crops_at
from tvex.web.engine import in_engine
from tvex.web.pages import link, redirect
from tvex.web.posts import Form

_Name = tuple[str, str, int]  # the sheet, who asks, and the query's number


def query_routes(desk: Desk) -> APIRouter:
    router, room = APIRouter(prefix="/query"), desk.room

    async def show(
        request: Request, name: _Name, sent: Form, status: int = 200, error: Text | str = ""
    ) -> Response:
        found = await run_in_threadpool(query_case, room, *name)
        case, query, guide, no_guide = found.case, found.query, None, ""
        try:
            guide = await in_engine(guide_to, desk, case) if case else None
        except TvexError as fault:  # The student is owed a reply even if the exercise is broken.
            no_guide = str(fault)

        def page() -> Response:
            queue, replied = desk.queue(request, query.sheet), request.query_params.get("replied")
            crops = crops_at(room, [address(case.ref)] if case else [])
            files, fields = [case.source.id] if case else [], guide.fields if guide else []
            return desk.page(
                *(request, "query", status),
                here=_link(query),
                sheet=query.sheet,
                queue=queue,
                found=found,
                guide=guide,
                no_guide=no_guide,
                crop=next((crop for crop, _ in crops), None),
                previews=previews_with_scans(room, found.result, files, fields) if case else [],
                following=_following(queue, query),
                replied=replied and own_page(replied),
                most_comment_length=MOST_COMMENT_LENGTH,
                sent=sent,
                error=error,
            )

        return await run_in_threadpool(page)

    @router.get("")
    async def look(request: Request, sheet: str, student: str, number: int) -> Response:
        return await show(request, (sheet, student, number), Form())

    @router.post("")
    async def answer(
        request: Request, sheet: str, student: str, number: int, form: Posted
    ) -> Response:
        name, (points, words) = (sheet, student, number), sent_verdict(form)
        if points is None and form.get("points", "").strip():
            return await show(request, name, form, 422, NO_NUMBER)

        def store() -> Response:
            query, version = query_case(room, *name).query, form.get("version", "")
            reply(room, query, words, points, version=version, author=author(request))
            if following := _following(desk.queue(request, sheet), query):
                return redirect(_link(following, replied=_link(query)))
            return redirect("/tutor/result", sheet=sheet, student=student)

        try:
            return await run_in_threadpool(store)
        except (ConflictError, InputError) as error:
            return await show(request, name, form, status_of(error), str(error))

    return router


def _link(query: Query, **more: str) -> str:
    where = {"sheet": query.sheet, "student": query.student, "number": query.number}
    return link("/tutor/query", **where, **more)


def _following(queue: Queue, query: Query) -> Query | None:
    """Returns the open query after this one, or else the first."""
    waiting = [each.query for each in queue.queries]
    names = list(map(_link, waiting))
    if _link(query) in names:
        place = names.index(_link(query))
        waiting = waiting[place + 1 :] + waiting[:place]
    return next(iter(waiting), None)
