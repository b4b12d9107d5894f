"""Reads a filled PDF form by its fields' names, wherever the viewer has put the values."""

from contextlib import ExitStack
from dataclasses import dataclass

from tvex.intake.pdf_pages import read_pages
from tvex.intake.pdf_view import PdfView
from tvex.intake.pdfium import page_png
from tvex.intake.places import Place, field_places
from tvex.intake.printed import read_at_places

__all__ = [
    "PdfContent",
    "Place",
    "field_places",
    "page_png",
    "page_texts",
    "read_at_places",
    "read_pdf",
]


@dataclass(frozen=True)
class PdfContent:
    fields: dict[str, str]  # text as typed; a button's state without the slash, "" for Off
    info: dict[str, str]  # the document's information, keys without the slash
    has_form: bool
    pages: int
    annotations: list[str]  # what was put on top of the form: "page 2: FreeText: 0,35"
    conflicts: list[str]  # names stored with two values; `fields` has the one that a page shows


def page_texts(data: bytes) -> list[str]:
    """Returns each page's own text, without the values of form fields. A scan has none."""
    pages = read_pages(data).pages
    with ExitStack() as closing:
        view = PdfView(lambda: data, len(pages), closing)
        return ["" if page.content.is_heavy else view.text(page.index) for page in pages]


def read_pdf(data: bytes) -> PdfContent:
    """Reads what was filled in on a PDF, whichever sheet it is.

    Raises `InputError` with the cause; the caller knows the file's name.
    """
    file = read_pages(data)
    values: dict[str, dict[str, None]] = {}
    for widget in [*(widget for page in file.pages for widget in page.widgets), *file.unplaced]:
        if widget.name:
            values.setdefault(widget.name, {}).update(dict.fromkeys(widget.values))
    return PdfContent(
        fields={name: next(iter(found), "") for name, found in values.items()},
        info=file.info,
        has_form=bool(values),
        pages=len(file.pages),
        annotations=[
            ": ".join(filter(None, [f"page {page.index + 1}", annotation.kind, annotation.text]))
            for page in file.pages
            for annotation in page.annotations
        ],
        conflicts=[name for name, found in values.items() if len(found) > 1],
    )
