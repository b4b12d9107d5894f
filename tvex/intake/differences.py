"""Compares a page with a blank one by their pixels."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from tvex.intake.alignment import TOLERANCE, Alignment, Glyph, align, anchors
from tvex.intake.findings import Box
from tvex.intake.glyphs import added_glyphs, as_words, read_glyphs

UNMOVED = Alignment(0, 1, 0)

_DPI = 100
_COARSEST = 0.7  # pixels a point
_LONGEST_SIDE = 24  # inches; a larger page is drawn coarser
_FAINT = 30  # of 255; less ink is paper
_SPREAD = 2.2  # how much fainter a thin line gets where it falls between two pixels
_SPECK = 3  # pixels
_NEAR = (9, 31)  # rows and columns, within which changes are one
_MOST_CHANGES = 100
_MOST_GLYPHS = 20_000


@dataclass(frozen=True)
class Change:
    box: Box
    text: str  # what was added there, if it can be read


@dataclass(frozen=True)
class Comparison:
    changes: Sequence[Change]
    misfit: float  # the share of the blank page's ink that was not found
    alignment: Alignment | None  # from the blank page to this one; None if lines have moved


def is_white(page: Any) -> bool:
    """Tells whether a `pypdfium2.PdfPage` shows nothing."""
    frame = Frame(page)
    return frame.scale >= _COARSEST and int((frame.ink(page) > _FAINT).sum()) < _SPECK


def compare(page: Any, blank: Any, neighbours: Sequence[Any] = ()) -> Comparison | None:
    """Returns where the page differs from the blank one, or None if it is too large to tell.

    It may be turned, scaled or shifted. With `neighbours`, the blank pages around and including
    `blank`, each of its lines may also come from another height of those.
    """
    frame = Frame(page)
    if frame.scale < _COARSEST:
        return None
    ink = frame.ink(page)
    best = _Overlay(ink, frame.ink(blank), UNMOVED)
    if not best.count:
        return Comparison((), 0, UNMOVED)
    glyphs, static = _glyphs(page), _glyphs(blank)
    moved = align(anchors(static), [anchors(glyphs)])
    if moved and abs(moved.offset) + 1000 * abs(moved.factor - 1) > TOLERANCE / 3:
        best = min(best, _Overlay(ink, frame.ink(blank, moved), moved), key=lambda o: o.count)
    if best.count and neighbours:
        lines = _Overlay(ink, _rearranged(ink, [frame.ink(other) for other in neighbours]), None)
        best = lines if lines.count < 0.9 * best.count else best
    boxes = [frame.box(*area) for area in areas(best.changed)]
    if best.alignment and boxes:
        glyphs = added_glyphs(glyphs, list(map(best.alignment.to_page, static)))
    changes = [Change(box, _text_in(box, glyphs)) for box in boxes]
    return Comparison(changes, best.misfit, best.alignment)


class Frame:
    """The pixels of a page's visible part, whichever way a viewer turns it."""

    def __init__(self, page: Any, dpi: float = _DPI) -> None:
        self._left, bottom, right, self._top = page.get_bbox()
        width, height = max(right - self._left, 1), max(self._top - bottom, 1)
        self.scale: float = dpi * min(1 / 72, _LONGEST_SIDE / max(width, height))
        self._size = math.ceil(width * self.scale), math.ceil(height * self.scale)

    def ink(self, page: Any, alignment: Alignment = UNMOVED, *, annotated: bool = False) -> Any:
        """Draws a page into the frame. 0 is white, and any full colour is 255."""
        import numpy as np

        pixels = self.pixels(page, alignment, annotated=annotated)
        return 255 - np.minimum(np.minimum(pixels[..., 0], pixels[..., 1]), pixels[..., 2])

    def pixels(self, page: Any, alignment: Alignment, *, annotated: bool) -> Any:
        """Draws a page into the frame, in colour."""
        from pypdfium2 import PdfBitmap, raw

        page.set_rotation(0)
        left, _, _, top = page.get_bbox()
        corner = alignment.to_printed(complex(left, top)) - complex(self._left, self._top)
        # Rows count downwards, which mirrors the turn.
        turn, shift = (self.scale * complex(z).conjugate() for z in (alignment.factor, corner))
        matrix = raw.FS_MATRIX(turn.real, turn.imag, -turn.imag, turn.real, shift.real, shift.imag)
        bitmap = PdfBitmap.new_native(*self._size, raw.FPDFBitmap_BGRx)
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, *self._size)
        width, height = self._size
        raw.FPDF_RenderPageBitmapWithMatrix(
            bitmap, page, matrix, raw.FS_RECTF(0, 0, width, height), raw.FPDF_ANNOT * annotated
        )
        return bitmap.to_numpy()

    def window(self, box: Box) -> tuple[slice, slice]:
        """Returns the rows and columns of a box."""
        edges = self._top - box[3], self._top - box[1], box[0] - self._left, box[2] - self._left
        top, bottom, left, right = (max(round(edge * self.scale), 0) for edge in edges)
        return slice(top, bottom), slice(left, right)

    def box(self, left: int, top: int, right: int, bottom: int) -> Box:
        xs = [round(self._left + column / self.scale, 1) for column in (left, right)]
        ys = [round(self._top - row / self.scale, 1) for row in (bottom, top)]
        return xs[0], ys[0], xs[1], ys[1]


