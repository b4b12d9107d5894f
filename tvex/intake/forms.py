"""Reads a filled PDF form, wherever the viewer that saved it has put the values."""

import codecs
import io
import logging
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from tvex.errors import InputError
from tvex.intake import limits, pdfium
from tvex.intake.decoding import decode_text, unify_line_ends

# pypdf logs each flaw that it works around. Without a handler, Python prints them all.
logging.getLogger("pypdf").addHandler(logging.NullHandler())

_NOT_WRITING = ("/Widget", "/Link", "/Popup")
_OBJECT_START = re.compile(rb"\d\s+\d+\s+obj\b")
_FIELD_DEPTH = 32

_Node = dict[str, Any]


@dataclass(frozen=True)
class PdfContent:
    fields: dict[str, str]  # text as typed; a button's state without the slash, "" for Off
    info: dict[str, str]  # the document's information, keys without the slash
    has_form: bool
    pages: int
    annotations: list[str]  # what was put on top of the form: "page 2: FreeText: 0,35"
    conflicts: list[str]  # names stored with two values; `fields` has the one that a page shows


def read_pdf(data: bytes) -> PdfContent:
    """Raises `InputError` with the cause; the caller knows the file's name."""
    from pypdf import PdfReader
    from pypdf.errors import DependencyError

    _check_envelope(data)
    try:
        try:
            reader = PdfReader(io.BytesIO(data))
            encrypted = reader.is_encrypted
        except (DependencyError, NotImplementedError):
            encrypted = True
        if encrypted:
            # pypdf needs a further package for AES, PDFium does not.
            reader = PdfReader(io.BytesIO(pdfium.decrypted(data)))
        return _read(reader.trailer)
    except InputError:
        raise
    except Exception as error:  # pypdf raises errors of all kinds on damaged files
        raise InputError(pdfium.DAMAGED) from error


def _check_envelope(data: bytes) -> None:
    pdfium.check_size(data)
    if b"%PDF-" not in data[:1024]:
        raise InputError("the file is not a PDF" if data else "the file is empty")
    # Viewers append the answers to the blank form. Cut off there, it would read as blank.
    end = data.rfind(b"%%EOF")
    if end < 0 or _OBJECT_START.search(data, end):
        raise InputError("the PDF is damaged: its end is cut off")


def _read(trailer: _Node) -> PdfContent:
    root = _node(_get(trailer, "/Root"))
    pages = _pages(root)
    values = _Values()
    annotations = []
    for number, page in enumerate(pages, start=1):
        for annotation in _children(page, "/Annots"):
            kind = _get(annotation, "/Subtype")
            if kind == "/Widget" or "/FT" in annotation:
                values.add(annotation)
            elif kind not in _NOT_WRITING:
                text = " ".join(_text(_get(annotation, "/Contents")).split())
                label = f"page {number}: {_text(kind).removeprefix('/')}"
                annotations.append(f"{label}: {text}" if text else label)
    for node in _descendants(_children(_node(_get(root, "/AcroForm")), "/Fields")):
        values.add(node)
    info = _node(_get(trailer, "/Info"))
    return PdfContent(
        fields={name: found[0] if found else "" for name, found in values.by_name.items()},
        info={key.removeprefix("/"): _text(_get(info, key)) for key in info},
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

    def add(self, node: _Node) -> None:
        if id(node) in self._seen:
            return
        self._seen.add(id(node))
        _check_count(len(self._seen))
        lineage = _lineage(node)
        name = _name(lineage)
        if not name:
            return
        stored = [_get(ancestor, "/V") for ancestor in lineage]
        field_type = _inherited(lineage, "/FT")
        if field_type == "/Btn" or (field_type is None and "/AS" in node):
            options = _inherited(lineage, "/Opt")
            values = [_state(state, options) for state in (_get(node, "/AS"), *stored)]
        else:
            values = [_text(value) for value in stored]
        found = self.by_name.setdefault(name, [])
        for value in values:
            if value.strip() and value not in found:
                found.append(value)


def _pages(root: _Node) -> list[_Node]:
    # Walking the tree ourselves spares pypdf's page objects and stops early at the limit.
    pages = []
    for node in _descendants([_node(_get(root, "/Pages"))]):
        if node and "/Kids" not in node:
            pages.append(node)
            pdfium.check_pages(len(pages))
    if not pages:
        raise InputError(pdfium.DAMAGED)
    return pages


def _descendants(tops: list[_Node]) -> Iterator[_Node]:
    waiting, seen = tops[::-1], set[int]()
    while waiting:
        node = waiting.pop()
        if id(node) not in seen:
            seen.add(id(node))
            _check_count(len(seen))
            yield node
            waiting += reversed(_children(node, "/Kids"))


def _lineage(node: _Node) -> list[_Node]:
    lineage = [node]
    while len(lineage) < _FIELD_DEPTH and (parent := _node(_get(lineage[-1], "/Parent"))):
        lineage.append(parent)
    return lineage


def _name(lineage: list[_Node]) -> str:
    parts = (_text(_get(node, "/T")) for node in reversed(lineage))
    # A widget that repeats its parent's name is the same field, not one nested in it.
    return ".".join(dict.fromkeys(part for part in parts if part))


def _inherited(lineage: list[_Node], key: str) -> Any:
    return next((_get(node, key) for node in lineage if key in node), None)


def _state(value: Any, options: Any) -> str:
    state = _text(value).removeprefix("/")
    if isinstance(options, list) and state.isdecimal() and int(state) < len(options):
        return _text(options[int(state)].get_object())
    return "" if state == "Off" else state


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, list):
        return "\n".join(_text(item.get_object()) for item in value)
    if hasattr(value, "get_data"):
        return _decode(value.get_data())
    if isinstance(value, bytes):
        return _decode(value)
    if isinstance(value, str):
        if not value.isascii() and getattr(value, "autodetect_pdfdocencoding", False):
            return _decode(value.original_bytes)  # type: ignore[attr-defined]
        return unify_line_ends(str(value)).rstrip("\x00")
    return str(value) if isinstance(value, int | float) else ""


def _decode(raw: bytes) -> str:
    from pypdf.generic import decode_pdfdocencoding

    if not raw.startswith((codecs.BOM_UTF16_BE, codecs.BOM_UTF16_LE)):
        try:
            # PDF 2.0 allows UTF-8 after a mark, and some apps leave the mark out.
            return unify_line_ends(raw.decode("utf-8-sig"))
        except UnicodeDecodeError:
            with suppress(UnicodeDecodeError):
                return unify_line_ends(decode_pdfdocencoding(raw))
    return decode_text(raw)


def _get(node: _Node, key: str) -> Any:
    value = dict.get(node, key)
    return None if value is None else value.get_object()


def _node(value: Any) -> _Node:
    return value if isinstance(value, dict) else {}


def _children(node: _Node, key: str) -> list[_Node]:
    array = _get(node, key)
    if not isinstance(array, list):
        return []
    _check_count(len(array))
    return [child for item in array if (child := _node(item.get_object()))]


def _check_count(count: int) -> None:
    if count > limits.PDF_NODES:
        raise InputError(f"the PDF has more than the limit of {limits.PDF_NODES} fields and notes")
