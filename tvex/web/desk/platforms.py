"""What goes back to a learning platform: the feedback as a ZIP, and Moodle's worksheet."""

import base64
from functools import partial
from pathlib import PurePath
from typing import get_args

from fastapi import APIRouter, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import Response

from tvex import classroom
from tvex.classroom import Classroom, ConflictError
from tvex.classroom.codes import digest
from tvex.classroom.exceptions import deadlines
from tvex.classroom.feedback_zips import write_feedback_zip
from tvex.classroom.receiving import Stage
from tvex.classroom.return_folders import Platform
from tvex.classroom.worksheet import fill_worksheet
from tvex.classroom.worksheet_rows import WorksheetFile
from tvex.errors import InputError
from tvex.text import Text
from tvex.web.desk.access import author
from tvex.web.desk.context import Desk, Posted, feedback_folder, status_of
from tvex.web.desk.jobs import Download, Job, Outcome
from tvex.web.desk.language import filled
from tvex.web.desk.outcomes import to_job
from tvex.web.desk.sheets import sheet_page
from tvex.web.engine import in_engine
from tvex.web.pages import Refusal, link
from tvex.web.posts import BAD_FORM, Form

_ZIP = Text("Korrektur zu Blatt {} als ZIP", "The feedback on sheet {} as a ZIP")
_PACKED = Text("Korrekturen im ZIP: {}.", "Feedback files in the ZIP: {}.")
_WORKSHEET = Text("Bewertungstabelle zu Blatt {}", "The worksheet for sheet {}")
_FILLED = Text("Eingetragene Bewertungen: {}.", "Grades filled in: {}.")
_NO_WORKSHEET = Text("wählen Sie die Bewertungstabelle aus Moodle", "choose Moodle's worksheet")


def platform_routes(desk: Desk) -> APIRouter:
    router, room = APIRouter(), desk.room

    @router.post("/platform")
    async def make(request: Request, sheet: str, form: Posted) -> Response:
        await run_in_threadpool(room.sheets, sheet)
        back, by, worksheet = link("/tutor/sheet", sheet=sheet), author(request), _uploaded(form)
        try:
            if "platform" in form:
                job = Job(filled(_ZIP, sheet), back, by)
                work = partial(_pack, sheet, _platform(form), worksheet, "force" in form)
                desk.jobs.start(job, work)
            elif worksheet:
                outcome = await in_engine(_fill, room, sheet, worksheet)
                desk.jobs.keep(job := Job(filled(_WORKSHEET, sheet), back, by, outcome))
            else:
                return await sheet_page(desk, request, sheet, 422, _NO_WORKSHEET)
        except (ConflictError, InputError) as error:
            return await sheet_page(desk, request, sheet, status_of(error), str(error))
        return to_job(job)

    return router


def _platform(form: Form) -> Platform:
    known: tuple[Platform, ...] = get_args(Platform)
    for platform in known:
        if platform == form["platform"]:
            return platform
    raise Refusal(400, BAD_FORM)


def _uploaded(form: Form) -> WorksheetFile | None:
    """The page's script sends a file as its name, a colon, and its bytes in Base64."""
    name, colon, encoded = form.get("upload", "").rpartition(":")
    try:
        return (
            WorksheetFile(name[-100:], base64.b64decode(encoded, validate=True)) if colon else None
        )
    except ValueError:
        raise Refusal(400, BAD_FORM) from None


def _pack(
    sheet: str,
    platform: Platform,
    worksheet: WorksheetFile | None,
    force: bool,
    room: Classroom,
    stage: Stage,
) -> Outcome:
    is_current = partial(_is_unchanged, sheet, _state(room, sheet))
    with stage("Typesetting") as show:
        made = write_feedback_zip(
            *(room, sheet, platform, feedback_folder(room), "auto", show),
            worksheet=worksheet if platform == "moodle" else None,
            force=force,
        )
    download = Download(made.path.name, made.path.read_bytes(), is_current) if made.path else None
    notes = [*classroom.stale_sheets(room, classroom.results(room, sheet)), *made.notes]
    return Outcome([filled(_PACKED, len(made.students))], "", made.problems, notes, (), download)


def _fill(room: Classroom, sheet: str, file: WorksheetFile) -> Outcome:
    is_current = partial(_is_unchanged, sheet, _state(room, sheet))
    made = fill_worksheet(room, sheet, file)
    name = f"{PurePath(file.name).stem}-filled.csv"
    download = Download(name, made.text.encode("utf-8-sig"), is_current)
    notes = [*classroom.stale_sheets(room, classroom.results(room, sheet)), *made.notes]
    return Outcome([filled(_FILLED, made.filled)], "", made.problems, notes, (), download)


def _state(room: Classroom, sheet: str) -> str:
    """Returns what changes with the sheet's points, comments and deadlines."""
    results = [
        [r.student.id, r.version, r.points, r.max_points, r.is_open, r.is_excused]
        + [[mark.points, mark.message] for mark in (r.shown.marks if r.shown else ())]
        for r in classroom.results(room, sheet)
    ]
    return digest(results, [str(due) for due in deadlines(room, sheet).values()])


def _is_unchanged(sheet: str, state: str, room: Classroom) -> bool:
    return _state(room, sheet) == state
