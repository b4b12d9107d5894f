"""The tutorial group that a tutor works on. Like the language, it holds until it is changed."""

from urllib.parse import quote, unquote

from fastapi import Request
from fastapi.responses import Response

from tvex.classroom import Classroom
from tvex.classroom.tutorials import check_group
from tvex.web.desk.access import YEAR, set_cookie

_COOKIE = "tvex-group"


def choose_group(room: Classroom, request: Request) -> None:
    """Settles this request's group. Raises if its address names one that does not exist."""
    if (wish := request.query_params.get("group")) is not None:
        check_group(room, wish or None)
        request.state.group = request.state.chosen_group = wish
    elif kept := unquote(request.cookies.get(_COOKIE, "")):
        # The cookie may be another course's, or an earlier term's.
        is_known = any(student.is_in(kept) for student in room.students().values())
        request.state.group = kept if is_known else None


def group_of(request: Request) -> str | None:
    return getattr(request.state, "group", None) or None


def remember_group(request: Request, response: Response) -> None:
    if (chosen := getattr(request.state, "chosen_group", None)) is not None:
        set_cookie(request, response, _COOKIE, quote(chosen, safe=""), YEAR)
