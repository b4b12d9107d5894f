"""Cuts pages out of an engine's PDF, and edits the few objects that a form needs.

PDFium cannot create fields, and pypdf parses and rewrites every object in Python, which takes
longer than typesetting. Both engines write plain objects and one classic cross-reference table, so
the objects can be copied as bytes. Only their output is parsed here, never a user's file.
"""

import hashlib
import io
import re
import zlib
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import accumulate

_XREF_LINE = re.compile(rb"(\d+) (\d+)(?: ([nf]))?")
_REFERENCE = re.compile(rb"(\d++) 0 R")
_PARENT = re.compile(rb"/Parent\s*\d+ 0 R")
_STREAM = re.compile(rb">>\s*stream\b")
_ENDING = re.compile(rb"/ID\[<(\w+)><\1>\]>>\nstartxref\n\d+\n%%EOF\n\Z")
_CATALOG, _TREE, _INFO = 1, 2, 3  # in a new file


class PdfObjects:
    def __init__(self, bodies: dict[int, bytes], catalog: int, info: int) -> None:
        self.bodies, self.catalog, self.info = bodies, catalog, info
        self._last = max(bodies)

    @classmethod
    def read(cls, pdf: bytes) -> "PdfObjects":
        if b"trailer" not in pdf[-1000:]:
            pdf = _unpacked(pdf)
        table = int(pdf[pdf.rindex(b"startxref") :].split()[1])
        trailer = pdf.index(b"trailer", table)
        starts, number = [], 0
        for first, _, state in _XREF_LINE.findall(pdf, table, trailer):
            if state == b"n":
                starts.append((int(first), number))
            number = number + 1 if state else int(first)
        starts.sort()
        ends = [start for start, _ in starts[1:]] + [table]
        bodies = {
            number: pdf[pdf.index(b"obj", start) + 3 : pdf.rindex(b"endobj", start, end)].strip()
            for (start, number), end in zip(starts, ends, strict=True)
        }
        objects = cls(bodies, 0, 0)
        [objects.catalog] = objects.references(pdf[trailer:], b"Root")
        return objects

    @property
    def pages(self) -> list[int]:
        def leaves(node: int) -> list[int]:
            kids = self.references(self.bodies[node], b"Kids")
            return [leaf for kid in kids for leaf in leaves(kid)] if kids else [node]

        [tree] = self.references(self.bodies[self.catalog], b"Pages")
        return leaves(tree)

    def cut_out(self, pages: Sequence[int]) -> "PdfObjects":
        """Returns a file of these pages, with only the objects that they use."""
        catalog = b"<</Type/Catalog/Pages %d 0 R>>" % _TREE
        part = PdfObjects({_CATALOG: catalog, _TREE: b"<<>>", _INFO: b"<<>>"}, _CATALOG, _INFO)
        copies: dict[int, int] = {}

        def copied(number: int) -> int:
            if number not in copies:
                own = copies[number] = part.add(self.bodies[number])
                head, referred, stream = apart(self.bodies[number])
                if referred:
                    part.bodies[own] = head % tuple(map(copied, referred)) + stream
            return copies[number]

        for page in pages:
            self.bodies[page] = _PARENT.sub(b"", self.bodies[page])
        kids = list(map(copied, pages))
        part.extend(_TREE, f"/Type/Pages/Count {len(kids)}/Kids{pdf_array(kids)}")
        for page in kids:
            part.extend(page, f"/Parent {_TREE} 0 R")
        return part

    def references(self, body: bytes, key: bytes) -> list[int]:
        """Returns the objects that a dictionary's key refers to, directly or through an array."""
        match = _entry(key).search(body)
        numbers = [int(number) for number in _REFERENCE.findall(match[1])] if match else []
        if len(numbers) == 1 and self.bodies[numbers[0]].startswith(b"["):
            return [int(number) for number in _REFERENCE.findall(self.bodies[numbers[0]])]
        return numbers

    def add(self, body: bytes) -> int:
        self._last += 1
        self.bodies[self._last] = body
        return self._last

    def take_stream(self, number: int) -> bytes:
        """Removes a page's stream from the file, and returns its instructions."""
        head, _, rest = self.bodies.pop(number).partition(b"stream")
        content = rest.removesuffix(b"endstream").lstrip(b"\r\n")
        return zlib.decompress(content) if b"/FlateDecode" in head else content

    def extend(self, number: int, entries: str, without: bytes = b"") -> None:
        body = _entry(without).sub(b"", self.bodies[number]) if without else self.bodies[number]
        self.bodies[number] = body.removesuffix(b">>") + entries.encode() + b">>"

    def to_bytes(self, source: bytes) -> bytes:
        """Returns the PDF file, with an ID from `source`: all that decides what the file shows."""
        header = b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n"
        objects = [
            b"%d 0 obj\n%b\nendobj\n" % (number, self.bodies.get(number, b"null"))
            for number in range(1, self._last + 1)
        ]
        *starts, end = accumulate(map(len, objects), initial=len(header))
        table = b"".join(b"%010d 00000 n \n" % start for start in starts)
        identifier = hashlib.sha256(source + self.bodies[self.info]).hexdigest()[:32]
        trailer = (
            f"trailer\n<</Size {self._last + 1}/Root {self.catalog} 0 R/Info {self.info} 0 R"
            f"/ID[<{identifier}><{identifier}>]>>\nstartxref\n{end}\n%%EOF\n"
        )
        xref = b"xref\n0 %d\n0000000000 65535 f \n" % (self._last + 1)
        return b"".join([header, *objects, xref, table, trailer.encode()])


