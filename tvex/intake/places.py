"""The layout of a blank sheet: what tells each page, and where its fields lie."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from tvex.errors import InputError
from tvex.intake.findings import Box
from tvex.intake.pdf_pages import read_pages

_FORMAT = 1


@dataclass(frozen=True)
class Place:
    """A box in PDF points, from the page's lower left corner."""

    page: int  # from 0
    left: float
    bottom: float
    right: float
    top: float
    state: str  # the field's value if this box is ticked; "" for a text box
    name: str  # the field's

    @property
    def box(self) -> Box:
        return self.left, self.bottom, self.right, self.top

    def holds(self, point: complex) -> bool:
        return self.left <= point.real <= self.right and self.bottom <= point.imag <= self.top


@dataclass(frozen=True)
class PageLayout:
    size: tuple[float, float]
    digest: str  # of its content, which filling in leaves as it is
    places: Sequence[Place]  # of the visible fields; a radio group has one for each option


def read_layout(blank_sheet: bytes) -> list[PageLayout]:
    return [
        PageLayout(
            page.size,
            page.content.digest,
            [
                Place(page.index, *box, widget.state, widget.name)
                for widget in page.widgets
                if (box := widget.box) and box[0] < box[2] and box[1] < box[3]
            ],
        )
        for page in read_pages(blank_sheet).pages
    ]


def field_places(blank_sheet: bytes) -> dict[str, list[Place]]:
    """Returns the places of each visible field, in page order."""
    places: dict[str, list[Place]] = {}
    for page in read_layout(blank_sheet):
        for place in page.places:
            places.setdefault(place.name, []).append(place)
    return places


def layout_json(layout: Sequence[PageLayout]) -> dict[str, Any]:
    pages = [
        {
            "size": [round(side, 2) for side in page.size],
            "digest": page.digest,
            "fields": [[p.name, p.state, *(round(edge, 2) for edge in p.box)] for p in page.places],
        }
        for page in layout
    ]
    return {"format": _FORMAT, "pages": pages}


def layout_from_json(stored: Mapping[str, Any]) -> list[PageLayout]:
    if stored.get("format", _FORMAT) != _FORMAT:
        raise InputError("the sheet's stored layout needs a newer tvex")
    try:
        return [
            PageLayout(
                (page["size"][0], page["size"][1]),
                page["digest"],
                [
                    Place(index, float(left), float(bottom), float(right), float(top), state, name)
                    for name, state, left, bottom, right, top in page["fields"]
                ],
            )
            for index, page in enumerate(stored["pages"])
        ]
    except (LookupError, TypeError, ValueError) as error:
        raise InputError("the sheet's stored layout is damaged") from error
