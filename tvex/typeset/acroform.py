"""Turns the links that mark answer boxes into AcroForm widgets, for either engine."""

import re
from collections import defaultdict
from collections.abc import Sequence

from tvex import __version__
from tvex.document.data_file import data_files
from tvex.document.model import Document
from tvex.errors import TypesetError
from tvex.typeset.embedded import embed
from tvex.typeset.page_codes import add_page_codes
from tvex.typeset.pdf_objects import PdfObjects, pdf_array, pdf_name, pdf_stream, pdf_string
from tvex.typeset.source import Place, describe
from tvex.typeset.widgets import Widget

_MARK = re.compile(rb"/URI\s*\(tvex:(\d+)\)")
_RECT = re.compile(rb"/Rect\s*(\[[^\]]*\])")

_INK = "0.05 0.1 0.45"
_TEXT_STYLE = f"/DA(/Helv 10 Tf {_INK} rg)"
_BUTTON_STYLE = f"/DA(/ZaDb 0 Tf {_INK} rg)"
_FONTS = {
    "Helv": b"<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>",
    "ZaDb": b"<</Type/Font/Subtype/Type1/BaseFont/ZapfDingbats>>",
}
# Drawn on a square of 10 by 10; the box itself is part of the page.
_DRAWINGS = {
    "off": "q Q",
    "check": f"q {_INK} RG 1.2 w 1 J 2.3 2.3 m 7.7 7.7 l 2.3 7.7 m 7.7 2.3 l S Q",
    "radio": f"q {_INK} rg 7.7 5 m 7.7 6.5 6.5 7.7 5 7.7 c 3.5 7.7 2.3 6.5 2.3 5 c"
    " 2.3 3.5 3.5 2.3 5 2.3 c 6.5 2.3 7.7 3.5 7.7 5 c f Q",
}
_DINGBATS = {"check": "8", "radio": "l"}  # for viewers that draw the marks themselves
_PRINTED, _HIDDEN = 4, 2  # annotation flags
_READ_ONLY, _MULTILINE, _NO_SPELL_CHECK = 1, 1 << 12, 1 << 22  # field flags
_RADIO_GROUP = 1 << 14 | 1 << 15


def finish(
    pdf: PdfObjects, document: Document, widgets: Sequence[Widget], source: str, margin: float
) -> bytes:
    """Adds the form fields, the pages' codes, the data files and the metadata; returns the PDF.

    `margin` is the room right of the text, in points.
    """
    if document.code:
        add_page_codes(pdf, document.code, margin)
    if widgets or document.hidden:
        _Form(pdf).write(document, widgets)
    if files := data_files(document.blocks):
        embed(pdf, files)
    info = {
        "Title": " – ".join(filter(None, [document.course, document.title, document.subtitle])),
        "Creator": f"tvex {__version__}",
        **document.hidden,
    }
    entries = "".join(pdf_name(key) + pdf_string(value) for key, value in info.items())
    pdf.bodies[pdf.info] = f"<<{entries}>>".encode()
    pdf.extend(pdf.catalog, f"/Lang({document.lang})/ViewerPreferences<</DisplayDocTitle true>>")
    return pdf.to_bytes(f"{source}{widgets}{document.code}".encode(errors="surrogatepass"))


