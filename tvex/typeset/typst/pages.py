"""A PDF whose pages are drawn from fragments."""

from itertools import groupby
from operator import attrgetter

from tvex.typeset.forms import mark_annotation
from tvex.typeset.pdf_objects import PdfObjects, compressed_stream, pdf_array
from tvex.typeset.typst.fragments import Fragment, Resource


class Pages:
    def __init__(self, width: float, height: float) -> None:
        self._pdf = PdfObjects.without_pages()
        self._names = self._pdf.add(b"")
        self._frame = f"/Type/Page/MediaBox[0 0 {width} {height}]/Resources {self._names} 0 R"
        self._resources: set[Resource] = set()
        self._pages: list[int] = []
        self._drawings: list[bytes] = []
        self._marks: list[int] = []

    def draw(self, fragment: Fragment, digits: bytes = b"", lift: float = 0) -> None:
        self._drawings += b"q 1 0 0 1 0 %.3f cm" % lift, fragment.drawing(digits), b"Q"
        self._resources |= fragment.resources

    def mark(self, fragment: Fragment, first_box: int, lift: float) -> None:
        for mark in fragment.marks:
            self._marks.append(self._pdf.add(mark_annotation(mark, first_box, lift)))

    def turn(self) -> None:
        contents = self._pdf.add(compressed_stream(b"\n".join(self._drawings)))
        marks = f"/Annots{pdf_array(self._marks)}" if self._marks else ""
        page = f"<<{self._frame}/Contents {contents} 0 R{marks}>>"
        self._pages.append(self._pdf.add(page.encode()))
        self._drawings, self._marks = [], []

    def finished(self) -> PdfObjects:
        pdf, kinds = self._pdf, b""
        in_order = sorted(self._resources, key=attrgetter("kind", "name"))
        for kind, resources in groupby(in_order, attrgetter("kind")):
            names = (b"%b %d 0 R" % (r.name, pdf.adopt(r.pdf, r.number)) for r in resources)
            kinds += b"/%b<<%b>>" % (kind, b"".join(names))
        pdf.bodies[self._names] = b"<<%b>>" % kinds
        pdf.set_pages(self._pages)
        return pdf
