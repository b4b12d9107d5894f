"""Has Typst set pieces of documents on pages of their own, and reads their drawings back."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import count
from typing import NamedTuple

from isal import isal_zlib

from tvex.typeset.forms import marks_of
from tvex.typeset.pdf_objects import PdfObjects, pdf_stream
from tvex.typeset.typst.compiler import CompileError, compile_pdf
from tvex.typeset.typst.figure_labels import REACH
from tvex.typeset.typst.hoisting import hoisted
from tvex.typeset.typst.pieces import Overlay, Piece
from tvex.typeset.typst.stencils import SPECIMEN, DigitGlyphs

PADDING = 10  # points above and below a block; Typst writes no page that is lower than three
_EM = 11  # points
_AS_HIGH_AS_NEEDED = f"#page(height: auto, margin: (y: {PADDING}pt), footer: none)"
_NO_GAP = "#v(0.0001pt, weak: true)"  # overrules the blocks' gaps, which 0pt would not
_END = 999_999  # no box has this index
_END_MARK = f"#block(height: 0pt, place(block(width: 1pt, height: 1pt, field({_END}))))"
_MEDIA_BOX = re.compile(rb"/MediaBox\s*\[0 0 ([\d.]+) ([\d.]+)\]")
_RESOURCES_OF_A_KIND = re.compile(rb"/(\w+)<<([^<>]*)>>")
_NAMED = re.compile(rb"(/\w+) (\d+) 0 R")


class Resource(NamedTuple):
    """A font, a colour space or a picture, under a name that no other run uses."""

    kind: bytes
    name: bytes
    pdf: PdfObjects
    number: int


class Fragment:
    """A page of a run, which can be drawn into other files."""

    def __init__(self, run: "_Run", page: int, trial: bytes = b"") -> None:
        size = _MEDIA_BOX.search(run.pdf.bodies[page])
        assert size
        self.width, self.height = float(size[1]), float(size[2])
        self.marks = marks_of(run.pdf, page)
        self._drawing, self.resources = run.movable_drawing(page)
        self.is_blank = not self._drawing.strip()
        self._stencil = run.glyphs.stencil(self._drawing) if trial else None
        # Not where a digit is drawn out of turn, twice, or not at all, as in x_1^2.
        self.takes_digits = self._stencil is None or self._stencil.digits == trial

    def drawing(self, digits: bytes = b"") -> bytes:
        """With these digits in place of the trial's, if it has those."""
        return self._drawing if self._stencil is None else self._stencil.filled(digits)

    def add_labels(self, overlay: Overlay, fragments: Mapping[Piece, "Fragment"]) -> None:
        """To a figure, which is centred, and shrunk if it is too wide."""
        scale = (self.height - 2 * PADDING) / overlay.height
        middle, top = (self.width + overlay.indent * _EM) / 2, self.height - PADDING
        drawings, resources = [self._drawing], set(self.resources)
        for piece, x, y in overlay.labels:
            label = fragments[piece]
            corner = middle + scale * (x - REACH), top - scale * (y + REACH)
            drawings += b"q %f 0 0 %f %.3f %.3f cm" % (scale, scale, *corner), label._drawing, b"Q"
            resources |= label.resources
        self._drawing, self.resources = b"\n".join(drawings), frozenset(resources)


class Setter:
    """The fragments of one call share a run of Typst, and so their font subsets."""

    def __init__(self, preamble: str) -> None:
        self.preamble, self._serial_numbers = preamble, count()

    def apart(self, pieces: Sequence[Piece]) -> list[Fragment]:
        specimen = SPECIMEN if any(piece.trial for piece in pieces) else ""
        pages = [f"{_AS_HIGH_AS_NEEDED}[{p.source}]" if p.spacing else p.source for p in pieces]
        languages = ["", *(piece.lang for piece in pieces)]
        run = self._run([f"{_AS_HIGH_AS_NEEDED}[{specimen}]", *pages], languages)
        if len(run.pages) != len(pieces) + 1:
            raise CompileError("a piece has more than one page")
        own = zip(run.pages[1:], pieces, strict=True)
        return [Fragment(run, page, piece.trial) for page, piece in own]

    def in_place(
        self, orders: Sequence[tuple[str, str, float]]
    ) -> Iterator[tuple[list[Fragment], float]]:
        """For each source, language and height above: its pages, and its end on the last."""
        above = ("#block(height: {}pt)" + _NO_GAP).format
        pages = [
            f"#page(footer: none)[{above(top) if top else ''}{source}\n{_NO_GAP}{_END_MARK}]"
            for source, _, top in orders
        ]
        run, parts = self._run(pages, [lang for _, lang, _ in orders]), []
        for page in run.pages:
            parts.append(part := Fragment(run, page))
            for end in [mark for mark in part.marks if mark.box == _END]:
                part.marks.remove(end)
                filled_its_page = part.is_blank and len(parts) > 1
                yield (parts[:-1], 0.0) if filled_its_page else (parts, end.corners[3])
                parts = []

    def _run(self, pages: Sequence[str], languages: Sequence[str]) -> "_Run":
        # Typst's cache tells equal rules apart by their place, so there are as few as possible.
        lines, current = [], ""
        for page, lang in zip(pages, languages, strict=True):
            if lang and lang != current:
                lines.append(f'#set text(lang: "{(current := lang)}")')
            lines.append(page)
        return _Run(compile_pdf(self.preamble + hoisted(lines)), next(self._serial_numbers))


class _Run:
    def __init__(self, pdf: bytes, serial_number: int) -> None:
        self.pdf, self._serial = PdfObjects.read(pdf), serial_number
        self.pages = self.pdf.pages
        self._resources: dict[bytes, dict[bytes, Resource]] = {}

    @cached_property
    def glyphs(self) -> DigitGlyphs:
        return DigitGlyphs(self.movable_drawing(self.pages[0])[0])

    def movable_drawing(self, page: int) -> tuple[bytes, frozenset[Resource]]:
        pdf, body = self.pdf, self.pdf.bodies[page]
        [contents], [names] = pdf.references(body, b"Contents"), pdf.references(body, b"Resources")
        drawing = isal_zlib.decompress(pdf.stream(contents))
        resources = self._named(pdf.bodies[names])
        if any(resource.kind == b"Pattern" for resource in resources.values()):
            # A gradient or a hatching stays where it is on the page, unless it is in a form.
            form = b"/Subtype/Form/BBox[0 0 9999 9999]/Resources %d 0 R" % names
            picture = self._resource(b"XObject", pdf.add(pdf_stream(form, drawing)))
            return b"%b Do" % picture.name, frozenset([picture])
        for old, resource in resources.items():
            drawing = drawing.replace(old + b" ", resource.name + b" ")
        return drawing, frozenset(resources.values())

    def _named(self, dictionary: bytes) -> dict[bytes, Resource]:
        if dictionary not in self._resources:
            self._resources[dictionary] = {
                name: self._resource(kind, int(number))
                for kind, entries in _RESOURCES_OF_A_KIND.findall(dictionary)
                for name, number in _NAMED.findall(entries)
            }
        return self._resources[dictionary]

    def _resource(self, kind: bytes, number: int) -> Resource:
        return Resource(kind, b"/R%x_%x" % (self._serial, number), self.pdf, number)
