"""The class at a glance, and one student's result on one sheet."""

import re
from functools import partial

from fastapi import APIRouter, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import JSONResponse, Response
from markupsafe import Markup

from tvex import classroom
from tvex.classroom import ConflictError, Overview, Result, SheetStatistics
from tvex.classroom.exceptions import deadline_of
from tvex.classroom.grades import exam_grades
from tvex.classroom.online.queries import query_cases
from tvex.classroom.plots import charts
from tvex.text import Lang
from tvex.web.desk.access import author
from tvex.web.desk.answers import last_decision
from tvex.web.desk.context import Desk, Posted
from tvex.web.desk.group_filter import group_of
from tvex.web.desk.language import language
from tvex.web.engine import in_engine
from tvex.web.pages import Refusal, link, redirect
from tvex.web.posts import BAD_FORM


def standing_routes(desk: Desk) -> APIRouter:
    router, room = APIRouter(), desk.room

    def plotted(overview: Overview, sheet: str, lang: Lang) -> tuple[SheetStatistics, Markup]:
        statistics = classroom.sheet_statistics(overview.results, sheet, lang)
        return statistics, desk.pages.blocks(charts(statistics, lang), lang)

    @router.get("/overview")
    async def overview(request: Request) -> Response:
        found = await run_in_threadpool(classroom.overview, room, group=group_of(request))
        flags = await run_in_threadpool(classroom.copy_flags, room, found.results)
        lang = language(request)
        plots = {sheet: await in_engine(plotted, found, sheet, lang) for sheet in found.sheets}
        share = room.course.settings.admission.share
        exams = [
            await run_in_threadpool(exam_grades, room, sheet)
            for sheet in found.sheets
            if sheet not in found.homework
        ]
        page = partial(desk.page, request, "overview", overview=found, flags=flags, exams=exams)
        groups = await run_in_threadpool(classroom.groups, room)
        return await run_in_threadpool(page, plots=plots, share=share, groups=groups)

    @router.get("/students")
    def students(search: str = "") -> Response:
        return JSONResponse([student.id for student in classroom.find_students(room, search)])

    def result_page(
        request: Request, sheet: str, student: str, file: int | None, conflict: str = ""
    ) -> Response:
        result = classroom.result_of(room, sheet, student)
        asked = (each for each in result.submissions if each.id == file and not each.joined_to)
        shown = next(asked, result.shown)
        spares = [*classroom.written_spares(room, sheet), *classroom.assigned_spares(room, sheet)]
        with room.book.reading() as ledger:
            deadline = deadline_of(room, ledger, sheet, student)
            queries = query_cases(ledger, [result])
        return desk.page(
            *(request, "result", 409 if conflict else 200),
            here=link("/tutor/result", sheet=sheet, student=student, file=file),
            sheet=sheet,
            result=result,
            deadline=deadline,
            query_cases=queries,
            differences=_differences(result),
            shown=shown,
            cases=classroom.cases_of(room, shown.id, student) if shown else [],
            spares=[spare for spare in spares if spare.issue.student == student],
            crops=classroom.crops_led_by(room, shown.id, student) if shown else [],
            flags=classroom.copy_flags(room, [result]),
            warnings=list(classroom.stale_sheets(room, [result])),
            history=classroom.history(room, sheet, student),
            waiting=sorted(
                classroom.waiting_files(room, group=group_of(request)),
                key=lambda f: f.outcome.student != student,
            ),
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


def _differences(result: Result) -> dict[str, dict[int, str]]:
    """Returns what each submission says, by its ID, for the answers in which they differ."""
    typed: dict[str, dict[int, str]] = {}
    for submission in result.submissions:
        for mark in submission.marks:
            typed.setdefault(f"{mark.exercise} {mark.name}", {})[submission.id] = mark.typed
    return {answer: texts for answer, texts in typed.items() if len(set(texts.values())) > 1}
