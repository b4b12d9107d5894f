"""The desk's language: the tutor's choice, or else the browser's."""

from collections.abc import Callable
from functools import partial

from fastapi import Request
from fastapi.responses import Response

from tvex.classroom.phrases import in_language
from tvex.text import LANGUAGES, Lang, Text
from tvex.web.desk.access import YEAR, set_cookie
from tvex.web.pages import accepted

_COOKIE = "tvex-lang"


def language(request: Request) -> Lang:
    chosen = [request.query_params.get("lang"), request.cookies.get(_COOKIE)]
    wishes = [*chosen, *accepted(request)]
    return next((lang for wish in wishes for lang in LANGUAGES if lang == wish), "en")


def remember_language(request: Request, response: Response) -> None:
    if (wish := request.query_params.get("lang", "")) in LANGUAGES:
        set_cookie(request, response, _COOKIE, wish, YEAR)


def translator(lang: Lang) -> Callable[[Text | str], str]:
    """Returns what puts a text of the desk, or a message of the classroom, in this language."""
    return partial(_told, lang)


def filled(text: Text, *values: object) -> Text:
    return Text(text.de.format(*values), text.en.format(*values))


def _told(lang: Lang, message: Text | str) -> str:
    return message[lang] if isinstance(message, Text) else in_language(message, lang)
