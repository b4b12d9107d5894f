"""A student's list of sheets, a sheet once it is released, and their queries of its marks."""

from dataclasses import dataclass
from functools import partial

from fastapi import APIRouter, Request
from fastapi.responses import Response
from starlette.concurrency import run_in_threadpool

from tvex.classroom import Classroom, Result, result_of
from tvex.classroom.online import queries
from tvex.classroom.online.collecting import collect_due
from tvex.classroom.online.progress import Progress, read_progress
from tvex.classroom.online.returning import Returned, returned
from tvex.classroom.phrases import in_language
from tvex.classroom.sent_mails import note_shown
from tvex.compose.remarks import score
from tvex.document.model import Heading, Problem
from tvex.errors import AuthorError, InputError, TvexError
from tvex.text import LANGUAGES, Lang, Text
from tvex.web.engine import in_engine
from tvex.web.homework.states import Place
from tvex.web.homework.visits import Door, Visit
from tvex.web.logs import log_fault
from tvex.web.pages import Refusal, link, redirect
from tvex.web.posts import posted
from tvex.web.practice.stock import public_exercises

_NOT_RELEASED = Text(
    "Rückfragen sind erst möglich, wenn die Punkte dieses Blatts freigegeben sind.",
    "Marks can be queried only once those of this sheet are released.",
)
_RESTART = (
    "the exercises or settings of sheet {} were edited after this server started; start it again, "
    "and run `tvex regrade`, so that students get the new feedback"
)


@dataclass(frozen=True)
class _Refused:
    """A query that was not stored. The page gives its words back."""

    place: queries.Place
    words: str
    cause: str


def result_routes(door: Door) -> APIRouter:
    router = APIRouter()

    @router.get("/homework/{key}")
    async def sheets(request: Request, key: str) -> Response:
        visit = await door.visit(key)
        return await in_engine(_list_page, door, visit, request)

    @router.post("/homework/{key}/{sheet}/queries")
    async def query(request: Request, key: str, sheet: str) -> Response:
        visit, form = await door.visit(key), await posted(request)
        if visit.phase(sheet) != "released":
            raise Refusal(409, _NOT_RELEASED)
        place, words = (form.get("exercise", ""), form.get("answer", "")), form.get("words", "")
        own = visit.assignment(sheet)
        try:
            await run_in_threadpool(queries.ask, door.room, own, place, words, visit.now)
        except queries.QueryError as error:
            refused = _Refused(place, words, str(error))
            return await released_page(door, visit, sheet, request, refused)
        return redirect(link(visit.path(sheet), lang=_wish(request)) + "#queries")

    @router.get("/homework/{key}/{sheet}/queries")
    async def back(request: Request, key: str, sheet: str) -> Response:
        """A refused query leaves this address in the browser."""
        return redirect((await door.visit(key)).path(sheet), lang=_wish(request))

    return router


async def released_page(
    door: Door, visit: Visit, sheet: str, request: Request, refused: _Refused | None = None
) -> Response:
    """Returns the sheet's feedback as of now, or says why there is none."""
    result = await in_engine(_collected, door.room, sheet, visit.student.id)
    back = None if result.is_uncollected else await in_engine(_returned, door.room, result)
    if back:
        await run_in_threadpool(note_shown, door.room, sheet, visit.student.id)
    return await in_engine(_sheet_page, door, visit, request, result, back, refused)


def _collected(room: Classroom, sheet: str, student: str) -> Result:
    """Returns the result. Saves that wait are marked first, if that works.

    After an edit they are left to the work in the background, which loads the exercises anew.
    """
    if not (result := result_of(room, sheet, student)).is_uncollected or room.is_behind(sheet):
        return result
    try:
        collect_due(room, sheet=sheet, student=student)
    except TvexError as error:
        log_fault(error)
    return result_of(room, sheet, student)


def _returned(room: Classroom, result: Result) -> Returned | None:
    """Returns None if the exercises no longer fit the sheet or its marks."""
    back, fault = None, ""
    try:
        back = returned(room, result)
    except (InputError, AuthorError) as error:
        fault = f"students get no feedback on sheet {result.sheet}: {error}"
    if back.is_behind if back else room.is_behind(result.sheet):
        fault = _RESTART.format(result.sheet)
    if fault:
        log_fault(InputError(fault))
    return back


def _list_page(door: Door, visit: Visit, request: Request) -> Response:
    progress = _progress(door, visit)
    with door.saves.reading() as log:
        saved = {
            name: log.saved(own.team_codes).last_change
            for name, own in visit.assignments.items()
            if own.phase(visit.now) != "released"
        }
    return _page(door, visit, request, progress, "sheets", None, saved=saved)


def _sheet_page(
    door: Door,
    visit: Visit,
    request: Request,
    result: Result,
    back: Returned | None,
    refused: _Refused | None,
) -> Response:
    sheet, pages, progress = result.sheet, door.pages, _progress(door, visit)
    with door.saves.reading() as log:
        has_receipt = bool(log.saved(visit.assignment(sheet).team_codes).saves)
    blocks = back.document.blocks if back else []
    first = next((n for n, b in enumerate(blocks) if isinstance(b, Problem | Heading)), len(blocks))
    offered = public_exercises(door.room.course) if back and back.lost else []
    return _page(
        *(door, visit, request, progress, "released", sheet),
        status=422 if refused else 200,
        result=result,
        back=back,
        summary=blocks[:first],
        worked=blocks[first:],
        html=pages.blocks,
        inline=pages.inline,
        score=score,
        to_practise=[each for each in back.lost if each in offered] if back else [],
        has_receipt=has_receipt,
        why_not=partial(queries.why_not, progress.queries[sheet]),
        most_length=queries.MOST_LENGTH,
        refused=refused,
    )


def _progress(door: Door, visit: Visit) -> Progress:
    with door.room.book.reading() as ledger:
        return read_progress(door.room, ledger, visit.student, visit.assignments, visit.now)


def _page(
    door: Door,
    visit: Visit,
    request: Request,
    progress: Progress,
    name: str,
    sheet: str | None,
    *,
    status: int = 200,
    **values: object,
) -> Response:
    """Unless the address names a language, it is that of this sheet, or of the newest."""
    room, issued = door.room, progress.sheets
    own = issued.get(sheet or next(reversed([*issued]), ""))
    lang = _wish(request) or (own.lang if own else door.pages.language(request))
    return door.pages.page(
        *(f"homework/{name}", lang, status),
        visit=visit,
        sheet=sheet,
        progress=progress,
        settings=room.course.settings,
        wish=_wish(request),
        when=Place(door, visit, sheet or "", lang).time,
        tell=partial(in_language, lang=lang),
        **values,
    )


def _wish(request: Request) -> Lang | None:
    return next((lang for lang in LANGUAGES if lang == request.query_params.get("lang")), None)
