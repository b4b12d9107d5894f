"""All that is stored about a student: their export, and their erasure."""

from fastapi import APIRouter, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import Response

from tvex.classroom import ConflictError, personal
from tvex.errors import InputError
from tvex.text import Text
from tvex.web.desk.access import author
from tvex.web.desk.context import Desk, Posted, status_of
from tvex.web.desk.jobs import Download, Job, Outcome
from tvex.web.desk.language import filled
from tvex.web.desk.outcomes import job_page, to_job
from tvex.web.engine import in_engine
from tvex.web.pages import link

_PEOPLE = "/tutor/people"
_EXPORT = Text("Datenauskunft für {}", "The data of {}")
_EXPORTED = Text(
    "Die Datei enthält alles, was über diese Person gespeichert ist. Geben Sie sie nur ihr.",
    "The file holds all that is stored about this student. Give it to them alone.",
)
_ERASURE = Text("Löschung", "Erasure")
_ERASED = Text("Die Person ist gelöscht.", "The student is erased.")
_PARTLY = Text(
    "Die Person ist gelöscht, bis auf die Probleme unten.",
    "The student is erased, but for the problems below.",
)
_MISTYPED = Text("das ist nicht die Kennung dieser Person", "that is not this student's ID")


def personal_routes(desk: Desk) -> APIRouter:
    router, room = APIRouter(prefix="/student"), desk.room

    @router.post("/export")
    async def export(request: Request, student: str) -> Response:
        made = await in_engine(personal.export, room, student)
        download = Download(made.name, made.data)
        outcome = Outcome([_EXPORTED], "", made.problems, made.withheld, download=download)
        back = link("/tutor/student", student=student) if student in room.students() else _PEOPLE
        desk.jobs.keep(job := Job(filled(_EXPORT, student), back, author(request), outcome))
        return to_job(job)

    async def ask(
        request: Request, student: str, status: int = 200, error: Text | str = ""
    ) -> Response:
        plan = await in_engine(personal.plan_erasure, room, student)
        return await run_in_threadpool(
            lambda: desk.page(
                *(request, "erase", status),
                here=link("/tutor/student/erase", student=student),
                plan=plan,
                out_of_reach=personal.OUT_OF_REACH,
                error=error,
            )
        )

    @router.get("/erase")
    async def look(request: Request, student: str) -> Response:
        return await ask(request, student)

    @router.post("/erase")
    async def erase(request: Request, student: str, form: Posted) -> Response:
        if form.get("id", "").strip() != student:
            return await ask(request, student, 422, _MISTYPED)
        try:
            with desk.jobs.cleared():
                done = await in_engine(personal.erase, room, student, author=author(request))
        except (ConflictError, InputError) as error:
            return await ask(request, student, status_of(error), str(error))
        said = _PARTLY if done.problems else _ERASED
        details = [line.strip() for line in done.lines()]
        outcome = Outcome([said], "", done.problems, [personal.OUT_OF_REACH], details)
        # It is shown once, and not kept.
        job = Job(_ERASURE, _PEOPLE, author(request), outcome)
        return await run_in_threadpool(job_page, desk, request, job, _PEOPLE)

    return router
