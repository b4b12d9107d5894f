"""What a pen has added to a page of a PDF, laid over the issued page."""

import ctypes
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from functools import cached_property
from typing import Any

from tvex.intake import boxes
from tvex.intake.alignment import Alignment, Glyph
from tvex.intake.differences import UNMOVED, Change, Frame, areas, beyond
from tvex.intake.findings import Box
from tvex.intake.glyphs import added_glyphs, read_glyphs
from tvex.intake.places import Place

_FRAME = 2  # points along a box's edge, which a flattened field may have drawn anew
_OVERHANG = 6  # points by which writing may stick out of its box
_BESIDE = 14  # points above and below a box
_ALIKE = 0.3  # the share of a tick's ink that drawing it anew may change
_SWELLING = 2  # pixels, by which print grows when a page is rasterised
_LEAST_INK = 5  # pixels
_MOST_SLIP = 30  # pixels; a small digit has twice as many


def show_only_the_pen(page: Any) -> None:
    """Hides the fields and notes of a `pypdfium2.PdfPage`, since they are not handwriting."""
    from pypdfium2 import raw

    for annotation in _annotations(page):
        if raw.FPDFAnnot_GetSubtype(annotation) not in (raw.FPDF_ANNOT_INK, raw.FPDF_ANNOT_STAMP):
            raw.FPDFAnnot_SetFlags(annotation, raw.FPDF_ANNOT_FLAG_HIDDEN)


class PageInk:
    """All boxes that it takes and gives lie on the submitted page."""

    def __init__(
        self, page: Any, blank: Any, alignment: Alignment, changes: Sequence[Change]
    ) -> None:
        """The last two come from `compare`. An untouched page can be its own blank."""
        show_only_the_pen(page)
        self._page, self._blank, self._there = page, blank, alignment
        self._back = Alignment(0, 1 / alignment.factor, -alignment.offset / alignment.factor)
        self._frame = Frame(blank)
        self._with_text = [change.box for change in changes if change.text]

    @cached_property
    def text(self) -> list[Glyph]:
        """Returns the characters that were added, but for those that note apps hide behind ink."""
        if not self._with_text:
            return []
        shown = read_glyphs(self._page.get_textpage(), visible_only=True)
        static = map(self._there.to_page, read_glyphs(self._blank.get_textpage()))
        added = added_glyphs(shown, list(static))
        return [g for g in added if any(boxes.overlap(_around(g), box) for box in self._with_text)]

    def has_text(self, box: Box) -> bool:
        return any(boxes.overlap(_around(glyph), box) for glyph in self.text)

    def has_a_forms_tick(self, places: Sequence[Place]) -> bool:
        """Tells whether one of these issued boxes looks just as it does when it is clicked."""
        inked = [place for place in places if place.state and self.is_in(place.box)]
        if not inked or self._page is self._blank:
            return False
        states = {boxes.moved(place.box, self._back): place.state for place in inked}
        with _clicked(self._blank.pdf, inked[0].page, states) as page:
            clicked = self._frame.ink(page)
        differing = abs(clicked.astype(int) - self._ink)
        insides = [self._window(place.box, -_FRAME / 2) for place in inked]
        return any(differing[at].sum() < _ALIKE * clicked[at].sum() for at in insides)

    def picture(self, dpi: float, fields: Sequence[Box]) -> Any:
        """Returns the page's grey pixels, as if it had never been turned or scaled.

        Where ink came on an opaque patch, the `fields` get their frames back.
        """
        frame = Frame(self._blank, dpi)
        grey = _grey(frame.pixels(self._page, self._back, annotated=True))
        if covered := [box for box in fields if self._changes[1][self._window(box, _FRAME)].any()]:
            blank = _grey(frame.pixels(self._blank, UNMOVED, annotated=False))
            for box in covered:
                at = frame.window(boxes.grown(boxes.moved(box, self._back), _FRAME))
                grey[at] = grey[at].clip(max=blank[at])
        return grey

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
        return self._places_of(((added & near) | gone) & ~own)

    def working(self, fields: Sequence[Box]) -> list[Box]:
        """Returns where there is ink apart from the fields, unless it is a slip of the pen."""
        from scipy.ndimage import maximum_filter

        apart = self._changes[0] & (maximum_filter(self._printed, 2 * _SWELLING + 1) == 0)
        for box in fields:
            apart[self._window(box, _BESIDE)] = False
        return self._places_of(apart) if apart.sum() > _MOST_SLIP else []

    def _places_of(self, pixels: Any) -> list[Box]:
        return [boxes.moved(self._frame.box(*area), self._there) for area in areas(pixels)]

    @cached_property
    def _ink(self) -> Any:
        return self._frame.ink(self._page, self._back, annotated=True)

    @cached_property
    def _printed(self) -> Any:
        return self._frame.ink(self._blank)

    @cached_property
    def _changes(self) -> tuple[Any, Any]:
        """Returns the pixels that have gained ink, except from `text`, and that have lost it."""
        ink, expected = self._ink, self._printed
        added = beyond(ink, expected)
        for glyph in self.text:
            added[self._window(_around(glyph), 1)] = False
        return added, beyond(expected, ink)

    def _window(self, box: Box, margin: float) -> tuple[slice, slice]:
        return self._frame.window(boxes.grown(boxes.moved(box, self._back), margin))


def _grey(pixels: Any) -> Any:
    return ((pixels[..., 0].astype("uint16") + pixels[..., 1] + pixels[..., 2]) // 3).astype(
        "uint8"
    )


def _around(glyph: Glyph) -> Box:
    return boxes.grown((glyph.centre.real, glyph.centre.imag) * 2, glyph.size / 2)


@contextmanager
def _clicked(form: Any, index: int, states: Mapping[Box, str]) -> Iterator[Any]:
    """Gives a copy of a blank form's page, with these states of its boxes printed on it."""
    from pypdfium2 import PdfDocument, raw

    with closing(PdfDocument.new()) as copy:
        copy.import_pages(form, [index])
        with closing(copy[0]) as page:
            for annotation in _annotations(page):
                raw.FPDFAnnot_GetRect(annotation, at := raw.FS_RECTF())
                for box, state in states.items():
                    if boxes.is_same(box, (at.left, at.bottom, at.right, at.top)):
                        text = ctypes.create_string_buffer(f"{state}\0".encode("utf-16-le"))
                        wide = ctypes.cast(text, raw.FPDF_WIDESTRING)
                        raw.FPDFAnnot_SetStringValue(annotation, b"AS", wide)
            raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY)
        yield copy[0]


def _annotations(page: Any) -> Iterator[Any]:
    from pypdfium2 import raw

    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        if annotation := raw.FPDFPage_GetAnnot(page, index):
            yield annotation
            raw.FPDFPage_CloseAnnot(annotation)
