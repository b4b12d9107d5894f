"""The class at a glance, and one student's result on one sheet."""

import re

from fastapi import APIRouter, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import Response
from markupsafe import Markup

from tvex import classroom
from tvex.classroom import ConflictError, Overview, SheetStatistics
from tvex.classroom.plots import charts
from tvex.web.desk.access import author
from tvex.web.desk.answers import last_decision
from tvex.web.desk.context import Desk, Posted
from tvex.web.engine import in_engine
from tvex.web.pages import Refusal, redirect
from tvex.web.posts import BAD_FORM


def standing_routes(desk: Desk) -> APIRouter:
    router, room = APIRouter(), desk.room

    def plotted(overview: Overview, sheet: str) -> tuple[SheetStatistics, Markup]:
        statistics = classroom.sheet_statistics(overview.results, sheet, "en")
        return statistics, desk.pages.blocks(charts(statistics, "en"), "en")

    @router.get("/overview")
    async def overview(request: Request) -> Response:
        found = await run_in_threadpool(classroom.overview, room)
        flags = await run_in_threadpool(classroom.copy_flags, room, found.results)
        plots = {sheet: await in_engine(plotted, found, sheet) for sheet in found.sheets}
        share = room.course.settings.admission.share
        return await run_in_threadpool(
            desk.page, request, "overview", overview=found, flags=flags, plots=plots, share=share
        )

    def result_page(
        request: Request, sheet: str, student: str, file: int | None, conflict: str = ""
    ) -> Response:
        result = classroom.result_of(room, sheet, student)
        asked = (submission for submission in result.submissions if submission.id == file)
        shown = next(asked, result.shown)
        return desk.page(
            *(request, "result", 409 if conflict else 200),
            result=result,
            shown=shown,
            cases=classroom.cases_of(room, shown.id) if shown else [],
            flags=classroom.copy_flags(room, [result]),
            warnings=list(classroom.stale_sheets(room, [result])),
            history=classroom.history(room, sheet, student),
            waiting=classroom.waiting_files(room),
            last=last_decision(desk, request),
            error=conflict,
        )

    @router.get("/result")
    def result(request: Request, sheet: str, student: str, file: int | None = None) -> Response:
        return result_page(request, sheet, student, file)

    @router.post("/result")
    def choose(request: Request, sheet: str, student: str, form: Posted) -> Response:
        if not re.fullmatch(r"none|[0-9]{1,18}", chosen := form.get("file", "")):
            raise Refusal(400, BAD_FORM)
        file, version = None if chosen == "none" else int(chosen), form.get("version", "")
        try:
            classroom.choose(room, sheet, student, file, version=version, author=author(request))
        except ConflictError as error:
            return result_page(request, sheet, student, None, str(error))
        return redirect("/tutor/result", sheet=sheet, student=student)

    return router
