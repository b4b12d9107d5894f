"""Scanned answers, one at a time: confirm the reading, correct it, or give points."""

from collections.abc import Mapping, Sequence

from fastapi import APIRouter, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import Response

from tvex import classroom
from tvex.classroom import ConflictError, Crop
from tvex.classroom.decisions import MOST_COMMENT_LENGTH
from tvex.classroom.previews import previews_with_scans
from tvex.errors import InputError
from tvex.sheets.unconfirmed import WORKING_ONLY
from tvex.text import Text
from tvex.web.desk.access import author
from tvex.web.desk.addresses import address, question_of
from tvex.web.desk.answers import last_decision
from tvex.web.desk.context import Desk, Posted, status_of
from tvex.web.desk.judging import NO_NUMBER, guide_to, sent_verdict
from tvex.web.desk.runs import Run, crops_at
from tvex.web.desk.transcripts import Transcript, transcripts_of
from tvex.web.engine import in_engine
from tvex.web.pages import Refusal, redirect
from tvex.web.posts import Form

_GONE = Text(
    "Diese gescannte Antwort gibt es nicht oder nicht mehr; vielleicht wurde ihre Datei "
    "beiseitegelegt.",
    "There is no such scanned answer now; its file may have been set aside.",
)
_CHANGED = Text(
    "Diese Antwort hat sich inzwischen geändert; sehen Sie noch einmal nach.",
    "This answer has changed meanwhile; look again.",
)


def reading_routes(desk: Desk) -> APIRouter:
    """Returns the routes. `whole` names the question whose whole pages the tutor wants to see."""
    router, room = APIRouter(), desk.room

    def named(wanted: str) -> tuple[Crop, list[Crop]]:
        for found in crops_at(room, [wanted]):
            return found
        raise Refusal(404, _GONE)

    async def show(
        request: Request,
        run: Run,
        crop: Crop,
        exercise: Sequence[Crop],
        status: int = 200,
        error: Text | str = "",
        sent: Form | None = None,
    ) -> Response:
        transcripts = await in_engine(transcripts_of, desk, exercise)
        own, query = transcripts[crop.ref.name], request.query_params
        # The key must not bias a reading, so the next one brings it only if there is no reading.
        is_whole = query.get("whole") == question_of(crop) and ("a" in query or own.is_unread)
        # An empty box does not tell what the working is worth.
        is_whole |= not own.is_automatic or crop.case.unopened.reason == WORKING_ONLY.code
        guide = await in_engine(guide_to, desk, crop.case) if is_whole else None

        def page() -> Response:
            case, whole = crop.case, question_of(crop) if is_whole else None
            previews = []
            if guide:
                result = classroom.result_of(room, case.sheet, case.student.id)
                previews = previews_with_scans(room, result, [case.source.id], guide.fields)
            return desk.page(
                *(request, "reading", status),
                here=run.link(a=address(crop.ref), whole=whole),
                sheet=case.sheet,
                is_counted=False,
                run=run,
                whole=whole,
                own=own,
                others=[each for each in transcripts.values() if each is not own],
                edited={name: _edited(each, sent) for name, each in transcripts.items() if sent},
                guide=guide,
                previews=previews,
                most_comment_length=MOST_COMMENT_LENGTH,
                last=last_decision(desk, request),
                error=error,
                conflict=status == 409 or bool(sent and not _is_current(crop, sent)),
                sent=sent,
            )

        return await run_in_threadpool(page)

    @router.get("/readings")
    def begin(request: Request, sheet: str = "", start: str = "") -> Response:
        """Leads to the open readings, from the question `start` on."""
        questions = list(desk.queue(request, sheet or None).crops)
        first = next((n for n, each in enumerate(questions) if question_of(each[0]) == start), 0)
        crops = [crop for each in questions[first:] + questions[:first] for crop in each]
        if not crops:
            return redirect("/tutor", **_passed_on(request))
        return redirect(Run.through(crops, sheet or None).link(**_passed_on(request)))

    @router.get("/reading")
    async def look(request: Request, a: str = "") -> Response:
        """Shows the answer `a`, or else the run's first that is still open."""
        run = Run.asked(request.query_params)
        if a:
            return await show(request, run, *await run_in_threadpool(named, a))
        still_open = (found for found in crops_at(room, run.following) if found[0].is_open)
        if found := await run_in_threadpool(lambda: next(still_open, None)):
            return await show(request, run.after(found[0]), *found)
        return redirect(run.end(**_passed_on(request)))

    @router.post("/reading")
    async def confirm(request: Request, a: str, form: Posted) -> Response:
        async def refuse(status: int, error: Text | str) -> Response:
            found = await run_in_threadpool(named, a)
            return await show(request, run, *found, status, error, form)

        run, (points, comment) = Run.asked(request.query_params), sent_verdict(form)
        crop, exercise = await run_in_threadpool(named, a)
        if points is None and (comment.strip() or form.get("points", "").strip()):
            return await refuse(422, NO_NUMBER)
        try:
            stored = await in_engine(
                _store, desk, crop, exercise, form, points, comment, author(request)
            )
        except (ConflictError, InputError) as error:
            return await refuse(status_of(error), str(error))
        whole = question_of(crop) if points is not None else None
        return redirect(run.onward(read=stored, whole=whole if run.following else None))

    @router.post("/reading/undo")
    async def undo(request: Request, form: Posted) -> Response:
        """Takes the crops back, and shows the first again, on the way `back`."""

        def unconfirm() -> Crop:
            crops = [named(wanted)[0] for wanted in _by_address(form, "ref") or [""]]
            if not all(_is_current(crop, form) for crop in crops):
                raise Refusal(409, _CHANGED)
            for crop in crops:
                classroom.unconfirm(room, crop.ref, author=author(request))
            return crops[0]

        try:
            first = await in_engine(unconfirm)
        except ConflictError:
            raise Refusal(409, _CHANGED) from None
        return redirect(
            Run.resuming(form.get("back", "")).without(first).link(a=address(first.ref))
        )

    @router.get("/reading/stored")
    def stored(request: Request) -> Response:
        return desk.page(request, "stored", is_counted=False)

    return router


