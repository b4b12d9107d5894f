"""Pictures of scanned pages and of the answers on them. They need no extra."""

import io
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache

from PIL import Image

from tvex.classroom.room import Classroom
from tvex.intake import boxes
from tvex.intake.findings import Box
from tvex.intake.readings import Caution, Reading, ScannedPage

_MARGIN = 7  # points around the boxes
_WIDE_MARGIN = 45  # above and below, where there is writing beside them
_TICK_WIDTH = 20
_OPTION_TEXT = 330  # right of a box to tick
_QUALITY = 80


def scan_picture(room: Classroom, key: str) -> bytes:
    """Returns a JPEG of a scanned page, aligned with the issued one."""
    with room.book.reading() as ledger:
        return ledger.scan_picture(key)


class CropPictures:
    """Cuts answers out of their pages. It keeps the last few pages, so make one for each task."""

    def __init__(self, room: Classroom) -> None:
        self._page = lru_cache(4)(lambda key: Image.open(io.BytesIO(scan_picture(room, key))))

    def image(self, readings: Mapping[str, Reading], pages: Sequence[ScannedPage]) -> Image.Image:
        """Returns one answer's boxes. Its `info["dpi"]` gives their size on paper."""
        by_page: dict[str, list[Reading]] = defaultdict(list)
        for reading in readings.values():
            by_page[reading.scan].append(reading)
        parts, scale = [], 1.0
        for page in (page for page in pages if page.key in by_page):
            picture = self._page(page.key)
            scale, (width, height) = picture.width / page.size[0], page.size
            left, bottom, right, top = _shown(by_page[page.key], width)
            edges = max(left, 0), max(height - top, 0), min(right, width), height - max(bottom, 0)
            x0, y0, x1, y1 = (edge * scale for edge in edges)
            parts.append(picture.crop((x0, y0, x1, y1)))
        joined = Image.new("L", (max(p.width for p in parts), sum(p.height for p in parts)), 255)
        for place, part in enumerate(parts):
            joined.paste(part, (0, sum(above.height for above in parts[:place])))
        joined.info["dpi"] = (72 * scale,) * 2
        return joined

    def jpeg(self, readings: Mapping[str, Reading], pages: Sequence[ScannedPage]) -> bytes:
        image, stream = self.image(readings, pages), io.BytesIO()
        image.save(stream, "JPEG", quality=_QUALITY, dpi=image.info["dpi"])
        return stream.getvalue()


def _shown(readings: Sequence[Reading], page_width: float) -> Box:
    left, bottom, right, top = boxes.around([reading.box for reading in readings])
    if any(reading.caution in (Caution.BESIDE, Caution.CROSSED_OUT) for reading in readings):
        return 0, bottom - _WIDE_MARGIN, page_width, top + _WIDE_MARGIN
    if right - left < _TICK_WIDTH:
        right += _OPTION_TEXT
    return left - _MARGIN, bottom - _MARGIN, right + _MARGIN, top + _MARGIN
