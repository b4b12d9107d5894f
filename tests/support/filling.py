"""Fills and saves forms as viewers do. Buttons take values such as "/b", "/Yes" and "/Off"."""

import ctypes
import io
from contextlib import closing

import pypdfium2
from pypdf import PdfReader, PdfWriter, Transformation
from pypdf.annotations import FreeText
from pypdf.generic import ArrayObject, NameObject, TextStringObject
from pypdfium2 import raw

from tvex.intake.filled_pdf import field_places


def editable(pdf):
    return PdfWriter(clone_from=io.BytesIO(pdf))


def saved(writer):
    stream = io.BytesIO()
    writer.write(stream)
    return stream.getvalue()


def widgets(writer):
    """Yields each widget with its field, which is the widget itself unless it has a parent."""
    for page in writer.pages:
        for reference in page.get("/Annots", []):
            widget = reference.get_object()
            if widget["/Subtype"] == "/Widget":
                yield widget, widget if "/T" in widget else widget["/Parent"]


def fill(pdf, values):
    """Sets the values with pypdf. Quick, but it draws no text: to print, use `fill_with_pdfium`."""
    writer = editable(pdf)
    missing = set(values)
    for widget, field in widgets(writer):
        if (name := field["/T"]) not in values:
            continue
        missing.discard(name)
        if field["/FT"] == "/Btn":
            state = NameObject("/" + (values[name].removeprefix("/") or "Off"))
            field[NameObject("/V")] = state
            widget[NameObject("/AS")] = (
                state if state in widget["/AP"]["/N"] else NameObject("/Off")
            )
        else:
            field[NameObject("/V")] = TextStringObject(values[name])
    assert not missing, f"the form has no fields {sorted(missing)}"
    return saved(writer)


def with_note(pdf, text):
    """Returns the PDF with a text box beside the printed name."""
    writer = editable(pdf)
    writer.add_annotation(0, FreeText(text=text, rect=(330, 730, 520, 745)))
    return saved(writer)


def fill_with_pdfium(pdf, values, incremental=False):
    """Clicks and types through the form-fill API that Chrome uses, then saves."""
    places = field_places(pdf)
    with closing(pypdfium2.PdfDocument(pdf)) as document:
        document.init_forms()
        form, pages = document.formenv, list(document)
        for name, value in values.items():
            is_button = bool(places[name][0].state)
            if is_button and value == "/Off":
                continue
            box = next(p for p in places[name] if p.state in ("", value.removeprefix("/")))
            click = (
                form,
                pages[box.page],
                0,
                (box.left + box.right) / 2,
                (box.bottom + box.top) / 2,
            )
            raw.FORM_OnMouseMove(*click)
            raw.FORM_OnLButtonDown(*click)
            raw.FORM_OnLButtonUp(*click)
            if not is_button:
                text = ctypes.create_string_buffer((value + "\0").encode("utf-16-le"))
                raw.FORM_SelectAllText(form, pages[box.page])
                raw.FORM_ReplaceSelection(
                    form, pages[box.page], ctypes.cast(text, raw.FPDF_WIDESTRING)
                )
            raw.FORM_ForceToKillFocus(form)
        return _saved_by_pdfium(document, raw.FPDF_INCREMENTAL if incremental else 0)


def like_preview(pdf):
    """Returns the PDF as macOS Preview saves it: no widget in /Fields, and Preview's own info."""
    writer = editable(pdf)
    writer.root_object["/AcroForm"][NameObject("/Fields")] = ArrayObject()
    for widget, field in widgets(writer):
        for key in ("/T", "/FT", "/Ff", "/V"):
            if key in field:
                widget[NameObject(key)] = field[key]
        widget.pop("/Parent", None)
    writer.metadata = {"/Producer": "Quartz PDFContext"}
    return saved(writer)


def print_to_pdf(pdf, scale=1.0, shift=(0, 0), turn=0):
    """Draws the fields into the pages, and puts these on new paper, as a print dialog does."""
    with closing(pypdfium2.PdfDocument(pdf)) as document:
        document.init_forms()
        for page in document:
            raw.FPDFPage_Flatten(page, raw.FLAT_PRINT)
        flat = _saved_by_pdfium(document, 0)
    writer = PdfWriter()
    for page in PdfReader(io.BytesIO(flat)).pages:
        page.pop("/Annots", None)
        paper = writer.add_blank_page(page.mediabox.width, page.mediabox.height)
        paper.merge_transformed_page(
            page, Transformation().scale(scale).rotate(turn).translate(*shift)
        )
    return saved(writer)


def _saved_by_pdfium(document, flags):
    stream = io.BytesIO()
    document.save(stream, flags=flags)
    return stream.getvalue()