def _store(
    desk: Desk,
    crop: Crop,
    exercise: Sequence[Crop],
    form: Form,
    points: float | None,
    comment: str,
    by: str,
) -> list[str]:
    """Confirms the crop and its corrected neighbours, and returns their addresses."""
    transcripts = transcripts_of(desk, exercise)
    own = transcripts.pop(crop.ref.name)
    if points is None and own.is_unread and not own.is_automatic:
        raise InputError("this answer was not read; type it, or give it points")
    changed = [own, *(each for each in transcripts.values() if _edited(each, form))]
    work = []
    for each in changed:
        is_plain = each is not own or points is None
        if not _is_current(each.crop, form):
            # Two tutors may agree, and a save whose reply was lost is sent again.
            if is_plain and each.crop.is_confirmed and each.with_texts(form) == each:
                continue
            student = each.crop.case.student.id
            raise ConflictError(f"the answer of {student} has changed meanwhile; look again")
        work.append((each, each.fields(desk, form)))
    for each, fields in reversed(work):  # After a refusal, the crop itself is as it was.
        if each is not own:
            classroom.confirm(desk.room, each.crop.ref, fields, author=by)
        else:
            typed = None if own.is_unread and not fields else fields
            classroom.confirm(desk.room, crop.ref, typed, points=points, comment=comment, author=by)
    return [address(each.crop.ref) for each in changed]


def _edited(transcript: Transcript, form: Form) -> bool:
    """Tells whether the tutor has changed the texts that their page showed."""
    shown = _by_address(form, "shown").get(address(transcript.crop.ref))
    return shown is not None and shown != transcript.with_texts(form).mark_of_texts


def _is_current(crop: Crop, form: Form) -> bool:
    return _by_address(form, "ref").get(address(crop.ref)) == crop.ref.version


def _by_address(form: Form, name: str) -> dict[str, str]:
    """Reads hidden fields that hold an answer's address, a slash and a value."""
    return dict(value.rpartition("/")[::2] for value in form.getlist(name))


def _passed_on(request: Request) -> Mapping[str, list[str]]:
    """Returns what the next page needs to say what was just stored."""
    return {name: request.query_params.getlist(name) for name in ("read", "done")}
