"""Finds the issued page that a submitted one was, and the field that each widget is."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from tvex.intake import boxes
from tvex.intake.alignment import Alignment
from tvex.intake.differences import Change, Comparison, compare
from tvex.intake.findings import Box
from tvex.intake.pdf_pages import Page, Widget
from tvex.intake.pdf_view import PdfView
from tvex.intake.places import Place
from tvex.sheets.blanks import Blank, Blanks
from tvex.sheets.page_owners import Owner, is_ticket

_RENAMED = re.compile(r"(?:[+#]\d+)+$")  # by programs that merge forms
_GOOD_FIT = 0.02  # of a blank page's ink may be missing, and no other blank is tried
_WORST_FIT = 0.25
_LEAST_TEXT = 0.5  # of a blank page's text must be on a page that has no fields to tell it by
_RUN = 8  # characters
_NOWHERE = (0.0, 0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Match:
    fields: dict[Widget, Place]  # each at its widget's box
    lost: Sequence[Place]  # issued on this page, but without a widget
    changes: Sequence[Change] | None  # None if the page could not be compared
    blank: Any = None  # the `pypdfium2.PdfPage` that it was compared with, unless it is untouched
    alignment: Alignment | None = None  # as in `Comparison`
    read: Sequence[Place] = ()  # whose handwriting was read; they are not `lost`


def match_page(page: Page, view: PdfView, owner: Owner) -> Match | None:
    """Returns None if the page is none of the sheet's. It renders only if the content differs."""
    blanks = owner.blanks
    widgets = [widget for widget in page.widgets if not is_ticket(widget)]
    named = {
        widget: _at(Place(page.index, 0, 0, 0, 0, widget.state, name), widget.box or _NOWHERE)
        for widget in widgets
        if (name := _issued_name(widget, blanks))
    }
    places: Sequence[Place] | None = None
    compared = Match({}, (), ())
    if layout := blanks.page_with(page.content.digest):
        places = layout.places
    elif owner.is_guessed or not (blanks.issued.unrecorded and page.content.footer):
        comparison, places, blank = _compared(page, view, blanks, widgets, named)
        if comparison is None and places is None and not named:
            return None
        compared = Match({}, (), None)
        if comparison:
            compared = Match({}, (), comparison.changes, blank, comparison.alignment)
    fields = _by_place(widgets, named, places or ())
    if fields is None or places is None:
        return replace(compared, fields=_by_order(widgets, named, blanks))
    present = {(place.name, place.state) for place in fields.values()}
    lost = [place for place in places if (place.name, place.state) not in present]
    return replace(compared, fields=fields, lost=lost)


def _issued_name(widget: Widget, blanks: Blanks) -> str:
    names = (_RENAMED.sub("", part) for part in reversed(widget.name.split(".")))
    return next((name for name in names if name in blanks.field_names), "")


def _compared(
    page: Page, view: PdfView, blanks: Blanks, widgets: list[Widget], named: dict[Widget, Place]
) -> tuple[Comparison | None, Sequence[Place] | None, Any]:
    """Returns the comparison with the blank page that fits best, its places here, and itself."""
    if page.content.is_heavy:
        return None, None, None
    best: Comparison | None = None
    places = issued = None
    for blank in blanks:
        index = _likest_page(view.text(page.index), widgets, named, blank)
        if index is None:
            continue
        layout, document = blank.pages[index], blank.view.document
        near = () if blank.is_recorded else range(len(document))[max(index - 1, 0) : index + 2]
        found = compare(view.document[page.index], document[index], [document[i] for i in near])
        if found and found.misfit < _WORST_FIT and (not best or _cost(found) < _cost(best)):
            best, places, issued = found, None, document[index]
            if found.alignment:
                places = [_at(p, boxes.moved(p.box, found.alignment)) for p in layout.places]
            # What seems added to the look for typing may be just what the other look prints.
            is_good = found.alignment and found.misfit < _GOOD_FIT
            if not found.changes or (is_good and not blanks.issued.typeset_for_typing):
                break
    return best, places, issued


def _cost(comparison: Comparison) -> float:
    return sum((c.box[2] - c.box[0]) * (c.box[3] - c.box[1]) for c in comparison.changes)


def _likest_page(
    text: str, widgets: list[Widget], named: dict[Widget, Place], blank: Blank
) -> int | None:
    names, runs = {place.name for place in named.values()}, _runs(text)

    def likeness(index: int) -> tuple[int, float, int]:
        places, own = blank.pages[index].places, _runs(blank.view.text(index))
        share = len(own & runs) / max(len(own), 1)
        return (
            sum(place.name in names for place in places),
            share if share >= _LEAST_TEXT else 0,
            sum(any(_lies_at(widget, place) for widget in widgets) for place in places),
        )

    most, index = max((likeness(index), index) for index in range(len(blank.pages)))
    return index if any(most) else None


def _runs(text: str) -> set[str]:
    letters = "".join(text.split())
    return {letters[at : at + _RUN] for at in range(len(letters) - _RUN + 1)}


def _by_place(
    widgets: list[Widget], named: dict[Widget, Place], places: Sequence[Place]
) -> dict[Widget, Place] | None:
    """Returns None if a name contradicts a place: then these are not the page's places."""
    fields = {}
    for widget in widgets:
        place = next((place for place in places if _lies_at(widget, place)), None)
        if place and widget in named and named[widget].name != place.name:
            return None
        if found := place or named.get(widget):
            fields[widget] = found
    return fields


def _lies_at(widget: Widget, place: Place) -> bool:
    is_alike = bool(widget.state) == bool(place.state)
    return is_alike and widget.box is not None and boxes.is_same(widget.box, place.box)


def _by_order(
    widgets: list[Widget], named: dict[Widget, Place], blanks: Blanks
) -> dict[Widget, Place]:
    """Names the nameless by the one run of a blank's fields that the page's widgets can be."""
    boxed = [(widget, widget.box) for widget in widgets if widget.box]
    boxed.sort(key=lambda item: _reading_order(item[1]))
    if all(widget in named for widget, _ in boxed):
        return named

    def fits(widget: Widget, box: Box, place: Place) -> bool:
        if widget in named:
            return named[widget].name == place.name
        return widget.state == place.state and boxes.is_same_column(box, place.box)

    for blank in blanks:
        places = [place for page in blank.pages for place in page.places]
        places.sort(key=lambda place: (place.page, _reading_order(place.box)))
        runs = [
            run
            for start in range(len(places) - len(boxed) + 1)
            if (run := places[start : start + len(boxed)])
            and all(fits(*item, place) for item, place in zip(boxed, run, strict=True))
        ]
        if len(runs) == 1:
            return named | {w: _at(p, box) for (w, box), p in zip(boxed, runs[0], strict=True)}
    return named


def _reading_order(box: Box) -> tuple[float, float]:
    return -round(box[3]), box[0]


def _at(place: Place, box: Box) -> Place:
    return replace(place, left=box[0], bottom=box[1], right=box[2], top=box[3])
