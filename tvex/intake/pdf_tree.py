"""Walks the objects of an untrusted PDF, as pypdf parses them."""

import codecs
import logging
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from tvex.errors import InputError
from tvex.intake import limits, pdfium
from tvex.intake.decoding import decode_text, unify_line_ends

# pypdf logs each flaw that it works around. Without a handler, Python prints them all.
logging.getLogger("pypdf").addHandler(logging.NullHandler())

_OBJECT_START = re.compile(rb"\d\s+\d+\s+obj\b")
_FIELD_DEPTH = 32

Node = dict[str, Any]


@contextmanager
def parsed(data: bytes, skipped: Collection[bytes] = ()) -> Iterator[Node]:
    """Opens a PDF for a `with` block, and gives its trailer.

    Objects are parsed on first use, so errors inside the block count too. `skipped` are keys that
    the caller does not need; dictionaries may then lack them.
    """
    from pypdf.errors import DependencyError

    from tvex.intake.skimming import SkimmingReader

    _check_envelope(data)
    try:
        try:
            reader = SkimmingReader(data, skipped)
            encrypted = reader.is_encrypted
        except (DependencyError, NotImplementedError):
            encrypted = True
        if encrypted:
            # pypdf needs a further package for AES, PDFium does not.
            reader = SkimmingReader(pdfium.decrypted(data), skipped)
        yield reader.trailer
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


def page_nodes(root: Node) -> list[Node]:
    # Walking the tree ourselves spares pypdf's page objects and stops early at the limit.
    pages = []
    for node in descendants([as_node(get(root, "/Pages"))]):
        if node and "/Kids" not in node:
            pages.append(node)
            pdfium.check_pages(len(pages))
    if not pages:
        raise InputError(pdfium.DAMAGED)
    return pages


def descendants(tops: list[Node]) -> Iterator[Node]:
    waiting, seen = tops[::-1], set[int]()
    while waiting:
        node = waiting.pop()
        if id(node) not in seen:
            seen.add(id(node))
            check_count(len(seen))
            yield node
            waiting += reversed(children(node, "/Kids"))


def lineage_of(node: Node) -> list[Node]:
    lineage = [node]
    while len(lineage) < _FIELD_DEPTH and (parent := as_node(get(lineage[-1], "/Parent"))):
        if _is_another_box(parent, node):
            break
        lineage.append(parent)
    return lineage


def _is_another_box(parent: Node, node: Node) -> bool:
    """PDFium copies pages without their fields' parents, whose numbers then name any object."""
    is_box = get(parent, "/Subtype") == "/Widget" and not get(parent, "/Kids")
    return is_box and get(parent, "/Rect") != get(node, "/Rect")


def field_name(lineage: list[Node]) -> str:
    parts = (as_text(get(node, "/T")) for node in reversed(lineage))
    # A widget that repeats its parent's name is the same field, not one nested in it.
    return ".".join(dict.fromkeys(part for part in parts if part))


def inherited(lineage: list[Node], key: str) -> Any:
    return next((get(node, key) for node in lineage if key in node), None)


def as_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, list):
        return "\n".join(as_text(item.get_object()) for item in value)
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


def get(node: Node, key: str) -> Any:
    value = dict.get(node, key)
    return None if value is None else value.get_object()


def as_node(value: Any) -> Node:
    return value if isinstance(value, dict) else {}


def children(node: Node, key: str) -> list[Node]:
    array = get(node, key)
    if not isinstance(array, list):
        return []
    check_count(len(array))
    return [child for item in array if (child := as_node(item.get_object()))]


def check_count(count: int) -> None:
    if count > limits.PDF_NODES:
        raise InputError(f"the PDF has more than the limit of {limits.PDF_NODES} fields and notes")