class _Form:
    def __init__(self, pdf: PdfObjects) -> None:
        self._pdf = pdf
        self._fields: list[int] = []
        self._radio_groups: dict[str, int] = {}
        self._radio_buttons: dict[str, list[int]] = defaultdict(list)
        self._drawings = {name: pdf.add(_drawing(path)) for name, path in _DRAWINGS.items()}

    def write(self, document: Document, widgets: Sequence[Widget]) -> None:
        pdf, pages = self._pdf, self._pdf.pages
        missing = dict(enumerate(widgets))
        for page in pages:
            annotations = self._convert(page, missing)
            if page == pages[0]:
                annotations += [self._hidden(page, *item) for item in document.hidden.items()]
            if annotations:
                pdf.extend(page, f"/Annots{pdf_array(annotations)}/Tabs/S", without=b"Annots")
        for widget in missing.values():
            cause = f"the templates print no box for {widget.name!r}"
            raise TypesetError(describe(document, Place(), cause))
        for name, group in self._radio_groups.items():
            pdf.extend(group, f"/Kids{pdf_array(self._radio_buttons[name])}")
        fonts = "".join(f"/{name} {pdf.add(font)} 0 R" for name, font in _FONTS.items())
        form = f"<</Fields{pdf_array(self._fields)}{_TEXT_STYLE}/DR<</Font<<{fonts}>>>>>>"
        pdf.extend(pdf.catalog, f"/AcroForm {pdf.add(form.encode())} 0 R")

    def _convert(self, page: int, missing: dict[int, Widget]) -> list[int]:
        """The page's annotations in the document's order, which is the order of the tab key."""
        pdf = self._pdf
        marks, others = [], []
        for number in pdf.references(pdf.bodies[page], b"Annots"):
            mark, rect = _MARK.search(pdf.bodies[number]), _RECT.search(pdf.bodies[number])
            if mark and rect:
                marks.append((int(mark[1]), number, rect[1].decode()))
            else:
                others.append(number)
        widgets = []
        for index, number, corners in sorted(marks):
            # A table's repeated header repeats its marks.
            if widget := missing.pop(index, None):
                pdf.bodies[number] = _widget(page, corners, _PRINTED, self._field(widget, number))
                widgets.append(number)
            else:
                del pdf.bodies[number]
        return widgets + others

    def _field(self, widget: Widget, number: int) -> str:
        name = f"/T{pdf_string(widget.name)}"
        tooltip = f"/TU{pdf_string(widget.tooltip)}" if widget.tooltip else ""
        if widget.kind in ("text", "lines"):
            self._fields.append(number)
            flags = _MULTILINE if widget.kind == "lines" else _NO_SPELL_CHECK
            # A border without a colour is not drawn, but keeps the text off the box's edge.
            return f"/FT/Tx{name}{tooltip}/Ff {flags}{_TEXT_STYLE}/BS<</W 2>>/V()"
        on, off = self._drawings[widget.kind], self._drawings["off"]
        look = (
            f"{tooltip}{_BUTTON_STYLE}/MK<</CA({_DINGBATS[widget.kind]})>>/BS<</W 0>>/AS/Off"
            f"/AP<</N<<{pdf_name(widget.state)} {on} 0 R/Off {off} 0 R>>>>"
        )
        if widget.kind == "check":
            self._fields.append(number)
            return f"/FT/Btn{name}/V/Off{look}"
        if widget.name not in self._radio_groups:
            asked = f"/TU{pdf_string(widget.group_tooltip)}"
            group = self._pdf.add(f"<</FT/Btn{name}{asked}/Ff {_RADIO_GROUP}/V/Off>>".encode())
            self._radio_groups[widget.name] = group
            self._fields.append(group)
        self._radio_buttons[widget.name].append(number)
        return f"/Parent {self._radio_groups[widget.name]} 0 R{look}"

    def _hidden(self, page: int, name: str, value: str) -> int:
        # The default value survives a viewer's "Reset form".
        values = f"/V{pdf_string(value)}/DV{pdf_string(value)}"
        field = f"/FT/Tx/T{pdf_string(name)}/Ff {_READ_ONLY}{_TEXT_STYLE}{values}"
        self._fields.append(self._pdf.add(_widget(page, "[1 1 2 2]", _HIDDEN, field)))
        return self._fields[-1]


def _widget(page: int, rect: str, flags: int, field: str) -> bytes:
    frame = f"/Rect{rect}/F {flags}/P {page} 0 R"
    return f"<</Type/Annot/Subtype/Widget{frame}{field}>>".encode()


def _drawing(path: str) -> bytes:
    return pdf_stream(b"/Type/XObject/Subtype/Form/BBox[0 0 10 10]/Resources<<>>", path.encode())
