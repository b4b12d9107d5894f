"""The students' pages. A variant is named by its URL; the server keeps nothing about anyone."""

import time
from collections.abc import Mapping

from fastapi import APIRouter, Request
from fastapi.responses import JSONResponse, Response

from tvex.course.course import Course
from tvex.text import Lang, Text
from tvex.web.engine import in_engine
from tvex.web.pages import Pages, Refusal, link, redirect
from tvex.web.posts import posted
from tvex.web.practice.stock import Stock

_MOST_DRAWS = 200
_LEAST_DRAWS = 20
_SECONDS_TO_DRAW = 3
_EXHAUSTED = Text(
    "Von dieser Aufgabe sind alle oder fast alle Varianten als Hausübung ausgegeben, und es hat "
    "sich keine freie gefunden. Üben Sie bitte mit einer anderen Aufgabe.",
    "All or nearly all variants of this exercise were issued as homework, and no free one was "
    "found. Please practise with another exercise.",
)


def practice_routes(course: Course, pages: Pages) -> APIRouter:
    router, stock = APIRouter(), Stock(course, pages)

    def task_page(
        template: str, exercise: str, seed: str, lang: Lang, fields: Mapping[str, str] | None = None
    ) -> Response:
        task = stock.task(exercise, seed, lang)
        return pages.page(
            template,
            lang,
            task=task,
            exercise=exercise,
            path=f"/practice/{exercise}/{seed}",
            fields=fields or {},
            remarks=[] if fields is None else task.remarks(fields),
            tables=task.tables,
        )

    @router.get("/")
    async def index(request: Request) -> Response:
        lang = pages.language(request)
        return pages.page("index", lang, path="/", shelves=await in_engine(stock.shelves, lang))

    @router.get("/practice/{exercise}")
    async def fresh(request: Request, exercise: str) -> Response:
        lang, end = pages.language(request), time.monotonic() + _SECONDS_TO_DRAW
        # Each draw is a job of its own, so that other students get their turn in between.
        for draws in range(1, _MOST_DRAWS + 1):
            if seed := await in_engine(stock.try_seed, exercise):
                return redirect(f"/practice/{exercise}/{seed}", lang=lang)
            if draws >= _LEAST_DRAWS and time.monotonic() > end:
                break
        raise Refusal(409, _EXHAUSTED, link(f"/practice/{exercise}", lang=lang))

    @router.get("/practice/{exercise}/{seed}")
    async def show(request: Request, exercise: str, seed: str) -> Response:
        return await in_engine(task_page, "task", exercise, seed, pages.language(request))

    @router.post("/practice/{exercise}/{seed}")
    async def mark(request: Request, exercise: str, seed: str) -> Response:
        # The page's script asks for the marks alone, and puts them into the page that it has.
        template = "marks" if request.query_params.get("only") == "marks" else "task"
        fields = dict(await posted(request))
        return await in_engine(task_page, template, exercise, seed, pages.language(request), fields)

    @router.post("/practice/{exercise}/{seed}/reading")
    async def reading(request: Request, exercise: str, seed: str) -> Response:
        form, lang = await posted(request), pages.language(request)
        field, text = form.get("field", ""), form.get("text", "")
        echo = await in_engine(lambda: stock.task(exercise, seed, lang).echo(field, text))
        return JSONResponse(vars(echo))

    @router.post("/practice/{exercise}/{seed}/translation")
    async def translation(request: Request, exercise: str, seed: str) -> Response:
        """Takes texts typed in the other language. Gives null for one that may change its value."""
        fields, lang = dict(await posted(request)), pages.language(request)
        return JSONResponse(
            await in_engine(lambda: stock.task(exercise, seed, lang).translated(fields))
        )

    @router.get("/practice/{exercise}/{seed}/solution")
    async def solution(request: Request, exercise: str, seed: str) -> Response:
        return await in_engine(task_page, "solution", exercise, seed, pages.language(request))

    return router
