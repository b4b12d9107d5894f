"""A job's page: how far it is, and then its outcome and its download."""

from urllib.parse import quote

from fastapi import APIRouter, Request
from fastapi.responses import Response

from tvex.text import Text
from tvex.web.desk.context import Desk
from tvex.web.desk.jobs import Job
from tvex.web.desk.originals import INERT
from tvex.web.pages import Refusal, link, redirect

_GONE = Text(
    "Dieses Ergebnis wird nicht mehr aufbewahrt. Was sich geändert hat, steht im Verlauf.",
    "This outcome is no longer kept. The history has what was changed.",
)
_OUTDATED = Text(
    "Die Bewertung hat sich geändert, seit diese Datei entstand. Erzeugen Sie sie neu.",
    "The marks have changed since this file was made. Make it again.",
)


def outcome_routes(desk: Desk) -> APIRouter:
    router = APIRouter(prefix="/job")

    def find(wanted: str) -> Job:
        for job in desk.jobs.recent:
            if job.id == wanted:
                return job
        raise Refusal(404, _GONE)

    @router.get("")
    def look(request: Request, job: str) -> Response:
        return job_page(desk, request, find(job), link("/tutor/job", job=job))

    @router.post("")
    def stop(job: str) -> Response:
        found = find(job)
        found.is_stopping = found.can_stop
        return to_job(found)

    @router.get("/download")
    def download(job: str) -> Response:
        outcome = find(job).outcome
        if not (made := outcome and outcome.download):
            raise Refusal(404, _GONE)
        if made.is_current and not made.is_current(desk.room):
            raise Refusal(409, _OUTDATED)
        name = f"attachment; filename*=UTF-8''{quote(made.name, safe='')}"
        headers = {"content-disposition": name, **INERT}
        return Response(made.data, media_type="application/octet-stream", headers=headers)

    return router


def to_job(job: Job) -> Response:
    return redirect("/tutor/job", job=job.id)


def job_page(desk: Desk, request: Request, job: Job, here: str) -> Response:
    outcome = job.outcome  # It may come while the page is made.
    return desk.page(request, "job", here=here, is_counted=bool(outcome), job=job, outcome=outcome)
