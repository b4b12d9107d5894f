"""Where a blank sheet's fields lie on its pages."""

from dataclasses import dataclass

from tvex.intake.pdf_tree import (
    Node,
    as_node,
    children,
    field_name,
    get,
    inherited,
    lineage_of,
    page_nodes,
    parsed,
)

_HIDDEN = 0x2 | 0x20  # the annotation flags Hidden and NoView


@dataclass(frozen=True)
class Place:
    """A box in PDF points, from the page's lower left corner."""

    page: int  # from 0
    left: float
    bottom: float
    right: float
    top: float
    state: str  # the field's value if this box is ticked; "" for a text box

    def holds(self, point: complex) -> bool:
        return self.left <= point.real <= self.right and self.bottom <= point.imag <= self.top


def field_places(blank_sheet: bytes) -> dict[str, list[Place]]:
    """Returns where the visible fields lie, in page order.

    A radio group has a place for each option.
    """
    places: dict[str, list[Place]] = {}
    with parsed(blank_sheet) as trailer:
        for index, page in enumerate(page_nodes(as_node(get(trailer, "/Root")))):
            for widget in children(page, "/Annots"):
                if get(widget, "/Subtype") != "/Widget" or (get(widget, "/F") or 0) & _HIDDEN:
                    continue
                corners = [float(number.get_object()) for number in get(widget, "/Rect")]
                (left, right), (bottom, top) = sorted(corners[::2]), sorted(corners[1::2])
                lineage = lineage_of(widget)
                state = _ticked_state(widget) if inherited(lineage, "/FT") == "/Btn" else ""
                if left < right and bottom < top:
                    place = Place(index, left, bottom, right, top, state)
                    places.setdefault(field_name(lineage), []).append(place)
    return places


def _ticked_state(widget: Node) -> str:
    states = as_node(get(as_node(get(widget, "/AP")), "/N"))
    return next((state[1:] for state in states if state != "/Off"), "Yes")
