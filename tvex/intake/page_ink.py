"""What a pen has added to a page of a PDF, laid over the issued page."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from tvex.intake import boxes
from tvex.intake.alignment import Alignment, Glyph
from tvex.intake.differences import UNMOVED, Frame, areas, beyond
from tvex.intake.findings import Box
from tvex.intake.glyphs import added_glyphs, read_glyphs

_FRAME = 2  # points along a box's edge, which a flattened field may have drawn anew
_OVERHANG = 6  # points by which writing may stick out of its box
_BESIDE = 14  # points above and below a box
_LEAST_INK = 5  # pixels


def show_only_the_pen(page: Any) -> None:
    """Hides the fields and notes of a `pypdfium2.PdfPage`, since they are not handwriting."""
    from pypdfium2 import raw

    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        if annotation := raw.FPDFPage_GetAnnot(page, index):
            kind = raw.FPDFAnnot_GetSubtype(annotation)
            if kind not in (raw.FPDF_ANNOT_INK, raw.FPDF_ANNOT_STAMP):
                raw.FPDFAnnot_SetFlags(annotation, raw.FPDF_ANNOT_FLAG_HIDDEN)
            raw.FPDFPage_CloseAnnot(annotation)


class PageInk:
    """All boxes that it takes and gives lie on the submitted page."""

    def __init__(self, page: Any, blank: Any, alignment: Alignment) -> None:
        """`alignment` leads from `blank` to `page`. An untouched page can be its own blank."""
        show_only_the_pen(page)
        self._page, self._blank, self._there = page, blank, alignment
        self._back = Alignment(0, 1 / alignment.factor, -alignment.offset / alignment.factor)
        self._frame = Frame(blank)

    @cached_property
    def text(self) -> list[Glyph]:
        """Returns the characters that were added, but for those that note apps hide behind ink."""
        if self._page is self._blank:
            return []
        shown = read_glyphs(self._page.get_textpage(), visible_only=True)
        static = map(self._there.to_page, read_glyphs(self._blank.get_textpage()))
        return [glyph for glyph in added_glyphs(shown, list(static)) if not glyph.char.isspace()]

    def picture(self, dpi: float) -> Any:
        """Returns the page's grey pixels, as if it had never been turned or scaled."""
        import numpy as np

        pixels = Frame(self._blank, dpi).pixels(self._page, self._back, annotated=True)
        grey = pixels[..., 0].astype(np.uint16) + pixels[..., 1] + pixels[..., 2]
        return (grey // 3).astype(np.uint8)

    def is_in(self, box: Box) -> bool:
        """Tells whether there is ink inside a field's frame."""
        return int(self._changes[0][self._window(box, -_FRAME)].sum()) >= _LEAST_INK

    def is_at(self, box: Box) -> bool:
        return bool(self._changes[0][self._window(box, _FRAME)].any())

    def holds(self, box: Box) -> bool:
        """Tells whether what can be seen of a box lies on the issued page, and so in `picture`."""
        issued = boxes.grown(boxes.moved(self._blank.get_bbox(), self._there), _FRAME)
        seen = boxes.common(box, self._page.get_bbox())
        return boxes.common(seen, issued) == seen

    def doubts(self, empty: Sequence[Box], typed: Sequence[Box]) -> list[Box]:
        """Returns where print was painted over, and where ink lies on or beside a typed field."""
        import numpy as np

        added, gone = self._changes
        near, own = np.zeros_like(added), np.zeros_like(added)
        for box in empty:
            own[self._window(box, _OVERHANG)] = True
        for box in typed:
            near[self._window(box, _BESIDE)[0]] = True
            own[self._window(box, 0)] = False
        found = areas(((added & near) | gone) & ~own)
        return [boxes.moved(self._frame.box(*area), self._there) for area in found]

    @cached_property
    def _changes(self) -> tuple[Any, Any]:
        """Returns the pixels that have gained ink, except from `text`, and that have lost it."""
        ink = self._frame.ink(self._page, self._back, annotated=True)
        expected = self._frame.ink(self._blank, UNMOVED)
        added = beyond(ink, expected)
        for glyph in self.text:
            x, y = glyph.centre.real, glyph.centre.imag
            added[self._window((x, y, x, y), glyph.size / abs(self._there.factor) / 2 + 1)] = False
        return added, beyond(expected, ink)

    def _window(self, box: Box, margin: float) -> tuple[slice, slice]:
        return self._frame.window(boxes.grown(boxes.moved(box, self._back), margin))
