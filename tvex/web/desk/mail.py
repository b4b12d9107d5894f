"""Sending a sheet or its feedback after a preview, and fetching what students have mailed.

A typed password goes only to the process that logs in with it.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from fastapi import APIRouter, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import Response
from starlette.datastructures import QueryParams

from tvex.classroom import Classroom, ConflictError
from tvex.classroom.lookup import student_for
from tvex.classroom.receiving import Stage
from tvex.classroom.room import full_name
from tvex.classroom.standings import stale_sheets
from tvex.course.course import Course
from tvex.course.mail_settings import Server
from tvex.errors import InputError
from tvex.intake.collect import Problem
from tvex.mail import fetching, sending
from tvex.mail.access import AskPassword, access_to, configured, password_from_environment
from tvex.mail.mailing import Mailing, plan_mailing
from tvex.mail.outbox import sender_of
from tvex.text import Text
from tvex.web.desk.access import author
from tvex.web.desk.context import Desk, Posted, feedback_folder, status_of
from tvex.web.desk.jobs import Job, Outcome
from tvex.web.desk.language import filled
from tvex.web.desk.outcomes import to_job
from tvex.web.engine import in_engine
from tvex.web.pages import Refusal, link, redirect
from tvex.web.posts import BAD_FORM, Form

_SHEET = Text("Blatt {} senden", "Sending sheet {}")
_FEEDBACK = Text("Korrektur zu Blatt {} senden", "Sending the feedback on sheet {}")
_FETCHING = Text("Mails abholen", "Fetching mail")
_CHANGED = "the mails have changed since the preview; look again"
_SENT = Text("Gesendete Mails: {} von {}.", "Mails sent: {} of {}.")
_TRIAL = Text(
    "Das war eine Probe an {}; im Kurs hat niemand eine Mail erhalten.",
    "This was a trial to {}, and no student got a mail.",
)
_THE_REST = Text(
    "Ein neuer Versuch sendet nur, was noch fehlt.", "Another try sends only what is left."
)
_MARKED = Text(
    "Bewertete Abgaben: {}. Davon brauchen eine Person: {}.",
    "Submissions marked: {}. Of these, a person must see: {}.",
)
_WHOSE = Text("{}: Blatt {}", "{}: sheet {}")
_NO_EXTRA = Text(
    "Scans und Fotos werden nur mit dem Extra tvex[scan] gelesen; sie warten in der Warteschlange.",
    "Scans and photos are read only with the extra tvex[scan], so they wait in the queue.",
)


@dataclass(frozen=True)
class _Asked:
    """A mailing's options, as its address holds them."""

    sheet: str
    feedback: bool
    student: str
    to: str
    force: bool
    again: bool

    @classmethod
    def by(cls, sheet: str, query: QueryParams) -> "_Asked":
        student, to = (query.get(name, "").strip() for name in ("student", "to"))
        feedback, force, again = (query.get(name) == "1" for name in ("feedback", "force", "again"))
        return cls(sheet, feedback, student, to, force, again)

    def link(self, path: str = "/tutor/mail") -> str:
        given = {name: value for name, value in vars(self).items() if value}
        return link(path, **{name: 1 if v is True else v for name, v in given.items()})

    def plan(self, room: Classroom, shown: str | None = None) -> Mailing:
        """Returns the mailing. Raises if it is not the one whose version was `shown`."""
        mailing = plan_mailing(
            *(room, self.sheet),
            feedback=self.feedback,
            student=student_for(room, self.student).id if self.student else None,
            trial=self.to or None,
            force=self.force,
            again=self.again,
        )
        if shown not in (None, mailing.version):
            raise ConflictError(_CHANGED)
        return mailing


