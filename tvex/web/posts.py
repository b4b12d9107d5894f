"""Reads posted forms. Only URL-encoded ones are taken; the desk's script puts a file in a field."""

from urllib.parse import parse_qsl

from fastapi import Request
from starlette.datastructures import ImmutableMultiDict

from tvex.text import Text
from tvex.web.pages import Refusal

Form = ImmutableMultiDict[str, str]

BAD_FORM = Text(
    "Dieses Formular passt nicht zur Seite. Laden Sie sie bitte neu.",
    "This form does not fit the page. Please load it again.",
)
_MOST_FIELDS = 5000


async def posted(request: Request) -> Form:
    body = await request.body()
    encoding = request.headers.get("content-type", "")
    if body and not encoding.startswith("application/x-www-form-urlencoded"):
        raise Refusal(415, BAD_FORM)
    try:
        pairs = parse_qsl(body.decode(), keep_blank_values=True, max_num_fields=_MOST_FIELDS)
    except ValueError:
        raise Refusal(400, BAD_FORM) from None
    return Form([(name, text.replace("\r\n", "\n")) for name, text in pairs])
