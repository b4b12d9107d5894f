"""Takes some students' part out of a file that was handed in, and leaves the rest in its place."""

import io
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from tvex.classroom import codes
from tvex.classroom.personal.contents import is_pdf, pdf_strings, texts_in
from tvex.classroom.personal.painting import as_pdf, painted_page
from tvex.classroom.personal.traces import Sign, Traces, signs_in_answer
from tvex.intake import pdfium, stacks
from tvex.intake.cutting import by_itself
from tvex.intake.decoding import decode_text
from tvex.intake.pdf_tree import as_node, children, get, lineage_of
from tvex.intake.quoting import split_lines
from tvex.intake.text_sections import sections


@dataclass(frozen=True)
class Redaction:
    traces: Traces  # of those who are to go
    signs: Sign
    mask: str
    pages: Collection[int] = ()  # of a PDF: theirs
    codes: Collection[str] = ()  # of their sheets, whose pages and lines go too
    answers: Collection[str] = ()  # of those who stay
    keeps_places: bool = True  # by blank pages, since the marks refer to the others by number

    def finds(self, data: bytes) -> bool:
        return any(self.traces.are_in(text, self._signs) for text in texts_in(data))

    @cached_property
    def _signs(self) -> Sign:
        """An answer that happens to be an ID must stay as it is."""
        bare = (text for text in self.answers if Sign.ID not in signs_in_answer(text))
        is_answer = any(self.traces.are_in(text, Sign.ID) for text in bare)
        return self.signs & ~Sign.ID if is_answer else self.signs

    def applied(self, data: bytes, kind: str, *, anew: bool = False) -> bytes | None:
        """Returns the file without them, or None if it cannot be changed so.

        `anew` rewrites a PDF in any case, which drops what earlier saves have left in it.
        """
        if not (self.pages or (anew and is_pdf(data)) or self.finds(data)):
            return data
        with suppress(Exception):  # pypdf raises errors of all kinds on what PDFium repairs.
            if is_pdf(data):
                data = self._pdf(data)
            elif kind == "text":
                data = self._text(decode_text(data)).encode()
            return None if self.finds(data) else data
        return None

    def _text(self, text: str) -> str:
        lines = text.split("\n")
        for section in sections(split_lines(text), codes.find_codes):
            if not set(codes.find_codes(section.ticket)).isdisjoint(self.codes):
                for line in section.lines:
                    lines[line.number - 1] = ""
        return self.traces.hidden("\n".join(lines), self.mask, self._signs)

    def _pdf(self, data: bytes) -> bytes:
        import pypdf
        from pypdf.generic import NameObject, TextStringObject

        reader = pypdf.PdfReader(io.BytesIO(data))
        if reader.is_encrypted:
            reader = pypdf.PdfReader(io.BytesIO(pdfium.decrypted(data)))
        gone = {*self.pages, *self._pages_with_codes(data)}
        fields = self._fields_on([p for index, p in enumerate(reader.pages) if index not in gone])
        writer = pypdf.PdfWriter()  # It gets the pages alone: no outline, tags or metadata.
        for index, page in enumerate(reader.pages):
            if index in gone:
                if self.keeps_places:
                    writer.add_blank_page(page.mediabox.width, page.mediabox.height)
                continue
            if picture := painted_page(data, index, self.traces, self._signs):
                _show_only(page, picture)
            notes = by_itself(page)["/Annots"]
            for note in children(page, "/Annots"):
                note.pop("/P", None)
            added = writer.add_page(page, excluded_keys=["/Annots", "/B", "/Thumb", "/PieceInfo"])
            added[NameObject("/Annots")] = notes.clone(writer)
        form = _form(get(reader.root_object, "/AcroForm"), fields)
        writer.root_object[NameObject("/AcroForm")] = form.clone(writer)
        for name, attached in reader.attachments.items():
            for content in attached:
                if not self.finds(content):
                    writer.add_attachment(name, content)
        for node, key, text in pdf_strings(writer.root_object):
            if (hidden := self.traces.hidden(text, self.mask, self._signs)) != text:
                node[key] = TextStringObject(hidden)
                if isinstance(node, dict):  # Its appearance shows the old text.
                    for shown in (node, *children(node, "/Kids")):
                        shown.pop("/AP", None)
        writer.write(stream := io.BytesIO())
        # A copy has only what its pages still lead to.
        pypdf.PdfWriter(clone_from=stream).write(copy := io.BytesIO())
        return copy.getvalue()

    def _pages_with_codes(self, data: bytes) -> list[int]:
        with pdfium.opened_stack(data) as document:
            found = [set(codes.find_codes(stacks.page_text(page))) for page in document]
        return [index for index, own in enumerate(found) if own and own <= {*self.codes}]

    def _fields_on(self, pages: list[Any]) -> list[Any]:
        """Cuts the form's tree down to what lies on these pages, and returns its roots."""
        from pypdf.generic import ArrayObject, NameObject

        widgets = (note for page in pages for note in children(page, "/Annots"))
        lines = [lineage_of(note) for note in widgets if get(note, "/Subtype") == "/Widget"]
        kept = {id(node): node for line in lines for node in line}
        for node in kept.values():
            kids = list(children(node, "/Kids"))
            if len(left := [kid for kid in kids if id(kid) in kept]) < len(kids):
                node[NameObject("/Kids")] = ArrayObject(map(_reference, left))
                # Merging joins two students' fields of one name, and the value is only one's.
                if str(get(node, "/V")).strip().removeprefix("/") not in self.answers:
                    node.pop("/V", None)
        return list({id(line[-1]): line[-1] for line in lines}.values())


def _show_only(page: Any, picture: Any) -> None:
    """Replaces the page's own content by the picture. Its fields and notes stay."""
    import pypdf
    from pypdf.generic import DecodedStreamObject, NameObject

    resources: Any = pypdf.PdfReader(io.BytesIO(as_pdf([picture]))).pages[0]["/Resources"]
    [name], box, content = resources["/XObject"], page.cropbox, DecodedStreamObject()
    content.set_data(f"{box.width} 0 0 {box.height} {box.left} {box.bottom} cm {name} Do".encode())
    page[NameObject("/Resources")], page[NameObject("/Contents")] = resources, content


def _form(old: Any, fields: list[Any]) -> Any:
    from pypdf.generic import ArrayObject, DictionaryObject, NameObject

    looks = ("/DA", "/DR", "/NeedAppearances")
    form = DictionaryObject({key: value for key, value in as_node(old).items() if key in looks})
    form[NameObject("/Fields")] = ArrayObject(map(_reference, fields))
    return form


def _reference(node: Any) -> Any:
    return getattr(node, "indirect_reference", None) or node
