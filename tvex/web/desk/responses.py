"""What holds for all of the desk's responses, and its page for a request that is refused."""

import re
from collections.abc import Awaitable, Callable

from fastapi import Request
from fastapi.responses import Response

from tvex.web.desk.access import SignedOut
from tvex.web.desk.group_filter import remember_group
from tvex.web.desk.language import language, remember_language, translator
from tvex.web.pages import Pages, Refusal, link
from tvex.web.posts import Form
from tvex.web.site import without_prefix

_OWN_PAGE = re.compile(r"/tutor(?:[/?][!-~]*)?")
_FOR_ONE_VISIT = ("lang", "token", "read", "group")
# Pages fill these in themselves, or must never show them.
NOT_TYPED = (
    *("csrf", "version", "ref", "shown", "stored"),
    *("file", "blank", "accept", "automatic", "back"),
    *("kind", "upload", "smtp_password", "imap_password"),
)


async def finish(request: Request, respond: Callable[[Request], Awaitable[Response]]) -> Response:
    response = await respond(request)
    if request.scope["path"].startswith("/tutor"):
        remember_language(request, response)
        remember_group(request, response)
        # The script goes there itself. `fetch` would load the page too, and hide its address.
        if response.status_code == 303 and "x-desk-script" in request.headers:
            response.status_code = 200
    return response


def own_page(wish: str) -> str:
    """Returns the address if it is one of the desk, and otherwise the queue's."""
    return link(wish if _OWN_PAGE.fullmatch(without_prefix(wish)) else "/tutor")


def asked_page(request: Request) -> str:
    """Returns the address of a GET request, without what is meant for this one visit."""
    query = request.query_params
    kept = {name: query.getlist(name) for name in query if name not in _FOR_ONE_VISIT}
    return own_page(link(request.scope["path"], **kept))


def refusal_page(pages: Pages, request: Request, refusal: Refusal) -> Response:
    """Returns a page that says why, with what was typed, and lets a stranger sign in."""
    lang, sent = language(request), getattr(request.state, "sent", Form())
    is_change = request.method not in ("GET", "HEAD")
    here = link("/tutor") if is_change else asked_page(request)
    if request.scope["path"] == "/tutor" and "next" in request.query_params:
        here = own_page(request.query_params["next"])
    return pages.page(
        *("desk/refusal", lang, refusal.status),
        here=here,
        message=translator(lang)(refusal.message),
        is_signed_out=isinstance(refusal, SignedOut),
        has_bad_token=isinstance(refusal, SignedOut) and "token" in request.query_params,
        is_change=is_change,
        typed=[(n, text) for n, text in sent.multi_items() if text.strip() and n not in NOT_TYPED],
    )
