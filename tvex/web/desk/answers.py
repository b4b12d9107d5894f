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
from tvex.classroom import AnswerRef, Case, ConflictError
from tvex.classroom.previews import preview
from tvex.classroom.review import MOST_COMMENT_LENGTH
from tvex.compose.notation import Notation
from tvex.compose.slots import slots
from tvex.errors import InputError
from tvex.marking.grader import Mark
from tvex.text import Lang
from tvex.web.desk.access import author
from tvex.web.desk.context import Desk, Posted, address
from tvex.web.engine import in_engine
from tvex.web.pages import NOT_FOUND, Refusal, redirect
from tvex.web.posts import BAD_FORM, Form

_ADDRESS = re.compile(r"([0-9]{1,18})/[^/]+/[^/]+")
_REF = re.compile(r"([0-9]{1,18})/([^/]+)/([^/]+)/([^/]+)")
_POINTS = re.compile(r"[0-9]{1,6}(?:[.,][0-9]{0,6})?|[.,][0-9]{1,6}")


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
    router, room = APIRouter(), desk.room

    async def show(request: Request, cases: list[Case], status: int, **values: object) -> Response:
        guide = await in_engine(_guide, desk, cases[0])
        shown = await run_in_threadpool(preview, room, cases[0].ref.file, guide.fields)
        context = {
            **{"place": None, "count": None, "sheet": None, "error": "", "sent": None},
            "last": await run_in_threadpool(last_decision, desk, request),
            "most_comment_length": MOST_COMMENT_LENGTH,
            **values,
        }
        return desk.page(
            request, "answer", status, cases=cases, guide=guide, preview=shown, **context
        )

    @router.get("/queue/{place}")
    async def queued(request: Request, place: int, sheet: str = "") -> Response:
        groups = await run_in_threadpool(classroom.open_groups, room, sheet or None)
        if not groups:
            return redirect("/tutor", done=request.query_params.getlist("done"))
        place = place if 1 <= place <= len(groups) else 1
        return await show(
            request, groups[place - 1], 200, place=place, count=len(groups), sheet=sheet or None
        )

    @router.get("/answers")
    async def named(request: Request) -> Response:
        cases = await run_in_threadpool(_cases_at, desk, request.query_params.getlist("a"))
        return await show(request, cases, 200)

    @router.post("/answers")
    async def decide(
        request: Request, form: Posted, place: int | None = None, sheet: str | None = None
    ) -> Response:
        refs = list(map(_ref, form.getlist("ref")))
        try:
            if not refs:
                raise InputError("tick at least one answer")
            points, comment = _points(form), form.get("comment", "")
            await run_in_threadpool(
                classroom.decide, room, refs, points, comment, author=author(request)
            )
        except (ConflictError, InputError) as error:
            # The page comes back with what the tutor typed, and with the other one's decision.
            cases = await run_in_threadpool(_cases_at, desk, form.getlist("shown"), str(error))
            status = 409 if isinstance(error, ConflictError) else 422
            return await show(
                request, cases, status, place=place, sheet=sheet, error=str(error), sent=form
            )
        done = list(map(address, refs))
        if place is not None:
            return redirect(f"/tutor/queue/{place}", sheet=sheet, done=done)
        first = (await run_in_threadpool(_cases_at, desk, done[:1]))[0]
        return redirect("/tutor/result", sheet=first.sheet, student=first.student.id, done=done)

    return router


def last_decision(desk: Desk, request: Request) -> LastDecision | None:
    """Returns the decision that led to this page, if any, so that a slip can be mended."""
    if done := request.query_params.getlist("done"):
        with suppress(Refusal):
            return LastDecision(_cases_at(desk, done[:1])[0], done)
    return None


def _cases_at(desk: Desk, addresses: Sequence[str], cause: str = "") -> list[Case]:
    cases_of = cache(partial(classroom.cases_of, desk.room))
    found = []
    for wanted in dict.fromkeys(addresses):
        if match := _ADDRESS.fullmatch(wanted):
            with suppress(InputError):
                found += [case for case in cases_of(int(match[1])) if address(case.ref) == wanted]
    if not found:
        raise Refusal(409, f"Nothing was stored: {cause}.") if cause else Refusal(404, NOT_FOUND)
    return found


def _ref(text: str) -> AnswerRef:
    if match := _REF.fullmatch(text):
        return AnswerRef(int(match[1]), match[2], match[3], match[4])
    raise Refusal(400, BAD_FORM)


def _points(form: Form) -> float | None:
    if "automatic" in form:
        return None
    text = form.get("points", "").strip()
    if not _POINTS.fullmatch(text):
        raise InputError("type the points as a number, such as 1.5")
    return float(text.replace(",", "."))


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