def mail_routes(desk: Desk) -> APIRouter:
    router, room = APIRouter(prefix="/mail"), desk.room

    async def show(request: Request, asked: _Asked, status: int = 200, error: str = "") -> Response:
        await run_in_threadpool(room.sheets, asked.sheet)
        mailing, sender, unusable = None, "", ""
        settings = (await run_in_threadpool(Course, room.course.folder)).settings
        try:
            mailing = await in_engine(asked.plan, room)
            configured(settings.mail.smtp, "smtp")
            sender = sender_of(settings).address
        except InputError as cause:
            unusable = str(cause)
        return await run_in_threadpool(
            lambda: desk.page(
                *(request, "mail", status if mailing else 422),
                here=asked.link(),
                sheet=asked.sheet,
                asked=asked,
                mailing=mailing,
                mail=settings.mail,
                sender=sender,
                needs_password=needs_password,
                unusable=unusable,
                error="" if error == unusable else error,
            )
        )

    @router.get("")
    async def preview(request: Request, sheet: str) -> Response:
        return await show(request, _Asked.by(sheet, request.query_params))

    @router.post("")
    async def send(request: Request, sheet: str, form: Posted) -> Response:
        asked, shown = _Asked.by(sheet, request.query_params), form.get("version", "")
        title = filled(_FEEDBACK if asked.feedback else _SHEET, sheet)
        back = _Asked(sheet, asked.feedback, "", "", False, False).link()
        job = Job(title, back, author(request), can_stop=True)
        try:
            await in_engine(asked.plan, room, shown)
            desk.jobs.start(job, partial(_send, asked, shown, _passwords(form), job.author))
        except (ConflictError, InputError) as error:
            return await show(request, asked, status_of(error), str(error))
        return to_job(job)

    @router.post("/settle")
    async def settle(request: Request, sheet: str, form: Posted) -> Response:
        asked = _Asked.by(sheet, request.query_params)
        if form.get("fate") not in ("arrived", "lost") or not form.get("student"):
            raise Refusal(400, BAD_FORM)
        try:
            await run_in_threadpool(
                sending.settle,
                room,
                sheet,
                feedback=asked.feedback,
                student=form["student"],
                arrived=form["fate"] == "arrived",
                author=author(request),
            )
        except (ConflictError, InputError) as error:
            return await show(request, asked, status_of(error), str(error))
        return redirect(asked.link())

    @router.post("/fetch")
    def fetch(request: Request, form: Posted) -> Response:
        job = Job(_FETCHING, "/tutor", author(request))
        since, receipts = form.get("since", "").strip() or None, "receipts" in form
        desk.jobs.start(job, partial(_fetch, since, receipts, _passwords(form), job.author))
        return to_job(job)

    return router


def needs_password(server: Server | None) -> bool:
    return bool(server and server.user and not password_from_environment(server))


def _passwords(form: Form) -> AskPassword:
    return partial(_typed, {name: form.get(f"{name}_password", "") for name in ("smtp", "imap")})


def _typed(passwords: Mapping[str, str], server: Server) -> str | None:
    return passwords[server.protocol] or None


def _send(
    asked: _Asked, shown: str, ask: AskPassword, by: str, room: Classroom, stage: Stage
) -> Outcome:
    mailing = asked.plan(room, shown)
    access = access_to(room.course, configured(room.course.settings.mail.smtp, "smtp"), ask)
    with stage("Sending") as sent, stage("Typesetting") as made:
        report = sending.send_mailing(
            *(room, mailing, access),
            author=by,
            folder=feedback_folder(room),
            progress=sent,
            typesetting=made,
        )
    left_out = [Problem(full_name(e.student), e.text) for e in mailing.left_out if e.is_problem]
    done = [filled(_SENT, len(report.sent), len(mailing.mails))]
    if trial := mailing.wish.trial:
        done.append(filled(_TRIAL, trial))
    return Outcome(
        done,
        report.stopped,
        [*report.problems, *left_out],
        [_THE_REST] if report.stopped and not trial else [],
        list(map(full_name, report.sent)),
    )


def _fetch(
    since: str | None, receipts: bool, ask: AskPassword, by: str, room: Classroom, stage: Stage
) -> Outcome:
    notes: list[Text | str] = []
    fetched = fetching.fetch(
        room,
        author=by,
        since=since,
        receipts=receipts,
        ask=ask,
        stage=stage,
        without_extra=lambda: notes.append(_NO_EXTRA),
    )
    intake, results = fetched.intake, fetched.intake.results
    undecided = sum(bool(result.is_open or result.late) for result in results)
    return Outcome(
        [*fetched.lines(), *([filled(_MARKED, len(results), undecided)] if results else [])],
        # A problem may hold its whole file.
        problems=[Problem(problem.file, problem.message) for problem in intake.problems]
        + fetched.unsent,
        notes=[*notes, *intake.remarks, *stale_sheets(room, results)],
        details=[
            *(filled(_WHOSE, full_name(result.student), result.sheet) for result in results),
            *(f"{notice.file}: {notice.message}" for notice in fetched.passed_over),
        ],
    )
