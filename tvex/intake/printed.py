"""Reads a sheet that has lost its form by being printed to PDF or flattened."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from tvex.errors import InputError
from tvex.intake import limits, pdfium
from tvex.intake.alignment import Alignment, Glyph, align, anchors
from tvex.intake.glyphs import added_glyphs, as_words, gap_between, read_glyphs
from tvex.intake.places import Place, field_places

_TICK_DPI = 144
_TICK_INSET = 0.25  # of a box's side, to stay clear of its frame
_TICK_INK = 0.06  # the share of the inner box that a tick darkens at least
_DARK = 150


def read_at_places(printed_pdf: bytes, blank_sheet: bytes) -> dict[str, str]:
    """Returns what stands in each field's box, for a person to confirm.

    The fields of a page that is not found are left out, so a scan gives nothing. Handwriting
    reads as "". Two ticks in one radio group read as "a, b".
    """
    by_page: dict[int, list[tuple[str, Place]]] = defaultdict(list)
    for name, places in field_places(blank_sheet).items():
        for place in places:
            by_page[place.page].append((name, place))
    found: dict[str, list[str]] = defaultdict(list)
    with pdfium.opened(blank_sheet) as blank, pdfium.opened(printed_pdf) as printed:
        pages = _flattened_pages(printed)
        glyphs = _all_glyphs(pages)
        printed_anchors = [anchors(page) for page in glyphs]
        for index, named in sorted(by_page.items()):
            static = read_glyphs(blank[index].get_textpage())
            alignment = align(anchors(static), printed_anchors)
            if alignment is None:
                continue
            boxes = [place for _, place in named]
            added = added_glyphs([alignment.to_blank(g) for g in glyphs[alignment.page]], static)
            values = texts_in(added, [box for box in boxes if not box.state])
            values |= _ticks(blank[index], pages[alignment.page], alignment, boxes)
            for name, place in named:
                found[name].append(values.get(place, ""))
    return {name: ", ".join(filter(None, values)) for name, values in found.items()}


def _flattened_pages(document: Any) -> list[Any]:
    """Text that was put on top of the page, as a note, then counts as well."""
    import pypdfium2.raw

    for page in document:
        pypdfium2.raw.FPDFPage_Flatten(page, pypdfium2.raw.FLAT_NORMALDISPLAY)
        page.close()  # only a page that is loaded again shows the change
    return list(document)


def _all_glyphs(pages: Sequence[Any]) -> list[list[Glyph]]:
    glyphs, count = [], 0
    for page in pages:
        text = page.get_textpage()
        count += text.count_chars()
        if count > limits.PRINTED_CHARACTERS:
            limit = limits.PRINTED_CHARACTERS
            raise InputError(f"the PDF has more than the limit of {limit} characters")
        glyphs.append(read_glyphs(text))
    return glyphs


def texts_in(glyphs: list[Glyph], boxes: list[Place]) -> dict[Place, str]:
    """Returns each box's text. A run belongs whole to the first box that it touches."""
    runs: list[list[Glyph]] = []
    for glyph in glyphs:
        if runs and abs(gap_between(runs[-1][-1], glyph)) < 0.15:
            runs[-1].append(glyph)
        else:
            runs.append([glyph])
    inside: dict[Place, list[Glyph]] = defaultdict(list)
    previous = None
    for run in runs:
        box = next((box for glyph in run for box in boxes if box.holds(glyph.centre)), None)
        if box is None and previous and abs(gap_between(inside[previous][-1], run[0])) < 0.6:
            box = previous  # a word after a space that the printer driver left out
        if box:
            inside[box] += run
        previous = box
    return {box: as_words(typed) for box, typed in inside.items()}


def _ticks(
    blank: Any, printed: Any, alignment: Alignment, boxes: list[Place]
) -> Mapping[Place, str]:
    """Viewers draw ticks as glyphs, paths or pictures, so the ink decides."""
    boxes = [box for box in boxes if box.state]
    if not boxes:
        return {}
    before = _ink(blank, Alignment(0, 1, 0), boxes)
    after = _ink(printed, alignment, boxes)
    return {box: box.state for box in boxes if after[box] - before[box] > _TICK_INK}


def _ink(page: Any, alignment: Alignment, boxes: list[Place]) -> dict[Place, float]:
    bitmap = pdfium.render(page, _TICK_DPI, grayscale=True)
    pixels, converter = bitmap.to_numpy(), bitmap.get_posconv(page)
    shares = {}
    for box in boxes:
        low, high = complex(box.left, box.bottom), complex(box.right, box.top)
        inset = (high - low) * _TICK_INSET
        corners = [alignment.to_printed(corner) for corner in (low + inset, high - inset)]
        xs, ys = zip(*(converter.to_bitmap(c.real, c.imag) for c in corners), strict=True)
        inner = pixels[max(min(ys), 0) : max(*ys, 0) + 1, max(min(xs), 0) : max(*xs, 0) + 1]
        shares[box] = float((inner < _DARK).mean()) if inner.size else 0.0
    return shares
