"""The issued sheets, and one sheet with the rules for its exercises."""

from collections.abc import Iterable
from contextlib import suppress

from fastapi import APIRouter, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import Response
from markupsafe import Markup

from tvex import classroom
from tvex.classroom import ConflictError
from tvex.classroom.online.links import Links, address_warnings
from tvex.classroom.online.releasing import turnout
from tvex.classroom.sheet_results import once
from tvex.classroom.sheet_rules import rules_of, set_rule
from tvex.course.course import Course
from tvex.course.settings import RULES
from tvex.errors import InputError, TvexError
from tvex.text import Lang, Text
from tvex.web.desk.access import author
from tvex.web.desk.context import Desk, Posted
from tvex.web.desk.language import language
from tvex.web.desk.mail import needs_password
from tvex.web.engine import in_engine
from tvex.web.pages import Refusal, link, redirect
from tvex.web.posts import BAD_FORM, Form

_CHANGED = Text(
    "die Wertung dieser Aufgabe hat sich inzwischen geändert; sehen Sie noch einmal nach",
    "the rule for this exercise has changed meanwhile; look again",
)


def sheet_routes(desk: Desk) -> APIRouter:
    router, room = APIRouter(), desk.room

    @router.get("/sheets")
    def listing(request: Request) -> Response:
        rules = {sheet: rules_of(room, sheet) for sheet in room.sheets()}
        return desk.page(
            *(request, "sheets"),
            rules=rules,
            settings=room.course.settings,
            mail=Course(room.course.folder).settings.mail,
            needs_password=needs_password,
            jobs=desk.jobs.recent,
            history=[e for e in classroom.history(room) if not (e.sheet or e.student)],
        )

    @router.get("/sheet")
    async def look(request: Request, sheet: str) -> Response:
        return await sheet_page(desk, request, sheet)

    def store(sheet: str, form: Form, by: str) -> None:
        exercise, wish = form.get("exercise", ""), form.get("rule")
        chosen = next((rule for rule in RULES if rule == wish), None)
        if not chosen and wish != "":
            raise Refusal(400, BAD_FORM)
        if form.get("version") != (rules_of(room, sheet).get(exercise) or ""):
            raise ConflictError(_CHANGED["en"])
        set_rule(room, sheet, exercise, chosen, author=by)

    @router.post("/sheet")
    async def rule(request: Request, sheet: str, form: Posted) -> Response:
        try:
            await run_in_threadpool(store, sheet, form, author(request))
        except ConflictError:
            return await sheet_page(desk, request, sheet, 409, _CHANGED)
        except InputError as error:
            return await sheet_page(desk, request, sheet, 422, str(error))
        return redirect("/tutor/sheet", sheet=sheet, stored=1)

    return router


async def sheet_page(
    desk: Desk, request: Request, sheet: str, status: int = 200, error: Text | str = ""
) -> Response:
    room = desk.room
    rules = await run_in_threadpool(rules_of, room, sheet)
    titles = await in_engine(_titles, desk, rules, language(request))

    def page() -> Response:
        return desk.page(
            *(request, "sheet", status),
            here=link("/tutor/sheet", sheet=sheet),
            sheet=sheet,
            rules=rules,
            titles=titles,
            results=once(classroom.results(room, sheet)),
            settings=room.course.settings,
            history=[event for event in classroom.history(room, sheet) if event.student is None],
            mail=Course(room.course.folder).settings.mail,
            needs_password=needs_password,
            turnout=None if room.course.settings.exam(sheet) else turnout(room, sheet),
            links=Links.read(room),
            address_warnings=list(address_warnings(room)),
            is_stored="stored" in request.query_params,
            error=error,
        )

    return await run_in_threadpool(page)


def _titles(desk: Desk, exercises: Iterable[str], lang: Lang) -> dict[str, Markup]:
    titles = {}
    for name in exercises:
        with suppress(TvexError):  # An exercise that no longer loads can still be made void.
            titles[name] = desk.pages.inline(desk.room.course.exercise(name).script.title[lang])
    return titles