@lru_cache(maxsize=1024)
def apart(body: bytes) -> tuple[bytes, list[int], bytes]:
    """A format for the dictionary, the numbers in it, and the stream. Fonts recur in each file."""
    end = stream.end() if (stream := _STREAM.search(body)) else len(body)
    pieces = _REFERENCE.split(body[:end].replace(b"%", b"%%"))
    return b"%d 0 R".join(pieces[::2]), list(map(int, pieces[1::2])), body[end:]


@cache
def _entry(key: bytes) -> re.Pattern[bytes]:
    return re.compile(rb"/%b\s*(\[[^\]]*\]|\d+ 0 R)" % key)


def _unpacked(pdf: bytes) -> bytes:
    """A template may have turned object streams on; PDFium writes the objects out plainly."""
    import pypdfium2

    buffer = io.BytesIO()
    with pypdfium2.PdfDocument(pdf) as packed, pypdfium2.PdfDocument.new() as plain:
        plain.import_pages(packed)
        plain.save(buffer)
    return buffer.getvalue()


def is_from_same_source(pdf: bytes, other: bytes) -> bool:
    """Tells by their IDs whether two PDFs were made from the same source.

    Their bytes may still differ, since a file from LaTeX has the font subsets of its whole run.
    """
    own, others = (_ENDING.search(file[-200:]) for file in (pdf, other))
    return bool(own and others and own[1] == others[1])


def split(pdf: bytes, page_counts: Sequence[int] = ()) -> Iterator[PdfObjects]:
    """Yields a file for each run of pages, or one for all, without the engine's own metadata."""
    whole = PdfObjects.read(pdf)
    pages, start = whole.pages, 0
    for count in page_counts or [len(pages)]:
        yield whole.cut_out(pages[start : start + count])
        start += count


def unsplit(pdf: bytes) -> PdfObjects:
    return next(split(pdf))


def pdf_string(text: str) -> str:
    if text.isascii() and text.isprintable() and not re.search(r"[()\\]", text):
        return f"({text})"
    return f"<FEFF{text.encode('utf-16-be', 'replace').hex()}>"


def pdf_name(text: str) -> str:
    return "/" + re.sub(r"[^A-Za-z0-9_-]", lambda m: "#" + m[0].encode().hex("#"), text)


def pdf_stream(entries: bytes, content: bytes) -> bytes:
    return b"<<%b/Length %d>>\nstream\n%b\nendstream" % (entries, len(content), content)


def packed_stream(content: bytes) -> bytes:
    return pdf_stream(b"/Filter/FlateDecode", zlib.compress(content, 1))


def pdf_array(numbers: Sequence[int]) -> str:
    return "[" + " ".join(f"{number} 0 R" for number in numbers) + "]"
