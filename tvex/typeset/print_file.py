"""Joins tvex's own PDFs for a printer. What they share, such as their fonts, is stored once."""

import re
from collections.abc import Iterable
from functools import cache

from tvex import __version__
from tvex.typeset.pdf_objects import PdfObjects, apart, pdf_array, pdf_string

_CATALOG, _TREE, _INFO = 1, 2, 3
_OF_ITS_FILE = re.compile(rb"/(?:Parent|Annots)\s*(?:\[[^\]]*\]|\d+ 0 R)")
_SIZE = re.compile(rb"/MediaBox\s*\[[^\]]*\]")
_DUPLEX = "/ViewerPreferences<</Duplex/DuplexFlipLongEdge>>"


def join_for_printing(pdfs: Iterable[bytes]) -> tuple[bytes, int]:
    """Returns one PDF without form fields, in which each starts on a new leaf, and its leaves."""
    whole = PdfObjects(dict.fromkeys((_CATALOG, _TREE, _INFO), b"<<>>"), _CATALOG, _INFO)
    shared: dict[bytes, int] = {}
    pages: list[bytes] = []
    for pdf in pdfs:
        pages += _taken_over(PdfObjects.read(pdf), whole, shared)
        if len(pages) % 2:
            pages.append(b"<</Type/Page%b/Resources<<>>>>" % _SIZE.findall(pages[-1])[0])
    kids = list(map(whole.add, pages))
    for page in kids:
        whole.extend(page, f"/Parent {_TREE} 0 R")
    whole.extend(_TREE, f"/Type/Pages/Count {len(kids)}/Kids{pdf_array(kids)}")
    whole.extend(_CATALOG, f"/Type/Catalog/Pages {_TREE} 0 R{_DUPLEX}")
    whole.extend(_INFO, f"/Creator{pdf_string(f'tvex {__version__}')}")
    return whole.to_bytes(b"".join(shared)), len(kids) // 2


def _taken_over(part: PdfObjects, whole: PdfObjects, shared: dict[bytes, int]) -> list[bytes]:
    """Adds what the part's pages use to the whole, unless it is there, and returns the pages."""

    def renumbered(body: bytes) -> bytes:
        head, referred, stream = apart(body)
        return head % tuple(map(copied, referred)) + stream if referred else body

    @cache
    def copied(number: int) -> int:
        body = renumbered(part.bodies[number])
        if body not in shared:
            shared[body] = whole.add(body)
        return shared[body]

    return [renumbered(_OF_ITS_FILE.sub(b"", part.bodies[page])) for page in part.pages]
