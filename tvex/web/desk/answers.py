"""Open answers, one group of equal ones at a time."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial

from fastapi import APIRouter, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import Response
from markupsafe import Markup

from tvex import classroom
from tvex.classroom import AnswerRef, Case, ConflictError, Queue
from tvex.classroom.previews import preview
from tvex.classroom.review import MOST_COMMENT_LENGTH
from tvex.compose.notation import Notation
from tvex.compose.slots import slots
from tvex.errors import InputError
from tvex.marking.grader import Mark
from tvex.text import Lang, Text
from tvex.web.desk.access import author
from tvex.web.desk.context import Desk, Posted, address, answers_link, status_of
from tvex.web.engine import in_engine
from tvex.web.pages import Refusal, redirect
from tvex.web.posts import BAD_FORM, Form

_ADDRESS = re.compile(r"([0-9]{1,18})/[^/]+/[^/]+")
_REF = re.compile(r"([0-9]{1,18})/([^/]+)/([^/]+)/([^/]+)")
_POINTS = re.compile(r"[0-9]{1,6}(?:[.,][0-9]{0,6})?|[.,][0-9]{1,6}")
_NONE_TICKED = Text("kreuzen Sie mindestens eine Antwort an", "tick at least one answer")
_NO_NUMBER = Text(
    "geben Sie die Punkte als Zahl ein, etwa 1,5", "type the points as a number, such as 1.5"
)
_GONE = Text(
    "Diese Antwort gibt es nicht oder nicht mehr; vielleicht wurde ihre Datei beiseitegelegt.",
    "There is no such answer now; its file may have been set aside.",
)


@dataclass(frozen=True)
class _Guide:
    """What the answer is judged by."""

    lang: Lang
    key: Markup
    marking_points: list[Markup]
    solution: Markup
    labels: dict[str, Markup]  # by the answer's name
    neighbours: Sequence[Mark]
    fields: list[str]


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
        guide = await in_engine(_guide, desk, case)

        def page() -> Response:
            queue = classroom.queue(room, sheet)
            result = classroom.result_of(room, case.sheet, case.student.id)
            # An answer's own file comes first, and then those in which it may stand too.
            files = dict.fromkeys([case.source.id, *(sight.file.id for sight in result.sights)])
            return desk.page(
                *(request, "answer", status),
                here=answers_link(cases, then=then, sheet=query.get("sheet")),
                sheet=sheet,
                queue=queue,
                cases=cases,
                result=result,
                guide=guide,
                previews=[preview(room, file, guide.fields) for file in files],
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
        groups = classroom.queue(room, sheet or None).groups
        done = request.query_params.getlist("done")
        if not groups:
            return redirect("/tutor", done=done)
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

        refs, typed = list(map(_ref, form.getlist("ref"))), form.get("points", "").strip()
        if not refs:
            return await refuse(422, _NONE_TICKED)
        if "automatic" not in form and not _POINTS.fullmatch(typed):
            return await refuse(422, _NO_NUMBER)
        points = None if "automatic" in form else float(typed.replace(",", "."))
        try:
            await run_in_threadpool(
                classroom.decide,
                room,
                refs,
                points,
                form.get("comment", ""),
                author=author(request),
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
        if match := _ADDRESS.fullmatch(wanted):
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


def _guide(desk: Desk, case: Case) -> _Guide:
    pages, detail = desk.pages, classroom.case_detail(desk.room, case)
    variant = desk.room.course.exercise(case.ref.exercise).variant(given=detail.given)
    notation = Notation(variant.key, detail.lang)
    slot = next(slot for slot in slots(variant) if slot.answer.name == case.ref.name)
    return _Guide(
        detail.lang,
        pages.inline(detail.key),
        list(map(pages.inline, detail.marking_points)),
        pages.blocks([detail.solution], detail.lang),
        {name: pages.inline(notation.label(name)) for name in variant.key.kinds},
        detail.neighbours,
        slot.field_names,
    )
