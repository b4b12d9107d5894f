"""A student's sheet until it is released: its page, saving, photos and the receipt."""

from fastapi import APIRouter, Request
from fastapi.responses import JSONResponse, Response
from starlette.concurrency import run_in_threadpool

from tvex.classroom.online.saves import SaveLog
from tvex.classroom.online.saving import NotStoredError, Outcome, Saver
from tvex.text import Text
from tvex.web.homework import photos
from tvex.web.homework.papers import Papers
from tvex.web.homework.receipt import receipt
from tvex.web.homework.results import released_page
from tvex.web.homework.sendings import Wish, from_form, from_script
from tvex.web.homework.sheet_page import sheet_page
from tvex.web.homework.states import Holding, Place
from tvex.web.homework.visits import Door
from tvex.web.homework.writer import Writer
from tvex.web.pages import Refusal, redirect
from tvex.web.posts import posted

_SHEET = "/homework/{key}/{sheet}"
_RELEASED = Text(
    "Das wurde nicht gespeichert: Die Lösungen dieses Blatts sind schon freigegeben.",
    "This was not saved: the solutions of this sheet have been released.",
)


def homework_routes(door: Door) -> APIRouter:
    router, papers = APIRouter(), Papers(door.room, door.pages)
    writer, saver = Writer(door.saves), Saver()

    async def place_of(request: Request, *, hurried: bool = True) -> Place:
        key, sheet = request.path_params["key"], request.path_params["sheet"]
        visit = await door.visit(key, hurried_to=sheet if hurried else None)
        visit.assignment(sheet)
        return Place(door, visit, sheet, door.pages.language(request))

    async def store(place: Place, wish: Wish) -> tuple[Outcome, Holding]:
        own, now = wish.sending.assignment, wish.sending.time

        def work(log: SaveLog) -> tuple[Outcome, Holding]:
            outcome = saver.save(log, wish.sending)
            if wish.remove_photo and own.phase(now) == "open":
                saver.remove_photo(log, own, wish.remove_photo, now)
            if wish.hand_in and outcome.is_complete and own.phase(now) == "open":
                saver.hand_in(log, own, now)
            return outcome, place.holding(log, wish.since)

        if wish.changes_nothing or own.phase(now) == "released":
            refused = dict.fromkeys(wish.sending.fields, _RELEASED)
            return Outcome(refused=refused), await run_in_threadpool(place.read)
        return await writer.write(work)

    @router.get(_SHEET)
    async def show(request: Request) -> Response:
        place = await place_of(request, hurried=False)
        if place.visit.phase(place.sheet) == "released":
            return await released_page(door, place.visit, place.sheet, request)
        return await sheet_page(place, papers)

    @router.post(_SHEET + "/save")
    async def save(request: Request) -> Response:
        place = await place_of(request)
        wish = from_script(place.visit, place.sheet, await request.body())
        outcome, holding = await store(place, wish)
        refused = {name: reason[place.lang] for name, reason in outcome.refused.items()}
        return JSONResponse(place.state(holding) | vars(outcome) | {"refused": refused})

    @router.post(_SHEET)
    async def save_without_script(request: Request) -> Response:
        place = await place_of(request)
        if place.visit.phase(place.sheet) == "released":
            raise Refusal(409, _RELEASED)
        wish = from_form(place.visit, place.sheet, await posted(request))
        outcome, _ = await store(place, wish)
        if not outcome.is_complete:
            return await sheet_page(place, papers, wish.sending.fields, outcome)
        return redirect(place.visit.path(place.sheet) + "/receipt" * wish.hand_in)

    @router.post(_SHEET + "/reading")
    async def reading(request: Request) -> Response:
        place, form = await place_of(request), await posted(request)
        own, field, text = place.visit.assignment(place.sheet), form.get("field"), form.get("text")
        return JSONResponse(vars(await papers.reading(own, field or "", text or "")))

    @router.post(_SHEET + "/photos")
    async def add_photo(request: Request) -> Response:
        place = await place_of(request)
        own, now = place.visit.assignment(place.sheet), place.visit.now
        if own.phase(now) == "released":
            raise Refusal(409, _RELEASED)
        name, data = await photos.uploaded(request)
        try:
            await writer.write(
                lambda log: saver.add_photo(log, own, name, data, now), is_large=True
            )
        except NotStoredError as error:
            raise Refusal(409, error.reason) from None
        return JSONResponse({"name": name, "is_late": own.phase(now) == "closed"})

    @router.get(_SHEET + "/photos/{digest}")
    async def photo(request: Request, digest: str) -> Response:
        return await photos.served(await place_of(request), digest)

    @router.get(_SHEET + "/receipt")
    async def receipt_page(request: Request) -> Response:
        return await receipt(await place_of(request, hurried=False), papers)

    @router.get(_SHEET + "/receipt.txt")
    async def receipt_file(request: Request) -> Response:
        return await receipt(await place_of(request, hurried=False), papers, as_text=True)

    return router
