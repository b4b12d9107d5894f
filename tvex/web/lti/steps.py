"""The steps of a launch, from the login to the sheet, the choice of one, or the way to the desk."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import ParamSpec, TypeVar

from fastapi import Request
from fastapi.responses import JSONResponse, RedirectResponse, Response
from starlette.concurrency import run_in_threadpool

from tvex.classroom import Classroom
from tvex.lti import picking, sheets
from tvex.lti.addresses import DESK_PATH, PICK_PATH
from tvex.lti.arriving import arrive
from tvex.lti.enrolling import sheet_path
from tvex.lti.handshake import Handshake
from tvex.lti.launches import Launch
from tvex.lti.refusals import NO_DESK
from tvex.lti.teachers import Teacher, desk_ticket
from tvex.lti.tool import key_set
from tvex.text import Lang
from tvex.web.engine import in_engine
from tvex.web.lti import browser
from tvex.web.pages import Pages, link, redirect
from tvex.web.posts import posted

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
# Launches wait for platforms and for the gradebook, and must not take the threads of saves.
_THREADS = ThreadPoolExecutor(8, "tvex-lti")


async def _aside(
    work: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs
) -> Result:
    return await asyncio.wrap_future(_THREADS.submit(work, *args, **kwargs))


class Steps:
    def __init__(self, room: Classroom, pages: Pages) -> None:
        self._room, self._pages, self._handshake = room, pages, Handshake(room.course)

    async def keys(self) -> Response:
        """A platform asks for them while others wait for it, so this queues behind no launch."""
        return JSONResponse(await run_in_threadpool(key_set, self._room.course.folder))

    async def login(self, request: Request) -> Response:
        sent = {**request.query_params, **await posted(request)}
        base, has_cookies = self._base(request), browser.has_cookies(request)
        begun = await _aside(self._handshake.login, sent, base, has_cookies=has_cookies)
        response = RedirectResponse(begun.auth_request, 302)
        browser.tie(request, response, begun.state)
        return response

    async def launch(self, request: Request) -> Response:
        sent = dict(await posted(request))
        state = sent.get("state", "")
        fits = partial(browser.fits, request, state)
        launch = await _aside(self._handshake.launch, sent, self._base(request), fits)
        lang = request.state.lang = launch.language or self._pages.language(request)
        response = await self._welcome(launch, lang)
        browser.untie(request, response, state)
        return response

    async def pick(self, request: Request) -> Response:
        form, lang = await posted(request), self._pages.language(request)
        sheet = None if "cancel" in form else form.get("sheet", "")
        answer = await in_engine(picking.pick, self._room, form.get("ticket", ""), sheet, lang)
        return self._pages.page("lti/picked", lang, answer=answer)

    async def _welcome(self, launch: Launch, lang: Lang) -> Response:
        room, page = self._room, self._pages.page
        arrival = await _aside(arrive, room, launch)
        if student := arrival.student:
            if not arrival.is_ready:
                by = launch.platform_name
                await in_engine(sheets.hand_out, room, launch.sheet, student, author=by)
            return redirect(await _aside(sheet_path, room, student, launch.sheet))
        offers = await in_engine(sheets.offers, room)  # It may load a course's Python files.
        if launch.deep_linking is not None:
            ticket = await _aside(picking.begin_picking, room, launch)
            action = link(PICK_PATH, lang=lang)
            return page("lti/pick", lang, offers=offers, ticket=ticket, action=action)
        return page(
            "lti/teacher",
            lang,
            teacher=Teacher.of(launch),
            offer=offers.get(launch.sheet),
            fault=arrival.fault,
            no_desk=NO_DESK,
            ticket=await _aside(desk_ticket, room, launch),
            action=link(DESK_PATH, lang=lang),
        )

    def _base(self, request: Request) -> str:
        """Without `[web] url`, the tool is wherever it is asked for."""
        return self._room.course.settings.web.url or f"{request.url.scheme}://{request.url.netloc}"
