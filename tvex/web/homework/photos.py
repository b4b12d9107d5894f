"""Photos of the working. The server goes by their first bytes, and never decodes one."""

import re
from pathlib import PurePosixPath
from urllib.parse import quote, unquote

from fastapi import Request
from fastapi.responses import Response
from starlette.concurrency import run_in_threadpool

from tvex.text import Text
from tvex.web.homework.states import Place
from tvex.web.pages import NOT_FOUND, Refusal

_NO_PHOTO = Text(
    "Die Datei ist kein JPEG, PNG, HEIC, WebP oder PDF.",
    "The file is no JPEG, PNG, HEIC, WebP or PDF.",
)
_TYPES = {  # with how such a file starts, and the endings of its name
    "image/jpeg": (rb"\xff\xd8\xff", (".jpg", ".jpeg")),
    "image/png": (rb"\x89PNG\r\n\x1a\n", (".png",)),
    "image/webp": (rb"RIFF....WEBP", (".webp",)),
    "image/heic": (rb"....ftyp(?:hei|hev|m[is]f1)", (".heic", ".heif")),
    "application/pdf": (rb"%PDF-", (".pdf",)),
}
_SHOWN = ("image/jpeg", "image/png", "image/webp")
_LONGEST_NAME = 80


async def uploaded(request: Request) -> tuple[str, bytes]:
    """Returns the file in the request's body, and a name whose ending tells what it is."""
    data = await request.body()
    if not (media_type := _media_type(data)):
        raise Refusal(415, _NO_PHOTO)
    given = PurePosixPath(unquote(request.headers.get("x-file-name", "")).replace("\\", "/"))
    stem = "".join(filter(str.isprintable, given.stem))[:_LONGEST_NAME].strip(". ") or "photo"
    endings = _TYPES[media_type][1]
    return stem + (given.suffix if given.suffix.lower() in endings else endings[0]), data


async def served(place: Place, digest: str) -> Response:
    """Returns a photo that is on the team's sheet, or was at the deadline."""

    def read() -> tuple[str, bytes]:
        with place.door.saves.reading() as log:
            held = place.holding(log)
            names = {p.name: p.text for p in [*held.on_time.photos, *held.latest.photos]}
            if digest not in names or not (data := log.photo(digest)):
                raise Refusal(404, NOT_FOUND)
            return names[digest], data

    name, data = await run_in_threadpool(read)
    media_type = _media_type(data) or "application/octet-stream"
    how = "inline" if media_type in _SHOWN else "attachment"
    disposition = f"{how}; filename*=UTF-8''{quote(name, safe='')}"
    return Response(data, media_type=media_type, headers={"content-disposition": disposition})


def _media_type(data: bytes) -> str | None:
    found = (name for name, (start, _) in _TYPES.items() if re.match(start, data, re.DOTALL))
    return next(found, None)
