"""Open answers, one group of equal ones at a time."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial

from fastapi import APIRouter, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import Response

from tvex import classroom
from tvex.classroom import AnswerRef, Case, ConflictError, Queue
from tvex.classroom.decisions import MOST_COMMENT_LENGTH
from tvex.classroom.previews import previews_with_scans
from tvex.errors import InputError
from tvex.text import Text
from tvex.web.desk.access import author
from tvex.web.desk.addresses import ADDRESS, address, answers_link
from tvex.web.desk.context import Desk, Posted, status_of
from tvex.web.desk.judging import NO_NUMBER, guide_to, sent_verdict
from tvex.web.desk.runs import crops_at
from tvex.web.engine import in_engine
from tvex.web.pages import Refusal, redirect
from tvex.web.posts import BAD_FORM, Form

_REF = re.compile(r"([0-9]{1,18})/([^/]+)/([^/]+)/([^/]+)")
_NONE_TICKED = Text("kreuzen Sie mindestens eine Antwort an", "tick at least one answer")
_GONE = Text(
    "Diese Antwort gibt es nicht oder nicht mehr; vielleicht wurde ihre Datei beiseitegelegt.",
    "There is no such answer now; its file may have been set aside.",
)


@dataclass(frozen=True)
class LastDecision:
    case: Case
    addresses: list[str]


def answer_routes(desk: Desk) -> APIRouter:
    """Returns the routes. A page's `then` says where a decision leads: "queue" or "look"."""
    router, room = APIRouter(), desk.room

    async def show(
        request: Request,
        cases: list[Case],
        status: int = 200,
        error: Text | str = "",
        sent: Form | None = None,
    ) -> Response:
        case, query = cases[0], request.query_params
        then = "queue" if "place" in query else query.get("then")
        sheet = (query.get("sheet") or None) if then == "queue" else case.sheet
        guide = await in_engine(guide_to, desk, case)

        def page() -> Response:
            queue = desk.queue(request, sheet)
            result = classroom.result_of(room, case.sheet, case.student.id)
            # An answer's own file comes first, and then those in which it may stand too.
            files = [case.source.id, *(sight.file.id for sight in result.sights)]
            return desk.page(
                *(request, "answer", status),
                here=answers_link(cases, then=then, sheet=query.get("sheet")),
                sheet=sheet,
                queue=queue,
                cases=cases,
                result=result,
                guide=guide,
                crop=next((crop for crop, _ in crops_at(room, [address(case.ref)])), None),
                previews=previews_with_scans(room, result, files, guide.fields),
                then=then,
                place=_place(queue, cases) if then == "queue" else None,
                last=last_decision(desk, request),
                most_comment_length=MOST_COMMENT_LENGTH,
                error=error,
                sent=sent,
            )

        return await run_in_threadpool(page)

    @router.get("/queue/{place}")
    def queued(request: Request, place: int, sheet: str = "") -> Response:
        """Leads to the group that has this place now, under an address that stays its own."""
        queue, done = desk.queue(request, sheet or None), request.query_params.getlist("done")
        if not (groups := queue.groups):
            path, only = ("/tutor/readings", sheet or None) if queue.crops else ("/tutor", None)
            return redirect(path, sheet=only, done=done)
        group = groups[place - 1 if 1 <= place <= len(groups) else 0]
        return redirect(answers_link(group, then="queue", sheet=sheet or None, done=done))

    @router.get("/answers")
    async def named(request: Request) -> Response:
        cases = await run_in_threadpool(_cases_at, desk, request.query_params.getlist("a"))
        return await show(request, cases)

    @router.post("/answers")
    async def decide(
        request: Request,
        form: Posted,
        place: int | None = None,
        sheet: str | None = None,
        then: str = "",
    ) -> Response:
        async def refuse(status: int, error: Text | str) -> Response:
            """The page comes back with what the tutor typed, and with another one's decision."""
            cases = await run_in_threadpool(_cases_at, desk, form.getlist("shown"), error)
            return await show(request, cases, status, error, form)

        refs, (points, comment) = list(map(_ref, form.getlist("ref"))), sent_verdict(form)
        if not refs:
            return await refuse(422, _NONE_TICKED)
        if "automatic" in form:
            points = None
        elif points is None:
            return await refuse(422, NO_NUMBER)
        try:
            await run_in_threadpool(
                classroom.decide, room, refs, points, comment, author=author(request)
            )
        except (ConflictError, InputError) as error:
            return await refuse(status_of(error), str(error))
        done = list(map(address, refs))
        if place is not None:
            return redirect(f"/tutor/queue/{place}", sheet=sheet, done=done)
        first = (await run_in_threadpool(_cases_at, desk, done[:1]))[0]
        path = "/tutor/look" if then == "look" else "/tutor/result"
        return redirect(path, sheet=first.sheet, student=first.student.id, done=done)

    return router


def last_decision(desk: Desk, request: Request) -> LastDecision | None:
    """Returns the decision that led to this page, if any, so that a slip can be mended."""
    if done := request.query_params.getlist("done"):
        with suppress(Refusal):
            return LastDecision(_cases_at(desk, done[:1])[0], done)
    return None


def _cases_at(desk: Desk, addresses: Sequence[str], cause: Text | str = "") -> list[Case]:
    cases_of = cache(partial(classroom.cases_of, desk.room))
    found = []
    for wanted in dict.fromkeys(addresses):
        if match := ADDRESS.fullmatch(wanted):
            with suppress(InputError):
                found += [case for case in cases_of(int(match[1])) if address(case.ref) == wanted]
    if not found:
        raise Refusal(409, cause) if cause else Refusal(404, _GONE)
    return found


def _ref(text: str) -> AnswerRef:
    if match := _REF.fullmatch(text):
        return AnswerRef(int(match[1]), match[2], match[3], match[4])
    raise Refusal(400, BAD_FORM)


def _place(queue: Queue, cases: Sequence[Case]) -> int | None:
    """Returns where these answers stand in the queue, from 1, if any of them is still there."""
    shown = {address(case.ref) for case in cases}
    for place, group in enumerate(queue.groups, 1):
        if any(address(case.ref) in shown for case in group):
            return place
    return None
