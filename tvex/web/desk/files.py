"""Scans and prints: whose they are, and what they say. Also the pictures of any stored file."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from fastapi import APIRouter, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import Response
from markupsafe import Markup

from tvex import classroom
from tvex.classroom import ConflictError, Issue, codes
from tvex.classroom.previews import picture, preview
from tvex.compose.slots import Slot
from tvex.errors import InputError
from tvex.web.desk.access import author
from tvex.web.desk.context import Desk, Posted
from tvex.web.engine import in_engine
from tvex.web.pages import Refusal, redirect
from tvex.web.posts import BAD_FORM, Form

_NOT_ANSWERS = ("csrf", "version", "blank")
_INERT = {"content-security-policy": "default-src 'none'; sandbox"}
_SUFFIX = re.compile(r"\.(?:pdf|txt|png|jpe?g|gif|webp|heic|tiff?|docx?|odt|rtf|xlsx?)$", re.I)


@dataclass(frozen=True)
class _Entry:
    issue: Issue
    html: Markup
    filled: int
    loose: dict[str, str]  # values that no box of the form can hold


def file_routes(desk: Desk) -> APIRouter:
    router, room = APIRouter(prefix="/files/{file}"), desk.room

    async def show(
        request: Request, file: int, status: int = 200, error: str = "", sent: Form | None = None
    ) -> Response:
        shown = await run_in_threadpool(preview, room, file)
        outcome, query = shown.stored.outcome, request.query_params
        sheets, students = await run_in_threadpool(lambda: (room.sheets(), room.students()))
        sheet = (
            query.get("sheet") or outcome.sheet or (next(iter(sheets)) if len(sheets) == 1 else "")
        )
        who, entry = query.get("student", outcome.student or "").strip(), None
        if who and (sheet or codes.is_code(who)):
            try:
                issue = await run_in_threadpool(_issue, desk, sheet, who)
            except InputError as unknown:
                status, error = 422, str(unknown)
            else:
                entry = await in_engine(_entry, desk, file, issue, sent)
                sheet, who = issue.sheet, issue.student
        others = []
        if entry:
            result = await run_in_threadpool(classroom.result_of, room, sheet, who)
            others = [other for other in result.submissions if other.id != file]
        return desk.page(
            *(request, "file", status),
            preview=shown,
            sheets=sheets,
            students=students,
            sheet=sheet,
            who=who,
            entry=entry,
            others=others,
            error=error,
            conflict=status == 409,
            # Only a tutor who was told of a newer version may save over it.
            version=_version(sent) if sent and status != 409 else shown.stored.version,
        )

    @router.get("")
    async def look(request: Request, file: int) -> Response:
        return await show(request, file)

    @router.post("")
    async def enter(
        request: Request, file: int, sheet: str, student: str, form: Posted
    ) -> Response:
        issue = await run_in_threadpool(classroom.issue_of, room, sheet, student)
        fields, version = _answers(form), _version(form)
        try:
            if not fields and "blank" not in form:
                raise InputError("no answer is typed; if the sheet is blank, tick the box below")
            await in_engine(
                classroom.enter, room, file, issue, fields, version=version, author=author(request)
            )
        except (ConflictError, InputError) as error:
            status = 409 if isinstance(error, ConflictError) else 422
            return await show(request, file, status, str(error), form)
        return redirect("/tutor/result", sheet=sheet, student=student, file=file)

    @router.post("/dismiss")
    async def dismiss(request: Request, file: int, form: Posted) -> Response:
        comment, version, who = form.get("comment", "")[:200], _version(form), author(request)
        try:
            await run_in_threadpool(
                classroom.dismiss, room, file, comment, version=version, author=who
            )
        except ConflictError as error:
            return await show(request, file, 409, str(error))
        return redirect(f"/tutor/files/{file}")

    @router.get("/pages/{page}")
    def page_picture(file: int, page: int) -> Response:
        content, media_type = picture(room, file, page - 1)
        return Response(content, media_type=media_type, headers=_INERT)

    @router.get("/original")
    def download(file: int) -> Response:
        stored, data = classroom.original(room, file)
        # Under its own name, a web page or a program would run at a double click.
        known = _SUFFIX.search(stored.arrival.name)
        suffix = ".pdf" if stored.arrival.kind == "pdf" else known[0].lower() if known else ".bin"
        headers = {"content-disposition": f'attachment; filename="file-{file}{suffix}"', **_INERT}
        return Response(data, media_type="application/octet-stream", headers=headers)

    return router


def _issue(desk: Desk, sheet: str, who: str) -> Issue:
    try:
        return classroom.issue_of(desk.room, sheet, who)
    except InputError:
        if not codes.is_code(who):
            raise
    return desk.room.issue_with_code(who)


def _entry(desk: Desk, file: int, issue: Issue, sent: Form | None) -> _Entry:
    documents = desk.room.documents(issue)
    fields = _answers(sent) if sent else classroom.proposed_fields(desk.room, file, issue)
    multiline = documents.sheet.multiline_names
    # A browser would join the lines of a one-line box without a gap.
    fields = {n: text if n in multiline else text.replace("\n", " ") for n, text in fields.items()}
    loose = {n: text for slot in documents.sheet.slots for n, text in _loose(slot, fields).items()}
    html = desk.pages.blocks([c.task() for c in documents.composers], documents.lang, fields)
    return _Entry(issue, html, len(fields), loose)


def _loose(slot: Slot, fields: Mapping[str, str]) -> dict[str, str]:
    """An answer file may give a table as one text, or a tick as "x"."""
    states = slot.form.states
    return {
        name: fields[name]
        for name in (slot.name, *slot.field_names)
        if name in fields
        if name not in slot.field_names or (states and fields[name] not in states)
    }


def _answers(form: Form) -> dict[str, str]:
    """A ticked box comes after a loose value of the same name, and so overrides it."""
    return {n: text for n, text in form.multi_items() if n not in _NOT_ANSWERS and text.strip()}


def _version(form: Form) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", text := form.get("version", "")):
        raise Refusal(400, BAD_FORM)
    return int(text)
