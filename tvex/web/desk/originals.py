"""Pictures of stored files, scanned pages and crops, and a file's download."""

import re

from fastapi import APIRouter
from fastapi.responses import Response

from tvex import classroom
from tvex.classroom.crop_pictures import CropPictures, scan_picture
from tvex.classroom.previews import finding_picture, picture
from tvex.web.desk.context import Desk
from tvex.web.desk.runs import crops_at
from tvex.web.pages import NOT_FOUND, Refusal

INERT = {"content-security-policy": "default-src 'none'; sandbox"}
_SUFFIX = re.compile(r"\.(?:pdf|txt|png|jpe?g|gif|webp|heic|tiff?|docx?|odt|rtf|xlsx?)$", re.I)


def _picture(content: bytes, media_type: str = "image/jpeg") -> Response:
    return Response(content, media_type=media_type, headers=INERT)


def original_routes(desk: Desk) -> APIRouter:
    router, room = APIRouter(), desk.room

    @router.get("/files/{file}/pages/{page}")
    def page_picture(file: int, page: int) -> Response:
        return _picture(*picture(room, file, page - 1))

    @router.get("/files/{file}/findings/{index}")
    def place_picture(file: int, index: int) -> Response:
        return _picture(finding_picture(room, file, index), "image/png")

    @router.get("/scan")
    def aligned_page(key: str) -> Response:
        return _picture(scan_picture(room, key))

    @router.get("/crop")
    def crop_picture(a: str) -> Response:
        for crop, _ in crops_at(room, [a]):
            return _picture(CropPictures(room).jpeg(crop.readings, crop.pages))
        raise Refusal(404, NOT_FOUND)

    @router.get("/files/{file}/original")
    def download(file: int) -> Response:
        stored, data = classroom.original(room, file)
        # Under its own name, a web page or a program would run at a double click.
        known = _SUFFIX.search(stored.arrival.name)
        suffix = ".pdf" if stored.arrival.kind == "pdf" else known[0].lower() if known else ".bin"
        headers = {"content-disposition": f'attachment; filename="file-{file}{suffix}"', **INERT}
        return Response(data, media_type="application/octet-stream", headers=headers)

    return router
