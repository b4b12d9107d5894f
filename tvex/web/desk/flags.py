"""A copy flag with its evidence, and a person's ruling on it."""

from fastapi import APIRouter, Request
from fastapi.responses import Response

from tvex import classroom
from tvex.classroom import ConflictError, CopyFlag
from tvex.classroom.codes import digest
from tvex.classroom.decisions import MOST_COMMENT_LENGTH
from tvex.classroom.flag_rulings import Consequence, FlagVerdict
from tvex.classroom.previews import preview
from tvex.errors import InputError
from tvex.text import Text
from tvex.web.desk.access import author
from tvex.web.desk.context import Desk, Posted, status_of
from tvex.web.pages import Refusal, link, redirect
from tvex.web.posts import Form

_RULINGS: dict[str, tuple[FlagVerdict, Consequence]] = {
    "dismissed-none": ("dismissed", "none"),
    "upheld-none": ("upheld", "none"),
    "upheld-exercises": ("upheld", "exercises"),
    "upheld-sheet": ("upheld", "sheet"),
}
_TAKEN_BACK: tuple[FlagVerdict, Consequence] = ("open", "none")
_GONE = Text("Diesen Abschreibverdacht gibt es nicht mehr.", "This copy flag no longer exists.")
_UNCHOSEN = Text("wählen Sie eine Entscheidung", "choose a ruling")
_CHANGED = Text(
    "der Verdacht hat sich inzwischen geändert; sehen Sie noch einmal nach",
    "the flag has changed meanwhile; look again",
)


def flag_routes(desk: Desk) -> APIRouter:
    router, room = APIRouter(prefix="/flag"), desk.room

    def find(sheet: str, student: str, source: str) -> CopyFlag:
        for flag in classroom.copy_flags(room, [classroom.result_of(room, sheet, student)]):
            if flag.source.id == source:
                return flag
        raise Refusal(404, _GONE)

    def show(
        request: Request, flag: CopyFlag, sent: Form, status: int = 200, error: Text | str = ""
    ) -> Response:
        sheet, student = flag.sheet, flag.student.id
        return desk.page(
            *(request, "flag", status),
            here=link("/tutor/flag", sheet=sheet, student=student, source=flag.source.id),
            sheet=sheet,
            flag=flag,
            version=_version(flag),
            preview=preview(room, flag.file),
            rulings=_RULINGS,
            most_comment_length=MOST_COMMENT_LENGTH,
            sent=sent,
            error=error,
        )

    @router.get("")
    def look(request: Request, sheet: str, student: str, source: str) -> Response:
        return show(request, find(sheet, student, source), Form())

    @router.post("")
    def rule(request: Request, sheet: str, student: str, source: str, form: Posted) -> Response:
        flag = find(sheet, student, source)
        if form.get("version") != _version(flag):
            return show(request, flag, form, 409, _CHANGED)
        ruling = _TAKEN_BACK if "back" in form else _RULINGS.get(form.get("ruling", ""))
        if not ruling:
            return show(request, flag, form, 422, _UNCHOSEN)
        (verdict, consequence), reason = ruling, form.get("reason", "")
        try:
            classroom.rule_on(room, flag, verdict, reason, consequence, author=author(request))
        except (ConflictError, InputError) as error:
            return show(request, find(sheet, student, source), form, status_of(error), str(error))
        return redirect("/tutor/result", sheet=sheet, student=student)

    return router


def _version(flag: CopyFlag) -> str:
    """A ruling is about the evidence that was shown, which a new file can change."""
    return digest(flag.version, [[fit.exercise, fit.name, fit.typed] for fit in flag.evidence])
