"""A stored file's pictures, and its download."""

import re

from fastapi import APIRouter
from fastapi.responses import Response

from tvex import classroom
from tvex.classroom.previews import finding_picture, picture
from tvex.web.desk.context import Desk

_INERT = {"content-security-policy": "default-src 'none'; sandbox"}
_SUFFIX = re.compile(r"\.(?:pdf|txt|png|jpe?g|gif|webp|heic|tiff?|docx?|odt|rtf|xlsx?)$", re.I)


def original_routes(desk: Desk) -> APIRouter:
    router, room = APIRouter(prefix="/files/{file}"), desk.room

    @router.get("/pages/{page}")
    def page_picture(file: int, page: int) -> Response:
        content, media_type = picture(room, file, page - 1)
        return Response(content, media_type=media_type, headers=_INERT)

    @router.get("/findings/{index}")
    def place_picture(file: int, index: int) -> Response:
        return Response(finding_picture(room, file, index), media_type="image/png", headers=_INERT)

    @router.get("/original")
    def download(file: int) -> Response:
        stored, data = classroom.original(room, file)
        # Under its own name, a web page or a program would run at a double click.
        known = _SUFFIX.search(stored.arrival.name)
        suffix = ".pdf" if stored.arrival.kind == "pdf" else known[0].lower() if known else ".bin"
        headers = {"content-disposition": f'attachment; filename="file-{file}{suffix}"', **_INERT}
        return Response(data, media_type="application/octet-stream", headers=headers)

    return router
