"""What a student sent beside the fields, and the pages that they left out."""

from fastapi import APIRouter, Request
from fastapi.responses import Response

from tvex import classroom
from tvex.classroom import ConflictError
from tvex.classroom.previews import previews_with_scans
from tvex.classroom.sights import advice_on
from tvex.web.desk.access import author
from tvex.web.desk.answers import last_decision
from tvex.web.desk.context import Desk, Posted
from tvex.web.pages import link, redirect


def look_routes(desk: Desk) -> APIRouter:
    router, room = APIRouter(prefix="/look"), desk.room

    def show(
        request: Request, sheet: str, student: str, error: str = "", comment: str = ""
    ) -> Response:
        result, queue = classroom.result_of(room, sheet, student), desk.queue(request, sheet)
        files = [sight.file.id for sight in result.sights]
        owners = [each.student.id for each in queue.looks]
        return desk.page(
            *(request, "look", 409 if error else 200),
            here=link("/tutor/look", sheet=sheet, student=student),
            sheet=sheet,
            queue=queue,
            result=result,
            previews=previews_with_scans(room, result, files),
            cases=classroom.cases_of(room, result.shown.id, student) if result.shown else [],
            crops=classroom.crops_led_by(room, result.shown.id, student) if result.shown else [],
            has_second_name=any(advice_on(sheet, (sight.finding for sight in result.sights))),
            place=owners.index(student) + 1 if student in owners else None,
            last=last_decision(desk, request),
            error=error,
            comment=comment,
        )

    @router.get("")
    def look(request: Request, sheet: str, student: str) -> Response:
        return show(request, sheet, student)

    @router.post("")
    def account(
        request: Request, sheet: str, student: str, form: Posted, place: int = 1
    ) -> Response:
        comment, version = form.get("comment", "")[:200], form.get("version", "")
        here, who = link("/tutor/look", sheet=sheet, student=student), author(request)
        try:
            if "back" in form:
                classroom.look_again(room, sheet, student, version=version, author=who)
                return redirect(here)
            classroom.account_for(room, sheet, student, comment, version=version, author=who)
        except ConflictError as error:
            return show(request, sheet, student, str(error), comment)
        if not (looks := desk.queue(request, sheet).looks):
            return redirect("/tutor", seen=here)
        following = looks[place - 1 if 1 <= place <= len(looks) else 0]
        return redirect("/tutor/look", sheet=sheet, student=following.student.id, seen=here)

    return router
