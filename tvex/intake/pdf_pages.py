"""Takes a PDF apart into its pages, and what lies on each: fields and annotations."""

import math
from dataclasses import dataclass
from typing import Any

from tvex.intake.findings import Box
from tvex.intake.page_content import Content, ContentReader, Writing
from tvex.intake.pdf_tree import (
    Node,
    as_node,
    as_text,
    check_count,
    children,
    descendants,
    field_name,
    get,
    inherited,
    lineage_of,
    page_nodes,
    parsed,
)

LOST = "lost"  # as an annotation's kind

_LOOKS = frozenset(b"/BS /Border /DA /DR /DV /Ff /MK /M /TU /Type".split())
_BY_PEN = ("Ink", "Stamp")
_HIDDEN = 0x2 | 0x20  # the annotation flags Hidden and NoView


@dataclass(frozen=True, eq=False)
class Widget:
    """A form field's box."""

    name: str  # "" if it has lost it
    box: Box | None  # None if it is hidden
    values: tuple[str, ...]  # distinct and not empty; of a button, states without the slash
    state: str  # of a button, the one that ticks it; "" for a text box
    tick: str  # the state that a button displays; "" for Off
    shown: Writing | None  # what a text box displays
    parent: int | None  # equal among widgets that take their value from one field


@dataclass(frozen=True)
class Annotation:
    """Something that was put on top of a page."""

    kind: str  # "FreeText", "Ink"
    text: str
    box: Box | None
    is_drawing: bool = False  # of a kind that pens make, and it says how it looks
    is_heavy: bool = False  # too much to hand to PDFium


@dataclass(frozen=True)
class Page:
    index: int
    size: tuple[float, float]
    content: Content
    widgets: list[Widget]
    annotations: list[Annotation]


@dataclass(frozen=True)
class PdfFile:
    pages: list[Page]
    unplaced: list[Widget]  # fields of the form that no page lists; some viewers fill these
    info: dict[str, str]  # the document's information, keys without the slash
    attachments: list[str]  # their names
    redraws_fields: bool  # viewers are asked to ignore what the fields display


def read_pages(data: bytes) -> PdfFile:
    """Reads a PDF's structure. Raises `InputError` with the cause."""
    with parsed(data, _LOOKS) as trailer:
        root, info = as_node(get(trailer, "/Root")), as_node(get(trailer, "/Info"))
        form, nodes, reader = as_node(get(root, "/AcroForm")), page_nodes(root), _Reader()
        pages = [reader.page(index, node) for index, node in enumerate(nodes)]
        return PdfFile(
            pages,
            reader.unplaced(form, nodes),
            {key.removeprefix("/"): as_text(get(info, key)) for key in info},
            _attachments(root),
            getattr(get(form, "/NeedAppearances"), "value", False),
        )


