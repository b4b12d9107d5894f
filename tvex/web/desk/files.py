"""A stored file: whose it is, what it says, and whether it is a submission at all."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from fastapi import APIRouter, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import Response

from tvex import classroom
from tvex.classroom import Classroom, ConflictError, Issue, LossError, Result, StoredFile
from tvex.classroom.previews import Preview, preview
from tvex.errors import InputError
from tvex.text import Text
from tvex.web.desk.access import author
from tvex.web.desk.context import Desk, Posted, status_of
from tvex.web.desk.entry import answers_in, entry_form
from tvex.web.engine import in_engine
from tvex.web.pages import Refusal, link, redirect
from tvex.web.posts import BAD_FORM, Form

_MOST_OTHERS = 12
_NO_ANSWER = Text(
    "es ist keine Antwort eingetragen; enthält die Datei keine, kreuzen Sie das unten an",
    "no answer is typed; if the file holds none, tick the box below",
)


@dataclass(frozen=True)
class _Failure:
    """A change that was not stored. The page comes back with it."""

    form: str
    sent: Form
    status: int
    error: Text | str
    loss: LossError | None = None


def file_routes(desk: Desk) -> APIRouter:
    router, room = APIRouter(), desk.room

    async def show(request: Request, file: int, failure: _Failure | None = None) -> Response:
        shown = await run_in_threadpool(preview, room, file)
        outcome, query = shown.stored.outcome, request.query_params
        sheets, students = await run_in_threadpool(lambda: (room.sheets(), room.students()))
        sheet = (
            query.get("sheet") or outcome.sheet or (next(iter(sheets)) if len(sheets) == 1 else "")
        )
        who, entry = query.get("student", outcome.student or "").strip(), None
        status, error = (failure.status, failure.error) if failure else (200, "")
        if failure and failure.form == "assign":
            who, sheet = failure.sent.get("student", ""), failure.sent.get("sheet", "")
        elif who and (sheet or "student" in query):
            try:
                issue = await run_in_threadpool(_issue_for, room, who, sheet)
            except InputError as unknown:
                status, error = 422, str(unknown)
            else:
                typed = failure.sent if failure and failure.form == "entry" else None
                entry = await in_engine(entry_form, desk, file, issue, typed)
                sheet, who = issue.sheet, issue.student
        result = await run_in_threadpool(classroom.result_of, room, sheet, who) if entry else None
        others = await run_in_threadpool(_others, room, shown.stored, result)
        is_outdated = failure is not None and status == 409 and not failure.loss
        return await run_in_threadpool(
            partial(desk.page, request, "file", status),
            here=link(
                f"/tutor/files/{file}", sheet=query.get("sheet"), student=query.get("student")
            ),
            sheet=sheet or None,
            preview=shown,
            students=students,
            who=who,
            entry=entry,
            others=others,
            sights=[sight for sight in result.sights if sight.file.id == file] if result else [],
            error=error,
            sent=failure.sent if failure else Form(),
            loss=failure and failure.loss,
            conflict=is_outdated,
            # Only a tutor who was told of a newer version may save over it.
            version=_version(failure.sent) if failure and not is_outdated else shown.stored.version,
        )

    async def change(
        request: Request, file: int, name: str, form: Form, store: Callable[..., str | None]
    ) -> Response:
        try:
            to = await in_engine(store, version=_version(form), author=author(request))
        except (ConflictError, InputError) as error:
            return await show(request, file, _Failure(name, form, status_of(error), str(error)))
        return redirect(to or f"/tutor/files/{file}")

    @router.get("/files/{file}")
    async def look(request: Request, file: int) -> Response:
        return await show(request, file)

    @router.post("/files/{file}")
    async def enter(
        request: Request, file: int, sheet: str, student: str, form: Posted
    ) -> Response:
        issue = await run_in_threadpool(classroom.issue_of, room, sheet, student)
        fields, version = answers_in(form), _version(form)
        if not fields and "blank" not in form:
            return await show(request, file, _Failure("entry", form, 422, _NO_ANSWER))
        store = partial(classroom.enter, room, file, issue, fields, accept=form.get("accept", ""))
        try:
            await in_engine(store, version=version, author=author(request))
        except LossError as loss:
            return await show(request, file, _Failure("entry", form, 409, "", loss))
        except (ConflictError, InputError) as error:
            return await show(request, file, _Failure("entry", form, status_of(error), str(error)))
        return redirect("/tutor/result", sheet=sheet, student=student, file=file)

    @router.post("/files/{file}/assign")
    async def assign(request: Request, file: int, form: Posted) -> Response:
        def store(version: int, author: str) -> str | None:
            issue = classroom.issue_for(room, form.get("student", ""), form.get("sheet") or None)
            if classroom.original(room, file)[0].outcome.state == "marked":
                # It moves once its answers are confirmed for the other sheet.
                return link(f"/tutor/files/{file}", sheet=issue.sheet, student=issue.student)
            classroom.assign(room, file, issue, version=version, author=author)
            if classroom.original(room, file)[0].outcome.state == "marked":  # A scan was read.
                return link("/tutor/result", sheet=issue.sheet, student=issue.student)
            return None

        return await change(request, file, "assign", form, store)

    @router.post("/files/{file}/dismiss")
    async def dismiss(request: Request, file: int, form: Posted) -> Response:
        store = partial(classroom.dismiss, room, file, form.get("comment", "")[:200])
        return await change(request, file, "dismiss", form, store)

    @router.post("/files/{file}/take-back")
    async def take_back(request: Request, file: int, form: Posted) -> Response:
        return await change(request, file, "back", form, partial(classroom.take_back, room, file))

    @router.get("/set-aside")
    def set_aside(request: Request, sheet: str = "") -> Response:
        files, students = classroom.set_aside_files(room, sheet or None), room.students()
        return desk.page(request, "set-aside", sheet=sheet or None, files=files, students=students)

    return router


def _issue_for(room: Classroom, who: str, sheet: str) -> Issue:
    if classroom.is_spare(who):  # No search finds the holder of a spare copy.
        return classroom.issue_of(room, sheet, who)
    return classroom.issue_for(room, who, sheet or None)


def _others(room: Classroom, file: StoredFile, result: Result | None) -> list[Preview]:
    """Returns the student's other files for the sheet, and those that wait from the same sender."""
    student = result.student.id if result else file.outcome.student
    others = [
        other
        for other in classroom.waiting_files(room, result.sheet if result else None)
        if (student and other.outcome.student == student)
        or (file.arrival.sender and other.arrival.sender == file.arrival.sender)
    ]
    if result:
        others += [*(each.stored for each in result.submissions), *result.set_aside]
    # What came in the same mail is the likeliest to explain this file.
    others.sort(key=lambda other: (abs(other.arrival.sent - file.arrival.sent), other.id))
    ids = list(dict.fromkeys(other.id for other in others if other.id != file.id))
    return [preview(room, other) for other in ids[:_MOST_OTHERS]]


def _version(form: Form) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", text := form.get("version", "")):
        raise Refusal(400, BAD_FORM)
    return int(text)
