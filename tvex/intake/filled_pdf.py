"""Reads a filled PDF form, wherever the viewer that saved it has put the values."""

from dataclasses import dataclass
from typing import Any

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
from tvex.intake.pdfium import page_png, page_texts
from tvex.intake.places import Place, field_places
from tvex.intake.printed import read_at_places

__all__ = [
    "PdfContent",
    "Place",
    "field_places",
    "page_png",
    "page_texts",
    "read_at_places",
    "read_pdf",
]

_NOT_WRITING = ("/Widget", "/Link", "/Popup")
_LOOKS = frozenset(
    b"/AP /BS /Border /DA /DR /DV /F /Ff /M /MK /MediaBox /P /Rect /Resources /TU /Type".split()
)


@dataclass(frozen=True)
class PdfContent:
    fields: dict[str, str]  # text as typed; a button's state without the slash, "" for Off
    info: dict[str, str]  # the document's information, keys without the slash
    has_form: bool
    pages: int
    annotations: list[str]  # what was put on top of the form: "page 2: FreeText: 0,35"
    conflicts: list[str]  # names stored with two values; `fields` has the one that a page shows


def read_pdf(data: bytes) -> PdfContent:
    """Reads what was filled in on a PDF.

    Raises `InputError` with the cause; the caller knows the file's name.
    """
    with parsed(data, _LOOKS) as trailer:
        return _read(trailer)


def _read(trailer: Node) -> PdfContent:
    root = as_node(get(trailer, "/Root"))
    pages = page_nodes(root)
    values = _Values()
    annotations = []
    for number, page in enumerate(pages, start=1):
        for annotation in children(page, "/Annots"):
            kind = get(annotation, "/Subtype")
            if kind == "/Widget" or "/FT" in annotation:
                values.add(annotation)
            elif kind not in _NOT_WRITING:
                text = " ".join(as_text(get(annotation, "/Contents")).split())
                label = f"page {number}: {as_text(kind).removeprefix('/')}"
                annotations.append(f"{label}: {text}" if text else label)
    for node in descendants(children(as_node(get(root, "/AcroForm")), "/Fields")):
        values.add(node)
    info = as_node(get(trailer, "/Info"))
    return PdfContent(
        fields={name: found[0] if found else "" for name, found in values.by_name.items()},
        info={key.removeprefix("/"): as_text(get(info, key)) for key in info},
        has_form=bool(values.by_name),
        pages=len(pages),
        annotations=annotations,
        conflicts=[name for name, found in values.by_name.items() if len(found) > 1],
    )


class _Values:
    """The distinct values of each field that are not empty, in the order of finding."""

    def __init__(self) -> None:
        self.by_name: dict[str, list[str]] = {}
        self._seen: set[int] = set()

    def add(self, node: Node) -> None:
        if id(node) in self._seen:
            return
        self._seen.add(id(node))
        check_count(len(self._seen))
        lineage = lineage_of(node)
        name = field_name(lineage)
        if not name:
            return
        stored = [get(ancestor, "/V") for ancestor in lineage]
        field_type = inherited(lineage, "/FT")
        if field_type == "/Btn" or (field_type is None and "/AS" in node):
            options = inherited(lineage, "/Opt")
            values = [_state(state, options) for state in (get(node, "/AS"), *stored)]
        else:
            values = [as_text(value) for value in stored]
        found = self.by_name.setdefault(name, [])
        for value in values:
            if value.strip() and value not in found:
                found.append(value)


def _state(value: Any, options: Any) -> str:
    state = as_text(value).removeprefix("/")
    if isinstance(options, list) and state.isdecimal() and int(state) < len(options):
        return as_text(options[int(state)].get_object())
    return "" if state == "Off" else state