class _Reader:
    def __init__(self) -> None:
        self._contents = ContentReader()
        self._placed: set[int] = set()
        self._count = 0

    def page(self, index: int, node: Node) -> Page:
        widgets, annotations, listed = [], [], children(node, "/Annots")
        self._count += len(listed)
        check_count(self._count)
        for child in listed:
            if get(child, "/Subtype") == "/Widget" or "/FT" in child:
                self._placed.add(id(child))
                widgets.append(self._widget(child))
            elif annotation := self._annotation(child):
                annotations.append(annotation)
        # Poppler drops some annotations when it merges files, and leaves a gap in the list.
        if isinstance(entries := get(node, "/Annots"), list) and len(entries) > len(listed):
            annotations.append(Annotation(LOST, "", None))
        lineage = lineage_of(node)
        left, bottom, right, top = _box(inherited(lineage, "/MediaBox")) or (0, 0, 0, 0)
        # Unresolved, since only a page with drawings needs them.
        resources = next((dict.get(n, "/Resources") for n in lineage if "/Resources" in n), None)
        content = self._contents.page(node, resources)
        return Page(index, (right - left, top - bottom), content, widgets, annotations)

    def unplaced(self, form: Node, pages: list[Node]) -> list[Widget]:
        """Leaves out the fields of pages that were taken out of the file."""
        kept = {id(page) for page in pages}
        return [
            self._widget(node)
            for node in descendants(children(form, "/Fields"))
            if id(node) not in self._placed
            and not get(node, "/Kids")
            and ("/P" not in node or id(get(node, "/P")) in kept)
        ]

    def _widget(self, node: Node) -> Widget:
        lineage = lineage_of(node)
        stored = [get(ancestor, "/V") for ancestor in lineage]
        field_type = inherited(lineage, "/FT")
        state, tick, shown = "", "", None
        if field_type == "/Btn" or (field_type is None and "/AS" in node):
            options = inherited(lineage, "/Opt")
            states = as_node(get(as_node(get(node, "/AP")), "/N"))
            named = () if hasattr(states, "get_data") else states
            tick = _state(get(node, "/AS"), options)
            state = next(filter(None, (_state(name, options) for name in named)), tick or "Yes")
            values = [tick, *(_state(value, options) for value in stored)]
        else:
            values = [as_text(value) for value in stored]
            shown = None if field_type == "/Sig" else self._contents.writing(node)
        holder = next((ancestor for ancestor in lineage if "/V" in ancestor), node)
        return Widget(
            field_name(lineage),
            None if _is_hidden(node) else _box(get(node, "/Rect")),
            tuple(dict.fromkeys(value for value in values if value.strip())),
            *(state, tick, shown),
            None if holder is node else id(holder),
        )

    def _annotation(self, node: Node) -> Annotation | None:
        kind = as_text(get(node, "/Subtype")).removeprefix("/")
        text = " ".join(as_text(get(node, "/Contents")).split())
        if kind == "Link" or (kind == "Popup" and "/Parent" in node):
            return None
        if not text and "/RC" not in node:
            is_bare = kind == "FreeText" and not self._contents.writing(node)
            if is_bare and "/IC" not in node and not get(node, "/C"):  # a colour may cover a field
                return None
            if kind in ("Text", "Popup") or _is_hidden(node):
                return None
        box = _box(get(node, "/Rect"))
        if kind not in _BY_PEN:
            return Annotation(kind, text, box)
        look = get(as_node(get(node, "/AP")), "/N")
        if not hasattr(look, "get_data"):  # With several looks, any may be drawn.
            return Annotation(kind, text, box, "/InkList" in node, is_heavy=bool(look))
        drawn = self._contents.page({"/Contents": look}, dict.get(look, "/Resources"))
        return Annotation(kind, text, box, not drawn.is_empty, drawn.is_heavy)


def _state(value: Any, options: Any) -> str:
    state = as_text(value).removeprefix("/")
    if isinstance(options, list) and state.isdecimal() and int(state) < len(options):
        return as_text(options[int(state)].get_object())
    return "" if state == "Off" else state


def _is_hidden(annotation: Node) -> bool:
    flags = get(annotation, "/F")
    return isinstance(flags, int) and bool(flags & _HIDDEN)


def _box(corners: Any) -> Box | None:
    numbers = [number.get_object() for number in corners[:4]] if isinstance(corners, list) else []
    if sum(isinstance(n, int | float) and math.isfinite(n) for n in numbers) < 4:
        return None
    (left, right), (bottom, top) = sorted(numbers[::2]), sorted(numbers[1::2])
    return float(left), float(bottom), float(right), float(top)


def _attachments(root: Node) -> list[str]:
    tree = as_node(get(as_node(get(root, "/Names")), "/EmbeddedFiles"))
    files = [file for node in descendants([tree]) for file in children(node, "/Names")]
    distinct = {id(file): file for file in [*files, *children(root, "/AF")]}
    return [as_text(get(file, "/UF") or get(file, "/F")) for file in distinct.values()]
