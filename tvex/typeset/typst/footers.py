"""Footers added to finished pages: to number pages itself, Typst lays a document out twice.

In a run, each document is followed by a low page that holds only its footer, with all page numbers
on top of each other. That page also marks where the run is cut apart.
"""

import re
import zlib

from tvex.typeset.pdf_objects import PdfObjects, pdf_stream

_MOST_PAGES = 50
_HEIGHT = 200  # points; the footer's place is measured from the lower edge, as in a PDF

WITHOUT_FOOTERS = "#set page(footer: none)"
FOOTER_PAGE = (
    f"#page(height: {_HEIGHT}pt, footer: footline(footer-text,"
    f" range(1, {_MOST_PAGES + 1}).map(number => place(right, str(number))).join()))[]"
)
_FOOTER_BOX = re.compile(rb"/MediaBox\s*(\[0 0 [\d.]+ %d\])" % _HEIGHT)
_DRAWING_START = re.compile(rb"^(?=q )", re.MULTILINE)


def stamped_documents(run: PdfObjects) -> list[PdfObjects | None]:
    """None stands for a document that has more pages than there are numbers."""
    documents: list[PdfObjects | None] = []
    pages: list[int] = []
    for page in run.pages:
        if box := _FOOTER_BOX.search(run.bodies[page]):
            stamped = _stamp(run, pages, page, box[1])
            documents.append(run.cut_out(pages) if stamped else None)
            pages = []
        else:
            pages.append(page)
    return documents


def _stamp(run: PdfObjects, pages: list[int], footer_page: int, box: bytes) -> bool:
    contents, resources = _parts(run, footer_page)
    packed = run.bodies[contents].partition(b"stream")[2].lstrip()
    drawings = _DRAWING_START.split(zlib.decompress(packed))
    text, numbers = b"".join(drawings[:-_MOST_PAGES]), drawings[-_MOST_PAGES:]
    if len(pages) > _MOST_PAGES or len(drawings) <= _MOST_PAGES:
        return False
    form = b"/Type/XObject/Subtype/Form/BBox%b/Resources %d 0 R" % (box, resources)
    call = run.add(pdf_stream(b"", b"/Footer Do"))
    for page, number in zip(pages, numbers, strict=False):
        contents, resources = _parts(run, page)
        names = run.bodies[resources]
        if b"/XObject<<" not in names:
            names = names.removesuffix(b">>") + b"/XObject<<>>>>"
        footer = run.add(pdf_stream(form, text + number))
        resources = run.add(names.replace(b"/XObject<<", b"/XObject<</Footer %d 0 R" % footer))
        run.extend(page, f"/Resources {resources} 0 R", without=b"Resources")
        run.extend(page, f"/Contents[{contents} 0 R {call} 0 R]", without=b"Contents")
    return True


def _parts(run: PdfObjects, page: int) -> tuple[int, int]:
    [contents] = run.references(run.bodies[page], b"Contents")
    [resources] = run.references(run.bodies[page], b"Resources")
    return contents, resources
