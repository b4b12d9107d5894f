"""Cuts pages out with PDFium, and edits the few objects of the result that a form needs.

PDFium cannot create fields, and pypdf parses and rewrites every object in Python, which takes
longer than typesetting. PDFium and Typst write plain objects and one classic cross-reference
table, so the others can be copied as bytes. Only their output is read here, never a user's file.
"""

import hashlib
import io
import re
from collections.abc import Iterator, Sequence

_XREF_LINE = re.compile(rb"(\d+) (\d+)(?: ([nf]))?")
_REFERENCE = re.compile(rb"(\d+) 0 R")


class PdfObjects:
    def __init__(self, pdf: bytes) -> None:
        table = int(pdf[pdf.rindex(b"startxref") :].split()[1])
        trailer = pdf.index(b"trailer", table)
        starts, number = [], 0
        for first, _, state in _XREF_LINE.findall(pdf, table, trailer):
            if state == b"n":
                starts.append((int(first), number))
            number = number + 1 if state else int(first)
        starts.sort()
        ends = [start for start, _ in starts[1:]] + [table]
        self.bodies = {
            number: pdf[pdf.index(b"obj", start) + 3 : pdf.rindex(b"endobj", start, end)].strip()
            for (start, number), end in zip(starts, ends, strict=True)
        }
        self._last = max(self.bodies)
        self.catalog = self.references(pdf[trailer:], b"Root")[0]
        self.info = (self.references(pdf[trailer:], b"Info") or [self.add(b"<<>>")])[0]

    @property
    def pages(self) -> list[int]:
        [tree] = self.references(self.bodies[self.catalog], b"Pages")
        return self.references(self.bodies[tree], b"Kids")

    def references(self, body: bytes, key: bytes) -> list[int]:
        """The objects that a dictionary's key refers to, directly or through an array."""
        match = _entry(key).search(body)
        numbers = [int(number) for number in _REFERENCE.findall(match[1])] if match else []
        if len(numbers) == 1 and self.bodies[numbers[0]].startswith(b"["):
            return [int(number) for number in _REFERENCE.findall(self.bodies[numbers[0]])]
        return numbers

    def add(self, body: bytes) -> int:
        self._last += 1
        self.bodies[self._last] = body
        return self._last

    def extend(self, number: int, entries: str, without: bytes = b"") -> None:
        body = _entry(without).sub(b"", self.bodies[number]) if without else self.bodies[number]
        self.bodies[number] = body.removesuffix(b">>") + entries.encode() + b">>"

    def to_bytes(self) -> bytes:
        file = bytearray(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")
        table = [b"0000000000 65535 f \n"]
        for number in range(1, self._last + 1):
            table.append(b"%010d 00000 n \n" % len(file))
            file += b"%d 0 obj\n%b\nendobj\n" % (number, self.bodies.get(number, b"null"))
        identifier = hashlib.sha1(file, usedforsecurity=False).hexdigest()[:32]
        trailer = (
            f"trailer\n<</Size {len(table)}/Root {self.catalog} 0 R/Info {self.info} 0 R"
            f"/ID[<{identifier}><{identifier}>]>>\nstartxref\n{len(file)}\n%%EOF\n"
        )
        return b"%bxref\n0 %d\n%b%b" % (bytes(file), len(table), b"".join(table), trailer.encode())


def _entry(key: bytes) -> re.Pattern[bytes]:
    return re.compile(rb"/%b\s*(\[[^\]]*\]|\d+ 0 R)" % key)


def split(pdf: bytes, page_counts: Sequence[int] = ()) -> Iterator[PdfObjects]:
    """A file for each run of pages, or one for all, with only what those pages use."""
    import pypdfium2

    with pypdfium2.PdfDocument(pdf) as whole:
        start = 0
        for count in page_counts or [len(whole)]:
            buffer = io.BytesIO()
            with pypdfium2.PdfDocument.new() as part:
                part.import_pages(whole, list(range(start, start + count)))
                part.save(buffer)
            start += count
            yield PdfObjects(buffer.getvalue())


def unsplit(pdf: bytes) -> PdfObjects:
    """Typst's file without its own metadata. PDFium rewrites it only if its objects are packed."""
    if b"trailer" not in pdf[-1000:]:
        [objects] = split(pdf)
        return objects
    objects = PdfObjects(pdf)
    catalog = objects.bodies[objects.catalog]
    for number in objects.references(catalog, b"Metadata"):
        del objects.bodies[number]
    [tree] = objects.references(catalog, b"Pages")
    objects.bodies[objects.catalog] = b"<</Type/Catalog/Pages %d 0 R>>" % tree
    return objects


def pdf_string(text: str) -> str:
    if text.isascii() and text.isprintable() and not re.search(r"[()\\]", text):
        return f"({text})"
    return f"<FEFF{text.encode('utf-16-be', 'replace').hex()}>"


def pdf_name(text: str) -> str:
    return "/" + re.sub(r"[^A-Za-z0-9_-]", lambda m: "#" + m[0].encode().hex("#"), text)


def pdf_array(numbers: Sequence[int]) -> str:
    return "[" + " ".join(f"{number} 0 R" for number in numbers) + "]"
