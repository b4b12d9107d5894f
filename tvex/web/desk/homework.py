"""Homework in the browser: opening a sheet, its links, and its release."""

from collections.abc import Sequence
from functools import partial
from urllib.parse import quote

from fastapi import APIRouter, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import Response

from tvex.classroom import Classroom, ConflictError
from tvex.classroom.online import releasing
from tvex.classroom.online.links import (
    LinkList,
    Links,
    hand_out_links,
    holders,
)
from tvex.classroom.receiving import Stage
from tvex.errors import InputError
from tvex.text import Text
from tvex.web.desk.access import author
from tvex.web.desk.context import Desk, Posted, status_of
from tvex.web.desk.jobs import Job, Outcome
from tvex.web.desk.language import filled
from tvex.web.desk.originals import INERT
from tvex.web.desk.outcomes import to_job
from tvex.web.desk.sheets import sheet_page
from tvex.web.pages import Refusal, link, redirect
from tvex.web.posts import BAD_FORM, Form

_TITLE = Text("Blatt {} im Browser", "Sheet {} in the browser")
_OPEN = Text(
    "Die Links stehen auf der Seite des Blatts zum Herunterladen bereit.",
    "The sheet's page has the links to download.",
)
_REVOKED = Text(
    "Alle bisherigen Links gelten nicht mehr, für kein Blatt. Laden Sie die neuen herunter, oder "
    "senden Sie das Blatt noch einmal per Mail.",
    "No earlier link works any longer, for any sheet. Download the new ones, or mail the sheet "
    "again.",
)
_HIDDEN = Text("Das Blatt ist im Browser nicht geöffnet.", "The sheet is not open in the browser.")


def homework_desk_routes(desk: Desk) -> APIRouter:
    router, room = APIRouter(), desk.room

    def change(sheet: str, form: Form, by: str) -> Job:
        job = Job(filled(_TITLE, sheet), link("/tutor/sheet", sheet=sheet), by)
        room.sheets(sheet)
        if form.get("act") == "release":  # Collecting marks the whole class.
            desk.jobs.start(job, partial(_release, sheet, "force" in form, by))
        else:
            job.outcome = _at_once(room, sheet, form.get("act", ""), by)
            desk.jobs.keep(job)
        return job

    @router.post("/homework")
    async def act(request: Request, sheet: str, form: Posted) -> Response:
        try:
            return to_job(await run_in_threadpool(change, sheet, form, author(request)))
        except (ConflictError, InputError) as error:
            return await sheet_page(desk, request, sheet, status_of(error), str(error))

    @router.get("/homework/links")
    def download(sheet: str) -> Response:
        students, links = holders(room, sheet, None), Links.read(room)
        if not links.shows(sheet):
            raise Refusal(409, _HIDDEN)
        listed = LinkList({each: links.of(each, sheet) for each in students}, [])
        name = f"attachment; filename*=UTF-8''{quote(f'links-{sheet}.csv', safe='')}"
        headers = {"content-disposition": name, **INERT}
        return Response(listed.csv, media_type="text/csv", headers=headers)

    @router.get("/student/link")
    def look(request: Request, student: str) -> Response:
        listed = hand_out_links(room, None, student, author=author(request))
        return desk.page(
            *(request, "link"),
            here=link("/tutor/student/link", student=student),
            student=room.students()[student],
            own_link=listed.links[student],
            notes=listed.notes,
            is_revoked="revoked" in request.query_params,
        )

    @router.post("/student/link")
    def revoke(request: Request, student: str) -> Response:
        releasing.revoke(room, student, author=author(request))
        return redirect("/tutor/student/link", student=student, revoked=1)

    return router


def _at_once(room: Classroom, sheet: str, act: str, by: str) -> Outcome:
    if act == "open":
        return _told([*hand_out_links(room, sheet, author=by).notes, _OPEN])
    if act == "hide":
        return _told(releasing.hide(room, sheet, author=by))
    if act == "withhold":
        return _told(releasing.take_release_back(room, sheet, author=by))
    if act == "revoke":
        return Outcome([_REVOKED], problems=releasing.revoke(room, None, author=by).problems)
    raise Refusal(400, BAD_FORM)


def _release(sheet: str, force: bool, by: str, room: Classroom, stage: Stage) -> Outcome:
    with stage("Marking") as show:
        return _told(releasing.release_sheet(room, sheet, author=by, force=force, progress=show))


def _told(sentences: Sequence[Text | str]) -> Outcome:
    return Outcome(sentences[:1], notes=sentences[1:])
