"""Turns whatever goes wrong into an answer that fits the place: a page, or JSON for a script."""

from contextlib import suppress
from dataclasses import dataclass
from urllib.parse import quote

from fastapi import Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse, RedirectResponse, Response
from starlette.exceptions import HTTPException

from tvex.classroom.gradebook import ConflictError
from tvex.classroom.online.keys import homework_path
from tvex.errors import InputError, TvexError
from tvex.text import Text, localized
from tvex.web.areas import PERSONAL, area_of, key_in
from tvex.web.homework.visits import Door
from tvex.web.logs import log_fault
from tvex.web.pages import NOT_FOUND, Pages, Refusal, link

FAULTS = (Refusal, TvexError, HTTPException, RequestValidationError, Exception)
_FAILED = Text(
    "Das hat nicht geklappt, und es liegt nicht an Ihnen. Versuchen Sie es später noch einmal.",
    "That did not work, through no fault of yours. Please try again later.",
)


@dataclass(frozen=True)
class Refusals:
    pages: Pages
    door: Door | None
    has_desk: bool

    async def explain(self, request: Request, error: Exception) -> Response:
        path = request.scope["path"]
        # The router's own redirect would lose the prefix, and name the host behind the proxy.
        if isinstance(error, HTTPException) and path.endswith("/") and path.strip("/"):
            query = request.scope["query_string"].decode("latin-1")
            address = link(quote(f"/{path.strip('/')}"))
            return RedirectResponse(f"{address}?{query}" if query else address, 307)
        for_tutor = self.has_desk and area_of(path) == "tutor"
        refusal = _refusal(error, for_tutor)
        if for_tutor:
            from tvex.web.desk.responses import refusal_page

            response = refusal_page(self.pages, request, refusal)
        else:
            response = await self._for_student(request, refusal)
        if refusal.seconds:
            response.headers["retry-after"] = str(refusal.seconds)
        return response

    async def _for_student(self, request: Request, refusal: Refusal) -> Response:
        pages, is_personal = self.pages, area_of(request.scope["path"]) in PERSONAL
        lang = pages.language(request, or_browsers=is_personal)
        message = localized(refusal.message, lang)
        if request.headers.get("accept", "").startswith("application/json"):
            return JSONResponse({"message": message}, refusal.status)
        if not is_personal:
            return pages.refusal(refusal, lang, link("/", lang=lang))
        return pages.page(
            *("personal-refusal", lang, refusal.status),
            message=message,
            can_retry=request.method == "GET" and (refusal.status == 429 or refusal.status >= 500),
            sheets=await self._own_sheets(request.scope["path"]),
        )

    async def _own_sheets(self, path: str) -> str:
        """Returns the address of the student's sheets, if the path has a valid key."""
        if self.door and area_of(path) == "homework":
            with suppress(Exception):  # It may be the very fault that is being explained.
                await self.door.holder(key := key_in(path))
                return link(homework_path(key))
        return ""


def _refusal(error: Exception, for_tutor: bool) -> Refusal:
    if isinstance(error, Refusal):
        return error
    if isinstance(error, HTTPException):
        return Refusal(error.status_code, NOT_FOUND)
    if isinstance(error, RequestValidationError):
        return Refusal(404, NOT_FOUND)
    if for_tutor and isinstance(error, ConflictError):
        return Refusal(409, str(error))
    if for_tutor and isinstance(error, TvexError):
        return Refusal(400 if isinstance(error, InputError) else 500, str(error))
    if isinstance(error, TvexError | OSError):
        log_fault(error)  # It names the lecturer's files, which are no business of students.
    return Refusal(500, _FAILED)