class _Overlay:
    """Where two pictures differ."""

    def __init__(self, ink: Any, expected: Any, alignment: Alignment | None) -> None:
        self.alignment = alignment
        gone = beyond(expected, ink)
        self.changed = beyond(ink, expected) | gone
        self.count = int(self.changed.sum())
        self.misfit = int(gone.sum()) / max(int((expected > _FAINT).sum()), 1)


def areas(changed: Any) -> list[tuple[int, int, int, int]]:
    """Returns the left, top, right and bottom of each group of changed pixels."""
    if changed.sum() < _SPECK:
        return []
    from scipy import ndimage

    groups, count = ndimage.label(ndimage.maximum_filter(changed, _NEAR))
    if count > _MOST_CHANGES:
        groups[:] = 1
    groups *= changed
    return [
        (area[1].start, area[0].start, area[1].stop, area[0].stop)
        for area in ndimage.find_objects(groups)
        if area and changed[area].sum() >= _SPECK
    ]


def beyond(ink: Any, other: Any) -> Any:
    """Returns where one picture has ink and the other has none nearby."""
    import numpy as np

    wide = np.pad(other, 1)
    rows = np.maximum(np.maximum(wide[:-2], wide[1:-1]), wide[2:])
    nearby = np.maximum(np.maximum(rows[:, :-2], rows[:, 1:-1]), rows[:, 2:])
    return ink > nearby * np.float32(_SPREAD) + _FAINT


def _rearranged(ink: Any, blanks: Sequence[Any]) -> Any:
    """Puts a page together from those strips of the blank pages that are most like its lines."""
    import numpy as np

    source = np.vstack(blanks)
    rows = source.astype(np.float32)
    # For each pair of rows, their squared distance but for a term that no choice changes.
    distance = (rows**2).sum(axis=1) - 2 * ink.astype(np.float32) @ rows.T
    expected = np.zeros_like(ink)
    edges = np.flatnonzero(np.diff(ink.max(axis=1) > _FAINT, prepend=False, append=False))
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        positions = len(source) - (end - start) + 1
        costs = sum(distance[row, row - start :][:positions] for row in range(start, end))
        best = int(np.argmin(costs))
        expected[start:end] = source[best : best + end - start]
    return expected


def _glyphs(page: Any) -> list[Glyph]:
    text = page.get_textpage()
    return read_glyphs(text) if text.count_chars() <= _MOST_GLYPHS else []


def _text_in(box: Box, glyphs: Sequence[Glyph]) -> str:
    left, bottom, right, top = box
    inside = [
        glyph
        for glyph in glyphs
        if left - glyph.size / 2 <= glyph.centre.real <= right + glyph.size / 2
        and bottom - glyph.size / 2 <= glyph.centre.imag <= top + glyph.size / 2
    ]
    return as_words(inside) if inside else ""
