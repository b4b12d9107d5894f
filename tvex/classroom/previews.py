"""What can safely be shown of a stored file: pages as pictures, a photo, or text."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass

from tvex.classroom.records import StoredFile
from tvex.classroom.room import Classroom
from tvex.classroom.waiting import original
from tvex.errors import InputError
from tvex.intake.decoding import decode_text
from tvex.intake.filled_pdf import Place, field_places, page_png
from tvex.intake.pdfium import opened, place_png

_DPI = 130
_MOST_CHARACTERS = 100_000
# Only formats that cannot carry a script, which rules out SVG.
_PHOTOS = {
    "image/png": rb"\x89PNG\r\n",
    "image/jpeg": rb"\xff\xd8\xff",
    "image/gif": rb"GIF8[79]a",
    "image/webp": rb"(?s)RIFF....WEBP",
}


@dataclass(frozen=True)
class Page:
    number: int  # in the original, from 1
    width: float
    height: float
    boxes: Sequence[Place]  # of the fields that were asked for


@dataclass(frozen=True)
class Preview:
    stored: StoredFile
    pages: Sequence[Page] = ()
    is_photo: bool = False
    text: str = ""
    is_cut: bool = False  # the text goes on
    problem: str = ""  # why the file cannot be shown; an empty one has none


def preview(room: Classroom, file: int, fields: Collection[str] = ()) -> Preview:
    """Returns the file's own pages, with the boxes of these fields, or else its photo or text."""
    stored, data = original(room, file)
    if not data.strip():
        return Preview(stored)
    if stored.arrival.kind == "text":
        text = decode_text(data)
        return Preview(stored, text=text[:_MOST_CHARACTERS], is_cut=len(text) > _MOST_CHARACTERS)
    if stored.arrival.kind != "pdf":
        if _photo_type(data):
            return Preview(stored, is_photo=True)
        return Preview(stored, problem="this kind of file cannot be shown here")
    try:
        with opened(data) as document:
            sizes = [document.get_page_size(index) for index in range(len(document))]
    except InputError as error:
        return Preview(stored, problem=str(error))
    boxes: list[Place] = []
    with suppress(InputError):
        places = field_places(data) if fields else {}
        boxes = [place for name in fields for place in places.get(name, ())]
    pages = [
        Page(index + 1, max(width, 1), max(height, 1), [box for box in boxes if box.page == index])
        for index, (width, height) in enumerate(sizes)
        if _has_page(stored, index)
    ]
    return Preview(stored, pages)


def picture(room: Classroom, file: int, page: int) -> tuple[bytes, str]:
    """Returns a picture of a PDF's page (from 0), or the photo itself, with its media type."""
    stored, data = original(room, file)
    if stored.arrival.kind == "pdf" and _has_page(stored, page):
        return page_png(data, page, _DPI), "image/png"
    if page == 0 and (media_type := _photo_type(data)):
        return data, media_type
    raise InputError(f"file {file} has no picture of a page {page + 1}")


def finding_picture(room: Classroom, file_id: int, index: int) -> bytes:
    """Returns a PNG of the place of a finding in a PDF. `index` is that of its `Sight`."""
    stored, data = original(room, file_id)
    finding = dict(enumerate(stored.filled.findings)).get(index)
    if finding is None or finding.page is None:
        raise InputError(f"file {file_id} has no picture of this place")
    return place_png(data, finding.page, finding.box)


def _has_page(stored: StoredFile, page: int) -> bool:
    return not stored.arrival.pages or page in stored.arrival.pages


def _photo_type(data: bytes) -> str | None:
    return next((name for name, start in _PHOTOS.items() if re.match(start, data)), None)
