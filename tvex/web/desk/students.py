"""One student's semester with the exceptions for them, and the list that leads to it."""

import re

from fastapi import APIRouter, Request
from fastapi.responses import Response

from tvex import classroom
from tvex.classroom import Classroom, ConflictError, StudentRecord, exceptions, granting
from tvex.classroom.codes import digest
from tvex.classroom.decisions import MOST_COMMENT_LENGTH
from tvex.classroom.lookup import student_for
from tvex.classroom.senders import alphabetical
from tvex.errors import InputError
from tvex.intake.roster import typed_student
from tvex.text import Text
from tvex.web.desk.access import author
from tvex.web.desk.context import Desk, Posted, status_of
from tvex.web.pages import Refusal, link, redirect
from tvex.web.posts import BAD_FORM, Form

_CHANGED = Text(
    "die Ausnahmen oder Dateien dieser Person haben sich inzwischen geändert; "
    "sehen Sie noch einmal nach",
    "this student's exceptions or files have changed meanwhile; look again",
)


def student_routes(desk: Desk) -> APIRouter:
    router, room = APIRouter(), desk.room

    def listing(request: Request, search: str, sent: Form, error: str = "") -> Response:
        with room.book.reading() as ledger:
            granted = exceptions.read_exceptions(ledger)
        return desk.page(
            *(request, "people", 422 if error else 200),
            here=link("/tutor/people", search=search or None),
            students=sorted(room.students().values(), key=alphabetical),
            found={student.id for student in classroom.find_students(room, search)},
            granted=granted,
            search=search,
            most_bonus=len(room.course.settings.admission.bonus),
            most_comment_length=MOST_COMMENT_LENGTH,
            sent=sent,
            error=error,
        )

    @router.get("/people")
    def people(request: Request, search: str = "") -> Response:
        if search.strip() and len(found := classroom.find_students(room, search)) == 1:
            return redirect("/tutor/student", student=found[0].id)
        return listing(request, search, Form())

    @router.post("/people")
    def admit_newcomer(request: Request, form: Posted) -> Response:
        try:
            new, comment = typed_student(form.get("id", ""), form.get("name", "")), _comment(form)
            granting.carry_over(room, new, _bonus(form), comment, author=author(request))
        except InputError as error:
            return listing(request, "", form, str(error))
        return redirect("/tutor/student", student=student_for(room, new.id).id, stored=1)

    def show(
        request: Request, student: str, sent: Form, status: int = 200, error: Text | str = ""
    ) -> Response:
        record, query = classroom.student_record(room, student), request.query_params
        return desk.page(
            *(request, "student", status),
            here=link("/tutor/student", student=student, sheet=query.get("sheet")),
            record=record,
            version=_version(record),
            meant=query.get("sheet"),
            is_stored="stored" in query,
            settings=room.course.settings,
            most_comment_length=MOST_COMMENT_LENGTH,
            sent=sent,
            error=error,
        )

    @router.get("/student")
    def look(request: Request, student: str) -> Response:
        return show(request, student, Form())

    @router.post("/student")
    def change(request: Request, student: str, form: Posted) -> Response:
        if form.get("version") != _version(classroom.student_record(room, student)):
            return show(request, student, form, 409, _CHANGED)
        try:
            _change(room, student, form, author(request))
        except (ConflictError, InputError) as error:
            return show(request, student, form, status_of(error), str(error))
        return redirect("/tutor/student", student=student, stored=1)

    return router


def _change(room: Classroom, student: str, form: Form, by: str) -> None:
    kind, comment = form.get("kind", ""), _comment(form)
    sheet, _, exercise = form.get("about", "").partition("/")
    if "back" in form:
        granting.revoke(room, kind, student, sheet or None, exercise or None, author=by)
    elif kind == exceptions.DROPPED:
        granting.drop(room, student, comment, author=by)
    elif kind == exceptions.ADMITTED:
        granting.carry_over(room, student, _bonus(form), comment, author=by)
    elif kind == exceptions.EXCUSED and sheet:
        granting.excuse(room, student, sheet, comment, author=by)
    elif kind == exceptions.EXTENDED and sheet:
        granting.extend(room, student, sheet, form.get("until", ""), comment, author=by)
    elif kind == exceptions.POINTS and sheet:
        points = granting.read_points(form.get("points", ""))
        granting.set_points(room, student, sheet, points, exercise or None, comment, author=by)
    else:
        raise Refusal(400, BAD_FORM)


def _comment(form: Form) -> str:
    return form.get("comment", "")


def _bonus(form: Form) -> int:
    if not re.fullmatch(r"[0-9]{1,6}", bonus := form.get("bonus", "0")):
        raise Refusal(400, BAD_FORM)
    return int(bonus)


def _version(record: StudentRecord) -> str:
    """Set points are about the files that were shown, and replace no colleague's unseen."""
    own, results = record.exceptions, record.standing.results.values()
    granted = [own.drop, own.admission, *(own.sheets[sheet.name] for sheet in record.sheets)]
    files = [each.id for result in results for each in result.submissions]
    return digest(record.standing.pseudonym, repr(granted), files)
