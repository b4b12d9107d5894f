"""What can safely be shown of a stored file: pages as pictures, a photo, or text."""

import io
import re
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from PIL import Image

from tvex import scanning
from tvex.classroom.records import StoredFile
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_results import Result
from tvex.classroom.waiting import original
from tvex.errors import InputError
from tvex.intake.decoding import decode_text
from tvex.intake.filled_pdf import field_places, page_png
from tvex.intake.findings import Box
from tvex.intake.mails import readable
from tvex.intake.pdfium import opened, place_png

_DPI = 130
_QUALITY = 85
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
    number: int  # from 1: in the original or, for a scan, on the issued sheet
    width: float
    height: float
    boxes: Sequence[Box]  # of the fields that were asked for
    scan: str = ""  # the key for `scan_picture`


@dataclass(frozen=True)
class Preview:
    stored: StoredFile
    pages: Sequence[Page] = ()
    photos: Sequence[int] = ()  # the numbers of pages whose size is not known, from 1
    text: str = ""
    is_cut: bool = False  # the text goes on
    problem: str = ""  # why the file cannot be shown; an empty one has none
    scans: Sequence[Page] = ()  # its pages that were read, aligned with the issued ones

    @property
    def scans_show_all(self) -> bool:
        """Tells whether each page was read, and nothing was typed, which `scans` would lack."""
        filled = self.stored.filled
        is_each_read = len(self.scans) >= len(self.pages or self.photos)
        return is_each_read and not filled.findings and filled.fields.keys() <= set(filled.readings)


def preview(room: Classroom, file: int, fields: Collection[str] = ()) -> Preview:
    """Returns the file's own pages, with the boxes of these fields, or else its photo or text."""
    stored, data = original(room, file)
    return replace(_as_handed_in(stored, data, fields), scans=_scans(stored, fields))


def previews_with_scans(
    room: Classroom, result: Result, files: Iterable[int], fields: Collection[str] = ()
) -> list[Preview]:
    """Returns previews of these files, and then of the submission's other scans, page by page."""
    joined = result.shown.joined.files if result.shown else ()
    scanned = [file for file in joined if file.filled.scans]
    scanned.sort(key=lambda file: min(page.number for page in file.filled.scans))
    ids = dict.fromkeys([*files, *(file.id for file in scanned)])
    return [preview(room, file, fields) for file in ids]


def _scans(stored: StoredFile, fields: Collection[str]) -> list[Page]:
    asked = [reading for name, reading in stored.filled.readings.items() if name in fields]
    return [
        Page(page.number + 1, *page.size, [r.box for r in asked if r.scan == page.key], page.key)
        for page in sorted(stored.filled.scans, key=lambda page: page.number)
    ]


def _as_handed_in(stored: StoredFile, data: bytes, fields: Collection[str]) -> Preview:
    if not data.strip():
        return Preview(stored)
    text = decode_text(data) if stored.arrival.kind == "text" else readable(data)
    if text:
        return Preview(stored, text=text[:_MOST_CHARACTERS], is_cut=len(text) > _MOST_CHARACTERS)
    if stored.arrival.kind != "pdf":
        if _photo_type(data) and _is_damaged(data):
            return Preview(stored, problem="the picture is damaged and cannot be shown")
        if photos := [page + 1 for page in range(_photo_pages(data)) if _has_page(stored, page)]:
            return Preview(stored, photos=photos)
        return Preview(stored, problem="this kind of file cannot be shown here")
    try:
        with opened(data) as document:
            sizes = [document.get_page_size(index) for index in range(len(document))]
    except InputError as error:
        return Preview(stored, problem=str(error))
    boxes: dict[int, list[Box]] = {}
    with suppress(InputError):
        places = field_places(data) if fields else {}
        for place in (place for name in fields for place in places.get(name, ())):
            boxes.setdefault(place.page, []).append(place.box)
    pages = [
        Page(index + 1, max(width, 1), max(height, 1), boxes.get(index, []))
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
    if 0 <= page < _photo_pages(data) and _has_page(stored, page):
        return _converted(data, page), "image/jpeg"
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


def _is_damaged(photo: bytes) -> bool:
    """Only the header is read, since a browser shows what it can of the rest."""
    try:
        with suppress(Image.DecompressionBombError):
            Image.open(io.BytesIO(photo)).close()
    except (OSError, ValueError):
        return True
    return False


def _photo_pages(data: bytes) -> int:
    """Browsers show neither HEIC nor TIFF, so these need the extra."""
    if _photo_type(data):
        return 1
    if scanning.is_installed():
        from tvex.scanning.pictures import photo_pages

        with suppress(InputError):
            return photo_pages(data)
    return 0


def _converted(data: bytes, page: int) -> bytes:
    from tvex.scanning.pictures import load_photo

    Image.fromarray(load_photo(data, page)).save(stream := io.BytesIO(), "JPEG", quality=_QUALITY)
    return stream.getvalue()
