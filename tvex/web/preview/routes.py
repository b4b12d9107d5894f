"""The preview's page, and the state that its script asks for."""

import re
from collections.abc import Collection
from pathlib import Path
from typing import Any

from fastapi import FastAPI, Request
from fastapi.responses import JSONResponse, Response
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp

from tvex import BUNDLED
from tvex.course.course import Course
from tvex.text import LANGUAGES, Lang, Text
from tvex.web.guard import Guard
from tvex.web.pages import NOT_FOUND, Pages, Refusal
from tvex.web.preview.process import Failure
from tvex.web.preview.session import Session

_LINES_AROUND = 3
_PLACE = re.compile(r"(.+?\.py):(\d+): ")
_SEED = re.compile(r"-?[0-9]{1,18}")
_BAD_SEED = Text("Der Seed muss eine ganze Zahl sein.", "The seed must be a whole number.")


def preview_app(
    session: Session, seed: int | None, lang: Lang | None, hosts: Collection[str] | None
) -> ASGIApp:
    """Returns the app. `seed` and `lang` hold where an address names none."""
    app = FastAPI(openapi_url=None, docs_url=None, redoc_url=None)
    pages = Pages(Course(session.folder, {}))  # The settings may be broken for now.

    def wished(request: Request) -> Lang | None:
        return next((each for each in LANGUAGES if each == request.query_params.get("lang")), lang)

    def findings() -> dict[str, Any]:
        found, is_checking = session.findings()
        faults = [found.message] if isinstance(found, Failure) else found.faults if found else []
        return {
            "faults": [_short(fault, session.folder) for fault in faults],
            "found": None if isinstance(found, Failure) else found,
            "is_checking": is_checking,
            "seeds": session.seeds,
        }

    @app.get("/")
    async def page(request: Request) -> Response:
        typed = request.query_params.get("seed", "" if seed is None else str(seed))
        if typed and not _SEED.fullmatch(typed):
            raise Refusal(400, _BAD_SEED)
        shown = int(typed) if typed else None
        version, view = await session.view(shown, wished(request))
        error = view.message if isinstance(view, Failure) else ""
        return pages.page(
            "preview/page",
            (wished(request) or "en") if error else view.lang,
            exercise=session.exercise,
            version=version,
            seed=shown,
            wish=wished(request),
            view=view,
            error=_short(error, session.folder),
            excerpt=_excerpt(error, session.folder),
            **findings(),
        )

    @app.get("/state")
    async def state(request: Request) -> Response:
        version = session.version()
        html = pages.page("preview/findings", wished(request) or "en", **findings()).body
        return JSONResponse({"version": version, "findings": bytes(html).decode()})

    @app.get("/static/{name}")
    async def static(name: str) -> Response:
        return pages.static(name)

    async def refuse(request: Request, error: Exception) -> Response:
        refusal = error if isinstance(error, Refusal) else Refusal(404, NOT_FOUND)
        return pages.refusal(refusal, wished(request) or "en", "/")

    for kind in (Refusal, HTTPException):
        app.add_exception_handler(kind, refuse)
    return Guard(app, hosts)


def _short(message: str, folder: Path) -> str:
    return message.replace(str(folder.resolve() / "exercises"), "exercises")


def _excerpt(error: str, folder: Path) -> list[tuple[int, str, bool]]:
    """The numbered lines around an error, and for each whether it is the one at fault."""
    place = _PLACE.match(error)
    roots = [(root / "exercises").resolve() for root in (folder, BUNDLED)]
    if not (place and any(map(Path(place[1]).is_relative_to, roots))):
        return []
    try:
        lines = Path(place[1]).read_text(encoding="utf-8", errors="replace").split("\n")
    except OSError:
        return []
    at = int(place[2])
    return [(n, line, n == at) for n, line in enumerate(lines, 1) if abs(n - at) <= _LINES_AROUND]
